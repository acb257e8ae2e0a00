"""Keeping to the plan, and steady differences in speed."""

from packplan.engine.analysis.adherence import Outcome, StageAdherence, Timed, adherence, steady_differences
from tests.plants import plant_of, two_stage_plant


def test_a_run_is_kept_on_its_machine_within_half_an_hour():
    outcomes = [Outcome(1, True, False, 1799), Outcome(1, False, False, -1800), Outcome(1, True, True, 301)]
    assert adherence(outcomes) == [StageAdherence(1, runs=3, reported=2, kept=1, other_machine=1, mean_behind_s=100)]


def found(ratios_by_machine):
    sheets = two_stage_plant()
    sheets["Orders"] = [{"Lot": f"L{n}", "Family": ("SOP", "QFN")[n % 2], "Quantity": 1} for n in range(20)]
    pairs = [(machine, ratio) for machine, ratios in ratios_by_machine.items() for ratio in ratios]
    runs = [Timed(20 + lot, machine, round(1000 * ratio), 1000) for lot, (machine, ratio) in enumerate(pairs)]
    return [(each.subject, each.runs, each.ratio) for each in steady_differences(plant_of(sheets), runs)]


def test_the_widest_steady_cause_is_named():
    assert found({1: [1.2, 1.2], 2: [1.2, 1.3]}) == [("", 4, 1.2)]
    assert found({1: [1, 0.8, 1, 0.8], 2: [1, 0.8]}) == [("QFN", 3, 0.8)]
    assert found({1: [1, 1, 1, 1], 2: [1.5, 1.5, 1.5, 1.5]}) == [("B2", 4, 1.5)]


def test_few_small_or_scattered_differences_are_not_steady():
    assert found({1: [2, 2]}) == found({1: [1.05] * 6}) == found({1: [1.5, 0.7, 0.6, 1.4, 1.3]}) == []
