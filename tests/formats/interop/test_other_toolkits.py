"""The manual's route to PennyLane."""

import re
from pathlib import Path

import pytest

import ge_export as ge

PAGE = (Path(__file__).parents[3] / "docs/guide/interop.md").read_text("utf-8")


@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
def test_the_documented_route_solves_a_system(gates):
    (code,) = (code for code in re.findall(r"^```py\n(.*?)^```", PAGE, re.M | re.S) if "pennylane" in code)
    spec = ge.Spec(2, "2x3", reduce=True, gates=gates)
    names = {"text": ge.dumps(spec, style="flat")}
    exec(code, names)
    (bits,) = names["counts"]
    assert list(map(int, bits[:6])) == ge.run(ge.build(spec), [[0, 1, 1, 1, 1, 0]])[0, :6].tolist()
