"""Has tools that we did not write count the gates of our files, at cryptographic sizes.

Prints a table of their CPU times, and fails if a count differs from ours or takes over a minute.
"""

import ctypes
import re
import sys
import time
import warnings
from collections.abc import Iterator

import llvmlite.binding as llvm

import ge_export as ge
from ge_export.engine import count_gates
from ge_export.ir import Circuit
from ge_export.oracles import prange_oracle
from ge_export.support.display import Table
from ge_export.support.packages import import_qdk

_PRESET = "mceliece348864"
_TARGET_SECONDS = 60
_COUNTER = """
@{name}.calls = global i64 0
define void @__quantum__qis__{name}__body({parameters}) {{
  %calls = load i64, ptr @{name}.calls
  %more = add i64 %calls, 1
  store i64 %more, ptr @{name}.calls
{uses}
  ret void
}}"""
_HIGHEST = """
@highest = global i64 0
define void @use(ptr %qubit) {
  %number = ptrtoint ptr %qubit to i64
  %old = load i64, ptr @highest
  %is_higher = icmp ugt i64 %number, %old
  %new = select i1 %is_higher, i64 %number, i64 %old
  store i64 %new, ptr @highest
  ret void
}
define void @__quantum__rt__initialize(ptr %unused) {
  ret void
}"""


def count_in_llvm(text: str) -> tuple[dict[str, int], int]:
    """Run a bare QIR circuit of NOTs, CNOTs and Toffolis with counters in place of the gates.

    Returns the calls of each gate, and one more than the highest qubit number.
    """
    arities = {"x": 1, "cx": 2, "ccx": 3}
    text = re.sub(r"(?m)^declare .*$", "", text) + _HIGHEST
    for name, arity in arities.items():
        qubits = [f"ptr %q{at}" for at in range(arity)]
        uses = "\n".join(f"  call void @use({qubit})" for qubit in qubits)
        text += _COUNTER.format(name=name, parameters=", ".join(qubits), uses=uses)
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    module = llvm.parse_assembly(text)
    module.verify()
    engine = llvm.create_mcjit_compiler(module, llvm.Target.from_default_triple().create_target_machine())
    engine.finalize_object()
    ctypes.CFUNCTYPE(ctypes.c_int64)(engine.get_function_address("main"))()

    def read(name: str) -> int:
        return ctypes.c_int64.from_address(engine.get_global_value_address(name)).value

    return {name: read(f"{name}.calls") for name in arities}, read("highest") + 1


def _agrees_in_llvm(circuit: Circuit, text: str) -> bool:
    ours = count_gates(circuit)
    return count_in_llvm(text) == ({"x": ours.nots, "cx": ours.cnot, "ccx": ours.toffoli}, ours.qubits)


def _agrees_in_qdk(circuit: Circuit, text: str) -> bool:
    context, ours = import_qdk("qdk").Context(), count_gates(circuit)
    context.eval(text)
    theirs = context.logical_counts("EstimateFromGates()")
    keys = ("numQubits", "cczCount", "tCount", "measurementCount")
    return [theirs[key] for key in keys] == [ours.qubits, ours.toffoli, ours.t_count, ours.measurements]


def _jobs() -> Iterator[tuple[str, Circuit, str]]:
    for construction in ("paper-serial", "lean", "systolic-add"):
        yield construction, ge.build(ge.Spec(preset=_PRESET, construction=construction)), "qsharp"
    yield "Prange iteration", prange_oracle(preset=_PRESET).circuit, "qsharp"
    yield "systolic-add", ge.build(ge.Spec(preset=_PRESET, construction="systolic-add")), "qir"


def main() -> int:
    warnings.simplefilter("ignore", ge.ConsumerWarning)
    tools = {
        "qsharp": ("qdk, EstimateFromGates()", _agrees_in_qdk),
        "qir": ("LLVM, compact QIR", _agrees_in_llvm),
    }
    rows, failed = [], False
    for name, circuit, format in _jobs():
        (tool, agrees), text = tools[format], ge.dumps(circuit, format, style="compact")
        start = time.process_time()
        is_equal = agrees(circuit, text)
        seconds = time.process_time() - start
        failed |= not is_equal or seconds > _TARGET_SECONDS
        toffolis = f"{count_gates(circuit).toffoli:,}"
        rows.append([name, tool, toffolis, "equal" if is_equal else "DIFFERENT", f"{seconds:.0f}"])
    headings = ["Circuit", "Counted by", "Toffolis", "Counts", "CPU seconds"]
    print(Table(_PRESET, headings, rows, text_columns=2).markdown())
    return failed


if __name__ == "__main__":
    sys.exit(main())
