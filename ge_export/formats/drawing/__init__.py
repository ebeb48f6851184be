"""Pictures of small circuits, made by Qiskit's drawers."""

FORMATS = ("text", "svg", "png")
LEVELS = ("stage", "gate")
MAX_WIRES = 80
MAX_OPERATIONS = {"text": 3000, "svg": 300, "png": 300}
"""Boxes or gates in one drawing."""
MAX_LISTED_GATES = 10**9
"""Inside the boxes of a drawing of stages. They are listed to find the wires that each box touches."""
MAX_LOOSE_GATES = 20_000
"""Outside any stage, in a drawing of stages."""
