"""Rewrites api.md and commands.md in docs/reference, from the docstrings and the commands' help."""

import argparse
import ast
import doctest
import functools
import importlib
import inspect
import itertools
import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from pages import DOCS

from ge_export.cli.main import make_parser
from ge_export.support.files import write_atomically

PACKAGES = ("", ".oracles", ".oracles.blocks", ".ir", ".arithmetic", ".comparison")
RETURNED = {
    "spec.presets": ("Preset",),
    "formats.readers": ("Imported",),
    "jobs.estimation": ("EstimatorSettings", "FrontierPoint"),
    "jobs.sweeps.batch": ("BatchReport",),
    "constructions.bounds.report": ("BoundRow",),
}
"""Classes that public functions give, and that nobody needs to import."""
UNDESCRIBED = "NO DESCRIPTION"
"""Stands for a missing docstring. A test looks for it."""
_WIDTH = 110


class Definition(NamedTuple):
    node: ast.stmt
    text: str
    """Its docstring."""


def pages() -> dict[str, str]:
    return {
        "reference/api.md": "\n\n".join(_api()) + "\n",
        "reference/commands.md": "\n\n".join(_commands()) + "\n",
    }


def _api() -> Iterator[str]:
    sections = {}
    for package in PACKAGES:
        module = importlib.import_module(f"ge_export{package}")
        names = [name for name in module.__all__ if not inspect.ismodule(getattr(module, name))]
        sections[f"`{module.__name__}`"] = {name: _find(module.__name__, name) for name in names}
    sections["Results without a public name"] = {
        name: _find(f"ge_export.{module}", name) for module, names in RETURNED.items() for name in names
    }
    yield "# API reference"
    yield (
        "`python scripts/reference.py` writes this page from the docstrings, and the tests run its\n"
        "examples after `import ge_export as ge`. [The Python API](../guide/python.md) is the overview."
    )
    anchors: dict[Definition, str] = {}
    taken: Counter[str] = Counter()
    index, body = ["| Module | Names |", "|---|---|"], []
    for title, definitions in sections.items():
        body.append(f"## {title}")
        for name, definition in definitions.items():
            if definition not in anchors:
                # Headings that differ only in case get numbered anchors.
                anchors[definition] = f"{name}-{taken[name.lower()]}".lower().removesuffix("-0")
                taken[name.lower()] += 1
                body += _entry(name, definition)
        links = (f"[`{name}`](#{anchors[definition]})" for name, definition in definitions.items())
        index.append(f"| {title} | {', '.join(links)} |")
    yield from ("\n".join(index), *body)


@functools.cache
def _tree(module: str) -> ast.Module:
    return ast.parse(inspect.getsource(importlib.import_module(module)))


def _find(module: str, name: str) -> Definition:
    """Follows imports to the statement that defines the name."""
    if found := _definitions(_tree(module).body).get(name):
        return found
    imports = (node for node in ast.walk(_tree(module)) if isinstance(node, ast.ImportFrom))
    return next(
        _find(str(node.module), each.name)
        for node in imports
        for each in node.names
        if (each.asname or each.name) == name
    )


def _definitions(body: list[ast.stmt]) -> dict[str, Definition]:
    found = {}
    for node, after in itertools.pairwise([*body, None]):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            found[node.name] = Definition(node, ast.get_docstring(node) or "")
        elif isinstance(node, ast.AnnAssign | ast.Assign):
            name = ast.unparse(node.target if isinstance(node, ast.AnnAssign) else node.targets[0])
            has_text = isinstance(after, ast.Expr) and isinstance(after.value, ast.Constant)
            found[name] = Definition(node, inspect.cleandoc(after.value.value) if has_text else "")
    return found


def _entry(name: str, definition: Definition) -> Iterator[str]:
    node = definition.node
    members = _definitions(node.body) if isinstance(node, ast.ClassDef) else {}
    declaration = _declaration(name, members.get("__init__", definition).node).removesuffix(" -> None")
    yield f"### `{name}`"
    yield f"```text\n{textwrap.fill(declaration, _WIDTH, subsequent_indent='    ')}\n```"
    yield from _paragraphs(definition.text or UNDESCRIBED)
    lines = []
    for member, each in members.items():
        if not member.startswith("_"):
            text = " ".join(each.text.partition(">>>")[0].split())
            lines.append(f"- `{_declaration(member, each.node)}`: {text or UNDESCRIBED}")
    if lines:
        yield "\n".join(lines)


def _declaration(name: str, node: ast.stmt) -> str:
    """The name with its type."""
    if isinstance(node, ast.ClassDef):
        bases = [base for base in map(ast.unparse, node.bases) if base not in ("ABC", "Displayed")]
        return f"class {name}({', '.join(bases)})".removesuffix("()")
    if isinstance(node, ast.FunctionDef):
        decorators = " ".join(map(ast.unparse, node.decorator_list))
        returned = ast.unparse(node.returns).strip("'")
        if "property" in decorators:
            return f"{name}: {returned}"
        if "contextmanager" in decorators:
            returned = returned.replace("Iterator", "ContextManager", 1)
        arguments = ast.unparse(node.args).removeprefix("self").removeprefix(", ").removeprefix("/, ")
        return f"{name}({re.sub(r'(?<=[^ ])=(?=[^ ])', ' = ', arguments)}) -> {returned}"
    if isinstance(node, ast.AnnAssign) and "TypeAlias" not in ast.unparse(node.annotation):
        return f"{name}: {ast.unparse(node.annotation)}"
    return f"{name} = {textwrap.shorten(ast.unparse(node.value), 90, placeholder=' ...')}"


def _paragraphs(docstring: str) -> Iterator[str]:
    parts = [part for part in doctest.DocTestParser().parse(docstring) if part != ""]
    for is_text, group in itertools.groupby(parts, lambda part: isinstance(part, str)):
        if not is_text:
            yield f"```pycon\n{''.join(map(_example, group))}```"
        elif text := "".join(map(str, group)).strip():
            yield text


def _example(example: Any) -> str:
    first, *rest = example.source.splitlines()
    return "".join(f"{line}\n" for line in [f">>> {first}", *(f"... {line}" for line in rest)]) + example.want


def _commands() -> Iterator[str]:
    yield "# Command reference"
    yield "`python scripts/reference.py` writes this page from what `ge-export COMMAND --help` prints."
    first_shown: dict[str, str] = {}
    for parser in _leaves(make_parser()):
        parser.formatter_class = functools.partial(argparse.HelpFormatter, width=_WIDTH)
        yield f"## `{parser.prog}`"
        # The usage lines only repeat the options below them.
        _, *groups = parser.format_help().rstrip().split("\n\n")
        for at, group in enumerate(groups):
            command = first_shown.setdefault(" ".join(group.split()), parser.prog)
            if command != parser.prog and group.count("\n") > 2:
                groups[at] = f"{group.splitlines()[0]} as for {command}"
        yield "```text\n" + "\n\n".join(groups) + "\n```"


def _leaves(parser: argparse.ArgumentParser) -> Iterator[argparse.ArgumentParser]:
    groups = [action for action in parser._actions if isinstance(action, argparse._SubParsersAction)]
    if not groups:
        yield parser
    for group in groups:
        for child in group.choices.values():
            yield from _leaves(child)


if __name__ == "__main__":
    for page, content in pages().items():
        write_atomically(DOCS / page, content)
