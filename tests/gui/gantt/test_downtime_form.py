from packplan.gui.gantt.downtime_form import Stoppage, ask_downtime
from tests.gui.conftest import field
from tests.plants import HOUR, at


def test_to_follows_from_and_the_duration_and_the_duration_follows_to(desk):
    desk.open()
    seen = []

    def fill(dialog):
        begin, hours, end = (field(dialog, name) for name in ("From", "Duration (h)", "To"))
        begin.when = at(30)
        seen.append(end.when)
        hours.setValue(1.5)
        seen.append(end.when)
        end.when = at(37)
        seen.append(hours.value())
        begin.when = at(2)
        return "OK"

    desk.answers = [fill]
    assert ask_downtime(desk.window, desk.document.plant, 2, HOUR) == Stoppage("B2", at(2), at(9), "Breakdown")
    assert seen == [at(34), at(31.5), 7]
