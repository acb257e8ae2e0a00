# PyInstaller's recipe. bundle.py runs it.
import sys
from pathlib import Path

PACKAGE = Path(SPECPATH).parent / "packplan"
sys.path.insert(0, str(PACKAGE.parent))

import shiboken6

from tools.licence_file import write_notices

# A PC may lack the Visual C++ runtime, and the one that builds may have an older one than Qt's. None is found on Linux.
RUNTIME = [dll for name in ("msvcp140.dll", "vcruntime140*.dll") for dll in Path(shiboken6.__file__).parent.glob(name)]

analysis = Analysis(
    [str(PACKAGE / "__main__.py")],
    pathex=[str(PACKAGE.parent)],
    binaries=[(str(dll), ".") for dll in RUNTIME],
    datas=[(str(PACKAGE / "resources"), "packplan/resources")],
    excludes=["tkinter", "pytest", "hypothesis", "mypy", "matplotlib", "scipy", "IPython", "setuptools", "pygments"],
    # The kernels' cache is keyed on their source text, so the engine travels as source too.
    module_collection_mode={"packplan.engine": "pyz+py"},
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, name=name, console=console, exclude_binaries=True, icon=str(PACKAGE / "resources" / "icon.ico"))
    for name, console in (("PackPlan", False), ("packplan-cli", True))
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="PackPlan")
write_notices(
    Path(folder.name),
    modules=[source for _, source, _ in [*analysis.pure, *analysis.scripts] if source],
    libraries=[source for _, source, kind in analysis.binaries if kind != "SYMLINK"],
)
