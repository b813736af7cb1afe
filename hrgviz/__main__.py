"""`python -m hrgviz` is the command `hrgviz`."""

import sys

from hrgviz.cli import main

if __name__ == "__main__":
    sys.exit(main())
