"""The bit registers of an OpenQASM program, whose contents in declaration order are its output."""

from collections.abc import Iterator

from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import check_limit
from ge_export.formats.readers.gates.timeline import Measurement, Timeline


class Output:
    def __init__(self) -> None:
        self.registers: dict[str, list[Measurement | None]] = {}
        """The latest measurement into each bit."""
        self._bits = 0

    def declare(self, name: str, size: int) -> None:
        self._bits += size
        check_limit(self._bits, limits.MEASUREMENTS, "the number of bits")
        self.registers[name] = [None] * size

    def readout(self, timeline: Timeline, *, from_cirq: bool) -> Iterator[tuple[str, Measurement]]:
        """The bits that hold a final measurement, by name."""
        for name, bits in self.registers.items():
            for index, measurement in enumerate(bits):
                if measurement and timeline.is_waiting(measurement) and not measurement.then_reset:
                    yield _label(name, index, from_cirq and len(bits) == 1), measurement


def _label(name: str, index: int, from_cirq: bool) -> str:
    """Cirq turns the bit b[3] into a register m_b_3."""
    if from_cirq and name.startswith("m_") and (origin := cirq_name(name[2:])):
        name, index = origin
    return f"{name}[{index}]"


def cirq_name(text: str) -> tuple[str, int] | None:
    """The register and index that Cirq has joined with an underscore."""
    name, _, index = text.strip().rpartition("_")
    return (name, int(index)) if name and index.isdecimal() and len(index) < 19 else None
