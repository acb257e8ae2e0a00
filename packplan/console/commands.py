"""What each command does."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable

from packplan import runs
from packplan.console import outputs, terminal
from packplan.console.advance import advance, time_in
from packplan.console.summary import summary
from packplan.engine import warmup
from packplan.engine.analysis.changes import release_name
from packplan.engine.methods.exact.ip_model import MOST_ARCS_TO_SOLVE, Refused, refuse_if_unfit
from packplan.engine.model.release import Release
from packplan.engine.result import Result
from packplan.engine.solve import Stopped
from packplan.io import inputs
from packplan.io.inputs import Loaded
from packplan.io.project import is_project
from packplan.io.project_file import ProjectFile
from packplan.io.tables.faults import InputError
from packplan.io.write.model_file import require_model_name, write_model
from packplan.io.write.paperwork import first_days
from packplan.io.write.safe_write import SaveError
from packplan.io.write.shift_sheets import export_shifts
from packplan.io.write.summary import as_json
from packplan.text import visible

_BAD_INPUT, _INTERRUPTED = 2, 130


def run_command(options: Namespace) -> int:
    try:
        return {"solve": _solve, "show": _show, "ip-model": _ip_model, "compile": _compile}[options.command](options)
    except (InputError, SaveError, terminal.OutputLost) as error:
        terminal.remark("\n".join([*map(visible, getattr(error, "__notes__", ())), str(error)]))
        return _BAD_INPUT
    except Refused as refusal:
        terminal.remark(f"{options.file.name}: {refusal}")
        return _BAD_INPUT
    except (Stopped, KeyboardInterrupt):
        terminal.remark("Stopped before there was a plan." if options.command == "solve" else "Stopped.")
        return _INTERRUPTED


def _prepare(parts: Iterable[str]) -> None:
    runs.prepare(parts, terminal.remark, terminal.remark if sys.stderr.isatty() else None)


def _compile(options: Namespace) -> int:
    if unknown := set(options.parts) - set(warmup.PARTS):
        raise InputError(f"packplan compile takes no argument {unknown.pop()}.")
    _prepare(options.parts or warmup.PARTS)
    return 0


def _read(options: Namespace, advancing: Callable[[Loaded], Loaded] | None = None) -> Loaded:
    if (as_of := time_in("--as-of", options.as_of, options.date_order)) is not None:
        _prepare(["board"])
    loaded = inputs.load(
        options.file, options.orders, options.date_order, columns=options.column, encoding=options.encoding,
        advance=advancing, as_of=as_of, machines=options.machines, merge=options.merge, values=options.value,
    )  # fmt: skip
    for note in loaded.notes:
        terminal.remark(visible(note))
    _prepare(["board"])
    return loaded


def _advancing(options: Namespace) -> Callable[[Loaded], Loaded] | None:
    if options.advance_to is None and not options.actuals:
        return None
    to = time_in("--advance-to", options.advance_to, options.date_order)
    _prepare(["board"])
    return lambda loaded: advance(loaded, to, options.actuals, options.file.name)


def _solve(options: Namespace) -> int:
    if options.out is not None:
        inputs.require_project_name(options.out)
    outputs.check_output(options.out, options.orders, options.machines, *options.actuals)
    outputs.check_export(options.excel, options.file, options.orders, options.machines, *options.actuals)
    out = options.out and ProjectFile.as_it_is(options.out)
    loaded = _read(options, _advancing(options))
    if options.method == "ip":
        refuse_if_unfit(loaded.problem(), MOST_ARCS_TO_SOLVE)
    _prepare(warmup.parts_for(options.method))
    with terminal.ctrl_c_as_stop() as stop:
        with terminal.progress_bar() as progress:
            result = runs.run(
                loaded, options.method, time_limit=options.time_limit, iterations=options.iterations,
                seed=options.seed, fresh=options.fresh, stop=stop, progress=progress,
            )  # fmt: skip
        delivery = outputs.deliver(loaded.with_plan(result), result, out, options.excel, options.days)
        try:
            _report(result, loaded.project.released, options)
        finally:
            for failure in delivery.failures:
                terminal.remark(failure)
    if delivery.failures:
        return _BAD_INPUT
    if delivery.release is not None and not options.json:
        terminal.answer(f"{release_name(delivery.release)} is in {options.excel}.")
    return 0


def _show(options: Namespace) -> int:
    if not is_project(options.file):
        raise InputError(f"{options.file}: show takes a .packplan project. For a workbook, use solve.")
    outputs.check_export(options.excel, options.file)
    loaded = inputs.load(options.file)
    _prepare(["board"])
    if (board := loaded.board()) is None:
        raise InputError(f"{options.file.name}: It holds no plan yet. Use solve.")
    result = Result(loaded.project.current.method, board)
    _report(result, loaded.project.released, options)
    if options.excel is not None:
        selection = first_days(board, options.days)
        export_shifts(board, options.excel, selection, result.method, released=loaded.project.released)
    return 0


def _ip_model(options: Namespace) -> int:
    require_model_name(options.out)
    outputs.check_output(options.out, options.file, options.orders, options.machines)
    write_model(_read(options).problem(), options.out)
    terminal.answer(f"Wrote {options.out}. Its objective is the workload in seconds.")
    return 0


def _report(result: Result, released: Release | None, options: Namespace) -> None:
    is_new = options.command == "solve"
    terminal.answer(json.dumps(as_json(result)) if options.json else summary(result, released, is_new))
