"""The differential soak of the Python package. It borrows the oracles of the tests."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2] / "tests"))
