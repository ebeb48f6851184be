"""Forms that we know and do not read. Each is refused by name."""

import re

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms import Stage

STAGE = Stage.FOREIGN

_SAVE = "Save the matrix as CSV, JSON, .npy or Matrix Market."

_FIRST_BYTES = {
    rb"PK\x03\x04.*(?:xl/|\[Content_Types\])": "an Excel workbook or another Office file",
    rb"PK\x03\x04.*opendocument": "an OpenDocument file",
    rb"PK\x03\x04|PK\x05\x06": "a ZIP archive",
    rb"\xd0\xcf\x11\xe0": "an Excel workbook or another Office file",
    rb"MATLAB \d\.\d MAT-file": "a MATLAB .mat file",
    rb"\x89HDF": "an HDF5 file",
    rb"PAR1\x15": "a Parquet file",
    rb"ARROW1\0": "an Arrow or Feather file",
    rb"\x80[\x02-\x05]": "a Python pickle, which we never load",
    rb"x[\x9c\xda]": "a Sage .sobj file, or other data packed by zlib",
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
}
_LINES = {
    r"Galois Field *:.*\n\s*Number of variables": (
        "a Fukuoka MQ challenge, which is a system of polynomials and no matrix",
        "Give the matrix that you want to eliminate, such as its Macaulay matrix.",
    ),
    r"OPENQASM \d": ("an OpenQASM circuit", "Give the matrix that the circuit is to act on."),
    r"p (?:cnf|xnf|edge) \d+ \d": ("a DIMACS file", _SAVE),
    r"\d+ \d+ M *\n\d+ \d+ -?\d": ("a sparse matrix in the SMS format of LinBox", _SAVE),
    r"[RCPIrcpi][SUHZRsuhzr][AEae] +\d+ +\d+ +\d+.*\n *\(\d+I": ("a Harwell-Boeing file", _SAVE),
    r"matrix field=\d+ rows=": ("a MeatAxe file", _SAVE),
    r"\AP[14]\n(?:#.*\n)*\d+ \d+\n": ("a PBM picture", _SAVE),
    r"# type: (?:sparse|(?:float )?diagonal|permutation|(?:double_)?range)": (
        "a sparse or special matrix saved by Octave",
        "Save full(double(A)).",
    ),
    r"# type: (?:u?int\d+|bool) matrix": (
        "an integer or logical matrix saved by Octave, which lists the entries column by column",
        "Save double(A), or use csvwrite.",
    ),
    r"\[ \[ .*(?:\bz\d*\+\d*z\d|\b0z\b|\bz0\b)": (
        "GAP's short view of elements of a large field, which does not name the field",
        "Use Print(A) or Display(A).",
    ),
    r"<.*sparse (?:matrix|array) of|\(\d+, ?\d+\)[ \t]+-?\d": (
        "the printed list of a sparse matrix's entries",
        "Use scipy's save_npz or mmwrite, or print the full matrix.",
    ),
    r"(?![#%]).*\bSparseArray\[": ("a SparseArray of Mathematica", "Print Normal[A]."),
    r"(?![#%]).*\bSparseMatrix\(|Sparse matrix with \d+ rows": (
        "a sparse matrix of Magma",
        "Print Matrix(A).",
    ),
    r"\d+ x \d+ (?:dense|sparse) matrix over .*\s*\Z": ("Sage's summary of a matrix", "Print A.str()."),
    r"<an? (?:immutable )?\d+x\d+ matrix over GF.*\s*\Z": ("GAP's summary of a matrix", "Use Display(A)."),
    r"(?![#%]).*\bmatrix\(c\(|\[,1\]": ("a matrix in R's notation", "Save it with write.csv."),
    r"(?![#%]).*\bMod\((?:Mod\(|[a-z])": ("a matrix of PARI's polynomial residues", "Print liftall(A)."),
}
_SAMPLE = 4096


def read(content: Content, expected: Expected) -> None:
    for magic, name in _FIRST_BYTES.items():
        if re.match(magic, content.data[:_SAMPLE], re.DOTALL):
            raise expected.error(f"this is {name}. {_SAVE}")
    if "\0" in content.text:
        raise expected.error(f"this is neither text nor a NumPy file. {_SAVE}")
    start = "\n".join(line.strip() for line in content.text[:_SAMPLE].split("\n"))
    for pattern, (name, advice) in _LINES.items():
        if re.search(f"^(?:{pattern})", start, re.MULTILINE):
            raise expected.error(f"this is {name}. {advice}")
