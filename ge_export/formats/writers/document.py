"""A file's content, known well enough to refuse it before any of it is written."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ge_export.engine import count_gates
from ge_export.formats.writers.flat import GatePrinter
from ge_export.formats.writers.measuring import unrolled_gates
from ge_export.ir import Circuit, GateKind
from ge_export.ir.gates import GateArray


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

    def text(self) -> str:
        return "".join(str(block, "utf-8") for block in self.blocks())


def joined(lines: Iterable[str]) -> str:
    return "".join(line + "\n" for line in lines)


def text_document(text: str) -> Document:
    data = text.encode()
    return Document(len(data), lambda: [data], lines=text.count("\n"))


def flat_document(
    head: str,
    circuit: Circuit,
    tail: str,
    templates: Mapping[GateKind, str],
    registers: Sequence[tuple[int, str, str]],
    unroll: Callable[[Circuit], Iterable[GateArray]] = unrolled_gates,
    numbers: int = 0,
) -> Document:
    """The circuit's gates between two texts. See `GatePrinter` for `templates` and `registers`.

    An `unroll` of the caller's own may put other numbers, below `numbers`, in the place of qubits.
    """
    counts = count_gates(circuit)
    used = {kind: templates[kind] + "\n" for kind, count in counts.gates.items() if count}
    printer = GatePrinter(used, registers, max(circuit.qubits, numbers))
    first, last = head.encode(), tail.encode()

    def blocks() -> Iterator[bytes | memoryview]:
        yield first
        yield from printer.text(unroll(circuit), counts.total)
        yield last

    return Document(len(first) + printer.size(counts) + len(last), blocks)
