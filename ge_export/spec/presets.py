"""Matrices that attacks on named cryptographic schemes eliminate."""

import re
from dataclasses import dataclass
from typing import Any, SupportsIndex, overload

from ge_export.errors import InputError, not_one_of, shown
from ge_export.spec.field import Field
from ge_export.support.checks import whole_number

_SHAPE = re.compile(r"([1-9][0-9]{0,9})x([1-9][0-9]{0,9})")
_COMMIT = re.compile(r"[0-9a-f]{7,40}")


@dataclass(frozen=True)
class Preset:
    """The field and shape of a scheme's matrix, and where they come from. `PRESETS` lists ours.

    >>> ge.PRESETS["mceliece348864"].shape, ge.PRESETS["hqc-1"].name
    ('768x3488', 'hqc-128')
    """

    name: str
    """What `--preset` takes."""
    field: str
    """The field's order, as `--field` takes it."""
    shape: str
    """Rows by columns, like 3x4."""
    matrix: str
    """Which matrix of the attack or scheme this is."""
    source: str
    """The GitHub repository that holds the parameters."""
    modulus: str | None = None
    """The scheme's own modulus. None for a prime field."""
    rank: int | None = None
    """The largest rank that a solution of the scheme's MinRank problem may have."""
    weight: int | None = None
    """The weight of the error that decoding looks for."""
    quasi_cyclic: bool = False
    """Whether each rotation of the syndrome gives the error, rotated."""
    commit: str | None = None
    """The commit of `source` at which the parameters were read."""
    matrices: int | None = None
    """The number K of matrices after M_0 in the scheme's MinRank problem."""
    version: str | None = None
    """The version of the scheme, or the round of NIST's process, that has these parameters."""
    category: int | None = None
    """The NIST security category that the scheme claims for them."""

    def __post_init__(self) -> None:
        for name in ("name", "field", "shape", "matrix", "source"):
            value = getattr(self, name)
            self._require(name, isinstance(value, str) and bool(value.strip()), "text that is not empty")
        for name in ("modulus", "version"):
            self._require(name, isinstance(getattr(self, name), str | None), "text or None")
        self._require("quasi_cyclic", isinstance(self.quasi_cyclic, bool), "True or False")
        is_hash = isinstance(self.commit, str) and bool(_COMMIT.fullmatch(self.commit))
        self._require("commit", self.commit is None or is_hash, "a git hash or None")
        self._require("shape", bool(_SHAPE.fullmatch(self.shape)), "rows by columns, like 3x4")
        Field.parse(self.field, self.modulus)
        rows, columns = map(int, self.shape.split("x"))
        ranges = {
            "rank": (0, min(rows, columns)),
            "weight": (1, columns),
            "matrices": (1, rows * columns),
            "category": (1, 5),
        }
        for name, (least, most) in ranges.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, whole_number(f"a preset's {name}", value, least, most))

    def _require(self, name: str, holds: bool, allowed: str) -> None:
        if not holds:
            raise InputError(f"a preset's {name} is {shown(getattr(self, name))}, but must be {allowed}.")


# Each repository, with the commit at which we read the parameters.
_ISD = "paper-codes/2024-ACNS-scripts", "e23ccb8fe413559480dbba34db428228004dfd64"
_WAVE = "wavesign/wave", "1d9913225a384cb367d044259aec4ace073fdf95"
_LESS = "less-sig/LESS", "6383430b9123e69d2ef6a6224f930972e3225610"
_CROSS = "CROSS-signature/CROSS-implementation", "bfe09f0d42bac343522b6bd41abb9692df3e0c49"
_SDITH = "sdith/sdith", "fff41ae5b12ba3c6b90d8f97b2ede57aa277a92f"
_UOV = "pqov/pqov", "49dc53c09717763759911c47c7e4c8000fda1cc5"
_MAYO = "PQCMayo/MAYO-C", "4b7cd94c96b9522864efe40c6ad1fa269584a807"
_SIMON = "sam-jaques/offline-quantum-period-finding", "22583d94a75bd0b1baab87d099d12a4a00ee065c"
_MIRITH = "Crypto-TII/mirith_nist_submission", "53b182a7e88e306ca3a95f480ba183d9af1d32eb"
# These two are other people's copies of the submitted packages.
_MIRATH = "rahmec/bench-sign", "daade8cc147d084997dc2d7840e2e599ca938173"
_MIRA = "billbuchanan/pqc_signatures", "cec0e540e58703af6e13ad2bb763ef628c3cced9"

