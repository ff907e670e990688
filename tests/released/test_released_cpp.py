"""C++ programs and a CMake project that were written against 7bebda2 still build and run.

cpp/ holds that release's examples, which never change, and names.cpp, which uses every name that
its reference documents. They are compiled once, as one file.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FROZEN = Path(__file__).with_name("cpp")
FLAGS = ["-std=c++20", "-Wall", "-Wextra", "-Wconversion", "-Werror", "-DSUMFIT_NO_POCKETFFT"]
# The test extra puts cmake and ninja beside the interpreter, which need not be on the path.
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])


def run(program, *arguments):
    for needed in program, "c++":
        if not shutil.which(needed, path=PATH):
            pytest.skip(f"{needed} is not installed")
    environment = os.environ | {"PATH": PATH}
    done = subprocess.run([program, *arguments], capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_examples_and_every_documented_name(tmp_path):
    programs = sorted(FROZEN.glob("*.cpp"))
    assert len(programs) == 8
    renamed = [
        f'#line 1 "{path}"\n' + path.read_text().replace("int main()", f"void run_{path.stem}()")
        for path in programs
    ]
    calls = "".join(f"run_{path.stem}();" for path in programs)
    (tmp_path / "all.cpp").write_text("\n".join([*renamed, f"int main() {{ {calls} }}"]))
    run("c++", *FLAGS, f"-I{ROOT / 'cpp/include'}", tmp_path / "all.cpp", "-o", tmp_path / "all")
    assert run(tmp_path / "all").splitlines() == [
        "subset sum: 1995 = 790 + 60 + 820 + 325, and no pick exceeds 1995",
        "partition: 2585 = 1510 + 60 + 690 + 325, and no pick exceeds 2585",
        "unbounded: 390 = 3 x 47 + 3 x 83, and no pick exceeds 390",
    ]


@pytest.mark.parametrize("way", ["add_subdirectory", "find_package"])
def test_the_example_project_still_finds_the_headers(way, tmp_path):
    """`find_package(sumfit 0.1)` has to accept every later version."""
    options = ["-GNinja", "-DCMAKE_DISABLE_FIND_PACKAGE_Python=ON"]
    source = shutil.copytree(FROZEN, tmp_path / "project")
    if way == "find_package":
        run("cmake", "-S", ROOT, "-B", tmp_path / "sumfit", *options)
        run("cmake", "--install", tmp_path / "sumfit", "--prefix", tmp_path / "prefix")
        options.append(f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
        options.append("-DCMAKE_REQUIRE_FIND_PACKAGE_sumfit=ON")
    else:
        lists = source / "CMakeLists.txt"
        lists.write_text(lists.read_text().replace("../..", f'"{ROOT}"'))
        options.append("-DCMAKE_DISABLE_FIND_PACKAGE_sumfit=ON")
    build = tmp_path / "build"
    run("cmake", "-S", source, "-B", build, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *options)
    (entry,) = json.loads((build / "compile_commands.json").read_text())
    words = shlex.split(entry["command"])
    # Preprocessing shows that every header is found, and in which standard, at little cost.
    macros = run(*words[: words.index("-o")], "-E", "-dM", entry["file"])
    assert int(re.search(r"#define __cplusplus (\d+)", macros)[1]) >= 202002
