"""Evaluates a cost formula in machine code.

A cost is a vector of integers and one floating-point bound on all of them. The integers may wrap around, but
the bound cannot, so it tells whether they did and how many bits a second attempt needs.
"""

import ctypes
import math
import threading
from collections.abc import Callable

from ge_export.engine.formulas import Choice, Cost, Function, Passes, Sum, Term, Use, constants_in, terms_in
from ge_export.engine.native.functions import FunctionWriter, Names, Signature, integer_list
from ge_export.engine.native.machine import MachineCode

_WIDEST = 512
_POLL_SECONDS = 0.1
# Each costly function remembers one call for each value of this many bits of its arguments' hash.
_HASH_BITS = 10
_HASH_FACTOR = 0x9E3779B97F4A7C15
# A function of at most this many terms, those of its callees included, is quicker to run than to look up.
_RECOMPUTE_UP_TO = 12

# `%state` points to a flag that stops the work, the steps done, the bound, and then the integers.
_STOP, _STEPS, _BOUND, _INTEGERS = range(4)

_HELPERS = """
%cost = type {{ {vector}, double }}

define internal %cost @add(%cost %x, %cost %y) {inline} {{
  {unpack}
  %v = add {vector} %xv, %yv
  %b = fadd double %xb, %yb
  {pack}
}}

define internal %cost @larger(%cost %x, %cost %y) {inline} {{
  {unpack}
  %v.wins = icmp ugt {vector} %xv, %yv
  %v = select <{size} x i1> %v.wins, {vector} %xv, {vector} %yv
  %b.wins = fcmp ogt double %xb, %yb
  %b = select i1 %b.wins, double %xb, double %yb
  {pack}
}}

define internal %cost @product(%cost %x, %cost %y) {inline} {{
  {unpack}
  %v = mul {vector} %xv, %yv
  %b = fmul double %xb, %yb
  {pack}
}}

define internal %cost @spread(i64 %n) alwaysinline {{
  %wide = {widen} i64 %n to i{width}
  %first = insertelement {vector} zeroinitializer, i{width} %wide, i32 0
  %v = shufflevector {vector} %first, {vector} zeroinitializer, <{size} x i32> zeroinitializer
  %b = sitofp i64 %n to double
  {pack}
}}
"""


