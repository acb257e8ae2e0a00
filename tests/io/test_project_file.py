"""Nobody's save erases another's."""

import os
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import packplan
from packplan.io.project import Project, Scenario, open_project, save_project
from packplan.io.project_file import ProjectFile, SaveConflict
from packplan.io.tables.tables import Tables
from tests.plants import tables_of, two_stage_plant

FIRST, MINE, THEIRS = (Project(Scenario(Tables(f"2027-01-0{day} 08:00"))) for day in (1, 2, 3))


@pytest.fixture
def path(tmp_path):
    (tmp_path / "share").mkdir()
    save_project(FIRST, path := tmp_path / "share" / "p.packplan")
    return path


def rescued(error):
    return open_project(Path(re.search(r"saved in (.*\.packplan)", str(error))[1]))


def test_ones_own_saves_and_a_deleted_file_are_no_conflict(path):
    file = ProjectFile.as_it_is(path)
    file.save(MINE)
    file.save(FIRST)
    path.unlink()
    file.save(MINE)
    assert (open_project(path), os.listdir(path.parent)) == (MINE, [path.name])


@pytest.mark.parametrize("name", ["p.packplan", "new.packplan"])
def test_the_second_to_save_is_refused_and_rescued(name, path):
    file = ProjectFile.as_it_is(path := path.with_name(name))
    save_project(THEIRS, path)
    with pytest.raises(SaveConflict, match="Someone else") as conflict:
        file.save(MINE)
    assert (open_project(path), rescued(conflict.value)) == (THEIRS, MINE)
    assert open_project(file.overwrite(MINE)) == THEIRS
    assert open_project(path) == MINE


def test_a_file_that_could_not_be_read_is_not_said_to_be_changed(path, hold):
    hold(Path, "open", times=10)
    file = ProjectFile.as_it_is(path)
    with pytest.raises(SaveConflict, match="cannot tell whether someone else has changed it"):
        file.save(MINE)


def test_a_save_between_the_check_and_the_swap_of_another_waits_and_is_refused(path, monkeypatch):
    mine, theirs = ProjectFile.as_it_is(path), ProjectFile.as_it_is(path)
    replace, touch, arrived, second = os.replace, Path.touch, threading.Event(), []

    def note_the_wait(file, **options):
        try:
            touch(file, **options)
        except FileExistsError:
            arrived.set()
            raise

    def let_them_try_first(*files):
        if not second:
            second.append(None)
            second.append(pool.submit(theirs.save, THEIRS))
            second[-1].add_done_callback(lambda _: arrived.set())
            arrived.wait()
        replace(*files)

    monkeypatch.setattr(Path, "touch", note_the_wait)
    monkeypatch.setattr(os, "replace", let_them_try_first)
    with ThreadPoolExecutor(1) as pool:
        mine.save(MINE)
    assert (open_project(path), rescued(second[-1].exception())) == (MINE, THEIRS)


def test_the_lock_of_a_killed_save_blocks_nobody(path, no_pauses):
    path.with_name("~p.lock").touch()
    ProjectFile.as_it_is(path).save(MINE)
    assert (open_project(path), os.listdir(path.parent)) == (MINE, [path.name])


def test_the_api_guards_the_project_that_it_read_under_any_spelling(path, monkeypatch):
    save_project(Project(Scenario(tables_of(two_stage_plant()).tables)), path)
    plant = packplan.read_plant(path)
    packplan.solve(plant, "msss").save(path)
    (result := packplan.solve(plant, "mspi")).save(path)
    save_project(THEIRS, path)
    monkeypatch.chdir(path.parent)
    with pytest.raises(OSError, match="Someone else") as conflict:
        result.save(path.name)
    assert (open_project(path), rescued(conflict.value).current.method) == (THEIRS, "mspi")
