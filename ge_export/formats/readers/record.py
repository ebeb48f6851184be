"""Finds the ge-export record, and the closing comment that shows a file to be whole."""

from ge_export.errors import InputError, LimitError
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, PastLimit, check_limit
from ge_export.spec.header import END_MARKER, MARKER, Header, OracleRecord, read_record


def parse_record(text: str, line: int) -> Header | OracleRecord:
    check_limit(len(text), limits.RECORD_BYTES, "the length of the ge-export record", line)
    try:
        return read_record(text)
    except InputError as error:
        raise (PastLimit if isinstance(error, LimitError) else Fault)(str(error), line) from error


class Comments:
    """Collects what the line comments of a file say about the file."""

    def __init__(self) -> None:
        self.record: Header | OracleRecord | None = None
        self.cirq_qubits = ""
        """What stands between the brackets of Cirq's comment `Qubits: [a_0, a_1]`."""
        self._ended = False

    def see(self, comment: str, line: int) -> None:
        text = comment.lstrip("/").strip()
        self._ended |= text == END_MARKER
        if text.startswith("Qubits: [") and text.endswith("]"):
            self.cirq_qubits = text[len("Qubits: [") : -1]
        if text.startswith(MARKER):
            if self.record is not None:
                raise Fault("found a second ge-export record. A file holds one circuit.", line)
            self.record = parse_record(text.removeprefix(MARKER), line)

    def check_complete(self, last_line: int) -> None:
        if self.record is not None and not self._ended:
            raise Fault(
                f"the file is truncated: it lacks the comment '// {END_MARKER}'. Export it again.", last_line
            )
