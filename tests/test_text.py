"""Words and figures for people."""

from packplan.engine.model.working_time import DAY
from packplan.text import due_of, moment_of, sentences
from tests.plants import HOUR, plant_of, two_stage_plant


def test_a_time_in_another_year_says_so():
    plant = plant_of(two_stage_plant())
    assert [moment_of(plant, days * DAY) for days in (1, 365)] == ["Tue 01-05 08:00", "Tue 2028-01-04 08:00"]


def test_a_due_date_without_a_time_reads_as_that_day():
    plant = plant_of(two_stage_plant())
    assert [due_of(plant, 16 * HOUR, by_day) for by_day in (True, False)] == ["Mon 01-04", "Tue 01-05 00:00"]
    assert due_of(plant, 16 * HOUR + 361 * DAY, True) == "Fri 12-31"


def test_sentences_are_spaced_as_their_language_wants():
    assert sentences("One.", "", "Two.") == "One. Two."
    assert sentences("第一句。", "第二句。") == "第一句。第二句。"
