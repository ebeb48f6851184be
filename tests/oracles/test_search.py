import math

import numpy as np
import pytest

import ge_export as ge
from ge_export.ir import Builder, Qubit
from ge_export.oracles import Search
from ge_export.oracles.search.accounting import best_runs
from ge_export.oracles.search.parts import tightened

FACTOR = 0.58278


def marking_of(value, size):
    """The sign -1 on one value, through a flag."""
    b, x = Builder(), Qubit("x")
    with b.ancilla(1) as flag:
        with b.within():
            for bit in range(size):
                if not value >> bit & 1:
                    b.x(x + bit)
            b.mcx([x + bit for bit in range(size)], flag)
        with b.apply():
            b.z(flag)
    return b.circuit(x=size)


def chance_of(value, size, circuit):
    state = {bits: abs(amplitude) ** 2 for bits, amplitude in ge.amplitudes(circuit).items()}
    assert sum(chance for bits, chance in state.items() if any(bits[size:])) < 1e-12
    return sum(chance for bits, chance in state.items() if sum(bits[i] << i for i in range(size)) == value)


@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
@pytest.mark.parametrize(("size", "iterations"), [(1, 1), (2, 1), (3, 0), (3, 2), (5, 3)])
def test_iterations_amplify_as_grover_says(size, iterations, gates):
    search = Search(marking_of(1, size), -size, gates=gates)
    expected = math.sin((2 * iterations + 1) * math.asin(2 ** (-size / 2))) ** 2
    assert chance_of(1, size, search.circuit(iterations)) == pytest.approx(expected)
    assert gates == "toffoli" or ge.count(search.circuit(iterations)).toffoli == 0


def test_an_own_preparation_is_what_is_reflected_about():
    b, y = Builder(), Qubit("y")
    b.h(y)
    b.h(y + 1)
    b.ccx(y, y + 1, y + 2)
    b.x(y + 3)
    search = Search(marking_of(0b1111, 4), -2, preparation=b.circuit(y=4))
    assert chance_of(0b1111, 4, search.circuit(1)) == pytest.approx(1)
    assert search.sample(1) == [1, 1, 1, 1]


def test_a_marking_may_get_its_sign_by_kickback():
    b, x = Builder(), Qubit("x")
    b.h(x + 1)
    b.cx(x, x + 1)
    b.h(x + 1)
    assert chance_of(3, 2, Search(b.circuit(x=2), -2).circuit(1)) == pytest.approx(1)


def test_a_marking_may_come_from_a_file(tmp_path):
    (file,) = ge.export(marking_of(2, 2), tmp_path / "marking.qasm", style="flat")
    search = Search(ge.read_file(file.path).circuit, -2)
    assert chance_of(2, 2, search.circuit(1)) == pytest.approx(1)


@pytest.mark.parametrize("options", [{}, {"gates": "clifford+t", "uncompute": "measure"}])
@pytest.mark.parametrize("names", [(), ("flips", "flips", "and")])
def test_the_parts_add_up(names, options):
    search = Search(marking_of(0b10101, 5), -5, part_names=names, **options)
    assert len(search.parts) == (3 if names else 2) and all(name in str(search) for name in search.parts)
    for name in ("gates", "toffoli", "measurements"):
        assert sum(getattr(part, name) for part in search.parts.values()) == getattr(search.costs, name)
    assert sum(part.depth for part in search.parts.values()) >= search.costs.depth


@pytest.mark.parametrize(("own", "expected"), [(100, 30), (25, 25)])
def test_the_parts_only_ever_lower_a_bound(own, expected):
    def costs(**depth):
        return ge.Costs(1, 0, 0, 0, 0, {}, 0, **depth)

    parts = costs(depth=10), costs(depth_upper_bound=20)
    assert tightened(costs(depth_upper_bound=own), parts).depth_upper_bound == expected


