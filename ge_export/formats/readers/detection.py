"""Tells the language of a file from its first words."""

import re
from collections.abc import Iterator
from itertools import chain

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault

BITCODE_MAGIC = (b"BC\xc0\xde", b"\xde\xc0\x17\x0b")

_COMMENTS = re.compile(rb"(?:\s++|//[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_OPENINGS = {
    "qasm": re.compile(rb"(?:OPENQASM|include|qubit|qreg|bit|creg|const|gate|def)\b"),
    "qsharp": re.compile(rb"(?:import|open|namespace|operation|function|export|internal|@EntryPoint)\b"),
    "qir": re.compile(rb"[;%@!]|(?:source_filename|target|define|declare|attributes)\b"),
}
_TO_OPENQASM = 'Convert it to OpenQASM, for example with PyZX: pyzx.Circuit.load("{}").to_qasm()'
_OTHER_FORMATS = {  # Patterns for the first line that is no comment.
    rb"\.v[ \t][^\n]*,": "in the .tfc format. " + _TO_OPENQASM.format("file.tfc"),
    rb"\.v[ \t]": "in the .qc format. " + _TO_OPENQASM.format("file.qc"),
    rb"Inputs:": "in Quipper's format. " + _TO_OPENQASM.format("file.quipper"),
    rb"\.(?:version|numvars|variables)\b": "in RevLib's .real format. Convert it to OpenQASM, for example "
    'with mqt.core 2.7: QuantumComputation("file.real").qasm3_str(). PyZX reads the related .tfc',
    rb"QISKIT": "in Qiskit's QPY format. Load it with qiskit.qpy, and write it with qiskit.qasm3.dump",
}
_SUFFIXES = {".qasm": "qasm", ".qs": "qsharp", ".ll": "qir"}
_SUPPORTED = "Supported: OpenQASM 2 and 3, QIR as text or bitcode, and Q#."


def detect_language(blocks: Iterator[bytes], suffix: str) -> tuple[str, Iterator[bytes]]:
    """Return the language, and all the blocks again. The suffix counts only if the content does not tell."""
    seen: list[bytes] = []
    rest = b""
    for block in blocks:
        seen.append(block)
        rest = _COMMENTS.sub(b"", rest + block, count=1)
        if (rest and not rest.startswith(b"/*")) or sum(map(len, seen)) > limits.LINE_BYTES:
            break
    else:
        if not rest:
            raise Fault(f"the file is empty, or truncated before its first statement. {_SUPPORTED}", 1)
    for opening, advice in _OTHER_FORMATS.items():
        if re.match(rb"(?:\s++|#[^\n]*+)*+" + opening, rest):
            raise Fault(f"the file is {advice}. {_SUPPORTED}")
    by_content = (language for language, start in _OPENINGS.items() if start.match(rest))
    language = next(by_content, _SUFFIXES.get(suffix.lower()))
    if language is None:
        start = rest[:80].partition(b"\n")[0].decode(errors="replace")
        line = 1 + sum(block.count(b"\n") for block in seen) - rest.count(b"\n")
        raise Fault(f"no circuit file starts with {shown(start)}. {_SUPPORTED}", line)
    return language, chain(seen, blocks)
