"""Numbers of bytes as people write them."""

import re

from ge_export.errors import InputError, shown

_UNITS = ("B", "kB", "MB", "GB", "TB", "PB", "EB")
_SIZE = re.compile(r"(\d{1,20}(?:\.\d{1,9})?(?:e\d{1,2})?)\s*([kmgtpe]?)b?", re.ASCII)


def format_size(size: int) -> str:
    power = min((len(str(size)) - 1) // 3, len(_UNITS) - 1)
    return f"{size / 1000**power:,.{1 if power else 0}f} {_UNITS[power]}"


def parse_size(given: int | str) -> int:
    match = _SIZE.fullmatch(str(given).strip().lower())
    size = int(float(match[1]) * 1000 ** " kmgtpe".index(match[2] or " ")) if match else 0
    if size < 1:
        raise InputError(
            f"size {shown(given)} is not a positive number of bytes. Write it like 500MB or 100GB."
        )
    return size
