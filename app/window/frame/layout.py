"""Where everything goes, for a window of any size.

    +----------------------------------+
    | menus          title             |
    +---------------+-----------+------+
    |               |   upper   |      |
    |     disc      |   lower   | rail |
    |               |   foot    |      |
    +---------------+-----------+------+
    | transport                        |
    | status                           |
    +----------------------------------+

The column between the disc and the rail is the *side*. Its width does not depend on what it holds,
so the disc never moves unless the user drags the side's edge. Its foot holds the caption, or a
panel that stands in for it, and is as high under two panels as under one. Whether there is room
for two depends on the window's height alone.
"""

from dataclasses import dataclass
from typing import Self

from pygame import Rect

from pentagrid.window.ui.panes import Slot
from pentagrid.window.ui.theme import Theme, cut

# In logical pixels. A window smaller than the smallest shows a corner of it.
_SMALLEST_WINDOW = (420, 170)
_MENUS_HEIGHT = 44
_TRANSPORT_HEIGHT = 52
_STATUS_HEIGHT = 26
_RAIL_WIDTH = 68
NARROWEST_SIDE = 280
_NARROWEST_DISC = 72
_HIGH_SIDE = 660
_TALLEST_SHORT_FOOT = 224


@dataclass(frozen=True)
class Side:
    """What the side holds, and how wide the user wants it."""

    #: The slots of the open panels.
    slots: frozenset[Slot] = frozenset()
    has_caption: bool = False
    #: Whether the foot is for reading at length: a stop's text or an exercise's task.
    long_foot: bool = False
    #: Whether the lower panel has taken the disc's place.
    enlarged: bool = False
    #: Its part of the width that it shares with the disc; None until the user has dragged it.
    share: float | None = None


@dataclass(frozen=True)
class WindowLayout:
    """Rectangles in pixels of the screen. What is not on show has no width or no height."""

    whole: Rect
    menus: Rect
    #: The disc's place, even while an enlarged panel has taken it.
    stage: Rect
    disc: Rect
    side: Rect
    slots: dict[Slot, Rect]
    caption: Rect
    rail: Rect
    transport: Rect
    status: Rect
    #: Whether the side has room for both an upper and a lower panel.
    is_high: bool

    @classmethod
    def of(cls, size: tuple[int, int], theme: Theme, side: Side, full_screen: bool = False) -> Self:
        """The layout of a window of this `size`. In full screen it has no bars and no rail."""

        def bar(thickness: int) -> int:
            return 0 if full_screen else theme.px(thickness)

        width = max(size[0], theme.px(_SMALLEST_WINDOW[0]))
        height = max(size[1], theme.px(_SMALLEST_WINDOW[1]))
        whole = Rect(0, 0, width, height)
        stage = whole.copy()
        menus = cut(stage, "top", bar(_MENUS_HEIGHT))
        status = cut(stage, "bottom", bar(_STATUS_HEIGHT))
        transport = cut(stage, "bottom", bar(_TRANSPORT_HEIGHT))
        rail = cut(stage, "right", bar(_RAIL_WIDTH))
        column = cut(stage, "right", _side_width(stage, theme, side.share))
        disc = stage.move_to(width=0) if side.enlarged else stage
        slots = _slots(stage, column, theme, side)
        caption = slots.pop("foot") if side.has_caption else Rect()
        is_high = column.height >= theme.px(_HIGH_SIDE)
        return cls(
            whole, menus, stage, disc, column, slots, caption, rail, transport, status, is_high
        )

    @property
    def spare_caption_height(self) -> int:
        """How much lower a stop's caption would be, were a panel to open over it."""
        return max(0, self.caption.height - _long_foot_height(self.side))

    def lines(self, thickness: int) -> list[Rect]:
        """The lines between the regions."""
        beside_disc = [*self.slots.values(), self.caption, self.rail]
        rows = [self.stage, *beside_disc, self.transport, self.status]
        across = [Rect(one.topleft, (one.width, thickness)) for one in rows if one.top]
        down = [Rect(one.topleft, (thickness, one.height)) for one in beside_disc if one.left]
        return across + down


def _side_width(room: Rect, theme: Theme, share: float | None) -> int:
    if share == 0:
        return 0
    if share is None:  # what a round disc has no use for, within reason
        wanted = min(max(room.width - room.height, room.width * 2 // 5), room.width // 2)
    else:
        wanted = round(room.width * share)
    return min(max(wanted, theme.px(NARROWEST_SIDE)), room.width - theme.px(_NARROWEST_DISC))


def _long_foot_height(column: Rect) -> int:
    return round(column.height * 0.42)


def _slots(stage: Rect, column: Rect, theme: Theme, side: Side) -> dict[Slot, Rect]:
    """The places of the panels, and of the foot. The last to be placed takes all that is left."""
    places: dict[Slot, Rect] = {}
    left = set(side.slots)
    rest = column.copy()
    if side.enlarged and left == {"lower"}:  # with no other panel, it takes the side too
        rest.union_ip(stage)
    elif side.enlarged:
        places["lower"] = stage
        left.remove("lower")
    if side.has_caption:
        left.add("foot")
    if "foot" in left and len(left) > 1:
        short = min(round(column.height * 0.33), theme.px(_TALLEST_SHORT_FOOT))
        places["foot"] = cut(rest, "bottom", _long_foot_height(column) if side.long_foot else short)
        left.remove("foot")
    if len(left) == 2:
        places["upper"] = cut(rest, "top", rest.height // 2)
        left.remove("upper")
    return places | dict.fromkeys(left, rest)
