"""The processes that benchmark.py times, besides our commands. Each imports only what it uses."""

import os
import sys

os.environ.setdefault("QDK_PYTHON_TELEMETRY", "none")


def measure(*arguments: str) -> None:
    """Run Python with its output in a pipe, and print the seconds and megabytes that it took."""
    import subprocess
    import time

    start = time.perf_counter()
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as reader:
        _, status, usage = os.wait4(
            subprocess.Popen([sys.executable, *arguments], stdout=reader.stdin).pid, 0
        )
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(time.perf_counter() - start, round(peak_bytes / 1e6))
    sys.exit(status != 0)


def qiskit_export(gates_file: str) -> None:
    import numpy as np
    from qiskit import QuantumCircuit, qasm3

    gates = np.load(gates_file)
    circuit = QuantumCircuit(int(gates[:, 1:].max()) + 1)
    methods = [(circuit.x, 1), (circuit.cx, 2), (circuit.ccx, 3), (circuit.swap, 2), (circuit.cswap, 3)]
    for kind, *qubits in gates.tolist():
        method, arity = methods[kind]
        method(*qubits[:arity])
    sys.stdout.write(qasm3.dumps_experimental(circuit))


def pyqir_export(gates_file: str) -> None:
    import numpy as np
    import pyqir.qis

    gates = np.load(gates_file)
    module = pyqir.SimpleModule("peer", int(gates[:, 1:].max()) + 1, 0)
    qis, qubits = pyqir.BasicQisBuilder(module.builder), module.qubits
    for kind, a, b, c in gates.tolist():
        if kind == 0:
            qis.x(qubits[a])
        elif kind == 1:
            qis.cx(qubits[a], qubits[b])
        elif kind == 2:
            pyqir.qis.ccx(module.builder, qubits[a], qubits[b], qubits[c])
        else:
            qis.cx(qubits[c], qubits[b])
            pyqir.qis.ccx(module.builder, qubits[a], qubits[b], qubits[c])
            qis.cx(qubits[c], qubits[b])
    sys.stdout.write(module.ir())


def openqasm3_parse(path: str) -> None:
    from pathlib import Path

    import openqasm3

    openqasm3.parse(Path(path).read_text())


def pyqir_parse(path: str) -> None:
    from pathlib import Path

    import pyqir.qis

    pyqir.Module.from_ir(pyqir.Context(), Path(path).read_text())


def qdk_load(path: str, call: str = "") -> None:
    """Compile a file, and then run an expression or, for Estimate(), print its counts."""
    from pathlib import Path

    import qdk

    context, text = qdk.Context(), Path(path).read_text()
    context.eval(text) if path.endswith(".qs") else context.import_openqasm(text, name="Imported")
    if call == "Estimate()":
        counts = context.logical_counts(call)
        print(counts["numQubits"], counts["cczCount"])
    elif call:
        context.run(call, 1)


def reimport(path: str) -> None:
    import ge_export as ge

    ge.read_file(path)


def simulate_64(field: str, shape: str) -> None:
    import numpy as np

    import ge_export as ge

    spec = ge.Spec(field, shape)
    ge.run(ge.build(spec), np.random.default_rng(0).integers(0, 2, (64, spec.matrix_qubits), np.uint8))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