_GF16: dict[str, Any] = {"field": "2^4", "modulus": "x^4+x+1"}
_GF256: dict[str, Any] = {"field": "2^8", "modulus": "x^8+x^4+x^3+x+1"}

_PARITY_CHECK = "whole parity-check matrix, (n-k) x n, as in information-set decoding; no syndrome column"
_SIGNING = "linear system solved in signing, without its right-hand side"
_SAMPLED = "vectors sampled by offline Simon, one a row, whose rank is tested"
_MINRANK = "MinRank combination of the public matrices, whose rank is tested"
_LEVELS = 1, 3, 5


def _family(
    matrix: str, source: tuple[str, str], version: str, shapes: dict[str, str], **members: Any
) -> list[Preset]:
    """A member that is a tuple has a value for each of `shapes`, in their order. The others are shared."""
    members |= {"matrix": matrix, "source": source[0], "commit": source[1], "version": version}
    columns = (each if isinstance(each, tuple) else [each] * len(shapes) for each in members.values())
    return [
        Preset(name, shape=shape, **dict(zip(members, values, strict=True)))
        for (name, shape), *values in zip(shapes.items(), *columns, strict=True)
    ]


class Presets(tuple[Preset, ...]):
    """A tuple of presets that also takes a name as an index."""

    @overload
    def __getitem__(self, key: SupportsIndex | str) -> Preset: ...
    @overload
    def __getitem__(self, key: slice) -> tuple[Preset, ...]: ...
    def __getitem__(self, key: SupportsIndex | str | slice) -> Preset | tuple[Preset, ...]:
        return find_preset(key) if isinstance(key, str) else super().__getitem__(key)

    def __contains__(self, key: object) -> bool:
        return key.lower() in _BY_NAME if isinstance(key, str) else super().__contains__(key)


