"""A lot's way through the plant, as a page of text. A link holds the number of an operation."""

import html

from packplan.engine.analysis.risk import Risk
from packplan.engine.model.lots import Op
from packplan.engine.replan.explain import Cause, Stay, describe_part
from packplan.engine.schedule import Schedule
from packplan.gui.common import theme
from packplan.gui.common.wording import chance_text
from packplan.gui.gantt.tooltips import due_line, lot_line, step_name, wait_lines
from packplan.text import duration, listing, moment_of, tr, visible

_BOLD, _INDENT, _APART = "font-weight:bold;", "margin-left:10px;", "margin-top:8px;"


def last_to_finish(schedule: Schedule, order: str) -> int:
    """Of an order's lots, the one that makes it late or else finishes it."""
    return max(schedule.plant.orders[order], key=lambda lot: (schedule.late_by[lot], schedule.finish[lot]))


def lot_to_explain(schedule: Schedule, op: Op) -> int:
    """A lot that is split has no finish of its own, so its last sub-lot speaks for it."""
    lot = int(schedule.plant.ops.lot[op])
    return last_to_finish(schedule, schedule.plant.lots[lot].order) if schedule.is_split[lot] else lot


def _line(text: str, style: str = "", link: Op | None = None) -> str:
    text = html.escape(visible(text))
    if link is not None:
        text = f"<a href='#{link}' style='text-decoration:none'>{text}</a>"
    return f"<p style='margin:0;{style}'>{text}</p>"


class Story:
    def __init__(self, schedule: Schedule, lot: int, stays: list[Stay]) -> None:
        self._schedule, self._plant, self._lot, self._stays = schedule, schedule.plant, lot, stays
        self._order = self._plant.lots[lot].order
        colours = theme.current()
        self._bad, self._faint = f"color:{colours.bad};", f"color:{colours.faint};"

    def as_html(self, risk: Risk | None) -> str:
        return "".join([*self._about_the_order(risk), *self._about_sub_lots(), *self._step_by_step()])

    def _sub_lots(self) -> list[int]:
        return [lot for lot in self._plant.orders[self._order] if self._plant.lots[lot].mother]

    def _facts(self) -> list[str]:
        return [_line(lot_line(self._schedule, self._lot), self._faint)]

    def _about_the_order(self, risk: Risk | None) -> list[str]:
        schedule, plant, lots = self._schedule, self._plant, self._plant.orders[self._order]
        last = last_to_finish(schedule, self._order)
        ready, finish = min(plant.lots[lot].ready_s for lot in lots), int(schedule.finish[lots].max())
        late = bool(schedule.late_by[last])
        lines = [
            _line(self._order + f" · {tr('Hot')}" * plant.lots[last].hot, "font-size:large;" + _BOLD),
            *self._facts() * (not self._sub_lots()),
            _line(due_line(schedule, last), _BOLD + self._bad * late),
        ]
        if risk is not None and not late and (chance := risk.chance.get(self._order)):
            lines.append(_line(chance_text(chance), self._bad * (self._order in risk.at_risk)))
        if ready > 0:
            stay = tr("Ready {ready}, finished {finish}: {time} in the plant.")
        else:  # it may have been under way for days, of which the plan knows nothing
            stay = tr("It finishes {finish}, {time} after the plan start.")
        stay = stay.format(
            ready=moment_of(plant, ready), finish=moment_of(plant, finish), time=duration(finish - max(0, ready))
        )
        return [*lines, _line(stay)]

    def _about_sub_lots(self) -> list[str]:
        if not (sub_lots := self._sub_lots()):
            return []
        schedule, plant = self._schedule, self._plant
        last = last_to_finish(schedule, self._order)
        text = tr("{dies:,} dies in {count:,} sub-lots. The last to finish is {lot}.").format(
            dies=sum(plant.lots[lot].quantity for lot in sub_lots), count=len(sub_lots), lot=plant.lots[last].name
        )
        way = tr("The way of {lot}, which finishes {when}:").format(
            lot=plant.lots[self._lot].name, when=moment_of(plant, int(schedule.finish[self._lot]))
        )
        link = None if last == self._lot else schedule.plant.ops.of_lot(last)[-1]
        return [_line(text, link=link), _line(way, _APART), *self._facts()]

    def _step_by_step(self) -> list[str]:
        schedule, plant, stays = self._schedule, self._plant, self._stays
        delays = [part for stay in stays for part in stay.parts if part.cause not in (Cause.RUN, Cause.WAIT)]
        to_blame = max(delays, key=lambda part: part.seconds, default=None) if schedule.late_by[self._lot] else None
        first_too_late = next((stay for stay in stays if stay.arrived_late_s), None)
        lines = []
        for stay in stays:
            op = stay.op
            start = moment_of(plant, int(schedule.start[op]))
            place = f"{step_name(plant, op)} · {plant.machines[schedule.machine(op)].name} · {start}"
            lines.append(_line(place, _APART + _BOLD, op))
            if others := [plant.lot_of(each).name for each in schedule.batch_of(op) if each != op]:
                lines.append(
                    _line(tr("In one batch with {lots}.").format(lots=listing(others, 4)), _INDENT + self._faint)
                )
            style = self._bad if schedule.overstay[op] else self._faint
            lines += [_line(text, _INDENT + style) for text in wait_lines(schedule, op)]
            if stay is first_too_late:
                text = tr("It arrived {time} too late to be on time, even with no more queues.")
                lines.append(_line(text.format(time=duration(stay.arrived_late_s)), _INDENT + self._bad))
            lines += [
                _line(describe_part(schedule, part), _INDENT + (_BOLD + self._bad) * (part is to_blame))
                for part in stay.parts
            ]
        return lines
