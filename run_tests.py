"""Runs the tests. The first run sets up what it needs in .venv. Arguments go to pytest, such as --quick."""

import os
import sys

from tools.bootstrap import ROOT, run

# Each process loads the engine and Qt, and the search has threads of its own, so more than four gain little.
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]

if __name__ == "__main__":
    os.chdir(ROOT)
    sys.exit(run(["-m", "pytest", *IN_PARALLEL, *sys.argv[1:]], extra="dev"))
