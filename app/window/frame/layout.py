"""Where everything goes, for a window of any size.

+-----------------------------------+
| menus           title             |
+------------------+---------+------+
|       disc       |  upper  | tabs |
|                  |  lower  |      |
+------------------+---------+------+
| transport                         |
| status                            |
+-----------------------------------+
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

from pygame import Rect

from pentagrid.window.ui.panes import Slot
from pentagrid.window.ui.theme import Theme

_SMALLEST = (420, 170)  # a smaller window shows a corner of this


@dataclass(frozen=True)
class WindowLayout:
    """Rectangles in pixels of the screen."""

    whole: Rect
    menus: Rect
    disc: Rect
    #: Under the disc; of no height if the scene is not one to be guided.
    caption: Rect
    slots: dict[Slot, Rect]
    tabs: Rect
    transport: Rect
    status: Rect

    @classmethod
    def of(
        cls,
        size: tuple[int, int],
        theme: Theme,
        slots: Collection[Slot],
        wide: int,
        captioned: bool = False,
    ) -> Self:
        """With panels in these slots. The lower has most room if `wide` is 1, and all if 2."""
        px = theme.px
        width, height = max(size[0], px(_SMALLEST[0])), max(size[1], px(_SMALLEST[1]))
        menus = Rect(0, 0, width, px(44))
        status = Rect(0, height - px(26), width, px(26))
        transport = Rect(0, status.top - px(52), width, px(52))
        tabs = Rect(width - px(68), menus.bottom, px(68), transport.top - menus.bottom)
        column = 0
        if slots:
            column = min(px(320), max(px(240), tabs.left * 5 // 12))
        if "lower" in slots:
            # The disc is round: whatever it leaves of the width is free.
            column = max(column, min(tabs.left - tabs.height, tabs.left * 3 // 5))
            column = tabs.left * 3 // 4 if wide else max(column, tabs.left * 9 // 20)
            column = tabs.left if wide == 2 else column
        disc = Rect(0, tabs.top, tabs.left - column, tabs.height)
        side = Rect(disc.right, tabs.top, column, tabs.height)
        disc.height -= px(76) if captioned and disc.height > px(320) else 0
        caption = Rect(0, disc.bottom, disc.width, side.height - disc.height)
        rects = dict.fromkeys(slots, side)
        if len(rects) == 2:
            split = side.height * (3 if wide else 5) // 10
            rects["upper"] = Rect(side.topleft, (column, split))
            rects["lower"] = Rect(side.left, side.top + split, column, side.height - split)
        return cls(Rect(0, 0, width, height), menus, disc, caption, rects, tabs, transport, status)

    def rules(self, thickness: int) -> list[Rect]:
        """The lines between the regions."""
        across = [
            self.transport,
            self.status,
            *self.slots.values(),
            self.disc,
            self.caption,
            self.tabs,
        ]
        down = [self.tabs, *self.slots.values()]
        return [Rect(r.left, r.top, r.width, thickness) for r in across] + [
            Rect(r.left, r.top, thickness, r.height) for r in down
        ]
