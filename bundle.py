"""Builds dist/PackPlan, a portable folder that needs no Python. The first run sets up what it needs in .venv."""

import os
import sys

from tools.bootstrap import ROOT, run

if __name__ == "__main__":
    os.chdir(ROOT)
    sys.exit(run(["-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", "tools/packplan.spec"], extra="bundle"))
