"""Evaluates a cost formula in machine code.

A cost is a vector of 64-bit integers and one floating-point bound on all of them. The integers may wrap
around, but the bound cannot. If it shows that they may have, a second attempt gives wider integers to those
functions that need them, which are usually the few outermost ones.
"""

import ctypes
import functools
import math
import threading
from collections.abc import Callable

from ge_export.engine.formulas import (
    Branch,
    Cost,
    Function,
    FunctionCall,
    Iterations,
    Sum,
    Term,
    constants_in,
    terms_in,
)
from ge_export.engine.native.functions import FunctionWriter, Names
from ge_export.engine.native.machine import MachineCode

_WIDEST = 512
_POLL_SECONDS = 0.1
# Each costly function has a direct-mapped cache of its results, indexed by this many bits of a hash.
_HASH_BITS = 10
_HASH_FACTOR = 0x9E3779B97F4A7C15
# A function of at most this many terms, those of its callees included, is quicker to run than to look up.
_RECOMPUTE_UP_TO = 12

# Half the range of 64 bits. Rounding could hide an overflow only by halving the bound, in 2^52 steps.
_NARROW_BELOW = 2**63

# `%state` points to a flag that stops the work, the steps done, the total's bound, and its integers.
# One flag for each function follows, which is set if that function needs wide integers.
_STOP, _STEPS, _BOUND, _INTEGERS = range(4)

_HELPERS = """
define internal {cost} @add{width}({cost} %x, {cost} %y) {inline} {{
  {unpack}
  %v = add {vector} %xv, %yv
  %b = fadd double %xb, %yb
  {pack}
}}

define internal {cost} @larger{width}({cost} %x, {cost} %y) {inline} {{
  {unpack}
  %v.wins = icmp ugt {vector} %xv, %yv
  %v = select <{size} x i1> %v.wins, {vector} %xv, {vector} %yv
  %b.wins = fcmp ogt double %xb, %yb
  %b = select i1 %b.wins, double %xb, double %yb
  {pack}
}}

define internal {cost} @product{width}({cost} %x, {cost} %y) {inline} {{
  {unpack}
  %v = mul {vector} %xv, %yv
  %b = fmul double %xb, %yb
  {pack}
}}

define internal {cost} @spread{width}(i64 %n) alwaysinline {{
  %wide = {widen} i64 %n to i{width}
  %first = insertelement {vector} zeroinitializer, i{width} %wide, i32 0
  %v = shufflevector {vector} %first, {vector} zeroinitializer, <{size} x i32> zeroinitializer
  %b = uitofp i64 %n to double
  {pack}
}}

define internal {cost} @widen{width}({narrow} %x) {inline} {{
  %xv = extractvalue {narrow} %x, 0
  %v = {widen} <{size} x i64> %xv to {vector}
  %b = extractvalue {narrow} %x, 1
  {pack}
}}
"""


def evaluate_natively(functions: list[Function], advance: Callable[[int], object]) -> Cost | None:
    """The value of the last function. None if an index cannot be evaluated or a number is too large."""
    constants = list(constants_in(functions))
    if max(map(max, constants)) >= 2**_WIDEST:
        return None
    size = len(constants[0])
    used = [at for at in range(size) if any(cost[at] for cost in constants)] or [0]
    while len(used).bit_count() > 1:  # LLVM takes a vector apart unless its length is a power of two.
        used.append(used[0])
    widths = dict.fromkeys(functions, 64)
    while True:
        width = widths[functions[-1]]
        flags = _INTEGERS + len(used) * width // 64
        state = (ctypes.c_uint64 * (flags + len(functions)))()
        if not _run(MachineCode(_Module(widths, used, flags).text), state, advance):
            return None
        bound = ctypes.c_double.from_buffer(state, 8 * _BOUND).value
        if bound < 2 ** (width - 1):
            packed = sum(word << (64 * at) for at, word in enumerate(state[_INTEGERS:flags]))
            values = {at: (packed >> (lane * width)) % (1 << width) for lane, at in enumerate(used)}
            return tuple(values.get(at, 0) for at in range(size))
        if not bound < 2 ** (_WIDEST - 1):
            return None
        wide = 1 << int(bound).bit_length().bit_length()
        widths = {
            function: wide if flag else 64 for function, flag in zip(functions, state[flags:], strict=True)
        }
        # A function that was never run has set no flag, but must hold the results of those that it uses.
        for function in functions:
            if any(
                isinstance(term, FunctionCall) and widths[term.function] == wide
                for term in terms_in(function.body)
            ):
                widths[function] = wide


