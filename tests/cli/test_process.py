"""The command as a process: signals, pipes, encodings, and limits under caps on memory and time."""

import os
import random
import signal
import subprocess
import sys
import zipfile

import pytest

from sumfit._tables import table

COMMAND = [sys.executable, "-m", "sumfit"]
CAP_BYTES = 2**30
CAP_SECONDS = 15  # of CPU, so that a busy machine does not matter


def run(*words, stdin=b"", env=None, **more):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"} | (env or {})
    more = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | more
    ran = subprocess.run([*COMMAND, *words], input=stdin, env=environment, timeout=120, **more)
    ran.stderr = ran.stderr and ran.stderr.replace(os.linesep.encode(), b"\n")
    return ran


def test_a_terminal_that_cannot_encode_a_label_gets_escapes():
    text = "n,v\n東京,5\n".encode()
    ran = run("match", "-", "--target", "5", stdin=text, env={"PYTHONIOENCODING": "ascii"})
    assert (ran.returncode, ran.stderr) == (0, b'sumfit: read 1 row from column "v", total 5\n')
    assert rb"\u6771\u4eac" in ran.stdout


def test_a_closed_pipe_ends_it_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    ran = run("match", "-", "--target", "5", stdin=b"2 3", stdout=writer)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (141, b"sumfit: read 2 rows from column 1, total 5\n")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("fault", ["full", "closed", "unread"])
@pytest.mark.parametrize(
    ("flag", "status", "printed"),
    [("--target=5", 0, b"only exact match"), ("--target=4", 1, b"No exact"), ("--bad", 2, b"")],
)
def test_a_useless_standard_error_costs_no_answer(fault, flag, status, printed):
    reader, writer = os.pipe()
    os.close(reader)
    with open("/dev/full", "wb") as full:
        more = {
            "full": {"stderr": full},
            "closed": {"preexec_fn": lambda: os.close(2)},
            "unread": {"stderr": writer},
        }[fault]
        ran = run("match", "-", flag, "--all", stdin=b"apples\n2\n3", **more)
    os.close(writer)
    assert ran.returncode == status
    assert printed in ran.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends Ctrl-C to a whole console")
def test_ctrl_c_ends_it_with_130_and_no_traceback(tmp_path):
    rng = random.Random(1)
    values = [rng.getrandbits(100) for _ in range(80)]
    (path := tmp_path / "hard.txt").write_text("\n".join(map(str, ["title", *values])))
    with subprocess.Popen(
        [*COMMAND, "match", path, "--target", str(sum(values) // 2), "--time-limit", "60"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # CI may ignore it
    ) as process:
        assert b"header" in process.stderr.readline()
        assert b"read 80 rows" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (130, b"sumfit: interrupted\n")


def huge_file(path):
    with path.open("wb") as stream:
        stream.truncate(4 * CAP_BYTES)  # sparse


def packed_workbook(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", "")
        with archive.open("xl/sharedStrings.xml", "w") as member:
            for _ in range(table.MAX_FILE_BYTES // 2**20 + 1):
                member.write(bytes(2**20))


def text(make):
    return lambda path: path.write_text(make())


def cap():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (CAP_SECONDS, CAP_SECONDS))


@pytest.mark.parametrize(
    ("write", "limit"),
    [
        (huge_file, "256 MiB"),
        (packed_workbook, "256 MiB"),
        (text(lambda: "1\n" * (table.MAX_ROWS + 1)), "10,000,000 rows"),
        (text(lambda: "1," * (3 * table.MAX_ROWS)), "10,000,000 rows"),
        (text(lambda: "[" + "1," * (3 * table.MAX_ROWS) + "1]"), "20,000,000 JSON values"),
        (text(lambda: "a,1\nb,2\nc" + "," * 10**7), "16,384 columns"),
        (text(lambda: "a," * 10**4 + "\n" + "a,1\n" * 10**4), "50,000,000 cells"),
        (text(lambda: "1\n2\n" + "9" * 10**7), "20,000 digits"),
        (text(lambda: "1\n1e999999999"), "20,000 digits"),
        (text(lambda: "[1, 1e-20001]"), "20,000 digits"),
    ],
)
def test_past_a_limit_comes_a_quick_refusal(tmp_path, write, limit):
    write(path := tmp_path / "input")
    ran = run("match", path, "--target", "1", preexec_fn=cap if sys.platform == "linux" else None)
    path.unlink()
    assert ran.returncode == 2
    assert f"limit of {limit}" in ran.stderr.decode()
    assert len(ran.stderr) < 300
