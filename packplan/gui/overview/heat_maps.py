"""The overview's heat maps: load, and setups."""

import math

from packplan.colours import AMBER, FULL_LOAD, count_colour, load_colour
from packplan.engine.analysis import overview_words as words
from packplan.engine.analysis.overview import Overview
from packplan.gui.gantt.filters import Filter, Pick, pick_of
from packplan.gui.overview.plot import Cell, Plot, Spot
from packplan.text import in_hours, moment_of, tr


class LoadMap(Plot):
    def draw(self, overview: Overview, by_shift: bool) -> None:
        self._plant = plant = overview.schedule.plant
        self._periods = overview.shifts if by_shift else overview.days
        self._load = overview.load_by_shift if by_shift else overview.load_by_day
        title = tr("Load against open time, by shift") if by_shift else tr("Load against open time, by day")
        key = tr("In percent; amber from {share:.0%}, and blank where closed.").format(share=FULL_LOAD)
        self.begin(title, key, len(self._periods), len(plant.stages))
        self.name_rows(list(plant.stage_index))
        rows = [
            [Cell(None) if math.isnan(share) else Cell(load_colour(share), (f"{100 * share:.0f}",)) for share in row]
            for row in self._load.share.tolist()
        ]
        self.add_cells(rows, plant, self._periods)

    def spot_at(self, x: float, y: float) -> Spot:
        stage, period, place = self._plant.stages[int(y)].name, self._periods[int(x)], (int(y), int(x))
        busy, opened = int(self._load.busy[place]), int(self._load.open[place])
        text = tr("Busy for {busy} of {open}: {share:.0%}")
        line = text.format(busy=in_hours(busy), open=in_hours(opened), share=busy / opened) if opened else tr("Closed")
        return Spot(
            [f"{stage} · {period.title(self._plant)}", line],
            lambda: Pick(Filter(stage=stage), (period.from_s, period.to_s)),
        )


class SetupMap(Plot):
    """Beneath the stages stand their total, and the most that run at once in the whole plant."""

    def draw(self, overview: Overview) -> None:
        self._overview, plant = overview, overview.schedule.plant
        count, at_once = overview.setups.count.tolist(), overview.setups.at_once.tolist()
        title = tr("Setups, with the most at once in brackets")
        self.begin(title, words.about_setups(overview), len(overview.shifts), len(count) + 1)
        self.name_rows([*plant.stage_index, tr("All stages"), tr("Most at once")])
        most, total, peak = max(map(max, count[:-1])), max(count[-1]), max(at_once[-1])
        rows = [
            [
                Cell(count_colour(n / max(1, most)), (f"{n} ({together})", str(n))) if n or together else Cell(None)
                for n, together in zip(*stage, strict=True)
            ]
            for stage in zip(count[:-1], at_once[:-1], strict=True)
        ]
        rows.append([Cell(count_colour(n / total), (str(n),)) if n else Cell(None) for n in count[-1]])
        rows.append(
            [Cell(AMBER if n == peak else count_colour(n / peak), (str(n),)) if n else Cell(None) for n in at_once[-1]]
        )
        self.add_cells(rows, plant, overview.shifts)

    def spot_at(self, x: float, y: float) -> Spot:
        plant, setups = self._overview.schedule.plant, self._overview.setups
        shift, row = int(x), int(y)
        period = self._overview.shifts[shift]
        if row > len(plant.stages):
            count, at_s = setups.whole_plant.peak(period.from_s, period.to_s)
            caption = tr("Setups under way on {when}").format(when=moment_of(plant, at_s))
            pick = (lambda: pick_of(plant, setups.under_way(at_s), caption)) if count else None
            return Spot([caption, str(count)], pick)
        stage = row if row < len(plant.stages) else None
        place = f"{tr('All stages') if stage is None else plant.stages[stage].name} · {period.title(plant)}"
        count, at_once = setups.count[row, shift], setups.at_once[row, shift]
        line = tr("Setups: {count:,}. Most at once: {at_once:,}.").format(count=count, at_once=at_once)
        caption, span = f"{tr('Setups')} · {place}", (period.from_s, period.to_s)
        pick = (lambda: pick_of(plant, setups.beginning_in(shift, stage), caption, span)) if count else None
        return Spot([place, line], pick)
