"""The `packplan` command: its arguments, and which part of the program they start."""

import argparse
import gc
import io
import math
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from packplan import __version__

COMMANDS = {
    "solve": "Make a plan for a workbook or project.",
    "show": "Show a saved plan, without solving.",
    "ip-model": "Write the integer program for CPLEX, Gurobi or another solver.",
    "compile": "Compile the engine now, instead of at its first use.",
}
_USAGE = """packplan [FILE]
       packplan solve FILE [options]
       packplan show PLAN.packplan [options]
       packplan ip-model FILE --out MODEL.lp
       packplan compile"""


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a number of seconds above 0")


def _days(text: str) -> int | None:
    return None if text.lower() == "all" else _count(text)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number from 1")
    return int(text)


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "packplan",
        _USAGE,
        "A planning board for IC packaging plants.",
        "Each command has its own --help.",
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="open the window on a workbook or project")
    parser.add_argument("--version", action="version", version=f"PackPlan {__version__}")
    return parser


def _command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("packplan")
    commands = parser.add_subparsers(dest="command", required=True)
    solve, show, model, compiler = (
        commands.add_parser(name, description=description, allow_abbrev=False) for name, description in COMMANDS.items()
    )
    for command in (solve, show, model):
        command.add_argument("file", type=Path, metavar="PLAN.packplan" if command is show else "FILE")
    _add_run_options(solve)
    for command in (solve, model):
        _add_reading_options(command)
    _add_advance_options(solve)
    solve.add_argument(
        "--out", type=Path, metavar="PLAN.packplan", help="save the tables and the plan; with --excel, release the plan"
    )
    model.add_argument("--out", type=Path, required=True, metavar="MODEL.lp|MODEL.mps")
    for command in (solve, show):
        command.add_argument("--excel", type=Path, metavar="SHIFTS.xlsx", help="export the shift sheets")
        command.add_argument(
            "--days", type=_days, default=1, metavar="N|all", help="how many days of shift sheets; 1 unless set"
        )
        command.add_argument("--json", action="store_true", help="print one JSON object instead of a summary")
    compiler.add_argument("parts", nargs="*", help=argparse.SUPPRESS)
    return parser


def _add_run_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("the run").add_argument
    add("--method", choices=("msss", "mspi", "optimise", "ip"), default="optimise")
    add("--time-limit", type=_seconds, metavar="SECONDS", help="unless set: 10 for optimise, 60 for ip, else none")
    add("--iterations", type=_count, metavar="N", help="end optimise after N steps, so that it repeats exactly")
    add("--seed", type=int, default=0, metavar="N")
    add("--fresh", action="store_true", help="plan without regard to the released plan")


def _add_reading_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("reading orders").add_argument
    add("--orders", type=Path, help="replace the orders with those of a CSV, text or Excel file")
    add(
        "--column", action="append", default=[], metavar="HEADING=COLUMN",
        help='which column a heading stands for, like "WO no=Lot"; repeatable',
    )  # fmt: skip
    add("--merge", action="store_true", help="merge the orders by lot; those that the file lacks stay")
    add("--as-of", metavar="TIME", help="read --orders and --machines as the MES's lists of this time")
    add("--machines", type=Path, help="the MES's list of machines")
    add(
        "--value", action="append", default=[], metavar="WORD=MEANING",
        help='what a status, part or code means, like WAIT-REPAIR=down or "ZX*=not ours"; repeatable',
    )  # fmt: skip
    add("--encoding", metavar="NAME", help="of a text file of orders, like cp950 or gbk, where the guess is wrong")
    add("--date-order", choices=("dmy", "mdy"), help="how to read a date like 03/04/2027")


def _add_advance_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("the next day").add_argument
    add("--advance-to", metavar="TIME", help='first move the plan start to this time, like "2027-01-05 08:00"')
    add(
        "--actuals", action="append", default=[], type=Path, metavar="SHIFTS.xlsx",
        help="first advance by what the floor wrote on these shift sheets; repeatable",
    )  # fmt: skip


def _make_streams_safe() -> None:
    """Under pythonw there are no streams, and a Windows console may lack the characters of a lot's name."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def main(arguments: Sequence[str] | None = None) -> int:
    """Without arguments it is the whole program, and may end the process."""
    _make_streams_safe()
    if arguments is not None:
        return _carry_out(arguments)
    status = _carry_out(sys.argv[1:])
    _leave_if_held_up(status)
    return status


def _leave_if_held_up(status: int) -> None:
    """HiGHS can be deaf to Stop for a minute, and Python would wait for its thread. All is written by now."""
    if any(thread.name == "HiGHS" for thread in threading.enumerate()):
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        os._exit(status)


def _carry_out(arguments: Sequence[str]) -> int:
    if arguments and arguments[0] in COMMANDS:
        options = _command_parser().parse_args(arguments)
        from packplan.console.commands import run_command

        return run_command(options)
    options = _window_parser().parse_args(arguments)
    gc.disable()  # collecting while the libraries load would add a third to the start-up
    from packplan.gui.shell.app import run_window

    gc.freeze()
    gc.enable()
    return run_window(options.file)
