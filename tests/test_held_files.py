"""Every file that PackPlan reads or removes may be held by a virus scanner for a moment."""

from pathlib import Path

import pytest

from packplan import held_files
from packplan.gui.common import settings
from packplan.gui.document.recovery import orphans
from packplan.io.home import home
from packplan.io.project import Project, Scenario, save_project
from tests.plants import tables_of, two_stage_plant


@pytest.fixture
def autosave():
    (file := home() / "recovery" / "left.packplan").parent.mkdir(parents=True)
    save_project(Project(Scenario(tables_of(two_stage_plant()).tables)), file)
    file.with_suffix(".json").write_text('["Monday", "monday.packplan", "abc"]')
    return file


def test_recovered_work_knows_its_file(autosave, hold):
    hold(Path, "open", times=3)
    assert [(each.title, each.path, each.digest) for each in orphans()] == [("Monday", "monday.packplan", "abc")]


def test_discarded_work_is_not_offered_again(autosave, hold):
    hold(Path, "unlink", times=3)
    orphans()[0].discard()
    assert orphans() == []


def test_preferences_are_waited_for_but_only_once(hold, monkeypatch):
    settings.set_preference("language", "zh_TW")
    pauses = []
    monkeypatch.setattr(held_files.time, "sleep", pauses.append)
    hold(Path, "open", times=3)
    assert (settings.preference("language"), len(pauses)) == ("zh_TW", 3)
    hold(Path, "open")
    for _ in range(5):
        settings.preference("language")
    assert len(pauses) == 3 + len(held_files.PAUSES_S)
