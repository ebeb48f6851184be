import os
from pathlib import Path

import pytest

from ge_export.errors import InputError
from ge_export.support.paths import expand_patterns, refuse_overwriting


@pytest.fixture(autouse=True)
def some_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.qasm", "a.qasm", "[a].qasm", "c.ll"):
        Path(name).write_text(name)


def test_patterns_are_expanded_and_names_are_kept(tmp_path):
    given = ["?.qasm", "[a].qasm", "absent.qs", str(tmp_path / "*.ll")]
    assert expand_patterns(given) == ["a.qasm", "b.qasm", "[a].qasm", "absent.qs", str(tmp_path / "c.ll")]
    with pytest.raises(InputError, match=r"no file matches \*\.qs"):
        expand_patterns(["*.qs"])


@pytest.mark.parametrize("output", ["a.qasm", "./a.qasm", "absent/../a.qasm", "hard", "soft"])
def test_an_input_is_known_under_any_name(output):
    Path("hard").hardlink_to("a.qasm")
    Path("soft").symlink_to("a.qasm")
    refuse_overwriting([output, None, "-", "new", os.devnull], ["b.qasm", [[1]], "1 0\0" * 9999, os.devnull])
    with pytest.raises(InputError, match=r"would overwrite the input a\.qasm"):
        refuse_overwriting(["new", output], ["b.qasm", Path("a.qasm")])


def test_two_outputs_need_two_names():
    with pytest.raises(InputError, match="two outputs"):
        refuse_overwriting(["new", "./new"], [])
