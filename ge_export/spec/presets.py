"""Matrices that attacks on named cryptographic schemes eliminate."""

from dataclasses import dataclass

from ge_export.errors import not_one_of


@dataclass(frozen=True)
class Preset:
    name: str
    field: str
    shape: str
    matrix: str
    """Which matrix of the attack or scheme this is."""
    source: str
    """The GitHub repository that holds the parameters."""
    modulus: str | None = None
    """The scheme's own modulus. None for a prime field."""
    rank: int | None = None
    """The rank that a MinRank solution has at most."""
    weight: int | None = None
    """The weight of the error that decoding looks for."""


def _family(field: str, matrix: str, source: str, shapes: dict[str, str]) -> list[Preset]:
    modulus = {"2^8": "x^8+x^4+x^3+x+1", "2^4": "x^4+x+1"}.get(field)
    return [Preset(name, field, shape, matrix, source, modulus) for name, shape in shapes.items()]


_PARITY_CHECK = "whole parity-check matrix, (n-k) x n, as in information-set decoding; no syndrome column"
_SIGNING = "linear system solved in signing, without its right-hand side"
_SIMON = "vectors sampled by offline Simon, one a row, whose rank is tested"
_ISD = "paper-codes/2024-ACNS-scripts"

PRESETS: tuple[Preset, ...] = (
    *_family(
        "2",
        _PARITY_CHECK,
        _ISD,
        {
            "mceliece348864": "768x3488",
            "mceliece460896": "1248x4608",
            "mceliece6688128": "1664x6688",
            "mceliece6960119": "1547x6960",
            "mceliece8192128": "1664x8192",
            "bike-1": "12323x24646",
            "bike-3": "24659x49318",
            "bike-5": "40973x81946",
            "hqc-128": "17669x35338",
            "hqc-192": "35851x71702",
            "hqc-256": "57637x115274",
        },
    ),
    *_family(
        "3",
        _PARITY_CHECK,
        "wavesign/wave",
        {"wave-1": "4288x8576", "wave-3": "6272x12544", "wave-5": "8256x16512"},
    ),
    *_family(
        "127",
        "generator or parity-check matrix (the rate is 1/2), brought to systematic form",
        "less-sig/LESS",
        {"less-1": "126x252", "less-3": "200x400", "less-5": "274x548"},
    ),
    *_family(
        "127",
        _PARITY_CHECK,
        "CROSS-signature/CROSS-implementation",
        {"cross-rsdp-1": "51x127", "cross-rsdp-3": "76x187", "cross-rsdp-5": "101x251"},
    ),
    *_family(
        "509",
        _PARITY_CHECK,
        "CROSS-signature/CROSS-implementation",
        {"cross-rsdpg-1": "19x55", "cross-rsdpg-3": "31x79", "cross-rsdpg-5": "37x106"},
    ),
    *(
        preset
        for name, field in (("gf251", "251"), ("gf256", "2^8"))
        for preset in _family(
            field,
            f"{_PARITY_CHECK} (2023 version)",
            "sdith/sdith",
            {f"sdith-{name}-1": "116x242", f"sdith-{name}-3": "156x376", f"sdith-{name}-5": "212x494"},
        )
    ),
    *_family("2^8", _SIGNING, "pqov/pqov", {"uov-ip": "44x44", "uov-iii": "72x72", "uov-v": "96x96"}),
    *_family("2^4", _SIGNING, "pqov/pqov", {"uov-is": "64x64"}),
    *_family(
        "2^4",
        "linear system solved in signing, with its right-hand side (March 2025 version)",
        "PQCMayo/MAYO-C",
        {"mayo-1": "78x81", "mayo-2": "64x69", "mayo-3": "108x111", "mayo-5": "142x145"},
    ),
    *_family(
        "2",
        f"{_SIMON} (Chaskey, PRINCE)",
        "sam-jaques/offline-quantum-period-finding",
        {f"simon-{shape}": shape for shape in ("134x48", "134x50", "134x51")},
    ),
    *_family(
        "2",
        f"{_SIMON} (Elephant)",
        "sam-jaques/offline-quantum-period-finding",
        {f"simon-elephant-{shape}": shape for shape in ("166x47", "166x63", "182x47", "182x68", "206x76")},
    ),
)


def find_preset(name: object) -> Preset:
    for preset in PRESETS:
        if preset.name == str(name).lower():
            return preset
    raise not_one_of("preset", name, [preset.name for preset in PRESETS])
