"""C++ programs build against the headers in each documented way, and give the right answers."""

import importlib.util
import os
import platform
import re
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FLAGS = ["-std=c++20", "-Wall", "-Wextra", "-Wconversion", "-Werror", f"-I{ROOT / 'cpp/include'}"]
# The test extra puts cmake and ninja beside the interpreter, which need not be on the path.
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])

# Two sets with holes, long and dense enough that their sumset goes through a transform.
MAIN = r"""
#include <cassert>
#include <iostream>
#include <sumfit/sumfit.hpp>

void documented_examples();

int main() {
    documented_examples();
    std::vector<std::int64_t> evens;
    for (std::int64_t i = 0; i < 20000; ++i) evens.push_back(2 * i);
    sumfit::Control control;
    const auto sums = sumfit::sumset(evens, evens, 100000, control);
    assert(control.transform_points() > 0 && sums.size() == 39999);
    for (std::size_t i = 0; i < sums.size(); ++i) assert(sums[i] == 2 * std::int64_t(i));
    try {
        sumfit::subset_sum({1, -2}, 3);
    } catch (const std::invalid_argument&) {
        std::cout << sumfit::detail::chosen_backend().name;
    }
}
"""


def run(*command, **environment):
    environment = os.environ | {"PATH": PATH} | environment
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def need(*programs):
    for program in programs:
        if not shutil.which(program, path=PATH):
            pytest.skip(f"{program} is not installed")


def documented_examples():
    """Every C++ program in the manual, as one source file."""
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    blocks = [b for b in re.findall(r"```cpp\n(.*?)```", text, re.DOTALL) if "int main()" in b]
    assert len(blocks) >= 5
    programs = [b.replace("int main()", f"static void example_{i}()") for i, b in enumerate(blocks)]
    calls = "".join(f"example_{i}();" for i in range(len(blocks)))
    return "\n".join([*programs, f"void documented_examples() {{ {calls} }}"])


def pocketfft_flag(folder):
    pythran = importlib.util.find_spec("pythran")
    if pythran is None:
        pytest.skip("pythran, which brings pocketfft, is not installed")
    header = Path(pythran.origin).parent / "pythonic/numpy/fft/pocketfft.hpp"
    shutil.copy(header, folder / "pocketfft_hdronly.h")
    return f"-isystem{folder}"


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_one_include_flag_serves_several_files_with_and_without_pocketfft(compiler, tmp_path):
    need(compiler)

    def compiled(name, source, *flags):
        (tmp_path / f"{name}.cpp").write_text(source, encoding="utf-8")
        run(compiler, *FLAGS, *flags, "-c", tmp_path / f"{name}.cpp", "-o", tmp_path / f"{name}.o")
        return tmp_path / f"{name}.o"

    def backend_used(objects, portable):
        run(compiler, *objects, "-o", tmp_path / "program")
        return run(tmp_path / "program", SUMFIT_PORTABLE=portable).splitlines()[-1]

    objects = [compiled("main", MAIN), compiled("manual", documented_examples())]
    assert backend_used(objects, portable="1") == "scalar"
    if platform.system() == "Linux" and " avx2" in Path("/proc/cpuinfo").read_text():
        assert backend_used(objects, portable="0") in ("avx2", "avx512")
    objects.append(compiled("fft", "#include <sumfit/kernel/fft.hpp>", pocketfft_flag(tmp_path)))
    assert backend_used(objects, portable="1") == "pocketfft"


@pytest.mark.parametrize("way", ["add_subdirectory", "find_package"])
def test_the_example_project_builds_without_python(way, tmp_path):
    need("cmake", "ninja", "c++")
    options = ["-GNinja", "-DCMAKE_DISABLE_FIND_PACKAGE_Python=ON"]
    source = ROOT / "examples/cpp"
    if way == "find_package":
        run("cmake", "-S", ROOT, "-B", tmp_path / "sumfit", *options)
        run("cmake", "--install", tmp_path / "sumfit", "--prefix", tmp_path / "prefix")
        source = shutil.copytree(source, tmp_path / "away/from/the/clone")
        options.append(f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
    else:
        options.append("-DCMAKE_DISABLE_FIND_PACKAGE_sumfit=ON")
    run("cmake", "-S", source, "-B", tmp_path / "build", *options)
    run("cmake", "--build", tmp_path / "build")

    files = [1510, 790, 990, 60, 690, 820, 325]
    sums = [sum(pick) for size in range(8) for pick in combinations(files, size)]
    stamps = [47 * i + 83 * j for i in range(9) for j in range(5)]
    optima = [
        max(total for total in totals if total <= target)
        for totals, target in [(sums, 2000), (sums, sum(files) // 2), (stamps, 400)]
    ]
    printed = re.findall(r": (\d+) = .* exceeds (\d+)", run(tmp_path / "build/solve"))
    assert printed == [(str(best), str(best)) for best in optima]
