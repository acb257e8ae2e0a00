"""The commands that need no screen."""

import json
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from packplan import api
from packplan.engine import warmup
from packplan.engine.analysis.warnings import describe, warnings_of
from packplan.engine.core.control import Progress
from packplan.engine.methods.exact.ip_model import MOST_ARCS_TO_SOLVE, Refused, refuse_if_unfit
from packplan.engine.replan.freeze import make_problem
from packplan.engine.result import Result
from packplan.engine.solve import Stopped
from packplan.io.project import is_project
from packplan.io.tables.faults import InputError
from packplan.io.write.model_file import write_model
from packplan.io.write.safe_write import SaveError, require_writable
from packplan.io.write.summary import figure_lines, method_name, verdict
from packplan.text import in_hours, visible

_BAD_INPUT, _INTERRUPTED = 2, 130
_MOST_WARNINGS = 5


def run_command(options: Namespace) -> int:
    try:
        {"solve": _solve, "show": _show, "ip-model": _ip_model, "compile": _compile}[options.command](options)
        sys.stdout.flush()
    except (InputError, SaveError) as error:
        print(error, file=sys.stderr)
        return _BAD_INPUT
    except Refused as refusal:
        print(f"{options.file.name}: {refusal}", file=sys.stderr)
        return _BAD_INPUT
    except (Stopped, KeyboardInterrupt):
        print("Stopped before there was a plan.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:  # as with `| head`; Python would otherwise complain again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _warm_up(parts: tuple[str, ...]) -> None:
    if not all(map(warmup.is_compiled, parts)) and sys.stderr.isatty():
        print("Compiling the engine. This takes about a minute, once.", file=sys.stderr)
    for part in parts:
        warmup.warm_up(part)


def _compile(options: Namespace) -> None:
    if unknown := set(options.parts) - set(warmup.PARTS):
        raise InputError(f"packplan compile takes no argument {unknown.pop()}.")
    _warm_up(tuple(options.parts) or warmup.PARTS)


def _read(options: Namespace) -> api.Plant:
    plant = api.read_plant(options.file, orders=options.orders, date_order=options.date_order)
    for note in plant.notes:
        print(visible(note), file=sys.stderr)
    return plant


def _check_output(path: Path | None, *inputs: Path | None) -> None:
    """Before the work is done, not after."""
    if path is None:
        return
    if path.exists() and any(each is not None and each.exists() and path.samefile(each) for each in inputs):
        raise InputError(f"{path}: This is the input, and would be overwritten. Choose another name.")
    require_writable(path)


def _solve(options: Namespace) -> None:
    if options.out is not None:
        api.require_project_name(options.out)
    _check_output(options.out, options.orders)
    _check_output(options.excel, options.file, options.orders)
    if options.excel is not None and is_project(options.excel):
        raise InputError(f"{options.excel}: --excel writes a workbook. For a project, use --out.")
    plant = _read(options)
    _warm_up(("board",))
    if options.method == "ip":
        loaded = plant._loaded
        refuse_if_unfit(make_problem(loaded.plant, loaded.board(), loaded.project.freeze_s), MOST_ARCS_TO_SOLVE)
    _warm_up(warmup.parts_for(options.method))
    with _ctrl_c() as pressed:
        result = api.solve(
            plant, options.method, time_limit=options.time_limit, iterations=options.iterations, seed=options.seed,
            stop=pressed.is_set, progress=_show_progress if sys.stderr.isatty() else None,
        )  # fmt: skip
    if sys.stderr.isatty():
        print(f"\r{'':79}\r", end="", file=sys.stderr)
    if options.out is not None:
        result.save(options.out)
    _report(result, options)


@contextmanager
def _ctrl_c() -> Iterator[threading.Event]:
    """Ctrl+C is Stop: the best plan so far is kept."""
    pressed = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, before)


def _show_progress(progress: Progress) -> None:
    line = f"[{'#' * round(20 * progress.fraction):20}] {progress.seconds:5.1f} s"
    if progress.setup_s is not None:
        line += f"  setup {in_hours(progress.setup_s)}  lateness {in_hours(progress.lateness_s or 0)}"
    print(f"\r{line:79.79}", end="", file=sys.stderr, flush=True)


def _show(options: Namespace) -> None:
    if not is_project(options.file):
        raise InputError(f"{options.file}: show takes a .packplan project. For a workbook, use solve.")
    _check_output(options.excel, options.file)
    plant = api.read_plant(options.file)
    _warm_up(("board",))
    board = plant._loaded.board()
    if board is None:
        raise InputError(f"{options.file.name}: It holds no plan yet. Use solve.")
    _report(api.Result(plant, Result(plant._loaded.project.current.method, board)), options)


def _ip_model(options: Namespace) -> None:
    _check_output(options.out, options.file, options.orders)
    loaded = _read(options)._loaded
    _warm_up(("board",))
    write_model(make_problem(loaded.plant, loaded.board(), loaded.project.freeze_s), options.out)
    print(f"Wrote {options.out}. Its objective is the workload in seconds.")


def _report(public: api.Result, options: Namespace) -> None:
    if options.excel is not None:
        public.export_shifts(options.excel)
    if options.json:
        print(json.dumps(public.to_dict()))
        return
    result = public._result
    print(method_name(result.method) + (f", {result.seconds:.2f} s" if options.command == "solve" else ""))
    for label, value in figure_lines(result.schedule):
        print(f"  {label:10} {value}")
    warnings = warnings_of(result.schedule)
    lines = [verdict(result), *(describe(result.schedule, warning) for warning in warnings[:_MOST_WARNINGS])]
    if len(warnings) > _MOST_WARNINGS:
        lines.append(f"There are {len(warnings) - _MOST_WARNINGS:,} more warnings. --excel lists them all.")
    for line in filter(None, lines):
        print(visible(line))
