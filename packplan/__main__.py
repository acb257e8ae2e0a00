import sys

from packplan.cli import main

sys.exit(main())
