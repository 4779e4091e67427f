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
so the disc never moves unless the user drags the side's edge. It has a slot each for an upper and
a lower panel. Its foot holds the caption, or a panel that stands in for the caption.
"""

from dataclasses import dataclass
from typing import Self

from pygame import Rect

from pentagrid.window.ui.panes import Slot
from pentagrid.window.ui.theme import Theme

# In logical pixels. A window smaller than the smallest shows a corner of it.
_SMALLEST_WINDOW = (420, 170)
_MENUS_HEIGHT = 44
_TRANSPORT_HEIGHT = 52
_STATUS_HEIGHT = 26
_RAIL_WIDTH = 68
NARROWEST_SIDE = 280
_NARROWEST_DISC = 72
_HIGH_SIDE = 600
_LOWEST_PANEL = 215
_LOWEST_FOOT = 158
_LOWEST_LONG_FOOT = 200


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

    @property
    def has_foot(self) -> bool:
        """Whether there is a caption, or a panel in its place."""
        return self.has_caption or "foot" in self.slots

    def holds_two_panels(self, height: float) -> bool:
        """Whether, at this logical height, both an upper and a lower panel fit over the foot."""
        return self.enlarged or height - self.lowest_foot >= 2 * _LOWEST_PANEL

    @property
    def lowest_foot(self) -> int:
        """The logical height that the foot needs."""
        if not self.has_foot:
            return 0
        return _LOWEST_LONG_FOOT if self.long_foot else _LOWEST_FOOT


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

    @classmethod
    def of(cls, size: tuple[int, int], theme: Theme, side: Side, full_screen: bool = False) -> Self:
        """The layout of a window of this `size`. In full screen it has no bars and no rail."""

        def bar(thickness: int) -> int:
            return 0 if full_screen else theme.px(thickness)

        width = max(size[0], theme.px(_SMALLEST_WINDOW[0]))
        height = max(size[1], theme.px(_SMALLEST_WINDOW[1]))
        whole = Rect(0, 0, width, height)
        menus, rest = _split_rows(whole, bar(_MENUS_HEIGHT))
        rest, status = _split_rows(rest, rest.height - bar(_STATUS_HEIGHT))
        rest, transport = _split_rows(rest, rest.height - bar(_TRANSPORT_HEIGHT))
        room, rail = _split_columns(rest, rest.width - bar(_RAIL_WIDTH))
        stage, column = _split_columns(room, room.width - _side_width(room, theme, side.share))
        if side.enlarged:
            disc = Rect(stage.topleft, (0, stage.height))
            slots, foot = _enlarged(stage, column, theme, side)
        else:
            disc = stage
            slots, foot = _stacked(column, theme, side, side.slots)
        if "foot" in side.slots:
            slots["foot"] = foot
        caption = foot if side.has_caption else Rect()
        return cls(whole, menus, stage, disc, column, slots, caption, rail, transport, status)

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


def _stacked(
    column: Rect, theme: Theme, side: Side, slots: frozenset[Slot]
) -> tuple[dict[Slot, Rect], Rect]:
    """The places of the panels in these slots, and of the foot under them."""
    panels = slots - {"foot"}
    if not panels:
        return {}, column
    if not side.has_foot:
        foot_height = 0
    elif len(panels) == 2:
        foot_height = max(theme.px(side.lowest_foot), column.height // 5)
    elif side.long_foot:
        foot_height = _long_foot_height(column)
    else:  # a high window has room for the legend too
        is_high = column.height > theme.px(_HIGH_SIDE)
        foot_height = round(column.height * (0.38 if is_high else 0.33))
    above, foot = _split_rows(column, column.height - foot_height)
    if len(panels) == 1:
        return dict.fromkeys(panels, above), foot
    upper, lower = _split_rows(above, above.height // 2)
    return {"upper": upper, "lower": lower}, foot


def _enlarged(stage: Rect, column: Rect, theme: Theme, side: Side) -> tuple[dict[Slot, Rect], Rect]:
    """The lower panel takes the disc's place, and the side too unless another panel is there."""
    others = side.slots - {"lower"}
    if not others:
        return _stacked(stage.union(column), theme, side, side.slots)
    slots, foot = _stacked(column, theme, side, others)
    slots["lower"] = stage
    return slots, foot


def _split_rows(rect: Rect, height: int) -> tuple[Rect, Rect]:
    """The top part of a rectangle, so many pixels high, and the rest."""
    top = Rect(rect.topleft, (rect.width, height))
    return top, Rect(top.bottomleft, (rect.width, rect.height - height))


def _split_columns(rect: Rect, width: int) -> tuple[Rect, Rect]:
    """The left part of a rectangle, so many pixels wide, and the rest."""
    left = Rect(rect.topleft, (width, rect.height))
    return left, Rect(left.topright, (rect.width - width, rect.height))
