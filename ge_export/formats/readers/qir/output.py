"""What a QIR program records as its output."""

from collections.abc import Mapping

from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.timeline import Measurement, Timeline


class Output:
    """`strings` are the module's constants. What a profile may forbid is noted in `events`."""

    def __init__(self, strings: Mapping[str, str], events: dict[str, int]) -> None:
        self.recorded: list[tuple[Measurement, str]] = []
        """Each measurement with its label, which is empty if it is no constant string."""
        self.read: dict[Measurement, None] = {}
        """The measurements whose outcomes the program has read, in order."""
        self._strings = strings
        self._events = events
        self._used_labels: set[str] = set()
        self._announced: int | None = None  # How many items the open arrays and tuples still expect.
        self._container_line = 0

    def announce(self, size: int, label: object, line: int) -> None:
        """Open an array or a tuple."""
        self._announced = max((self._announced or 0) - 1, 0) + size
        self._container_line = line
        self._label(label, line)

    def record(self, measurement: Measurement | None, label: object, line: int) -> None:
        """With no measurement, the item is a number or a truth value that the program has computed."""
        if self._announced == 0:
            raise Fault("more results follow than the array or tuple announces. The numbers must agree.")
        self._announced = self._announced and self._announced - 1
        text = self._label(label, line)
        if measurement:
            self.recorded.append((measurement, text))
        else:
            self._events.setdefault("computed output", line)

    def finish(self, timeline: Timeline) -> list[Measurement]:
        """Keep only the final measurements in `recorded`, and return them."""
        if self._announced:
            raise Fault(
                "fewer results follow than this announces. The numbers must agree.", self._container_line
            )
        final = [(each, label) for each, label in self.recorded if timeline.is_waiting(each)]
        if len(final) < len(self.recorded):
            self._events["early output"] = self._events["output"]
        if "computed output" in self._events:
            known = dict(final)
            final += [(each, "") for each in self.read if timeline.is_waiting(each) and each not in known]
        self.recorded = final
        return [measurement for measurement, _ in final]

    def _label(self, operand: object, line: int) -> str:
        label = self._strings.get(operand, "") if isinstance(operand, str) else ""
        if not label or label in self._used_labels:
            self._events.setdefault("repeated label" if label else "no label", line)
        self._events.setdefault("output", line)
        self._used_labels.add(label)
        return label
