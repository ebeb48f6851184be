"""Compiles a block into machine code that writes its gates into a buffer, and checks their qubits.

Each routine becomes a function that takes the address of the next gate and returns the one after its last,
or null after a fault. `%state` points to three words: the address at which the buffer counts as full, the
function that exchanges a full buffer for an empty one, and the address of the first gate.
"""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ge_export.engine.bytecode import MAX_VALUE
from ge_export.engine.native.functions import FunctionWriter, Names, Signature, integer_list
from ge_export.engine.native.machine import MachineCode
from ge_export.engine.native.templates import Operand, Piece, Template, Templates, TooLongError
from ge_export.ir import Block, Call, If, Loop, Routine, routines

# The bytecode interpreter runs about this many steps in the time of compiling one line, or one template gate.
_STEPS_PER_LINE = 8000
_STEPS_PER_TEMPLATE_GATE = 500
_MOST_LINES = 300_000
_MOST_TEMPLATE_GATES = 5_000_000
# Longer templates are copied from a table; shorter ones become instructions.
_SPELL_OUT_UP_TO = 4

_HELPERS = """
; Gate i is row i plus the pattern that it names: zero for its kind, and the bases of its three operands.
define internal void @relocate(ptr noalias %out, ptr %rows, ptr %names, ptr %patterns, i64 %count)
    nounwind noinline {
entry:
  br label %next
next:
  %i = phi i64 [0, %entry], [%after, %next]
  %name.at = getelementptr i32, ptr %names, i64 %i
  %name = load i32, ptr %name.at
  %pattern.at = getelementptr <4 x i32>, ptr %patterns, i32 %name
  %pattern = load <4 x i32>, ptr %pattern.at, align 4
  %row.at = getelementptr <4 x i32>, ptr %rows, i64 %i
  %row = load <4 x i32>, ptr %row.at, align 4
  %gate = add <4 x i32> %row, %pattern
  %gate.at = getelementptr <4 x i32>, ptr %out, i64 %i
  store <4 x i32> %gate, ptr %gate.at, align 4
  %after = add i64 %i, 1
  %done = icmp eq i64 %after, %count
  br i1 %done, label %end, label %next
end:
  ret void
}

define internal i1 @is_absent(i64 %value, ptr %table, i64 %count) nounwind noinline {
entry:
  br label %next
next:
  %i = phi i64 [0, %entry], [%after, %next]
  %entry.at = getelementptr i64, ptr %table, i64 %i
  %listed = load i64, ptr %entry.at
  %differs = icmp ne i64 %listed, %value
  %after = add i64 %i, 1
  %more = icmp ne i64 %after, %count
  %go.on = and i1 %differs, %more
  br i1 %go.on, label %next, label %end
end:
  ret i1 %differs
}

define i64 @main(ptr %state) nounwind {
  %first.at = getelementptr ptr, ptr %state, i64 2
  %first = load ptr, ptr %first.at
  %end = call ptr @body(ptr %state, ptr %first)
  %address = ptrtoint ptr %end to i64
  ret i64 %address
}
"""


