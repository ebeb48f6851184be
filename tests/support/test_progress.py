import io
import threading

import pytest

from ge_export.support.progress import progress


class Terminal(io.StringIO):
    def __init__(self, awaited):
        super().__init__()
        self.awaited, self.shown = awaited, threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if self.awaited in text:
            self.shown.set()
        return super().write(text)


@pytest.mark.parametrize(
    ("length", "awaited"), [((), "Working: 00:0"), ((None, "gate"), "3.00gate"), ((8, "gate"), "3/8")]
)
def test_a_step_that_falls_silent_is_still_shown(monkeypatch, length, awaited):
    monkeypatch.setattr("sys.stderr", terminal := Terminal(awaited))
    monkeypatch.setattr("ge_export.support.progress.DELAY_SECONDS", 0)
    with progress("Working", *length) as advance:
        advance(3)
        assert terminal.shown.wait(60)


def test_a_quick_step_shows_nothing(monkeypatch):
    monkeypatch.setattr("sys.stderr", terminal := Terminal(""))
    monkeypatch.setattr("ge_export.support.progress.DELAY_SECONDS", 600)
    with progress("Working", 8, "gate") as advance:
        advance(8)
    assert terminal.getvalue() == ""
