"""Pictures of small circuits, made by Qiskit's drawers."""

FORMATS = ("text", "svg", "png")
LEVELS = ("stage", "gate")
MAX_WIRES = 80
MAX_OPERATIONS = {"text": 3000, "svg": 300, "png": 300}
"""Boxes or gates in one drawing."""
