"""Limits that keep a file from exhausting time or memory. See docs/reference/reading-files.md."""

LINE_BYTES = 64_000_000
RECORD_BYTES = 32_000_000
INTEGER = 2**61
REGISTER_QUBITS = 2**48
REGISTERS = 10_000
MEASUREMENTS = 2**23

NESTING = 30
CALL_DEPTH = 80  # The largest blocked circuit needs 55.
EXPRESSION_DEPTH = 60
EXPRESSION_SIZE = 20_000
STATEMENT_CHARACTERS = 20_000

# Lines with one plain gate count towards none of the following.
STATEMENTS = 2_000_000
STRUCTURED_CHARACTERS = 128_000_000
EXPANSION_STEPS = 300_000
"""Steps to inline functions and specialise subroutines, beyond one for each character of the source."""
OPENQASM3_CHARACTERS = 200_000
"""Statements that differ only in their numbers count once."""
LLVM_CHARACTERS = 400_000_000

RECOGNISED_QUBITS = 18
"""A gate that is defined with other angles than multiples of pi/4 is run on a state vector."""
RECOGNITION_WORK = 2**31
"""Gates times amplitudes, for all such definitions of a file."""

BITCODE_BYTES = 128_000_000
LLVM_SECONDS = 30
LLVM_SECONDS_PER_MEGABYTE = 5
LLVM_MEMORY_BYTES = 1_000_000_000
LLVM_MEMORY_PER_BYTE = 100

KEPT_SOURCE_BYTES = 32_000_000
"""qdk would need tens of gigabytes to run a longer Q# file, so its text is not kept."""
