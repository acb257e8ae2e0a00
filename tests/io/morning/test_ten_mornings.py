import random
from collections import Counter
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from packplan.engine.solve import solve
from packplan.io import inputs
from packplan.io.project import save_project
from tests.io.morning.mes import Mes


def test_ten_mornings_keep_every_die_and_every_machine_right(tmp_path):
    loaded, path = inputs.load(Path(str(files("packplan") / "resources/samples/stack.xlsx"))), tmp_path / "p.packplan"
    project, mes = loaded.with_plan(solve(loaded.plant, "mspi")), Mes(loaded.plant, random.Random(1))
    parts = [{"part": f"P-{name}-?", "family": name} for name in loaded.plant.families]
    project = replace(project, current=replace(project.current, tables=project.current.tables.inserted("parts", parts)))
    loaded, all_orders = replace(loaded, project=project), set(mes.dies)
    board = loaded.board()
    for day in range(10):
        save_project(project, path)
        mes.work(board, 12)
        lots, machines = mes.lists(tmp_path)
        taught = None if day else {"OTHER-*": "not ours"}
        loaded = inputs.load(path, lots, as_of=mes.now, machines=machines, values=taught)
        plant, board, rows = loaded.plant, loaded.board(), loaded.project.current.tables.rows["orders"]

        dies = Counter()
        for row in rows:
            dies[row.get("mother") or row.name] += int(row.get("quantity"))
        assert plant.start == mes.now
        assert dies == +mes.dies
        assert {lot.name for lot in plant.held} >= set(mes.held)
        assert not {lot.name for lot in plant.held} & (set(mes.lots) - set(mes.held))
        for name, listed in mes.lots.items():
            if name in mes.held:
                continue
            number = plant.lot_index.get(name, plant.lot_index.get(f"{name}.1"))
            lot, op = plant.lots[number], plant.ops.first[number]
            assert plant.ops.step(op).name == listed["step"]
            if listed["ends"]:
                assert plant.machines[lot.running_on].name == listed["machine"]
                assert plant.when(board.end[op]) == listed["ends"]
            else:
                assert lot.running_on is None
                assert not listed["done"] or lot.done == listed["done"]
        down = {plant.machines[m].name: s.to_s for s in plant.downtime if s.from_s == 0 for m in s.scope.machines}
        assert down == {name: until and plant.seconds(until) for name, until in mes.down.items()}
        for machine in plant.machines:
            set_up = "Idle" if machine.current_family is None else plant.families[machine.current_family]
            assert set_up == mes.set_up[machine.name]

        project = replace(loaded.project, current=replace(loaded.project.current, plan=board.plan))
        if day % 4 == 1:
            save_project(project, path)
            again = inputs.load(path, lots, as_of=mes.now, machines=machines)
            assert again.project.current.tables == project.current.tables
    assert mes.events["trapped"] >= 10 and mes.events["scrap"] >= 20
    assert len(all_orders - set(+mes.dies)) > 10
