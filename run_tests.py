"""Runs the tests. The first run sets up what it needs in .venv. Arguments go to pytest."""

import os
import sys

from tools.bootstrap import ROOT, run

if __name__ == "__main__":
    os.chdir(ROOT)
    sys.exit(run(["-m", "pytest", *sys.argv[1:]], extra="dev"))
