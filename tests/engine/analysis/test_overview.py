import numpy as np

from packplan.engine.analysis import overview_words as words
from packplan.engine.analysis.overview import MOST_DAYS, Customer, Overview, customers_in_trouble
from tests.plants import HOUR, at, bay_plant, schedule_of, stack_schedule, two_stage_plant


def ops_of(mask):
    return [(("Saw", "Bond")[stage], "ABC"[lot]) for stage, lot in np.argwhere(mask.reshape(2, 3))]


def test_the_bottleneck_is_the_stage_with_the_least_open_time_to_spare():
    overview = Overview(schedule_of(two_stage_plant()))  # Saw works 4 of 6 hours, and Bond 7 of 18
    assert words.bottleneck(overview) == "The bottleneck is Saw: busy for 67% of its open time until Mon 01-04 14:00."
    assert words.about_load(overview) == "Next come Bond 39%."


def test_dies_are_out_and_due_on_their_days_and_midnight_ends_a_day():
    sheets = two_stage_plant()
    a, b, c = sheets["Orders"]
    a["Due"], b["Due"], c["Ready"] = at(-30), at(0).date(), at(40)
    output = (overview := Overview(schedule_of(sheets))).output
    assert (output.out.tolist(), output.due.tolist()) == ([7200, 0, 3600], [7200, 3600, 0])
    assert output.out_late.tolist() == [3600, 0, 3600]
    assert words.about_output(overview) == "Output is furthest behind on Tue 01-05, by 3,600 dies."
    assert ops_of(output.due_on(1)) == ops_of(output.finishing_on(2)) == [("Saw", "C"), ("Bond", "C")]


def test_a_cure_is_no_waiting_but_a_queue_is():
    sheets = two_stage_plant()
    sheets["Stages"][0]["Wait after (min)"] = 60
    overview = Overview(schedule_of(sheets))  # B leaves Saw at 2.5 h, has cured by 3.5 h and is bonded from 4.5 h
    assert overview.waiting.most.tolist() == [[3], [1]]
    assert [ops_of(overview.waiting.at(1, hours * HOUR)) for hours in (3, 4, 4.5)] == [[], [("Bond", "B")], []]
    assert words.about_waiting(overview) == "The longest queue is 3, before Saw on Mon 01-04 08:00."


def test_setups_count_where_they_begin_and_at_once_where_they_run():
    sheets = two_stage_plant()
    sheets["Shifts"] = [
        {"Shift": "Early", "Start": "08:00", "End": "10:45"},
        {"Shift": "Late", "Start": "10:45", "End": "08:00"},
    ]
    setups = Overview(schedule_of(sheets)).setups  # Saw from 0 h and 2.5 h, Bond from 1 h and 3.5 h
    assert setups.count.tolist() == [[2, 0], [1, 1], [3, 1]]
    assert setups.at_once.tolist() == [[1, 1], [1, 1], [1, 1]]
    assert ops_of(setups.beginning_in(0, 0)) == [("Saw", "A"), ("Saw", "C")]


def test_a_setup_that_downtime_pauses_is_not_under_way():
    sheets = two_stage_plant()
    sheets["Downtime"] = [{"Machine": "B1", "From": at(1.25), "To": at(3.25)}]
    setups = Overview(schedule_of(sheets)).setups  # B1 is set up in two halves, around Saw's setup for C
    assert setups.whole_plant.peak(0, 24 * HOUR)[0] == 1
    assert [ops_of(setups.under_way(hours * HOUR)) for hours in (1.1, 2.75)] == [[("Bond", "A")], [("Saw", "C")]]


def test_customers_are_listed_worst_first_and_a_late_lot_is_not_also_at_risk():
    sheets = two_stage_plant()
    for row, customer in zip(sheets["Orders"], "XYY", strict=True):
        row["Customer"] = customer
    sheets["Orders"][1]["Due"] = at(1)
    assert customers_in_trouble(schedule_of(sheets), ["A", "B"]) == [
        Customer("Y", 2, ["B"], []),
        Customer("X", 1, [], ["A"]),
    ]


def test_a_plan_of_years_is_cut_short_and_says_so():
    sheets = two_stage_plant()
    sheets["Orders"][2]["Ready"] = at(24 * 900)
    overview = Overview(schedule_of(sheets))
    assert (len(overview.days), len(overview.output.days)) == (MOST_DAYS, MOST_DAYS)
    assert words.about_load(overview).endswith("Only the first 182 days are shown.")


def test_cycle_time_counts_from_the_ready_time_and_sub_lots_run_side_by_side():
    sheets = two_stage_plant()
    sheets["Orders"][2]["Ready"] = at(3)  # A, B and C stay for 3.5, 5.5 and 3 hours, and each runs for 3
    text = "Mean cycle time is 4.0 h, 1.3 times the pure run time of 3.0 h."
    assert words.about_cycle_time(Overview(schedule_of(sheets))) == text
    sheets = bay_plant() | {"Speeds": []}
    del sheets["Orders"][1:]  # an hour at Saw, and then two halves of an hour each
    assert Overview(schedule_of(sheets, {})).cycle_time.run_s == 2 * HOUR


def test_it_says_how_full_the_batches_are():
    assert words.about_load(Overview(stack_schedule(joins={("B", "Cure1")}))).endswith("Batches are 67% full.")
