import pytest

from packplan.cli import main
from tests.plants import random_plant, save_workbook


@pytest.fixture
def plant(tmp_path):
    return save_workbook(random_plant(8, 5, 2, 2, calendars=False), tmp_path / "工廠 1.xlsx")


@pytest.fixture
def run(capsys):
    """Gives the exit status, standard output and standard error."""

    def call(*arguments):
        return main([str(each) for each in arguments]), *capsys.readouterr()

    return call
