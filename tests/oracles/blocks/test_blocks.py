import itertools
from collections import Counter

import numpy as np
import pytest

import ge_export as ge
from ge_export.arithmetic import arithmetic_for
from ge_export.ir import Builder, Qubit
from ge_export.oracles import blocks

ORDERS = [2, 16, 3, 11, 9]
X, Y, Z = Qubit("x"), Qubit("y"), Qubit("z")


def run(b, inputs, **sizes):
    """The registers after the circuit, in Clifford+T with measurements, where a false AND would show."""
    circuit = ge.lower(b.circuit(**sizes), gates="clifford+t", uncompute="measure")
    after, eighths = ge.run(circuit, np.column_stack(inputs), phases=True, outcome=1)
    *registers, work = np.split(after, np.cumsum(list(sizes.values())), axis=1)
    assert not work.any() and not eighths.any() and circuit.unchecked is None
    return registers


def every_value(bits):
    return (np.arange(2**bits)[:, None] >> np.arange(bits) & 1).astype(np.uint8)


def integers(bits):
    return (bits.astype(int) << np.arange(bits.shape[1])).sum(axis=1).tolist()


def random_elements(order, shape, seed=0):
    return ge.Field.parse(order).galois().Random(shape, seed=seed)


@pytest.mark.parametrize("size", [1, 2, 3, 5, 8])
@pytest.mark.parametrize("clean", [True, False])
def test_each_group_gets_its_member(size, clean):
    b, groups = Builder(), blocks.Groups(size, 2)
    blocks.pick_one(b, groups, X, Y, garbage=None if clean else Z)
    width = groups.choice_bits
    _, chosen, _ = run(b, [every_value(2 * width)], x=2 * width, y=2 * size, z=0 if clean else groups.garbage)
    for value, row in enumerate(chosen):
        expected = [value % 2**width * size // 2**width, size + value // 2**width * size // 2**width]
        assert np.flatnonzero(row).tolist() == expected


@pytest.mark.parametrize("order", ORDERS)
def test_picked_elements_are_nearly_uniform(order):
    b, field, width = Builder(), ge.Field.parse(order), blocks.element_choice_bits(order)
    blocks.pick_elements(b, order, X, Y, 2)
    _, picked = run(b, [every_value(width), every_value(width)[::-1]], x=2 * width, y=2 * field.bits)
    first, second = blocks.from_bits(order, picked).T.tolist()
    assert first == second[::-1] == [blocks.picked_element(order, value) for value in range(2**width)]
    shares = np.array([Counter(first)[element] for element in range(order)]) * order / 2**width
    slack = 0 if field.prime == 2 else 0.25
    assert (1 - slack) ** field.degree <= shares.min() and shares.max() <= (1 + slack) ** field.degree


@pytest.mark.parametrize("count", [1, 2, 3, 4, 6, 7, 11])
def test_all_ones(count):
    values, expected = every_value(count), [0] * (2**count - 1) + [1]
    for garbage in (None, Z):
        b = Builder()
        blocks.flip_if_all(b, X, count, Y, stride=2, garbage=garbage)
        spaced = np.kron(values, [1, 0])
        assert integers(run(b, [spaced], x=2 * count, y=1, z=max(count - 2, 0))[1]) == expected
    b = Builder()
    blocks.sign_if_all(b, X, count)
    after, eighths = ge.run(b.circuit(x=count), values, phases=True)
    assert (eighths // 4).tolist() == expected and integers(after) == list(range(2**count))


@pytest.mark.parametrize("bits", [1, 4])
def test_comparisons(bits):
    for constant in range(2**bits + 1):
        b = Builder()
        blocks.flip_if_less(b, X, bits, constant, Y)
        blocks.flip_if_equal(b, X, bits, constant % 2**bits, Z)
        number, less, equal = run(b, [every_value(bits), np.ones((2**bits, 2), int)], x=bits, y=1, z=1)
        assert integers(number) == list(range(2**bits))
        assert integers(less) == [value >= constant for value in range(2**bits)]
        assert integers(equal) == [value != constant % 2**bits for value in range(2**bits)]


@pytest.mark.parametrize(("order", "count"), [(2, 1), (2, 2), (2, 23), (3, 8), (16, 7), (9, 1)])
@pytest.mark.parametrize("clean", [True, False])
def test_counting(order, count, clean):
    b, random = Builder(), np.random.default_rng(0)
    values = random.integers(1, order, (200, 2 * count))
    values *= random.random(values.shape) < np.linspace(0, 1, 200)[:, None]
    blocks.count_nonzero(b, order, X, count, Y, stride=2, garbage=None if clean else Z)
    bits = blocks.to_bits(order, values)
    sizes = {"x": bits.shape[1], "y": count.bit_length(), "z": blocks.count_garbage(order, count)}
    after, total, garbage = run(b, [bits], **sizes)
    assert integers(total) == np.count_nonzero(values[:, ::2], axis=1).tolist()
    assert not clean or ((after == bits).all() and not garbage.any())


@pytest.mark.parametrize("order", ORDERS)
def test_constants_are_added_under_a_control_at_their_strides(order):
    b, constant, before = Builder(), random_elements(order, (2, 3)), random_elements(order, (20, 4, 3), 1)
    blocks.add_constant(b, order, constant, Y, control=X, strides=(1, 3))
    blocks.add_constant(b, order, [type(before)(order - 1)], Y + 2 * ge.Field.parse(order).bits)
    bits, control = blocks.to_bits(order, before.reshape(20, -1)), np.arange(20) % 2
    _, after = run(b, [control, bits], x=1, y=bits.shape[1])
    before[1::2, :3, :2] += constant.T
    before[:, 0, 2] += type(before)(order - 1)
    assert (blocks.from_bits(order, after) == before.reshape(20, -1)).all()


@pytest.mark.parametrize("order", [2, 5, 2**70, 2**89 - 1])
def test_long_rows_and_long_elements_are_written(order):
    b, random = Builder(), np.random.default_rng(0)
    values = [int.from_bytes(random.bytes(12)) % order for _ in range(130 if order < 9 else 3)]
    blocks.write_constant(b, order, values, X)
    after = ge.run(b.circuit(x=len(values) * (order - 1).bit_length()), [[0]])
    width = (order - 1).bit_length()
    assert after[0].tolist() == [value >> bit & 1 for value in values for bit in range(width)]
    assert blocks.from_bits(order, after[0]).tolist() == values


@pytest.mark.parametrize(("order", "measured"), [*((order, False) for order in ORDERS), (7, True)])
def test_multiples(order, measured):
    field = ge.Field.parse(order)
    pairs = field.galois()(list(itertools.product(range(order), repeat=2)))
    for factor in {0, 1, order // 2, order - 1}:
        b = Builder()
        blocks.add_multiple(b, arithmetic_for(field, measured), factor, X, X + field.bits)
        after = blocks.from_bits(order, run(b, [blocks.to_bits(order, pairs)], x=2 * field.bits)[0])
        assert (after[:, 0] == pairs[:, 0]).all()
        assert (after[:, 1] == pairs[:, 1] + field.galois()(factor) * pairs[:, 0]).all()


@pytest.mark.parametrize("order", ORDERS)
def test_matrices_are_loaded_and_any_values_bound_their_cost(order):
    shape, bits = (4, 3, 35 if order == 16 else 2), ge.Field.parse(order).bits
    matrices, x = random_elements(order, shape), random_elements(order, (30, 3), 1)
    sizes = {"x": 3 * bits, "y": 3 * shape[2] * bits}
    b, general = Builder(), Builder()
    blocks.load_matrices(b, order, list(matrices), X, Y)
    blocks.load_matrices(general, order, blocks.AnyValues(shape), X, Y)
    kept, loaded = run(b, [blocks.to_bits(order, x)], **sizes)
    expected = matrices[0] + (x[:, :, None, None] * matrices[1:]).sum(axis=1)
    assert (blocks.from_bits(order, loaded) == expected.reshape(30, -1)).all()
    assert (blocks.from_bits(order, kept) == x).all()
    blocks.from_bits(order, run(general, [blocks.to_bits(order, x)], **sizes)[1])
    real, bound = ge.count(b.circuit(**sizes)), ge.count(general.circuit(**sizes))
    assert real.qubits == bound.qubits and real.toffoli <= bound.toffoli
    assert real.cnot < bound.cnot and real.nots <= bound.nots and real.depth <= bound.depth


def test_loading_is_shallow_and_runs_side_by_side_on_given_scratch():
    b, shape = Builder(), (4, 16, 144)
    with b.lanes(blocks.combination_scratch(16, shape), 3) as lanes, b.loop("block", 0, 3) as at:
        blocks.add_combination(b, 16, blocks.AnyValues(shape), X + 16 * at, Y + 9216 * at, scratch=lanes[at])
    assert ge.count(b.circuit(x=48, y=3 * 9216)).depth <= 144 + 4 * 4 + 30


def test_a_line_of_qsharp_holds_a_row():
    b = Builder()
    blocks.load_matrices(b, 16, random_elements(16, (20, 16, 16)), X, Y)
    lines = ge.dumps(b.circuit(x=76, y=1024), "qsharp", style="compact").count("\n")
    assert lines < 2 * 20 * 16 + 350  # The estimator's operations repeat the data.


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda b: blocks.write_constant(b, 5, [1, 5], X), "integers from 0 to 4"),
        (lambda b: blocks.write_constant(b, 5, [-1], X), "integers from 0 to 4"),
        (lambda b: blocks.write_constant(b, 5, [1.5], X), "integers from 0 to 4"),
        (lambda b: blocks.write_constant(b, 5, [[1, 2], [3]], X), "rows of one length"),
        (lambda b: blocks.write_constant(b, 4, random_elements(2, 3), X), "galois array is over GF.2."),
        (lambda b: blocks.write_constant(b, 4, [random_elements(2, 3)], X), "galois array is over GF.2."),
        (lambda b: blocks.to_bits(2, [np.ones((2, 2), int), np.ones((2, 3), int)]), "rows of one length"),
        (lambda b: blocks.write_constant(b, 2, [[[1]]], X), "an element, vector or matrix"),
        (lambda b: blocks.write_constant(b, 2, [[1, 1], [1, 1]], X, strides=(1, 1)), "in one place"),
        (lambda b: blocks.write_constant(b, 2, [1, 1], X, strides=2), "a number for each axis"),
        (lambda b: blocks.write_constant(b, 2, [1], X, control=0), "control is 0"),
        (lambda b: blocks.write_constant(2, 2, [1], X), "must be a Builder"),
        (lambda b: blocks.add_constant(b, 3, [1, 1], X, control=X + 1), "overlap"),
        (lambda b: blocks.add_multiple(b, 5, [2, 3], X, Y), "one element"),
        (lambda b: blocks.add_multiple(b, 5, 2, X, X + 1), "overlap"),
        (lambda b: blocks.add_combination(b, 2, [[1, 1], [0, 1]], X, X + 1), "overlap"),
        (lambda b: blocks.add_combination(b, 2, 1, X, Y), "a sequence of"),
        (lambda b: blocks.load_matrices(b, 16, blocks.AnyValues((2, 2, 2)), X, Y), "y.*8 qubits"),
        (lambda b: blocks.pick_one(b, 4, X, Y), "Groups"),
        (lambda b: blocks.pick_one(b, blocks.Groups(0, 1), X, Y), "size is 0"),
        (lambda b: blocks.pick_one(b, blocks.Groups(3, 1), X, X + 3), "overlap"),
        (lambda b: blocks.pick_elements(b, 3, X, X + 3), "overlap"),
        (lambda b: blocks.count_nonzero(b, 2, X, 4, X + 3), "overlap"),
        (lambda b: blocks.count_nonzero(b, 2, X, 4, Y, garbage=Y + 1), "overlap"),
        (lambda b: blocks.count_nonzero(b, 2, X, 2.0, Y), "count is 2.0"),
        (lambda b: blocks.flip_if_all(b, X, 5, X), "overlap"),
        (lambda b: blocks.flip_if_all(b, X, 5, Y, garbage=X + 4), "overlap"),
        (lambda b: blocks.flip_if_less(b, X, 3, 9, Y), "from 0 to 8"),
        (lambda b: blocks.flip_if_equal(b, X, 3, 8, Y), "from 0 to 7"),
        (lambda b: blocks.from_bits(3, [0, 1, 1, 1]), r"entry \[1\]"),
        (lambda b: blocks.from_bits(3, [0, 1, 1]), "takes 2"),
        (lambda b: blocks.picked_element(3, 16), "from 0 to 15"),
    ],
)
def test_misuse_is_refused(misuse, message):
    b = Builder()
    with pytest.raises(ge.InputError, match=message):
        misuse(b)
        b.circuit(x=8, y=8)


@pytest.mark.parametrize("order", [4, 7])
def test_every_toffoli_of_a_marking_from_blocks_takes_4_t_gates(order):
    b, bits = Builder(), ge.Field.parse(order).bits
    with (
        b.ancilla(2 * bits) as x,
        b.ancilla(4 * bits) as matrix,
        b.ancilla(3) as total,
        b.ancilla(1) as light,
    ):
        with b.within():
            blocks.pick_elements(b, order, X, x, 2)
            blocks.load_matrices(b, order, random_elements(order, (3, 2, 2)), x, matrix)
            blocks.add_constant(b, order, [1, 2], matrix, strides=(2,))
            blocks.add_multiple(b, order, 3, x, matrix)
            blocks.count_nonzero(b, order, matrix, 4, total)
            blocks.flip_if_less(b, total, 3, 3, light)
        with b.apply():
            blocks.sign_if_rank_at_most(b, order, "2x2", matrix, 0, control=light)
    circuit = b.circuit(x=2 * blocks.element_choice_bits(order))
    assert ge.count(circuit, gates="clifford+t").t_count == 4 * ge.count(circuit).toffoli
