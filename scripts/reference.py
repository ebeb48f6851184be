"""Rewrites api.md and commands.md in docs/reference, from the docstrings and the commands' help."""

import argparse
import ast
import doctest
import functools
import importlib
import inspect
import itertools
import textwrap
from collections.abc import Iterator
from typing import Any

from pages import DOCS

from ge_export.cli.main import make_parser
from ge_export.support.files import write_atomically

PACKAGES = ("", ".oracles", ".ir", ".arithmetic", ".comparison")
_WIDTH = 110


def pages() -> dict[str, str]:
    return {
        "reference/api.md": "\n\n".join(_api()) + "\n",
        "reference/commands.md": "\n\n".join(_commands()) + "\n",
    }


def _api() -> Iterator[str]:
    yield "# API reference"
    yield (
        "`python scripts/reference.py` writes this page from the docstrings, and the tests run its\n"
        "examples after `import ge_export as ge`. [The Python API](../guide/python.md) is the overview."
    )
    seen: list[object] = []
    for package in PACKAGES:
        module = importlib.import_module(f"ge_export{package}")
        yield f"## `{module.__name__}`"
        values = []
        for name in module.__all__:
            item = inspect.unwrap(getattr(module, name))
            if not (inspect.isclass(item) or inspect.isfunction(item)):
                values.append(f"`{name}`")
            elif item not in seen:
                seen.append(item)
                yield from _entry(name, item)
        if values:
            yield f"Constants and type aliases: {', '.join(values)}."


def _entry(name: str, item: Any) -> Iterator[str]:
    node = ast.parse(textwrap.dedent(inspect.getsource(item))).body[0]
    assert isinstance(node, ast.FunctionDef | ast.ClassDef)
    yield f"### `{name}`"
    constructors = [each for each in node.body if getattr(each, "name", "") == "__init__"]
    for function in [node] if isinstance(node, ast.FunctionDef) else constructors:
        yield f"```text\n{textwrap.fill(_signature(name, function), _WIDTH, subsequent_indent='    ')}\n```"
    yield from _paragraphs(ast.get_docstring(node) or "")
    if isinstance(node, ast.ClassDef) and (members := list(_members(node))):
        yield "\n".join(members)


def _signature(name: str, function: Any) -> str:
    """Without annotations, which the source has."""
    for node in ast.walk(function.args):
        if isinstance(node, ast.arg):
            node.annotation = None
    arguments = ast.unparse(function.args).removeprefix("self").removeprefix(", ").removeprefix("/, ")
    return f"{name}({arguments})"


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


def _members(node: ast.ClassDef) -> Iterator[str]:
    for member, after in itertools.pairwise([*node.body, None]):
        if isinstance(member, ast.FunctionDef):
            is_property = any("property" in ast.unparse(each) for each in member.decorator_list)
            title = member.name if is_property else _signature(member.name, member)
            text = (ast.get_docstring(member) or "").partition(">>>")[0]
        elif isinstance(member, ast.AnnAssign | ast.Assign):
            title = ast.unparse(member.target if isinstance(member, ast.AnnAssign) else member.targets[0])
            text = ast.literal_eval(after.value) if isinstance(after, ast.Expr) else ""
        else:
            continue
        if not title.startswith("_"):
            yield f"- `{title}`{': ' if text else ''}{' '.join(text.split())}"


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
