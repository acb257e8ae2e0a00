"""Routes, ovens, crews and calendars in the window's tables."""

from PySide6.QtWidgets import QApplication, QListWidget

from packplan.gui.controllers.settings_form import ChangeoverChoice
from tests.gui.conftest import click_button
from tests.gui.tables.test_floor_tables import keys, menu_of
from tests.plants import HOUR, stack_plant, two_stage_plant


def routes(desk):
    plant = desk.document.plant
    return {
        name: [step.name for step in route] for name, route in zip(plant.families, plant.routes, strict=True) if route
    }


def paste(page, text):
    QApplication.clipboard().setText(text)
    page.grid.edit_actions["paste"].trigger()


def test_a_plant_without_them_shows_none_of_it(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    pages = desk.window.pages
    assert not any(pages.isTabVisible(pages.indexOf(pages.tables[key])) for key in ("routes", "crews", "overtime"))
    shown = {
        key.partition(":")[0]
        for table in ("stages", "machines", "families", "orders", "shifts", "downtime")
        for key in keys(desk.table(table, (0, 0)))
    }
    assert not shown & {"longest_wait", "batch_size", "run", "arrived", "for", "every", "repeat_until"}
    assert not any(key.startswith("from:") for key in keys(desk.table("orders", (0, 0))))


def test_a_route_is_begun_from_the_stages_extended_and_copied(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    page = desk.table("routes", (0, 0))
    click_button(page, "Start from the stages")
    page.grid.go_to((2, 0))
    desk.type("Saw\n")
    assert routes(desk) == {"SOP": ["Saw 1", "Bond", "Saw 2"]}

    def choose_all(dialog):
        dialog.findChild(QListWidget).selectAll()
        return "Copy"

    desk.answers = [choose_all]
    click_button(page, "Copy to families…")
    assert routes(desk)["QFN"] == ["Saw 1", "Bond", "Saw 2"]
    desk.document.undo_stack.undo()
    assert list(routes(desk)) == ["SOP"]


def test_routes_are_pasted_as_an_erp_lists_them(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    page = desk.table("routes", (0, 0))
    paste(page, "Saw → Bond → Saw")
    assert routes(desk) == {"SOP": ["Saw 1", "Bond", "Saw 2"]}
    rows = ["Product,Seq,Operation,Work center,Q-time (h)", "SOP,0020,WB,Bond,2", ",0010,Dice,Saw,", "QFN,10,,Bond,"]
    paste(page, "\n".join(rows).replace(",", "\t"))
    assert routes(desk) == {"SOP": ["Dice", "WB"], "QFN": ["Bond"]}
    assert desk.document.plant.routes[0][1].longest_wait_s == 2 * HOUR


def test_a_fault_leads_to_its_familys_steps(cold_desk):
    desk, sheets = cold_desk, stack_plant()
    sheets["Routes"].append({"Family": "Top die", "Step": "Only", "Stage": "Nowhere"})
    desk.open(sheets, None)
    page = desk.table("routes", (0, 0))
    assert page.families.count() == 3, "all families, and the two that are more than a recipe"
    page.go_to_fault(desk.document.faults[0])
    assert (page.model.text(*page.grid.cursor_cell), page.families.currentItem().text()) == (
        "Nowhere",
        "Top die · steps: 1 ⚠",
    )


def test_a_steps_ready_time_is_there_when_asked_for(cold_desk):
    desk = cold_desk
    desk.open(stack_plant(), None)
    page = desk.table("orders", (0, 0))
    steps = menu_of(page, "More columns")["When material is ready for"].menu().actions()
    assert [action.text() for action in steps] == ["DB1", "Cure1", "DB2", "Cure2"]
    steps[2].trigger()
    desk.type("2027-01-04 12:00\n")
    assert [visit.ready_s for visit in desk.document.plant.lots[0].visits] == [0, 0, 4 * HOUR, 0]


def test_the_plan_follows_a_step_that_is_renamed_in_one_family(desk):
    sheets = two_stage_plant()
    sheets["Routes"] = [
        {"Family": family, "Step": step, "Stage": stage}
        for family in ("SOP", "QFN")
        for step, stage in (("Dice", "Saw"), ("WB", "Bond"))
    ]
    queues = {"S1": (("C", "Dice"), ("B", "Dice"), ("A", "Dice")), "B2": (("A", "WB"), ("C", "WB"), ("B", "WB"))}
    desk.open(sheets, queues)
    desk.table("routes", (1, 0))
    desk.type("Wires\n")
    assert desk.document.state.plan.queues["B2"] == (("A", "Wires"), ("C", "WB"), ("B", "Wires"))


def test_fewer_changeovers_is_a_choice_that_says_what_it_trades(cold_desk):
    desk, said = cold_desk, []
    desk.open(queues=None)

    def choose(dialog):
        form = dialog.findChild(ChangeoverChoice)
        form.choice.setCurrentText("Clearly fewer")
        form.choice.activated.emit(form.choice.currentIndex())
        said.append(form.trade.text())
        return "OK"

    desk.answers = [choose]
    desk.window.daily.change_start()
    assert desk.document.plant.setup_cost_s == 4 * HOUR
    assert "up to 4 h" in said[0]


def test_a_stage_that_is_listed_twice_brings_routes_into_sight(cold_desk):
    desk = cold_desk
    desk.open(queues=None)
    desk.table("stages", (2, 0))
    desk.type("Saw\n")
    pages = desk.window.pages
    assert pages.isTabVisible(pages.indexOf(pages.tables["routes"]))


def test_families_asks_for_minutes_at_a_new_stage_with_an_oven(cold_desk):
    desk, sheets = cold_desk, two_stage_plant()
    sheets["Stages"].append({"Stage": "Cure"})
    sheets["Machines"] += [{"Stage": stage, "Machine": stage, "Batch size": 4} for stage in ("Saw", "Cure")]
    desk.open(sheets, None)
    titles = [column.title for column in desk.table("families", (0, 0)).model.columns]
    assert titles == ["Family", "Saw (s/die)", "Bond (s/die)", "Cure (min)"]
