"""Circuits as objects of other toolkits. Each toolkit is imported when it is first used."""

from ge_export.formats.interop.qiskit import from_qiskit, to_qiskit
from ge_export.formats.interop.qref import to_qref
from ge_export.formats.interop.qsharp import to_qsharp
from ge_export.formats.interop.qualtran import to_qualtran

__all__ = ["from_qiskit", "to_qiskit", "to_qref", "to_qsharp", "to_qualtran"]
