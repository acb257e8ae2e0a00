"""Starts PackPlan from a checkout. The first start sets up what it needs in .venv."""

import sys

from tools.bootstrap import run

if __name__ == "__main__":
    sys.exit(run(["-m", "packplan", *sys.argv[1:]], for_screen=True))
