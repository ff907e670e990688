"""`python -m bench.kernels` is `python -m bench kernels`."""

import sys

from bench.__main__ import main

if __name__ == "__main__":
    main(["kernels", *sys.argv[1:]])
