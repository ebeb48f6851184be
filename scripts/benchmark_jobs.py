"""The processes that benchmark.py times, besides our commands. Each imports only what it uses."""

import os
import sys

os.environ.setdefault("QDK_PYTHON_TELEMETRY", "none")


def measure(output: str, *arguments: str) -> None:
    """Run Python with its output in a pipe to this file, and print the seconds and megabytes that it took."""
    import subprocess
    import time
    from pathlib import Path

    start = time.perf_counter()
    with (
        Path(output).open("wb") as file,
        subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=file) as cat,
    ):
        child = subprocess.Popen([sys.executable, *arguments], stdout=cat.stdin)
        _, status, usage = os.wait4(child.pid, 0)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(time.perf_counter() - start, round(peak_bytes / 1e6))
    sys.exit(os.waitstatus_to_exitcode(status))


def unroll(keywords: str, wanted_gates: str) -> None:
    """Print the seconds of each use of the unrolled gates, for a square matrix with about so many."""
    import json
    import time
    from collections.abc import Callable

    import numpy as np

    import ge_export as ge
    from ge_export.engine import count_gates
    from ge_export.engine.depth.timing import timings
    from ge_export.engine.depth.unrolling import unrolled_depths

    options, side = json.loads(keywords), 40
    for _ in range(3):
        spec = ge.Spec(shape=f"{side}x{side}", **options)
        circuit = ge.build(spec)
        gates = count_gates(circuit).total
        side = max(round(side * (int(wanted_gates) / gates) ** (1 / 3)), options.get("window", 2))
    states = np.zeros((64, spec.matrix_qubits), np.uint8)
    # The lowest bit of each entry is random, which gives elements of any field.
    states[:, :: spec.field.bits] = np.random.default_rng(0).integers(0, 2, (64, spec.rows * spec.columns))
    durations = [timings("toffoli" if spec.gates == "toffoli" else "t"), timings("all")]
    uses: dict[str, Callable[[ge.ir.Circuit], object]] = {
        "unroll": lambda circuit: sum(map(len, ge.gate_chunks(circuit))),
        "depth": lambda circuit: unrolled_depths(circuit, durations),
    }
    if spec.gates == "toffoli":
        uses["simulate"] = lambda circuit: ge.run(circuit, states)
    warm_up, results = ge.build(ge.Spec(2, "60x60")), {"shape": f"{spec.rows}x{spec.columns}", "gates": gates}
    unrolled_depths(warm_up, durations)
    ge.run(warm_up, np.zeros((64, 1), np.uint8))
    for name, use in uses.items():
        start = time.perf_counter()
        use(circuit)
        results[name] = time.perf_counter() - start
    print(json.dumps(results))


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
