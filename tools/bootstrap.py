"""Sets a checkout up, on a machine that has only Python. It may import nothing beyond the standard library."""

from __future__ import annotations

import ctypes
import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# On Linux, Qt's wheel needs these libraries from the system; the values are Debian's packages.
_FOR_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
}
_FOR_X11 = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
}


def run(arguments: list[str], extra: str = "", for_screen: bool = False) -> int:
    """Run the checkout's own Python. Set-up talks on standard error, so that `--json` stays clean."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("PackPlan needs Python 3.11 or later.")
    try:
        if sys.platform == "linux":
            install_libraries(_FOR_QT | (_FOR_X11 if for_screen and os.environ.get("DISPLAY") else {}))
        _install_packages(extra)
    except subprocess.CalledProcessError as error:
        sys.exit(f"Set-up failed at: {' '.join(map(str, error.cmd))}\nThe first start needs an internet connection.")
    command = [str(PYTHON), *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)
    return wait_for(command)


def wait_for(command: list[str]) -> int:
    """Ctrl+C reaches every process of a console. The child is left to answer it, since it may have a plan to save."""
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def _call(*command: object) -> None:
    subprocess.run([str(part) for part in command], check=True, stdout=sys.stderr)


def _install_packages(extra: str) -> None:
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()[:16]
    stamps = [VENV / f"installed-{wanted}-{each}" for each in ("", extra)]
    if PYTHON.exists() and stamps[1].exists():
        return
    print("Setting PackPlan up in .venv. This takes a few minutes, once.", file=sys.stderr)
    if not PYTHON.exists() or not (VENV / "has-pip").exists():
        _call(sys.executable, "-m", "venv", "--clear", VENV)
        (VENV / "has-pip").touch()
    _call(
        PYTHON,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--editable",
        f"{ROOT}[{extra}]" if extra else ROOT,
    )
    for stamp in stamps:
        stamp.touch()


def install_libraries(libraries: dict[str, str]) -> None:
    missing = [package for library, package in libraries.items() if not _loads(library)]
    if not missing:
        return
    install = ["apt-get", "install", "--yes", "--quiet", "--no-install-recommends", *missing, "fonts-dejavu-core"]
    if os.geteuid() == 0 and shutil.which("apt-get") and _may_change_the_system(install):
        _call("apt-get", "update", "--quiet")
        _call(*install)
    else:
        print(f"Qt needs some system libraries. On Debian or Ubuntu: sudo {' '.join(install)}", file=sys.stderr)


def _may_change_the_system(command: list[str]) -> bool:
    """Say what is about to happen, and ask if there is someone to answer."""
    print("Qt needs system packages, outside this folder. As root, set-up installs them with:", file=sys.stderr)
    print(f"  {' '.join(command)}", file=sys.stderr, flush=True)
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return True
    print("Install them? [Y/n] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().lower().strip(" ") in ("\n", "y\n", "yes\n")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
