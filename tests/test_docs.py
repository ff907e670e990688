"""The examples in the manual's pages print what they show, and their links resolve."""

import doctest
import importlib.util
import io
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from urllib.parse import unquote

import matplotlib.pyplot as plt
import pytest

from sumfit._cli import main

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    ROOT / "CHANGELOG.md",
    ROOT / "bench/README.md",
    *sorted(ROOT.glob("docs/*.md")),
]
PEERS = ["numberpartitioning", "prtpy", "binpacking", "dpss"]  # those of migrating.md
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (sumfit\b(?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|^\[[^]]+\]: +(\S+)|(?:src|href)=\"([^\"]+)", re.MULTILINE)


def blocks(page, language):
    """Each block's first line number, counted from 0, and its text."""
    text = page.read_text("utf-8")
    return [
        (text.count("\n", 0, fence.start(2)), fence[2])
        for fence in FENCE.finditer(text)
        if fence[1] == language
    ]


def commands(page):
    return [found for _, text in blocks(page, "console") for found in COMMAND.findall(text)]


def peers_in(example):
    return {peer for peer in PEERS if re.search(rf"\b{peer}\b", example)}


def over(pages):
    return pytest.mark.parametrize("page", list(pages), ids=lambda page: page.name)


@pytest.fixture
def _in_a_copy_of_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    yield
    plt.close("all")


@over(page for page in PAGES if blocks(page, "pycon"))
@pytest.mark.usefixtures("_in_a_copy_of_the_examples")
def test_python_examples(page):
    """The blocks of a page share their names. Those that call a peer have their own test."""
    runner = doctest.DocTestRunner(
        verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )
    names, report = {"__name__": "__main__"}, []
    for line, text in blocks(page, "pycon"):
        if peers_in(text):
            continue
        test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), line)
        runner.run(test, out=report.append, clear_globs=False)
        names = test.globs
    assert runner.tries > 0
    assert runner.failures == 0, "".join(report)


@pytest.mark.parametrize("peer", PEERS)
def test_examples_that_call_a_peer(peer, tmp_path):
    """In a process of their own, since a peer may leave threads and native libraries behind."""
    examples = [text for _, text in blocks(ROOT / "docs/migrating.md", "pycon")]
    examples = [text for text in examples if peers_in(text) <= {peer}]
    assert any(map(peers_in, examples))
    if importlib.util.find_spec(peer) is None:
        pytest.skip(f"{peer} is not installed")
    (path := tmp_path / "examples.txt").write_text("\n".join(examples), "utf-8")
    command = [sys.executable, "-m", "doctest", "-o", "NORMALIZE_WHITESPACE", path]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert ran.returncode == 0, ran.stdout + ran.stderr


@over(page for page in PAGES if blocks(page, "python"))
@pytest.mark.usefixtures("_in_a_copy_of_the_examples")
def test_python_scripts(page):
    """The blocks of a page run as one script, in a process of its own."""
    Path("script.py").write_text("\n".join(text for _, text in blocks(page, "python")), "utf-8")
    ran = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, timeout=300)
    assert ran.returncode == 0, ran.stderr


@over(page for page in PAGES if commands(page))
@pytest.mark.usefixtures("_in_a_copy_of_the_examples")
def test_command_examples(page):
    """Shown output is both streams, as a terminal has them. "..." stands for any text."""
    for command, shown in commands(page):
        with redirect_stdout(printed := io.StringIO()), redirect_stderr(printed):
            main(shlex.split(command.replace("\\\n", " "), comments=True)[1:])
        wanted, got = shown.rstrip() + "\n", printed.getvalue().rstrip() + "\n"
        is_same = doctest.OutputChecker().check_output(wanted, got, doctest.ELLIPSIS)
        assert is_same, f"$ {command}\n{got}"


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub derives them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@over(PAGES)
def test_relative_links_resolve(page):
    broken = []
    for link in map("".join, LINK.findall(re.sub("`[^`\n]*`", "", prose(page)))):
        if not re.match("[a-z]+:", link):
            path, _, anchor = unquote(link).partition("#")
            target = page.parent / path if path else page
            is_page = anchor and target.suffix == ".md"
            if not target.exists() or (is_page and anchor not in anchors(target)):
                broken.append(link)
    assert not broken
