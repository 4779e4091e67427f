"""Integers of any size as text.

`str` and `int` refuse more than 4,300 digits unless the whole process is reconfigured, which a
library should not do. `Decimal` has no such limit.
"""

from decimal import Decimal


def to_digits(number: int) -> str:
    """Every digit of `number`."""
    return str(Decimal(number))


def from_digits(digits: str) -> int:
    """The integer that a string of decimal digits spells."""
    return int(Decimal(digits))


def short_count(number: int) -> str:
    """A count for the screen: `12,345`, or `1.23e45` from a million million on."""
    if abs(number) < 10**12:
        return f"{number:,}"
    return f"{Decimal(number):.2e}".replace("e+", "e")
