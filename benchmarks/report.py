"""A measured figure, and its line in the report.

>>> print(Figure("a frame", 5.25, "ms", at_most=16).line(12))
  a frame            5.25 ms       at most 16       met
"""

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # Windows has no such module
    from resource import struct_rusage


def peak_megabytes(usage: "struct_rusage") -> float:
    """The peak resident size, which macOS gives in bytes and Linux in kilobytes."""
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


@dataclass(frozen=True)
class Figure:
    """What was measured, with its target if it has one."""

    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self) -> bool:
        """Whether it is within its targets."""
        low = self.at_least is None or self.value >= self.at_least
        return low and (self.at_most is None or self.value <= self.at_most)

    def line(self, width: int = 66) -> str:
        """Name, value, target and verdict, in columns."""
        limits = {"at least": self.at_least, "at most": self.at_most}
        target = ", ".join(f"{word} {n:,g}" for word, n in limits.items() if n is not None)
        verdict = ("met" if self.met else "MISSED") if target else ""
        value = f"{self.value:,.0f}" if abs(self.value) >= 100 else f"{self.value:.3g}"
        return f"  {self.name:<{width}} {value:>10} {self.unit:<8} {target:<16} {verdict}".rstrip()
