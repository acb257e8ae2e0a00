import os
import tempfile

import highspy
import pytest

from packplan.engine.replan.freeze import make_problem
from packplan.io.write.model_file import write_model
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