class CompiledListing:
    """`code` lists the block. Raises `TooLongError` if listing `steps` steps does not repay compiling it."""

    def __init__(self, block: Block, registers: Mapping[str, range], steps: int) -> None:
        self._registers = defaultdict(lambda: range(0), registers)  # An unknown register has no qubit.
        self._templates = Templates(min(steps // _STEPS_PER_TEMPLATE_GATE, _MOST_TEMPLATE_GATES))
        self._lines_left = min(steps // _STEPS_PER_LINE, _MOST_LINES)
        self._signatures: dict[tuple[Routine, bool], Signature] = {}
        self._tables: list[NDArray[np.integer]] = []  # The code holds their addresses.
        functions = [self._function(Signature("@body"), (), self._templates.pieces(block))]
        for routine, inverse in itertools.product(reversed(routines(block)), (False, True)):
            if signature := self._signatures.get((routine, inverse)):
                pieces = self._templates.called_by(Call(routine, (0,) * len(routine.parameters), inverse))
                functions.append(self._function(signature, routine.parameters, pieces))
        self.code = MachineCode("\n".join([_HELPERS, *functions]))

    def _function(self, signature: Signature, parameters: Sequence[str], pieces: Sequence[Piece]) -> str:
        integers = integer_list(signature.parameters)
        # LLVM would inline level after level of a recursion, and take a minute over it.
        self._f = f = FunctionWriter(
            f"internal ptr {signature.name}(ptr %state, ptr %first{integers}) noinline"
        )
        self._cursor = f.local("ptr")
        self._move_cursor("%first")
        self._pieces(pieces, dict(zip(parameters, signature.parameters, strict=True)))
        f.emit(f"ret ptr {self._read_cursor()}")
        self._lines_left -= len(f.lines)
        if self._lines_left < 0:
            raise TooLongError
        return f.finish("ret ptr null")

    def _read_cursor(self) -> str:
        return self._f.value(f"load ptr, ptr {self._cursor}")

    def _move_cursor(self, address: str) -> None:
        self._f.emit(f"store ptr {address}, ptr {self._cursor}")

    def _call(self, function: str, arguments: str) -> None:
        cursor = self._f.value(f"call ptr {function}({arguments})")
        self._f.require(self._f.value(f"icmp ne ptr {cursor}, null"))
        self._move_cursor(cursor)

    def _pieces(self, pieces: Sequence[Piece], names: Names) -> None:
        f = self._f
        for piece in pieces:
            if len(f.lines) > self._lines_left:
                raise TooLongError
            match piece:
                case Template():
                    self._template(piece, names)
                case Call():
                    unused = Signature(f"@routine{len(self._signatures)}")
                    signature = self._signatures.setdefault((piece.routine, piece.inverse), unused)
                    integers = signature.passing([f.integer(each, names) for each in piece.arguments])
                    self._call(signature.name, f"ptr %state, ptr {self._read_cursor()}{integers}")
                case Loop():
                    start, stop = f.integer(piece.start, names), f.integer(piece.stop, names)
                    with f.loop(start, stop, piece.reverse) as counter:
                        self._pieces(self._templates.pieces(piece.body), {**names, piece.variable: counter})
                case If():
                    condition = f.integer(piece.condition, names).text
                    for test, branch in (("ne", piece.body), ("eq", piece.otherwise)):
                        if branch:
                            with f.when(f.value(f"icmp {test} i64 {condition}, 0")):
                                self._pieces(self._templates.pieces(branch), names)

    def _template(self, template: Template, names: Names) -> None:
        f = self._f
        offsets: dict[int, set[int]] = defaultdict(set)
        for _, operands in template.gates:
            for base, offset in operands:
                offsets[base].add(offset)
        if any(abs(offset) > MAX_VALUE for each in offsets.values() for offset in each):
            f.require("false")
            return
        indices = {base: self._index_in_range(base, offsets[base], names) for base in offsets}
        self._require_distinct(template, indices)
        self._make_room()
        # Only the low 32 bits of a base and an offset matter, since their sum is known to fit.
        bases = {}
        for base, index in indices.items():
            start = self._registers[self._templates.bases[base].register].start
            bases[base] = f.value(f"add i32 {f.value(f'trunc i64 {index} to i32')}, {start}")
        gates = [(kind, (*operands, operands[-1], operands[-1])[:3]) for kind, operands in template.gates]
        cursor = self._read_cursor()
        (self._spell_out if len(gates) <= _SPELL_OUT_UP_TO else self._copy_table)(gates, bases, cursor)
        self._move_cursor(f.value(f"getelementptr i32, ptr {cursor}, i64 {4 * len(gates)}"))

    def _index_in_range(self, base: int, offsets: set[int], names: Names) -> str:
        qubit = self._templates.bases[base]
        last = len(self._registers[qubit.register]) - 1
        index = self._f.integer(qubit.index, names)
        return self._f.require_between(index, -min(offsets), last - max(offsets)).text

    def _require_distinct(self, template: Template, indices: Mapping[int, str]) -> None:
        """Operands x + a and y + b of one gate are the same qubit if x - y = b - a."""
        f, qubits = self._f, self._templates.bases
        clashes: dict[tuple[int, int], set[int]] = defaultdict(set)
        for _, operands in template.gates:
            for (x, a), (y, b) in itertools.combinations(sorted(operands), 2):
                clashes[x, y].add(b - a)
        for (x, y), differences in clashes.items():
            if qubits[x].register != qubits[y].register or (x == y and 0 not in differences):
                continue
            low, high = min(differences), max(differences)
            difference = f.value(f"sub i64 {indices[x]}, {indices[y]}")
            is_clear = f.value(f"xor i1 {f.is_between(difference, low, high)}, true")
            if len(differences) == high - low + 1:
                f.require(is_clear)
                continue
            with f.unless_usual(is_clear):
                table = self._table(np.array(sorted(differences), np.int64))
                f.require(f.value(f"call i1 @is_absent(i64 {difference}, {table}, i64 {len(differences)})"))

    def _make_room(self) -> None:
        """A buffer has room for one more template after the address at which it counts as full."""
        f, cursor = self._f, self._read_cursor()
        with f.unless_usual(f.value(f"icmp ult ptr {cursor}, {f.value('load ptr, ptr %state')}")):
            exchange = f.value(f"load ptr, ptr {f.value('getelementptr ptr, ptr %state, i64 1')}")
            self._call(exchange, f"ptr {cursor}")

    def _spell_out(
        self, gates: Sequence[tuple[int, Sequence[Operand]]], bases: Mapping[int, str], cursor: str
    ) -> None:
        f, cells = self._f, []
        for kind, operands in gates:
            cells.append(str(kind))
            cells += [f.value(f"add i32 {bases[base]}, {offset % 2**32}") for base, offset in operands]
        for at, cell in enumerate(cells):
            f.emit(f"store i32 {cell}, ptr {f.value(f'getelementptr i32, ptr {cursor}, i64 {at}')}")

    def _copy_table(
        self, gates: Sequence[tuple[int, Sequence[Operand]]], bases: Mapping[int, str], cursor: str
    ) -> None:
        f = self._f
        numbers: dict[tuple[int, int, int], int] = {}
        names = [numbers.setdefault((a[0], b[0], c[0]), len(numbers)) for _, (a, b, c) in gates]
        rows = np.array([(kind, a[1], b[1], c[1]) for kind, (a, b, c) in gates], np.int64).astype(np.int32)
        patterns = f.local(f"[{len(numbers)} x <4 x i32>]")
        for pattern, number in numbers.items():
            vector = "zeroinitializer"
            for lane, base in enumerate(pattern, 1):
                vector = f.value(f"insertelement <4 x i32> {vector}, i32 {bases[base]}, i32 {lane}")
            place = f.value(f"getelementptr <4 x i32>, ptr {patterns}, i64 {number}")
            f.emit(f"store <4 x i32> {vector}, ptr {place}")
        tables = f"{self._table(rows)}, {self._table(np.array(names, np.int32))}"
        f.emit(f"call void @relocate(ptr {cursor}, {tables}, ptr {patterns}, i64 {len(gates)})")

    def _table(self, array: NDArray[np.integer]) -> str:
        self._tables.append(array)
        return f"ptr inttoptr (i64 {array.ctypes.data} to ptr)"
