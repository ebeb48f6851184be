"""Imports point one way, without a circle, and the folders are those that CONTRIBUTING.md maps."""

import ast
import graphlib
import importlib
import re
from pathlib import Path

import pytest

import ge_export as ge

ROOT = Path(__file__).parent.parent
LAYERS = re.findall(r"^\| `(\w+)/` \|", (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8"), re.M)
"""From the top down."""
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "ge_export").rglob("*.py")
}
HOMES = {name: f"ge_export.{home}" for home, names in ge._HOMES.items() for name in names}


def imported(path):
    """Also inside functions and for type checking. `ge.name` imports the module that defines the name."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("ge_export"):
            for each in node.names:
                whole = f"{node.module}.{each.name}"
                lazy = HOMES.get(each.name) if node.module == "ge_export" else None
                yield whole if whole in MODULES else lazy or node.module
        elif isinstance(node, ast.Import):
            yield from (each.name for each in node.names if each.name.startswith("ge_export."))
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "ge" and node.attr in HOMES:
            yield HOMES[node.attr]


IMPORTS = {name: set(imported(path)) - {name, "ge_export"} for name, path in MODULES.items()}


def layer(module):
    folder = module.split(".")[1]
    if folder in ("errors", "version"):
        return len(LAYERS)
    return {"__main__": -1, "comparison": LAYERS.index("jobs")}.get(folder) or LAYERS.index(folder)


def test_there_are_ten_folders_and_the_tests_mirror_them():
    def folders(root):
        return {path.relative_to(ROOT / root).parent.parts for path in (ROOT / root).rglob("*.py")} - {()}

    assert {parts[0] for parts in folders("ge_export")} == set(LAYERS) and len(LAYERS) <= 10
    assert folders("tests") <= folders("ge_export")


def test_no_module_imports_from_a_folder_above_its_own():
    below_the_top = {name: others for name, others in IMPORTS.items() if name != "ge_export"}
    upwards = [(a, b) for a, others in below_the_top.items() for b in others if layer(b) < layer(a)]
    assert upwards == []


def test_imports_make_no_circle():
    assert len(list(graphlib.TopologicalSorter(IMPORTS).static_order())) == len(MODULES)


def test_readers_share_no_code_with_writers_nor_references_with_circuits():
    apart = {
        "ge_export.formats.readers": ("ge_export.formats.writers",),
        "ge_export.jobs.verification.reference": (
            "ge_export.constructions",
            "ge_export.oracles",
            "ge_export.arithmetic",
        ),
    }
    for own, others in apart.items():
        used = {each for name in IMPORTS if name.startswith(own) for each in IMPORTS[name]}
        assert used and not [each for each in used if each.startswith(others)]


@pytest.mark.parametrize("package", ["", ".ir", ".oracles", ".oracles.blocks", ".arithmetic", ".comparison"])
def test_the_public_paths_have_their_names(package):
    module = importlib.import_module(f"ge_export{package}")
    assert module.__all__ and all(hasattr(module, name) for name in module.__all__)
