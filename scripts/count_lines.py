"""Prints the package's lines of code for each folder: no blank lines, comments or docstrings."""

import ast
import io
import sys
import tokenize
from collections import Counter
from pathlib import Path

_NO_CODE = {
    tokenize.COMMENT,
    tokenize.NL,
    tokenize.NEWLINE,
    tokenize.INDENT,
    tokenize.DEDENT,
    tokenize.ENDMARKER,
}


def lines_of_code(source: str) -> int:
    lines = {
        line
        for token in tokenize.generate_tokens(io.StringIO(source).readline)
        if token.type not in _NO_CODE
        for line in range(token.start[0], token.end[0] + 1)
    }
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            lines -= set(range(node.lineno, (node.end_lineno or node.lineno) + 1))
    text = source.split("\n")
    return sum(bool(text[line - 1].strip()) for line in lines)


if __name__ == "__main__":
    package = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent / "ge_export"
    folders: Counter[str] = Counter()
    for path in package.rglob("*.py"):
        folder = "/".join(path.parent.relative_to(package).parts[:2])
        folders[folder] += lines_of_code(path.read_text(encoding="utf-8"))
    for folder, lines in sorted(folders.items()):
        print(f"{lines:7,} {folder or '.'}")
    print(f"{folders.total():7,} in all")
