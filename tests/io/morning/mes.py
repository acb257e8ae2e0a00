"""A simulated MES. Its floor follows the plan with a delay, and it keeps its own books of every die."""

import csv
from collections import Counter
from datetime import timedelta


def write_list(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


class Mes:
    def __init__(self, plant, rng):
        self.rng, self.dies, self.held, self.lots, self.down, self.set_up = rng, Counter(), {}, {}, {}, {}
        self.events = Counter()
        for lot in plant.lots:
            self.dies[lot.order] += lot.quantity * (lot.parent is None)
        for lot in plant.held:
            self.dies[lot.name] += lot.quantity

    def work(self, schedule, hours):
        plant, rng = schedule.plant, self.rng
        self.plant, self.now = plant, plant.when(hours * 3600)
        reached = hours * 3600 - rng.randrange(2 * 3600)
        known, self.lots = self.lots, {}
        for number, lot in enumerate(plant.lots):
            ops = [op for op in plant.ops.of_lot(number) if schedule.end[op] > reached]
            before = plant.ops.previous[plant.ops.first[number]]
            if before >= 0 and schedule.end[before] > reached:
                continue
            if not ops:
                is_split = any(each.parent == number for each in plant.lots)
                self.dies[lot.order] -= lot.quantity * (not is_split)
                continue
            op, entry = ops[0], {"order": lot.order, "family": plant.families[lot.family], "dies": lot.quantity}
            entry |= {"step": plant.ops.step(op).name, "machine": "", "done": "", "ends": None}
            if schedule.start[op] < reached or schedule.is_running(op):
                left = timedelta(seconds=int(schedule.end[op]) - reached)
                entry |= {"machine": plant.machines[schedule.machine(op)].name, "ends": self.now + left}
            elif op == plant.ops.first[number] and lot.parent is None and lot.name not in known:
                continue  # not released to the floor yet
            self.lots[lot.name] = entry
        for number, machine in enumerate(plant.machines):
            begun = [op for op in schedule.queue(number) if schedule.start[op] < reached or schedule.is_running(op)]
            recipe = plant.ops.recipe[begun[-1]] if begun else machine.current_family
            self.set_up[machine.name] = "Idle" if recipe is None else plant.families[recipe]
        self.lots |= self.held
        self._mishaps()

    def _mishaps(self):
        rng, lots = self.rng, self.lots
        self.down = {name: until for name, until in self.down.items() if until and until > self.now}
        if running := [entry["machine"] for entry in lots.values() if entry["machine"]]:
            self.down[rng.choice(running)] = rng.choice([None, self.now + timedelta(hours=rng.randint(1, 30))])
        for entry in lots.values():
            if entry["machine"] in self.down:
                entry["done"], entry["ends"] = rng.randrange(1, entry["dies"] // 2), None
                self.events["trapped"] += 1
        waiting = [name for name, entry in lots.items() if not entry["machine"]]
        for name in rng.sample(waiting, min(3, len(waiting))):
            scrap = lots[name]["dies"] * 7 // 100
            lots[name]["dies"] -= scrap
            self.dies[lots[name]["order"]] -= scrap
            self.events["scrap"] += 1
        self.held = {name: lots[name] for name in rng.sample(waiting, min(2, len(waiting)))}
        model, name = rng.choice(self.plant.lots), f"NEW{self.now:%d%H}"
        step = self.plant.routes[model.family][0].name
        lots[name] = {"order": name, "family": self.plant.families[model.family], "dies": 9000, "step": step}
        lots[name] |= {"machine": "", "done": "", "ends": None}
        self.dies[name] += 9000

    def lists(self, folder):
        lots = [["LOT_ID", "PART_NO", "CUR_QTY", "OPER", "EQP_ID", "LOT_STATUS", "Done"]]
        for name, lot in self.lots.items():
            status = "HOLD" if name in self.held else "RUN" if lot["machine"] else "WAIT"
            lots.append([name, f"P-{lot['family']}-A", lot["dies"], lot["step"], lot["machine"], status, lot["done"]])
        lots.append(["Z1", "OTHER-LINE", "n/a", "9000", "ZZ-1", "BANK", ""])
        machines = [["EQP_ID", "STATUS", "LOT_ID", "Family", "EST_END_TIME"]]
        for machine in (each.name for each in self.plant.machines):
            on = [(name, lot["ends"]) for name, lot in self.lots.items() if lot["machine"] == machine]
            if machine in self.down:
                machines.append([machine, "DOWN", "", self.set_up[machine], self.down[machine] or ""])
            else:
                rows = [[machine, "RUN", name, "", ends] for name, ends in on]
                machines += rows or [[machine, "IDLE", "", self.set_up[machine], ""]]
        return write_list(folder / "lots.csv", lots), write_list(folder / "machines.csv", machines)