@pytest.mark.parametrize("bits", [144, 300, 5000])
def test_equal_shares_cost_what_perriello_et_al_charge(bits):
    search = Search(marking_of(0, 4), -bits)
    gates, depth = math.log2(search.costs.gates), math.log2(search.costs.depth)
    free, limited = search.attack(), search.attack("2^64")
    assert free.log2_gates == pytest.approx(math.log2(FACTOR) + bits / 2 + gates)
    assert (free.log2_runs, free.success_probability) == pytest.approx((0, math.sin(2 * FACTOR) ** 2))
    assert limited.log2_gates == pytest.approx(2 * math.log2(FACTOR) + bits + gates + depth - 64)
    assert limited.log2_depth == pytest.approx(64)
    assert limited.success_probability == pytest.approx(1 - math.exp(-4 * FACTOR**2))
    assert search.attack(2.0**64) == limited and "74%" in str(limited)
    assert search.attack("2^50.67").log2_depth == pytest.approx(50.67)


@pytest.mark.parametrize(("share", "chance"), [(1, 1), (0.75, 0.75), (0.5, 0.5), (0.4, 0.4 * 1.4**2)])
def test_a_large_share_takes_one_iteration(share, chance):
    assert best_runs(math.log2(share)) == pytest.approx((0, 0, chance))


@pytest.mark.parametrize("most", [3, 20, 100, 10**6])
def test_differing_shares_against_a_plain_sum_over_all_runs(most):
    population = np.array([0] * 50 + [2**-16] * 8 + [2**-14] * 6 + [2**-10])
    draws = [-16] * 8 + [-14] * 6 * 4 + [-10] * 64  # Each run as often as its share says.

    def runs(length):
        return (FACTOR / length) ** 2 / np.minimum(population, (FACTOR / length) ** 2).mean()

    found = best_runs(math.log2(population.mean()), draws, math.log2(most))
    weighted = best_runs(math.log2(population.mean()), [-10, -16, -14], math.log2(most), np.log2([64, 8, 24]))
    assert weighted == pytest.approx(found)
    length, count = 2**found.log2_iterations, 2**found.log2_runs
    assert (
        length == pytest.approx(round(length))
        and round(length) <= most
        and count == pytest.approx(runs(length))
    )
    assert length * count <= min(each * runs(each) for each in range(1, min(most, 500) + 1)) * (1 + 1e-12)
    one = (np.sin((2 * length + 1) * np.arcsin(np.sqrt(population))) ** 2).mean()
    assert found.success_probability == pytest.approx(1 - (1 - one) ** count)


def flag_only():
    b = Builder()
    b.cx(Qubit("x"), Qubit("ok"))
    return b.circuit(x=1, ok=1)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda m: Search("marking", -3), "must be a Circuit"),
        (lambda m: Search(flag_only(), -1), "no phase gate"),
        (lambda m: Search(m, 0.125), "log2 of a probability"),
        (lambda m: Search(m, -math.inf), "log2 of a probability"),
        (lambda m: Search(m, math.nan), "log2 of a probability"),
        (lambda m: Search(m, -3, log2_shares=[0.5]), "log2_shares"),
        (lambda m: Search(m, -3, log2_shares=[-1], log2_weights=[-1, -1]), "2 weights for 1 shares"),
        (lambda m: Search(m, -3, preparation=flag_only()), "first register of 3"),
        (lambda m: Search(m, -3, part_names=["one"]), "each of the 4 steps"),
        (lambda m: Search(m, -3, gates="t"), "gates"),
        (lambda m: Search(m, -3).circuit(-1), "iterations is -1"),
        (lambda m: Search(m, -3).attack(0), "from 1 to 2\\^999"),
        (lambda m: Search(m, -3).attack(3), "one iteration has depth"),
        (lambda m: Search(m, -3).sample(2**40), "too large to simulate"),
        (lambda m: Search(m, -3, gates="clifford+t").sample(1), "memory doubles"),
    ],
)
def test_misuse_is_refused(misuse, message):
    with pytest.raises(ge.InputError, match=message):
        misuse(marking_of(0, 3))
