import pytest

from ge_export.engine.expander import gate_array
from ge_export.errors import InputError
from ge_export.formats.readers import read_file
from ge_export.ir import GateKind


class Files:
    """Reads texts through a file."""

    def __init__(self, folder):
        self.path = folder / "circuit.txt"

    def read(self, content):
        self.path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(self.path)

    def gates(self, content):
        """Each gate as text like "cx 0 1"."""
        rows = gate_array(self.read(content).circuit).tolist()
        return [
            " ".join([GateKind(kind).name.lower(), *map(str, qubits[: GateKind(kind).arity])])
            for kind, *qubits in rows
        ]

    def refusal(self, content, kind=InputError):
        """The message, from the line number on."""
        with pytest.raises(kind) as caught:
            self.read(content)
        message = str(caught.value)
        assert message.startswith(f"{self.path}:")
        assert "\n" not in message
        return message.removeprefix(f"{self.path}:")


@pytest.fixture(scope="session")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("readers"))
