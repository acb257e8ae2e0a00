from packplan.gui.shell.about import show_about, show_keys


def test_about_leads_to_the_licences(cold_desk):
    cold_desk.answers = ["Licences…", "Close"]
    show_about(cold_desk.window)
    about, notices = cold_desk.dialogs
    assert "LGPL" in about
    assert "shiboken6 " in notices and "GNU LESSER GENERAL PUBLIC LICENSE" in notices


def test_the_keys_are_only_there_to_read(cold_desk):
    cold_desk.answers = ["Close"]
    show_keys(cold_desk.window)
    assert "Keep on this machine" in cold_desk.dialogs[0]