def _run(code: MachineCode, state: "ctypes.Array[ctypes.c_uint64]", advance: Callable[[int], object]) -> bool:
    """Run on a second thread, so that the main one shows progress and gets Ctrl-C. False after a fault."""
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
            if isinstance(term, FunctionCall):
                work[function] += 1 if term.function in remembered else 1 + work[term.function]
            else:
                work[function] += (
                    math.inf if isinstance(term, Iterations) and term.variable is not None else 1
                )
        if work[function] > _RECOMPUTE_UP_TO:
            remembered.add(function)
    return remembered


class _Module:
    """The text that evaluates the `used` components with integers of the given width in each function."""

    def __init__(self, widths: dict[Function, int], used: list[int], first_flag: int) -> None:
        functions = list(widths)
        self._widths, self._used = widths, used
        self._names = {function: f"@f{number}" for number, function in enumerate(functions)}
        self._parts = [*map(self._helpers, set(widths.values())), self._main(functions[-1])]
        remembered = _worth_remembering(functions)
        for flag, function in enumerate(functions, first_flag):
            self._function(function, flag, function in remembered)
        self.text = "\n".join(self._parts)

    def _vector(self, width: int) -> str:
        return f"<{len(self._used)} x i{width}>"

    def _type(self, width: int) -> str:
        return f"{{ {self._vector(width)}, double }}"

    def _helpers(self, width: int) -> str:
        vector, cost = self._vector(width), self._type(width)
        return _HELPERS.format(
            cost=cost,
            narrow=self._type(64),
            vector=vector,
            size=len(self._used),
            width=width,
            widen="bitcast" if width == 64 else "zext",
            inline="alwaysinline" if width == 64 else "noinline",
            unpack="\n".join(
                f"%{x}v = extractvalue {cost} %{x}, 0\n%{x}b = extractvalue {cost} %{x}, 1" for x in "xy"
            ),
            pack=f"%half = insertvalue {cost} zeroinitializer, {vector} %v, 0\n"
            f"%whole = insertvalue {cost} %half, double %b, 1\nret {cost} %whole",
        )

    def _main(self, last: Function) -> str:
        width = self._widths[last]
        self._f = f = FunctionWriter("i64 @main(ptr %state)")
        total = f.value(f"call {self._type(width)} {self._names[last]}(ptr %state)")
        integers, bound = (f.value(f"extractvalue {self._type(width)} {total}, {field}") for field in (0, 1))
        f.emit(f"store {self._vector(width)} {integers}, ptr {self._state(_INTEGERS)}, align 8")
        f.emit(f"store double {bound}, ptr {self._state(_BOUND)}", "ret i64 0")
        return f.finish("unreachable")

    def _state(self, place: int) -> str:
        return self._f.value(f"getelementptr i64, ptr %state, i64 {place}")

    def _function(self, function: Function, flag: int, remembered: bool) -> None:
        self._width = self._widths[function]
        self._cost = self._type(self._width)
        name, values = self._names[function], {each: f"%p{at}" for at, each in enumerate(function.parameters)}
        parameters = "".join(f", i64 {each}" for each in values.values())
        self._f = f = FunctionWriter(f"internal {self._cost} {name}(ptr %state{parameters}) noinline")
        keys = ["1", *values.values()]  # The 1 tells a filled entry from an empty one.
        places = self._look_up(name, keys) if remembered else []
        cost = self._sum(function.body, values)
        if function.hidden:
            mask = tuple(int(at not in function.hidden) for at in range(len(function.body.fixed)))
            cost = self._apply("product", cost, self._constant(mask, bound=1))
        bound = f.value(f"extractvalue {self._cost} {cost}, 1")
        with f.when(f.value(f"fcmp uge double {bound}, {_NARROW_BELOW}.0")):
            f.emit(f"store i64 1, ptr {self._state(flag)}")
        for value, place in zip(
            [f"{self._cost} {cost}", *(f"i64 {key}" for key in keys)], places, strict=False
        ):
            f.emit(f"store {value}, ptr {place}")
        f.emit(f"ret {self._cost} {cost}")
        self._parts.append(f.finish("store volatile i64 1, ptr %state", f"ret {self._cost} zeroinitializer"))

    def _look_up(self, name: str, keys: list[str]) -> list[str]:
        """Emit an early return for a cached call. Gives the addresses of the cache entry's cost and keys."""
        f, entry = self._f, f"{{ {self._cost}{', i64' * len(keys)} }}"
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
            f.emit(f"ret {self._cost} {f.value(f'load {self._cost}, ptr {places[0]}')}")
        self._take_step()
        return places

    def _take_step(self) -> None:
        """Emit the test of the stop flag, and count one step for the progress bar."""
        f, steps = self._f, self._state(_STEPS)
        f.require(f.value(f"icmp eq i64 {f.value('load volatile i64, ptr %state')}, 0"))
        more = f.value(f"add i64 {f.value(f'load i64, ptr {steps}')}, 1")
        f.emit(f"store volatile i64 {more}, ptr {steps}")

    def _constant(self, cost: Cost, bound: int = 0) -> str:
        lanes = ", ".join(f"i{self._width} {cost[at] % 2**self._width}" for at in self._used)
        bits = ctypes.c_uint64.from_buffer(ctypes.c_double(max(bound, *cost))).value
        return f"{{ {self._vector(self._width)} <{lanes}>, double 0x{bits:016X} }}"

    def _apply(self, helper: str, x: str, y: str) -> str:
        return self._f.value(f"call {self._cost} @{helper}{self._width}({self._cost} {x}, {self._cost} {y})")

    def _scale(self, cost: str, factor: str) -> str:
        return self._apply(
            "product", cost, self._f.value(f"call {self._cost} @spread{self._width}(i64 {factor})")
        )

    def _sum(self, total: Sum, names: Names) -> str:
        parts = [self._constant(total.fixed)] if any(total.fixed) or not total.terms else []
        for term, times in total.terms:
            each = self._term(term, names)
            if times != 1:
                each = self._scale(each, self._f.integer(times, names))
            parts.append(each)
        return functools.reduce(functools.partial(self._apply, "add"), parts)

    def _term(self, term: Term, names: Names) -> str:
        f = self._f
        if isinstance(term, FunctionCall):
            integers = "".join(f", i64 {f.integer(argument, names)}" for argument in term.arguments)
            returned = self._type(self._widths[term.function])
            cost = f.value(f"call {returned} {self._names[term.function]}(ptr %state{integers})")
            if returned == self._cost:
                return cost
            return f.value(f"call {self._cost} @widen{self._width}({returned} {cost})")
        result = f.local(self._cost)
        f.emit(f"store {self._cost} zeroinitializer, ptr {result}")
        if isinstance(term, Branch):
            condition = f.integer(term.condition, names)
            for test, branch in (("ne", term.body), ("eq", term.otherwise)):
                if branch.terms or any(branch.fixed):
                    with f.when(f.value(f"icmp {test} i64 {condition}, 0")):
                        f.emit(f"store {self._cost} {self._sum(branch, names)}, ptr {result}")
        else:
            self._iterations(term, names, result)
        return f.value(f"load {self._cost}, ptr {result}")

    def _iterations(self, loop: Iterations, names: Names, result: str) -> None:
        f = self._f
        start, stop = f.integer(loop.start, names), f.integer(loop.stop, names)

        def after_lags(cost: str, lag: Cost, last: str, first: str) -> str:
            delay = self._scale(self._constant(lag), f.value(f"sub i64 {last}, {first}"))
            return self._apply("add", cost, delay)

        if loop.variable is None:
            with f.when(f.value(f"icmp sgt i64 {stop}, 0")):
                body = self._sum(loop.body, names)
                cost = self._scale(body, stop) if loop.lag is None else after_lags(body, loop.lag, stop, "1")
                f.emit(f"store {self._cost} {cost}, ptr {result}")
            return
        with f.loop(start, stop) as counter:
            self._take_step()
            body = self._sum(loop.body, {**names, loop.variable: counter})
            so_far = f.value(f"load {self._cost}, ptr {result}")
            if loop.lag is None:
                cost = self._apply("add", so_far, body)
            else:
                cost = self._apply("larger", so_far, after_lags(body, loop.lag, counter, start))
            f.emit(f"store {self._cost} {cost}, ptr {result}")
