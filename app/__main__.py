"""`python -m pentagrid`."""

import sys

from pentagrid.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
