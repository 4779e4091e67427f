"""The room that a picture has, in the units of the device that will show it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Canvas:
    """A rectangle with the disc in its middle. All lengths are in pixels, or all in points."""

    width: float
    height: float
    #: The disc's radius at zoom 1.
    radius: float
    #: Cells narrower than this are left to the rim.
    smallest: float = 2.0
    #: Text smaller than this is left out.
    legible: float = 9.0
    #: The thinnest line. Marks are a few times as wide.
    hairline: float = 1.0
