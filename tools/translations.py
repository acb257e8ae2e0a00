"""Brings the Qt Linguist catalogue up to date with the source, and compiles it: python -m tools.translations"""

import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "packplan"
CATALOGUE = PACKAGE / "resources" / "packplan_zh_TW.ts"


def _linguist(tool: str, *arguments: object) -> None:
    code = f"import sys; from PySide6.scripts.pyside_tool import {tool}; {tool}()"
    subprocess.run([sys.executable, "-c", code, *map(str, arguments)], check=True, capture_output=True)


def extract(catalogue: Path) -> None:
    options = ["-tr-function-alias", "tr+=mark", "-locations", "none", "-no-obsolete", "-target-language", "zh_TW"]
    _linguist("lupdate", *options, *sorted(PACKAGE.rglob("*.py")), "-ts", catalogue)


def main() -> None:
    extract(CATALOGUE)
    _linguist("lrelease", CATALOGUE)
    print(f"Untranslated: {CATALOGUE.read_text('utf-8').count('unfinished')}. Open {CATALOGUE.name} in Qt Linguist.")


if __name__ == "__main__":
    main()
