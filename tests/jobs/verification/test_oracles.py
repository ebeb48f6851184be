"""Exported oracles against their classical references."""

import functools
import itertools
import random
import re

import galois
import numpy as np
import pytest

import ge_export as ge
from ge_export.jobs.verification import oracles
from ge_export.oracles import minrank_oracle, prange_oracle, rank_oracle

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")

FILES = [
    {"format": "qasm3", "style": "compact"},
    {"format": "qir"},
    {"format": "qsharp"},
    {"format": "qasm2"},
    {"format": "qir-bc", "style": "compact"},
    {"format": "qasm3", "style": "flat"},
    {"format": "qsharp", "style": "flat"},
]
GATE_SETS = [
    {},
    {"gates": "clifford+t"},
    {"uncompute": "measure"},
    {"gates": "clifford+t", "uncompute": "measure"},
]


@functools.cache
def decoding(length, weight, seed=0, **options):
    """An oracle whose run has a good choice, and the error."""
    generator = np.random.default_rng(length)
    checks, error = generator.integers(0, 2, (length // 2, length)), np.zeros(length, int)
    error[generator.choice(length, weight, replace=False)] = 1
    instance = np.column_stack([checks, checks @ error % 2])
    return prange_oracle(input=instance, weight=weight, seed=seed, **options), error.tolist()


@functools.cache
def minrank(order, size, count, rank, seed=0):
    field = galois.GF(order)
    matrices, x = field.Random((count + 1, size, size), seed=1), field.Random(count, seed=2)
    low = (field.Random((size, rank, 1), seed=3) * field.Random((rank, size), seed=4)).sum(axis=1)
    matrices[0] = low - (x[:, None, None] * matrices[1:]).sum(axis=0)
    return minrank_oracle(field=order, input=np.array(matrices), at_most=rank, seed=seed), x.tolist()


def marked(verdict):
    assert verdict, str(verdict)
    return int(re.search(r"of which ([\d,]+) are marked", verdict.summary)[1].replace(",", ""))


CIRCUITS = {
    "rank": lambda: rank_oracle(2, "3x6", at_most=1).circuit,
    "prange": lambda: decoding(12, 2)[0].circuit,
    "lee-brickell": lambda: decoding(16, 2, lee_brickell=True)[0].marking,
    "minrank": lambda: minrank(3, 3, 2, 1, seed=1)[0].circuit,
    "search": lambda: minrank(2, 3, 3, 1, seed=1)[0].search.circuit(2),
}


@pytest.mark.parametrize(("number", "name"), list(enumerate(CIRCUITS)))
def test_oracles_pass_in_several_formats_and_gate_sets(number, name, tmp_path):
    circuit = CIRCUITS[name]()
    for at in (number, number + len(CIRCUITS)):
        (file,) = ge.export(circuit, tmp_path, **FILES[at % len(FILES)], **GATE_SETS[at % len(GATE_SETS)])
        verdict = ge.verify(file.path)
        assert "every rank from 0 to 3" in verdict.summary if name == "rank" else marked(verdict) > 0
        assert ("reflection" in verdict.summary) == (name in ("prange", "minrank", "search"))


def without_count(text):
    """Then only the reference can tell that a gate is missing."""
    return re.sub(r'"gates": \d+', '"gates": 0', text)


@pytest.mark.parametrize("name", ["rank", "prange"])
def test_deleting_one_gate_fails(name, tmp_path):
    lines, path = ge.dumps(CIRCUITS[name](), style="flat").splitlines(keepends=True), tmp_path / "a.qasm"
    gates = [at for at, line in enumerate(lines) if re.match(r"(c*x|c?z|h|c?swap) ", line)]
    signs = [at for at in gates if re.match(r"c?z |.*ok\[0\]", lines[at])]
    verdicts = []
    for at in [*signs, gates[-1], *random.Random(0).sample(gates, 8)]:
        path.write_text("".join(lines[:at] + lines[at + 1 :]))
        verdicts.append(ge.verify(path, samples=64))
    assert signs and not any(verdicts)
    assert all(verdict.counterexample for verdict in verdicts[: len(signs)])
    assert sum(bool(verdict.counterexample) for verdict in verdicts) > len(verdicts) / 2


def test_a_gate_that_never_acts_is_missed_by_its_count(tmp_path):
    oracle, path = prange_oracle(length=20, dimension=10, weight=2), tmp_path / "a.qasm"
    text = ge.dumps(oracle.circuit, style="flat")
    path.write_text(text)
    assert "without an instance" in ge.verify(path).summary
    path.write_text(re.sub(r"\ncz .*", "", text, count=1))
    assert "but its record says" in ge.verify(path).summary


@pytest.mark.parametrize("case", ["prange", "minrank"])
def test_good_choices_are_planted_from_a_solution_or_a_search(case, tmp_path, monkeypatch):
    oracle, solution = decoding(60, 5) if case == "prange" else minrank(3, 6, 8, 3, seed=5)
    text, path = ge.dumps(oracle.marking, style="compact"), tmp_path / "a.qasm"
    path.write_text(text)
    with monkeypatch.context() as patch:
        patch.setattr(oracles, "_SEARCHED_ENTRIES", 0)
        assert marked(ge.verify(path, input=[solution], samples=1)) > 0
        assert "NOT checked: give a solution" in ge.verify(path, samples=1).summary
        path.write_text(without_count(re.sub(r"\n *c?z .*", "", text)))
        assert "should differ by 4 pi/4" in ge.verify(path, input=[solution], samples=1).summary
    assert case == "minrank" or not ge.verify(path, samples=1)


@pytest.mark.parametrize(
    ("added", "message"),
    [
        ("z choice[0];\n", "outside its markings"),
        ("".join(f"h choice[{at}];\n" for at in range(99)), "layers of Hadamards"),
    ],
)
def test_an_iteration_is_one_marking_and_one_reflection(added, message, tmp_path):
    circuit = CIRCUITS["prange"]()
    added = "".join(added.splitlines(keepends=True)[: circuit.registers[0].size])
    (tmp_path / "a.qasm").write_text(ge.dumps(circuit).replace("// end", added + "// end"))
    assert message in ge.verify(tmp_path / "a.qasm").summary


def test_a_reflection_that_overlooks_one_qubit_fails(tmp_path):
    text = without_count(ge.dumps(decoding(40, 3)[0].circuit, style="flat"))
    marking, first_layer, reflection = re.split(r"(\nh choice\[0\];)", text, maxsplit=1)
    reflection = re.sub(r"ccx choice\[\d+\], ", "cx ", reflection)
    (tmp_path / "a.qasm").write_text(marking + first_layer + reflection)
    assert ge.verify(tmp_path / "a.qasm", samples=1).summary.startswith("in the reflection, its phase")


def test_the_minrank_reference_marks_only_guesses_that_fit_a_solution():
    oracle, _ = minrank(3, 3, 2, 1, seed=1)
    reference, field = oracles.claim_of(oracle.marking.origin).reference, galois.GF(3)
    matrices, expected = field(reference._matrices), set()
    for y in itertools.product(range(3), repeat=len(matrices) - 1):
        low = matrices[0] + (field(y)[:, None, None] * matrices[1:]).sum(axis=0)
        if np.linalg.matrix_rank(low) <= 1:
            expected |= {guess for guess in range(3) if not (low[:, 0] + field(guess) * low[:, -1]).any()}
    choices = np.arange(16)[:, None] >> np.arange(4) & 1
    assert (
        {value % 3 for value in np.flatnonzero(reference.marked(choices.astype(np.uint8)))}
        == expected
        != set()
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"weight"', '"height"'),
        ('"prange"', '"grover"'),
        ('"iteration"', '"whole"'),
        ('"columns": ["', '"columns": ["z'),
        ('"row_groups": [[', '"row_groups": [[1000000000000, 1000000000000], ['),
    ],
)
def test_a_damaged_record_is_refused(old, new, tmp_path):
    text = ge.dumps(CIRCUITS["prange"](), style="compact")
    assert old in text
    (tmp_path / "a.qasm").write_text(text.replace(old, new))
    with pytest.raises(ge.InputError, match=r"damaged|unknown"):
        ge.verify(tmp_path / "a.qasm")


def test_simulate_runs_a_rank_oracle_and_refuses_a_search(tmp_path):
    (file,) = ge.export(rank_oracle(3, "2x2").circuit, tmp_path / "a.ll", style="compact")
    assert [ge.simulate(file.path, rows).ok for rows in ([[1, 2], [2, 1]], [[1, 2], [0, 1]])] == [True, False]
    with pytest.raises(ge.InputError, match="takes no options"):
        ge.verify(file.path, field=3, shape="2x2")
    with pytest.raises(ge.InputError, match="holds an oracle"):
        ge.simulate(ge.export(CIRCUITS["prange"](), tmp_path / "b.qasm")[0].path, [[1]])


def test_large_iterations_are_compared_in_parts(tmp_path):
    oracle, error = decoding(60, 5)
    (file,) = ge.export(oracle.circuit, tmp_path / "a.ll", style="compact", uncompute="measure")
    assert (
        "reflections are equal"
        in ge.verify(file.path, against=oracle.circuit, input="".join(map(str, error))).summary
    )
    assert not ge.verify(file.path, against=decoding(60, 5, seed=1)[0].circuit, input=[error])
    with pytest.raises(ge.InputError, match="60"):
        ge.verify(file.path, input=[[1, 0]])