def evaluate_natively(functions: list[Function], advance: Callable[[int], object]) -> Cost | None:
    """The value of the last function. None if an index cannot be evaluated or a number is too large."""
    constants = list(constants_in(functions))
    size = len(constants[0])
    used = [at for at in range(size) if any(cost[at] for cost in constants)] or [0]
    bits = max(64, max(map(max, constants)).bit_length())
    while bits <= _WIDEST:
        width = 1 << (bits - 1).bit_length()
        state = (ctypes.c_uint64 * (_INTEGERS + len(used) * width // 64))()
        if not _run(MachineCode(_Module(functions, used, width).text), state, advance):
            return None
        bound = ctypes.c_double.from_buffer(state, 8 * _BOUND).value
        if not math.isfinite(bound):
            return None
        # One bit is spare: rounding would have to halve the bound, which takes some 2^52 additions.
        bits = int(bound).bit_length() + 1
        if bits <= width:
            packed = sum(word << (64 * at) for at, word in enumerate(state[_INTEGERS:]))
            values = {at: (packed >> (lane * width)) % (1 << width) for lane, at in enumerate(used)}
            return tuple(values.get(at, 0) for at in range(size))
    return None


def _run(code: MachineCode, state: "ctypes.Array[ctypes.c_uint64]", advance: Callable[[int], object]) -> bool:
    """Run on another thread, so that this one shows progress and hears Ctrl-C. False after a fault."""
    finished = []
    thread = threading.Thread(target=lambda: finished.append(code(ctypes.addressof(state))), daemon=True)
    thread.start()
    try:
        reported = 0
        while thread.is_alive():
            thread.join(_POLL_SECONDS)
            steps = state[_STEPS]
            advance(steps - reported)
            reported = steps
        return bool(finished) and not state[_STOP]
    finally:
        state[_STOP] = 1


def _worth_remembering(functions: list[Function]) -> set[Function]:
    work: dict[Function, float] = {}
    remembered = set()
    for function in functions:
        work[function] = 0
        for term in terms_in(function.body):
            if isinstance(term, Use):
                work[function] += 1 if term.function in remembered else 1 + work[term.function]
            else:
                work[function] += math.inf if isinstance(term, Passes) and term.variable is not None else 1
        if work[function] > _RECOMPUTE_UP_TO:
            remembered.add(function)
    return remembered


class _Module:
    """The text that evaluates the `used` components in integers of `width` bits."""

    def __init__(self, functions: list[Function], used: list[int], width: int) -> None:
        self._used, self._width = used, width
        self._vector = f"<{len(used)} x i{width}>"
        self._signatures = {functions[-1]: Signature("@total")}
        self._parts = [self._helpers(), self._main()]
        remembered = _worth_remembering(functions)
        for function in reversed(functions):
            if function in self._signatures:
                self._function(function, function in remembered)
        self.text = "\n".join(self._parts)

    def _helpers(self) -> str:
        return _HELPERS.format(
            vector=self._vector,
            size=len(self._used),
            width=self._width,
            widen="bitcast" if self._width == 64 else "zext",
            inline="alwaysinline" if self._width == 64 else "noinline",
            unpack="\n".join(
                f"%{x}v = extractvalue %cost %{x}, 0\n%{x}b = extractvalue %cost %{x}, 1" for x in "xy"
            ),
            pack=f"%half = insertvalue %cost zeroinitializer, {self._vector} %v, 0\n"
            "%whole = insertvalue %cost %half, double %b, 1\nret %cost %whole",
        )

    def _main(self) -> str:
        self._f = f = FunctionWriter("i64 @main(ptr %state)")
        total = f.value("call %cost @total(ptr %state)")
        for field, (of_type, place) in enumerate(((self._vector, _INTEGERS), ("double", _BOUND))):
            value = f.value(f"extractvalue %cost {total}, {field}")
            f.emit(f"store {of_type} {value}, ptr {self._state(place)}, align 8")
        f.emit("ret i64 0")
        return f.finish("unreachable")

    def _state(self, place: int) -> str:
        return self._f.value(f"getelementptr i64, ptr %state, i64 {place}")

    def _function(self, function: Function, remembered: bool) -> None:
        signature = self._signatures[function]
        head = f"internal %cost {signature.name}(ptr %state{integer_list(signature.parameters)})"
        self._f = f = FunctionWriter(f"{head} noinline")
        keys = ["1", *(number.text for number in signature.parameters)]  # The 1 tells a used entry.
        places = self._look_up(signature.name, keys) if remembered else []
        cost = self._sum(function.body, dict(zip(function.parameters, signature.parameters, strict=True)))
        if function.hidden:
            mask = tuple(int(at not in function.hidden) for at in range(len(function.body.fixed)))
            cost = self._apply("product", cost, self._constant(mask, bound=1))
        for value, place in zip([f"%cost {cost}", *(f"i64 {key}" for key in keys)], places, strict=False):
            f.emit(f"store {value}, ptr {place}")
        f.emit(f"ret %cost {cost}")
        self._parts.append(f.finish("store volatile i64 1, ptr %state", "ret %cost zeroinitializer"))

    def _look_up(self, name: str, keys: list[str]) -> list[str]:
        """Return early if this call is remembered. Gives the addresses of its entry's cost and keys."""
        f, entry = self._f, f"{{ %cost{', i64' * len(keys)} }}"
        self._parts.append(f"{name}.calls = internal global [{1 << _HASH_BITS} x {entry}] zeroinitializer")
        mixed = "0"
        for key in keys:
            mixed = f.value(f"mul i64 {f.value(f'add i64 {mixed}, {key}')}, {_HASH_FACTOR}")
        row = f.value(f"lshr i64 {mixed}, {64 - _HASH_BITS}")
        places = [
            f.value(f"getelementptr {entry}, ptr {name}.calls, i64 {row}, i32 {field}")
            for field in range(1 + len(keys))
        ]
        found = "true"
        for key, place in zip(keys, places[1:], strict=True):
            equal = f.value(f"icmp eq i64 {f.value(f'load i64, ptr {place}')}, {key}")
            found = f.value(f"and i1 {found}, {equal}")
        with f.when(found):
            f.emit(f"ret %cost {f.value(f'load %cost, ptr {places[0]}')}")
        self._take_step()
        return places

    def _take_step(self) -> None:
        f, steps = self._f, self._state(_STEPS)
        f.require(f.value(f"icmp eq i64 {f.value('load volatile i64, ptr %state')}, 0"))
        more = f.value(f"add i64 {f.value(f'load i64, ptr {steps}')}, 1")
        f.emit(f"store volatile i64 {more}, ptr {steps}")

    def _constant(self, cost: Cost, bound: int = 0) -> str:
        lanes = ", ".join(f"i{self._width} {cost[at]}" for at in self._used)
        bits = ctypes.c_uint64.from_buffer(ctypes.c_double(max(bound, *cost))).value
        return f"{{ {self._vector} <{lanes}>, double 0x{bits:016X} }}"

    def _apply(self, helper: str, x: str, y: str) -> str:
        return self._f.value(f"call %cost @{helper}(%cost {x}, %cost {y})")

    def _scale(self, cost: str, factor: str) -> str:
        return self._apply("product", cost, self._f.value(f"call %cost @spread(i64 {factor})"))

    def _sum(self, total: Sum, names: Names) -> str:
        cost = self._constant(total.fixed)
        for term, times in total.terms:
            each = self._term(term, names)
            if times != 1:
                each = self._scale(each, self._f.integer(times, names).text)
            cost = self._apply("add", cost, each)
        return cost

    def _term(self, term: Term, names: Names) -> str:
        f = self._f
        if isinstance(term, Use):
            signature = self._signatures.setdefault(term.function, Signature(f"@f{len(self._signatures)}"))
            integers = signature.passing([f.integer(argument, names) for argument in term.arguments])
            return f.value(f"call %cost {signature.name}(ptr %state{integers})")
        result = f.local("%cost")
        f.emit(f"store %cost zeroinitializer, ptr {result}")
        if isinstance(term, Choice):
            condition = f.integer(term.condition, names).text
            for test, branch in (("ne", term.body), ("eq", term.otherwise)):
                if branch.terms or any(branch.fixed):
                    with f.when(f.value(f"icmp {test} i64 {condition}, 0")):
                        f.emit(f"store %cost {self._sum(branch, names)}, ptr {result}")
        else:
            self._passes(term, names, result)
        return f.value(f"load %cost, ptr {result}")

    def _passes(self, loop: Passes, names: Names, result: str) -> None:
        f = self._f
        start, stop = f.integer(loop.start, names), f.integer(loop.stop, names)

        def after_lags(cost: str, lag: Cost, last: str, first: str) -> str:
            delay = self._scale(self._constant(lag), f.value(f"sub i64 {last}, {first}"))
            return self._apply("add", cost, delay)

        if loop.variable is None:
            with f.when(f.value(f"icmp sgt i64 {stop.text}, 0")):
                body = self._sum(loop.body, names)
                if loop.lag is None:
                    cost = self._scale(body, stop.text)
                else:
                    cost = after_lags(body, loop.lag, stop.text, "1")
                f.emit(f"store %cost {cost}, ptr {result}")
            return
        with f.loop(start, stop) as counter:
            self._take_step()
            body = self._sum(loop.body, {**names, loop.variable: counter})
            so_far = f.value(f"load %cost, ptr {result}")
            if loop.lag is None:
                cost = self._apply("add", so_far, body)
            else:
                cost = self._apply("larger", so_far, after_lags(body, loop.lag, counter.text, start.text))
            f.emit(f"store %cost {cost}, ptr {result}")
