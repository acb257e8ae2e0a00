"""The overview's bar and area charts: output, queues and customers."""

from collections.abc import Collection

import numpy as np
import pyqtgraph as pg

from packplan.colours import AMBER, BLUE, count_colour
from packplan.engine.analysis import overview_words as words
from packplan.engine.analysis.overview import Customer, Overview, customers_in_trouble
from packplan.engine.model.working_time import DAY
from packplan.engine.schedule import Schedule
from packplan.gui.gantt.filters import Pick, pick_of
from packplan.gui.overview.plot import Plot, Spot
from packplan.text import listing, moment_of, tr

_BLUE, _AMBER, _RED = f"#{BLUE}", f"#{AMBER}", "#e0605a"
_SAMPLES = 480
_MOST_CUSTOMERS = 10


def _bars(colour: str, **edges: object) -> pg.BarGraphItem:
    return pg.BarGraphItem(pen=pg.mkPen(None), brush=colour, **edges)


def _round_ticks(most: int) -> list[tuple[float, str]]:
    step = next(size * 10**power for power in range(19) for size in (1, 2, 5) if 6 * size * 10**power >= most)
    return [(value, f"{value:,}") for value in range(0, most + 1, step)]


class OutputChart(Plot):
    def draw(self, overview: Overview) -> None:
        self._plant, self._output = plant, output = overview.schedule.plant, overview.output
        most, days = int(max(1, output.out.max(), output.due.max())), np.arange(len(output.days))
        self.begin(tr("Dies out against dies due"), words.about_output(overview), len(days), 1.08 * most)
        self.axes["left"].name(_round_ticks(most))
        self.name_periods(plant, output.days)
        key = [(tr("Dies out"), _BLUE), (tr("Out late"), _RED), (tr("Dies due"), self.theme.setup)]
        for (_, colour), dies, left in zip(
            key, (output.out, output.out_late, output.due), (0.1, 0.1, 0.5), strict=True
        ):
            self.item.addItem(_bars(colour, x0=days + left, width=0.38, height=dies))
        self.heading.key = key if output.out_late.any() else key[::2]

    def spot_at(self, x: float, y: float) -> Spot:
        plant, output, day = self._plant, self._output, int(x)
        title, out, due = output.days[day].title(plant), output.out[day], output.due[day]
        figures = zip(
            (tr("Dies out"), tr("Out late"), tr("Dies due"), tr("Ahead in total")),
            (out, output.out_late[day], due, output.ahead[day]),
            strict=True,
        )
        lines = [title, *(f"{name}: {dies:,}" for name, dies in figures)]
        if due and (x - day >= 0.5 or not out):
            return Spot(lines, lambda: pick_of(plant, output.due_on(day), tr("Due on {day}").format(day=title)))
        caption = tr("Out on {day}").format(day=title)
        return Spot(lines, (lambda: pick_of(plant, output.finishing_on(day), caption)) if out else None)


class WaitingChart(Plot):
    """A row for each stage, scaled to its longest queue. That stands at the right, and sets the shade."""

    def draw(self, overview: Overview) -> None:
        self._plant, self._waiting = plant, waiting = overview.schedule.plant, overview.waiting
        days, longest = len(overview.days), waiting.most.max(axis=1)
        self.begin(tr("Lots waiting before each stage"), words.about_waiting(overview), days, len(plant.stages))
        self.name_rows(list(plant.stage_index))
        self.name_rows([f"≤ {count:,}" for count in longest], "right")
        self.name_periods(plant, overview.days)
        edges = np.linspace(0, days, _SAMPLES + 1)
        self._edges_s = plant.midnight_s + np.rint(edges * DAY).astype(np.int64)
        for stage, level in enumerate(waiting.levels):
            heights = 0.92 * level.peaks(self._edges_s[:-1], self._edges_s[1:]) / max(1, longest[stage])
            shade = f"#{count_colour(0.25 + 0.75 * longest[stage] / max(1, longest.max()))}"
            outline = pg.PlotCurveItem(
                edges, stage + 1 - heights, stepMode="center", fillLevel=stage + 1, brush=shade, pen=_BLUE
            )
            self.item.addItem(outline)

    def spot_at(self, x: float, y: float) -> Spot:
        plant, stage = self._plant, int(y)
        sample = int(np.searchsorted(self._edges_s, plant.midnight_s + x * DAY, "right")) - 1
        count, at_s = self._waiting.levels[stage].peak(*np.maximum(0, self._edges_s[sample : sample + 2]))
        caption = tr("Waiting before {stage} on {when}").format(
            stage=plant.stages[stage].name, when=moment_of(plant, at_s)
        )
        waiting = self._waiting.at(stage, at_s)
        dies = sum(plant.lots[lot].quantity for lot in plant.ops.lot[waiting])
        line = tr("Lots: {count:,}, with {dies:,} dies").format(count=count, dies=dies)
        return Spot([caption, line], (lambda: pick_of(plant, waiting, caption)) if count else None)


class CustomerChart(Plot):
    def draw(self, schedule: Schedule, at_risk: Collection[str] | None) -> None:
        """`at_risk` is None while it is being worked out."""
        self._schedule, customers = schedule, customers_in_trouble(schedule, at_risk or ())
        finding = tr("Working out which lots are at risk…") if at_risk is None else words.about_customers(customers)
        self._rows = rows = [each._replace(name=each.name or tr("No customer")) for each in customers]
        if len(rows) > _MOST_CUSTOMERS:
            rows[_MOST_CUSTOMERS - 1 :] = [_together(rows[_MOST_CUSTOMERS - 1 :])]
        late, risky = np.array([(len(each.late), len(each.at_risk)) for each in rows], np.int64).reshape(-1, 2).T
        most = int((late + risky).max(initial=1))
        self.begin(tr("Late and at-risk lots by customer"), finding, 1.05 * most, max(5, len(rows)))
        self.name_rows([each.name for each in rows])
        self.axes["bottom"].name(_round_ticks(most) if rows else [])
        if rows:
            tops = np.arange(len(rows)) + 0.15
            self.item.addItem(_bars(_RED, x0=0, width=late, y0=tops, height=0.7))
            self.item.addItem(_bars(_AMBER, x0=late, width=risky, y0=tops, height=0.7))
        self.heading.key = [(tr("Late"), _RED), (tr("At risk"), _AMBER)] if rows else []

    def spot_at(self, x: float, y: float) -> Spot | None:
        if y >= len(self._rows):
            return None
        name, _, late, at_risk = self._rows[int(y)]
        if x < len(late):
            orders, caption = late, f"{name} · {tr('Late')}"
        elif x < len(late) + len(at_risk):
            orders, caption = at_risk, f"{name} · {tr('At risk')}"
        else:
            orders, caption = late + at_risk, name
        lines = [name, words.late_and_at_risk(len(late), len(at_risk)), listing(orders)]
        return Spot(lines, lambda: self._pick(orders, caption))

    def _pick(self, orders: list[str], caption: str) -> Pick:
        plant = self._schedule.plant
        ops = np.isin(plant.ops.lot, [lot for order in orders for lot in plant.orders[order]])
        return pick_of(plant, ops, caption)


def _together(customers: list[Customer]) -> Customer:
    return Customer(
        tr("{count:,} other customers").format(count=len(customers)),
        sum(each.orders for each in customers),
        [order for each in customers for order in each.late],
        [order for each in customers for order in each.at_risk],
    )
