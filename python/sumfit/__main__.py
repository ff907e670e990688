"""`python -m sumfit` is the `sumfit` command."""

import sys

from sumfit._cli import main

if __name__ == "__main__":
    sys.exit(main())