_PRESETS = (
    *_family(
        _PARITY_CHECK,
        _ISD,
        "round 4",
        {
            "mceliece348864": "768x3488",
            "mceliece460896": "1248x4608",
            "mceliece6688128": "1664x6688",
            "mceliece6960119": "1547x6960",
            "mceliece8192128": "1664x8192",
        },
        category=(1, 3, 5, 5, 5),
        weight=(64, 96, 128, 119, 128),
        field="2",
    ),
    *_family(
        _PARITY_CHECK,
        _ISD,
        "round 4",
        {"bike-1": "12323x24646", "bike-3": "24659x49318", "bike-5": "40973x81946"},
        category=_LEVELS,
        weight=(134, 199, 264),  # Of the error in a message, and not of the key.
        field="2",
        quasi_cyclic=True,
    ),
    *_family(
        _PARITY_CHECK,
        _ISD,
        "round 4",
        {"hqc-128": "17669x35338", "hqc-192": "35851x71702", "hqc-256": "57637x115274"},
        category=_LEVELS,
        weight=(132, 200, 262),
        field="2",
        quasi_cyclic=True,
    ),
    *_family(
        _PARITY_CHECK,
        _WAVE,
        "round 1",
        {"wave-1": "4288x8576", "wave-3": "6272x12544", "wave-5": "8256x16512"},
        category=_LEVELS,
        field="3",
    ),
    *_family(
        "generator or parity-check matrix (the rate is 1/2), brought to systematic form",
        _LESS,
        "round 2",
        {"less-1": "126x252", "less-3": "200x400", "less-5": "274x548"},
        category=_LEVELS,
        field="127",
    ),
    *_family(
        _PARITY_CHECK,
        _CROSS,
        "round 2",
        {"cross-rsdp-1": "51x127", "cross-rsdp-3": "76x187", "cross-rsdp-5": "101x251"},
        category=_LEVELS,
        field="127",
    ),
    *_family(
        _PARITY_CHECK,
        _CROSS,
        "round 2",
        {"cross-rsdpg-1": "19x55", "cross-rsdpg-3": "31x79", "cross-rsdpg-5": "37x106"},
        category=_LEVELS,
        field="509",
    ),
    *_family(
        f"{_PARITY_CHECK} (2023 version)",
        _SDITH,
        "round 1",
        {"sdith-gf251-1": "116x242", "sdith-gf251-3": "156x376", "sdith-gf251-5": "212x494"},
        category=_LEVELS,
        field="251",
    ),
    *_family(
        f"{_PARITY_CHECK} (2023 version)",
        _SDITH,
        "round 1",
        {"sdith-gf256-1": "116x242", "sdith-gf256-3": "156x376", "sdith-gf256-5": "212x494"},
        category=_LEVELS,
        **_GF256,
    ),
    *_family(
        _SIGNING,
        _UOV,
        "round 2",
        {"uov-ip": "44x44", "uov-iii": "72x72", "uov-v": "96x96"},
        category=_LEVELS,
        **_GF256,
    ),
    *_family(_SIGNING, _UOV, "round 2", {"uov-is": "64x64"}, category=1, **_GF16),
    *_family(
        "linear system solved in signing, with its right-hand side (March 2025 version)",
        _MAYO,
        "round 2",
        {"mayo-1": "78x81", "mayo-2": "64x69", "mayo-3": "108x111", "mayo-5": "142x145"},
        category=(1, 1, 3, 5),
        **_GF16,
    ),
    *_family(
        f"{_SAMPLED} (Chaskey, PRINCE)",
        _SIMON,
        "Bonnetain and Jaques",
        {f"simon-{shape}": shape for shape in ("134x48", "134x50", "134x51")},
        field="2",
    ),
    *_family(
        f"{_SAMPLED} (Elephant)",
        _SIMON,
        "Bonnetain and Jaques",
        {f"simon-elephant-{shape}": shape for shape in ("166x47", "166x63", "182x47", "182x68", "206x76")},
        field="2",
    ),
    *_family(
        f"{_MINRANK} (version 2.0.1)",
        _MIRATH,
        "2.0.1",
        {"mirath-1a": "16x16", "mirath-3a": "19x19", "mirath-5a": "22x22"},
        category=_LEVELS,
        matrices=(143, 195, 255),
        rank=(4, 5, 6),
        **_GF16,
    ),
    *_family(
        f"{_MINRANK} (version 2.0.1)",
        _MIRATH,
        "2.0.1",
        {"mirath-1b": "42x42", "mirath-3b": "50x50", "mirath-5b": "56x56"},
        category=_LEVELS,
        matrices=(1443, 2024, 2499),
        rank=(4, 5, 6),
        field="2",
    ),
    *_family(
        f"{_MINRANK} (first-round submission)",
        _MIRITH,
        "round 1",
        {
            "mirith-1a": "15x15",
            "mirith-1b": "16x16",
            "mirith-3a": "19x19",
            "mirith-3b": "19x19",
            "mirith-5a": "21x21",
            "mirith-5b": "22x22",
        },
        category=(1, 1, 3, 3, 5, 5),
        matrices=(78, 142, 109, 167, 189, 254),
        rank=(6, 4, 8, 6, 7, 6),
        **_GF16,
    ),
    *_family(
        f"{_MINRANK} (first-round submission)",
        _MIRA,
        "round 1",
        {"mira-128": "16x16", "mira-192": "19x19", "mira-256": "23x22"},
        category=_LEVELS,
        matrices=(120, 168, 271),
        rank=(5, 6, 6),
        **_GF16,
    ),
)


PRESETS = Presets(_PRESETS)
"""Every preset, in a tuple that also takes a name: `PRESETS["mirath-1a"]`."""

# HQC's sets were renamed in 2025, and kept their parameters.
_LATER_NAMES = {"hqc-1": "hqc-128", "hqc-3": "hqc-192", "hqc-5": "hqc-256"}
_BY_NAME = {preset.name: preset for preset in PRESETS}
_BY_NAME |= {later: _BY_NAME[name] for later, name in _LATER_NAMES.items()}

NIST_THRESHOLDS = {1: {2016: 170, 2022: 157}, 3: {2016: 233, 2022: 221}, 5: {2016: 298, 2022: 285}}
"""By category and by the year of NIST's call: log2 of gates x MAXDEPTH for a key search on AES."""


def find_preset(name: object) -> Preset:
    """The preset of this name, in any case."""
    if str(name).lower() not in _BY_NAME:
        raise not_one_of("preset", name, _BY_NAME)
    return _BY_NAME[str(name).lower()]
