import os
import tempfile

import highspy
import pytest

from packplan.engine.replan.freeze import make_problem
from packplan.io.write.model_file import write_model
from packplan.io.write.safe_write import SaveError
from tests.plants import plant_of, two_stage_plant


@pytest.mark.parametrize(("name", "word"), [("模型.lp", "\nst\n"), ("模型.MPS", "\nROWS\n")])
def test_chinese_in_the_name_the_folder_and_temp(name, word, tmp_path, monkeypatch):
    write = highspy.Highs.writeModel

    def as_on_windows(highs, file):
        return write(highs, file) if file.isascii() else highspy.HighsStatus.kError

    (folder := tmp_path / "使用者").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setattr(highspy.Highs, "writeModel", as_on_windows)
    here = os.getcwd()
    write_model(make_problem(plant_of(two_stage_plant()), None, 0), folder / name)
    assert word in (folder / name).read_text()
    assert (os.listdir(folder), os.getcwd()) == ([name], here)


@pytest.mark.parametrize("name", ["m.lp", "m.mps"])
@pytest.mark.parametrize("share", [0, 0.5, 0.999])
def test_a_model_that_is_cut_short_does_not_replace_the_old_one(name, share, tmp_path, monkeypatch):
    write = highspy.Highs.writeModel

    def as_on_a_full_disk(highs, file):
        status = write(highs, file)
        os.truncate(file, min(int(os.path.getsize(file) * share), os.path.getsize(file) - 3))
        return status

    (path := tmp_path / name).write_text("old")
    monkeypatch.setattr(highspy.Highs, "writeModel", as_on_a_full_disk)
    with pytest.raises(SaveError, match="disk may be full"):
        write_model(make_problem(plant_of(two_stage_plant()), None, 0), path)
    assert (os.listdir(tmp_path), path.read_text()) == ([name], "old")
