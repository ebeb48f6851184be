"""Perriello, Barenghi and Pelosi's figures, from their measures/prange.py and leebrickell_quantum.py."""

PRANGE = "Perriello et al., Prange"
LEE_BRICKELL = "Perriello et al., Lee-Brickell"
NOTE = (
    "The figures of Perriello, Barenghi and Pelosi are from running their scripts "
    "(paper-codes/2024-ACNS-scripts at e23ccb8). Their Lee-Brickell has p = 1, and we put it under a depth "
    "limit by their rule for Prange."
)

_LIMITS = (None, 40, 64, 96)
_LOG2_GATES = {
    "mceliece348864": ((101.11, 153.45, 129.45, 101.11), (98.03, 146.80, 122.80, 98.03)),
    "mceliece460896": ((124.21, 198.96, 174.96, 142.96), (120.70, 191.63, 167.63, 135.63)),
    "mceliece6688128": ((164.18, 278.49, 254.49, 222.49), (160.34, 270.51, 246.51, 214.51)),
    "mceliece6960119": ((164.42, 279.06, 255.06, 223.06), (160.61, 271.11, 247.11, 215.11)),
    "mceliece8192128": ((183.08, 316.29, 292.29, 260.29), (179.17, 308.11, 284.11, 252.11)),
    "bike-1": ((103.58, 152.92, 128.92, 103.58), (101.54, 147.36, 123.36, 101.54)),
    "bike-3": ((138.60, 221.98, 197.98, 165.98), (136.28, 215.84, 191.84, 159.84)),
    "bike-5": ((172.95, 289.94, 265.94, 233.94), (170.42, 283.40, 259.40, 227.40)),
    "hqc-128": ((103.79, 152.83, 128.83, 103.79), (101.76, 147.29, 123.29, 101.76)),
    "hqc-192": ((140.36, 224.96, 200.96, 168.96), (138.04, 218.82, 194.82, 162.82)),
    "hqc-256": ((173.09, 289.73, 265.73, 233.73), (170.57, 283.19, 259.19, 227.19)),
}


def published_gates(preset: str) -> dict[str, dict[int | None, float]]:
    """log2 gates by source and by log2 of MAXDEPTH. It is empty for a preset that they do not cost."""
    figures = zip((PRANGE, LEE_BRICKELL), _LOG2_GATES.get(preset, ()), strict=False)
    return {source: dict(zip(_LIMITS, gates, strict=True)) for source, gates in figures}
