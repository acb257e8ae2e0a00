"""The licence notices of the libraries that PackPlan runs on, taken from their own metadata."""

import json
import platform
import re
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path

FILE_NAME = "LICENCES.txt"
_NOTICE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_CODE = (".py", ".pyc", ".pyi")
_BILL_OF_MATERIALS = (".cdx.json", ".cyclonedx.json")
# Qt's wheels name the LGPL, and carry neither its text nor that of the GPL, which it extends.
_GNU_TEXTS = [Path(__file__).parent / "resources" / "licences" / name for name in ("LGPL-3.0.txt", "GPL-3.0.txt")]
_PREFACE = """PackPlan runs on the software listed here, each under its own licence.

Qt and Qt for Python (PySide6, shiboken6) are copyright The Qt Company Ltd. and other contributors. They are used \
unchanged, under the GNU Lesser General Public License version 3, whose text is at the end. They are separate \
libraries, which you may replace with other builds.

Their source: https://download.qt.io/official_releases/
Other people's code inside Qt: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def notices() -> str:
    """Those written when the portable folder was built, or else those of the installed libraries."""
    if getattr(sys, "frozen", False):
        return Path(sys.executable).with_name(FILE_NAME).read_text("utf-8")
    return notices_of(with_requirements("packplan", "PySide6-Essentials"))


def with_requirements(*names: str) -> list[metadata.Distribution]:
    """Those of these packages that are installed, and all that they need."""
    found: dict[str, metadata.Distribution] = {}
    waiting = list(names)
    while waiting:
        with suppress(metadata.PackageNotFoundError):
            package = metadata.distribution(waiting.pop())
            if package.name not in found:
                found[package.name] = package
                waiting += [re.split(r"[^\w.-]", each)[0] for each in package.requires or () if "extra ==" not in each]
    return list(found.values())


def notices_of(packages: Iterable[metadata.Distribution], other_files: Iterable[str] = ()) -> str:
    """`other_files` are libraries that belong to no package."""
    packages = sorted((each for each in packages if each.name != "packplan"), key=lambda each: each.name.lower())
    python = f"Python {platform.python_version()}"
    contents = [f"{python}: PSF-2.0", *(f"{each.name} {each.version}: {_licence_name(each)}" for each in packages)]
    parts = [_PREFACE, "\n".join(contents)]
    if others := ", ".join(sorted(other_files)):
        parts.append(f"These came with Python, or with the system on which the folder was built: {others}")
    parts.append(_section(python, _python_notice()))
    parts += [_section(f"{each.name} {each.version}", _package_notice(each)) for each in packages]
    parts += [_section(path.stem, [path.read_text("utf-8")]) for path in _GNU_TEXTS]
    return "\n\n".join(parts) + "\n"


def _section(title: str, texts: Iterable[str]) -> str:
    return "\n\n".join([f"{'=' * 80}\n{title}\n{'=' * 80}", *(text.strip("\n") for text in texts)])


def _licence_name(package: metadata.Distribution) -> str:
    facts = package.metadata
    classes = [each.rpartition(":: ")[2] for each in facts.get_all("Classifier", []) if each.startswith("License ::")]
    names = [*facts.get_all("License-Expression", []), *facts.get_all("License", []), *classes, "see below"]
    return next(name for name in names if name and "\n" not in name)


def _python_notice() -> Iterator[str]:
    for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (path := Path(folder, "LICENSE.txt")).is_file():
            yield path.read_text("utf-8", "replace")
            return
    yield "https://docs.python.org/3/license.html"


def _package_notice(package: metadata.Distribution) -> Iterator[str]:
    links = [*package.metadata.get_all("Home-page", []), *package.metadata.get_all("Project-URL", [])]
    yield "\n".join([f"Licence: {_licence_name(package)}", *links])
    for file in package.files or ():
        is_notice = _NOTICE.search(file.name) or (file.parts[0].endswith(".dist-info") and "licenses" in file.parts)
        if is_notice and file.suffix not in _CODE:
            yield f"--- {file} ---\n{Path(file.locate()).read_text('utf-8', 'replace')}"
        elif file.name.endswith(_BILL_OF_MATERIALS):
            yield "\n".join([f"--- Built from, according to {file.name} ---", *_components(file.read_text("utf-8"))])


def _components(bill: str) -> Iterator[str]:
    """The code that is compiled into a wheel, from its CycloneDX bill of materials."""
    for component in json.loads(bill).get("components", ()):
        licences = [
            each.get("expression") or each["license"].get("id") or each["license"]["name"]
            for each in component.get("licenses", ())
        ]
        if licences:
            holder = component.get("copyright") or component.get("author")
            yield f"{component['name']}: {', '.join(licences)}" + (f". {holder}" if holder else "")
