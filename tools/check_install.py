"""Installs PackPlan as a user would, outside the checkout, and uses it: python -m tools.check_install wheel|git|bundle

The bundle must have been built. It runs from a read-only folder with spaces and Chinese in its name, and then from
another folder, where it must not compile again. The user's home and temporary folders have Chinese names too.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tools.bootstrap import ROOT

_EXE, _SCRIPTS = (".exe", "Scripts") if os.name == "nt" else ("", "bin")
_NOBODY = 65_534
_EVERYONE = "*S-1-1-0"
_FAMILY = "QFN48-004"  # one of the sample's


class User:
    """With a home and a kernel cache of their own. Root could write anywhere, so it hands over to nobody."""

    def __init__(self, folder: Path, unprivileged: bool) -> None:
        self.home = folder / "使用者 home"
        self.home.mkdir()
        self.cache = self.home / "cache"
        self.sample = Path(shutil.copy(ROOT / "packplan/resources/samples/small.xlsx", self.home / "工廠 1.xlsx"))
        places = {"HOME": self.home, "PACKPLAN_HOME": self.home, "PACKPLAN_CACHE": self.cache}
        places |= dict.fromkeys(("TEMP", "TMP", "TMPDIR"), self.home)
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        environment |= {key: str(path) for key, path in places.items()} | {"QT_QPA_PLATFORM": "offscreen"}
        self.options: dict[str, Any] = {"env": environment, "cwd": self.home}
        if unprivileged and os.name == "posix" and os.geteuid() == 0:
            folder.chmod(0o755)
            os.chown(self.home, _NOBODY, _NOBODY)
            self.options |= {"user": _NOBODY, "group": _NOBODY}

    def output(self, *command: object) -> str:
        return subprocess.run(
            [*map(str, command)], stdout=subprocess.PIPE, check=True, errors="replace", **self.options
        ).stdout

    def solves_and_exports(self, program: Path) -> None:
        print(self.output(program, "--version").strip())
        for method in ("msss", "mspi", "optimise", "ip"):
            export = self.home / f"派工單 {method}.xlsx"
            arguments = ("--method", method, "--time-limit", 2, "--json", "--excel", export)
            report = json.loads(self.output(program, "solve", self.sample, *arguments))
            require(len(report["operations"]) == 24 and zipfile.is_zipfile(export), f"{method} solves and exports")
        self.output(program, "ip-model", self.sample, "--out", self.home / "模型.lp")
        require("\nst\n" in (self.home / "模型.lp").read_text("ascii"), "the integer program is written")
        self._reads_chinese_orders(program)

    def _reads_chinese_orders(self, program: Path) -> None:
        """A code page has to be guessed, which takes a compiled library and codecs that nothing else loads."""
        for encoding, lot in (("cp950", "華東電子一號"), ("gbk", "华东电子一号")):
            (orders := self.home / "訂單.csv").write_text(f"Lot,Family,Quantity\n{lot},{_FAMILY},1000\n", encoding)
            arguments = ("--orders", orders, "--method", "mspi", "--json")
            report = json.loads(self.output(program, "solve", self.sample, *arguments))
            require({each["lot"] for each in report["operations"]} == {lot}, f"orders in {encoding} are read")

    def opens_the_window(self, program: Path, compiles: bool) -> None:
        """A file joins the recent ones only once it is open."""
        preferences, log = self.home / "preferences.ini", self.home / "errors.log"
        preferences.unlink(missing_ok=True)

        def has_opened() -> bool:
            opened = preferences.exists() and "recent=" in preferences.read_text("utf-8")
            return opened and (not compiles or any(self.cache.rglob("*.optimise")))

        window, deadline = subprocess.Popen([program, self.sample], **self.options), time.monotonic() + 600
        while window.poll() is None and time.monotonic() < deadline and not has_opened():
            time.sleep(0.2)
        alive = window.poll() is None
        if os.name == "nt":  # a launcher has the real process as its child
            subprocess.run(["taskkill", "/T", "/F", "/PID", str(window.pid)], capture_output=True)
        window.kill()
        window.wait()
        errors = log.read_text("utf-8") if log.exists() else ""
        require(alive and has_opened() and not errors, f"the window opens a sample\n{errors}".strip())

    def kernels(self) -> dict[Path, float]:
        return {path: path.stat().st_mtime for path in self.cache.rglob("*.nb?")}


def require(holds: bool, claim: str) -> None:
    print(f"{'ok' if holds else 'FAILED'}: {claim}")
    if not holds:
        sys.exit(1)


def check_package(source: str, folder: Path) -> None:
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    scripts = folder / "venv" / _SCRIPTS
    pip = [scripts / f"python{_EXE}", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    target: object = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
        target = next(folder.glob("*.whl"))
    subprocess.run([*pip, "install", str(target)], check=True)
    user = User(folder, unprivileged=False)
    user.solves_and_exports(scripts / f"packplan{_EXE}")
    user.opens_the_window(scripts / f"packplan-window{_EXE}", compiles=False)


@contextmanager
def read_only(folder: Path) -> Iterator[None]:
    """On Windows, chmod does not keep anyone from writing into a folder; only its access list does."""

    def set_writable(writable: bool) -> None:
        if os.name == "nt":
            change = ["/remove:d", _EVERYONE] if writable else ["/deny", f"{_EVERYONE}:(OI)(CI)(WD,AD)"]
            subprocess.run(["icacls", folder, *change], check=True, capture_output=True)
            return
        for path in (folder, *folder.rglob("*")):
            if not path.is_symlink():
                path.chmod(0o755 if writable else 0o555)

    set_writable(False)
    try:
        yield
    finally:
        set_writable(True)


def check_bundle(folder: Path) -> None:
    user, first = User(folder, unprivileged=True), folder / "唯讀 資料夾"
    shutil.copytree(ROOT / "dist" / "PackPlan", first, symlinks=True)
    notices = (first / "LICENCES.txt").read_text("utf-8")
    require(all(word in notices for word in ("PySide6", "numba", "LESSER GENERAL")), "it carries the licence notices")
    files = set(first.rglob("*"))
    with read_only(first):
        user.opens_the_window(first / f"PackPlan{_EXE}", compiles=True)
        compiled = user.kernels()
        user.solves_and_exports(first / f"packplan-cli{_EXE}")
    require(set(first.rglob("*")) == files, "nothing was written into its folder")
    user.solves_and_exports(first.rename(folder / "另一個 位置") / f"packplan-cli{_EXE}")
    require(bool(compiled) and user.kernels() == compiled, "nothing was compiled again")


def main() -> None:
    if sys.argv[1:] not in (["wheel"], ["git"], ["bundle"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if sys.argv[1] == "bundle":
            check_bundle(Path(folder))
        else:
            check_package(sys.argv[1], Path(folder))


if __name__ == "__main__":
    main()
