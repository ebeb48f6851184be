"""Times in the unit that suits them."""

_DAY = 86_400 * 10**9
TIME_UNITS = {
    "years": _DAY * 1461 // 4,
    "days": _DAY,
    "h": 3600 * 10**9,
    "min": 60 * 10**9,
    "s": 10**9,
    "ms": 10**6,
    "us": 10**3,
    "ns": 1,
}


def time_unit(nanoseconds: int) -> str:
    return next(unit for unit, size in TIME_UNITS.items() if nanoseconds >= size)


def duration(nanoseconds: int) -> str:
    unit = time_unit(nanoseconds)
    amount = nanoseconds / TIME_UNITS[unit]
    return f"{amount:,.2f} {unit}" if amount < 1e9 else f"{amount:.2e} {unit}"
