"""Runs the examples in the README and the manual, and holds the README's figures to fresh counts."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from ge_export import Spec, count

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHON": sys.executable}
    # The package is installed already; .ci/run tests that step.
    commands = 'python() { "$PYTHON" "$@"; }; ge-export() { python -m ge_export "$@"; }; pip() { :; }\n'
    names = {}
    for language, code in examples(page):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        else:
            done = subprocess.run(
                ["bash", "-ec", commands + code], env=environment, capture_output=True, text=True
            )
            assert done.returncode == 0, code + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_headline_figures_are_fresh():
    row = r"^\| GF\((\d+)\) \| (\w+) \| `([\w-]+)(?: --window (\d+))?` \| ([\d,]+) \| ([\d,]+) \| ([\d,]+) \|"
    rows = re.findall(row, PAGES[0].read_text(encoding="utf-8"), re.M)
    assert len(rows) == 7
    tables = (ROOT / "docs/choosing.md").read_text(encoding="utf-8").replace("*", "").replace(" 0 |", "")
    for field, shape, construction, window, *figures in rows:
        assert " | ".join(figures) in tables
        spec = Spec(field, shape, construction=construction, window=int(window) if window else None)
        costs = count(spec, depth="exact" if spec.rows < 100 else "bound")
        fresh = [f"{number:,}" for number in (costs.qubits, costs.toffoli, costs.toffoli_depth) if number]
        assert fresh == figures[: len(fresh)]
