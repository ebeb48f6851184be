"""The fixed lists of names that options take. Importing them costs nothing, which keeps --help quick."""

CONSTRUCTIONS = ("paper-serial", "paper-parallel", "lean", "borrowed", "systolic", "blocked")
FORMAT_NAMES = ("qasm3", "qasm2", "qir", "qir-bc", "qsharp", "qsharp-project")
STYLES = ("flat", "compact")
POINTERS = ("opaque", "typed")
