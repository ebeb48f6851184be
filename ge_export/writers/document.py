"""A file's content, known well enough to refuse it before any of it is written."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from ge_export.engine import count_gates, gate_chunks
from ge_export.writers.flat import GatePrinter
from ge_export.writers.program import Program


@dataclass(frozen=True)
class Document:
    size: int
    """In bytes: exact for text that is already printed, and otherwise a slight overestimate."""
    blocks: Callable[[], Iterable[bytes | memoryview]]
    """Yields the content. Use each block before asking for the next."""
    memory: int = 0
    """Bytes of memory needed, if the content cannot be streamed."""
    lines: int = 0
    """Known only for text that is already printed."""


def text_document(text: str) -> Document:
    data = text.encode()
    return Document(len(data), lambda: [data], lines=text.count("\n"))


def flat_document(head: str, printer: GatePrinter, program: Program, tail: str) -> Document:
    counts = count_gates(program.circuit)

    def blocks() -> Iterator[bytes | memoryview]:
        yield head.encode()
        yield from printer.text(gate_chunks(program.circuit, "Writing"), counts.total)
        yield tail.encode()

    return Document(len(head) + printer.size(counts) + len(tail), blocks)
