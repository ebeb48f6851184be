"""Runs the examples in the README and the manual, and holds the README's figures to fresh counts."""

import ast
import doctest
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import ge_export as ge
from ge_export import Spec, count

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
GENERATED = ("api.md", "commands.md")


def examples(page):
    blocks = re.findall(
        r"^```(sh|console|python|pycon)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S
    )
    return [] if page.name in GENERATED else blocks


def shell(code):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHON": sys.executable, "PYTHONUNBUFFERED": "1"}
    # The package is installed already; .ci/run tests that step.
    commands = 'python() { "$PYTHON" "$@"; }; ge-export() { python -m ge_export "$@"; }; pip() { :; }\n'
    done = subprocess.run(
        ["bash", "-ec", commands + code],
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == 0, code + done.stdout
    return done.stdout


def run_doctest(text, names, title):
    test = doctest.DocTestParser().get_doctest(text, names, title, None, 0)
    report = []
    failed = (
        doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
        .run(test, out=report.append, clear_globs=False)
        .failed
    )
    assert not failed, "".join(report)
    names.update(test.globs)


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_examples_run_and_print_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    names = {}
    for language, code in examples(page):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "pycon":
            run_doctest(code, names, page.name)
        elif language == "sh":
            shell(code)
        else:
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", code, re.M):
                assert shell(command) == shown


def test_docstring_examples_run(tmp_path, monkeypatch):
    tried = 0
    for path in sorted((ROOT / "ge_export").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            text = ast.get_docstring(node) if isinstance(node, ast.FunctionDef | ast.ClassDef) else None
            if text and ">>>" in text:
                tried += 1
                (folder := tmp_path / str(tried)).mkdir()
                monkeypatch.chdir(folder)
                run_doctest(text, {"ge": ge}, f"{path.name}: {node.name}")
    assert tried > 30


def test_the_reference_is_that_of_the_docstrings(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    pages = runpy.run_path(str(ROOT / "scripts/reference.py"))["pages"]()
    for name in GENERATED:
        # argparse lays out its help differently from one Python to the next.
        if name == "api.md" or sys.version_info < (3, 13):
            assert pages[f"reference/{name}"] == (ROOT / "docs/reference" / name).read_text(
                encoding="utf-8"
            ), "run scripts/reference.py"
    assert [line for line in pages["reference/api.md"].splitlines() if "NO DESCRIPTION" in line] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            # A heading that stands twice gets a number.
            assert re.sub(r"(?<=[a-z])-1$", "", anchor) in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_headline_figures_are_fresh():
    row = r"^\| GF\((\d+)\) \| (\w+) \| `([\w-]+)( --rank)?` \| (.*) \|$"
    rows = re.findall(row, PAGES[0].read_text(encoding="utf-8"), re.M)
    assert len(rows) == 8
    tables = (
        (ROOT / "docs/guide/choosing.md").read_text(encoding="utf-8").replace("*", "").replace(" 0 |", "")
    )
    for field, shape, construction, rank, figures in rows:
        assert f"| `{construction}` | {figures} |" in tables
        spec = Spec(field, shape, construction=construction, rank=bool(rank))
        costs = count(spec, depth="exact")
        fresh = costs.qubits, costs.toffoli, costs.toffoli_depth, costs.cnot, costs.depth
        assert " | ".join(f"{number:,}" for number in fresh) == figures
