"""Checks the sumfit that this interpreter has installed: its files, and each kind of job."""

import argparse
import json
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import numpy as np

import sumfit
from sumfit import _core

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--backend", help="the convolution back end that must be in use")
backend = parser.parse_args().backend
assert backend in (None, _core.convolution_backend()), _core.convolution_backend()

package = Path(sumfit.__file__).parent
assert package.is_relative_to(sys.prefix), package
for shipped in "py.typed", "_core.pyi", "share/cmake/sumfit/sumfitConfig.cmake":
    assert (package / shipped).is_file(), shipped
assert "Max-Planck-Society" in (package / "LICENSE.pocketfft").read_text()
distribution = metadata.distribution("sumfit")
assert distribution.metadata["License-Expression"] == "MIT AND BSD-3-Clause"
assert "MIT License" in distribution.read_text("licenses/LICENSE")
assert "Max-Planck-Society" in distribution.read_text("licenses/LICENSE.pocketfft")
headers = Path(__file__).parents[1] / "cpp/include"
for header in headers.rglob("*.*"):
    assert (sumfit.get_include() / header.relative_to(headers)).is_file(), header

# No sum of these is 1 modulo 4, so each answer needs a proof.
values = [4 * (1000 + 37 * i) for i in range(60)] + [4003]
sums = 1
for value in values:
    sums |= sums << value
best = (sums % 2**200_002).bit_length() - 1
assert sumfit.subset_sum(values, 200_001, eps=0, method="bitset").bound == best
for method in "auto", "runs", "fft", "wu-chen":
    assert sumfit.partition(values, eps=1e-3, method=method).gap <= 1e-3
assert sumfit.unbounded_subset_sum([47, 83], 400).total == 390
assert sumfit.find_subsets([5, 8, 13, 21], 26)[0].total == 26
assert sumfit.partition([17, 13, 13, 14], 3).totals == (26, 17, 14)
# Sizes alone allow two bins, so the third takes a proof.
assert sumfit.pack([34, 34, 34, 34, 34], 100).bound == 3
assert sumfit.reconcile([5, 8, 13, 21], [13, 13, 13]).matched == 2
squares = np.arange(200) ** 2
pairs = np.unique(squares[:, None] + squares)
assert np.array_equal(sumfit.sumset(squares, squares), pairs)
evens = np.full(256, 0x5555_5555_5555_5555, np.uint64)
control = _core.Control(60, 2**30, 1, None)
doubled = np.tile(evens, 2)
doubled[-1] >>= 2  # twice the largest member is 4 short of the end
assert np.array_equal(_core.convolve_bits(evens, evens, control), doubled)

command = shutil.which("sumfit", path=sysconfig.get_path("scripts"))
examples = Path(__file__).parents[1] / "examples"
for words, key, value in [
    ("subset-sum - --target 7", "total", 7),
    ("match - --target 10", "complete", True),
    ("partition -", "totals", [5, 5]),
    ("pack - --capacity 5", "count", 2),
    ("reconcile receivables.csv --targets statement.csv", "optimal", True),
]:
    ran = subprocess.run(
        [command, *words.split(), "--json"],
        input="3\n1\n4\n2\n",
        cwd=examples,
        text=True,
        capture_output=True,
    )
    assert json.loads(ran.stdout or "{}").get(key) == value, ran
print(f"{package} works, with the {_core.convolution_backend()} back end")
