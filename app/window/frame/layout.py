"""Where everything goes, for a window of any size.

+-----------------------------------+
| menus           title             |
+------------------+---------+------+
|       disc       |  upper  | tabs |
|                  |  lower  |      |
| (caption)        | caption |      |
+------------------+---------+------+
| transport                         |
| status                            |
+-----------------------------------+
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Self, TypeAlias

from pygame import Rect

from pentagrid.window.ui.panes import Slot
from pentagrid.window.ui.theme import Theme

_SMALLEST = (420, 170)  # a smaller window shows a corner of this
_CAPTION_HEIGHTS = {"none": 0, "strip": 84, "tall": 112}

#: What a caption needs: no room, or a strip under the disc of either height.
CaptionRoom: TypeAlias = Literal["none", "strip", "tall"]


@dataclass(frozen=True)
class WindowLayout:
    """Rectangles in pixels of the screen."""

    whole: Rect
    menus: Rect
    disc: Rect
    #: Under the disc or beside it; of no height if the scene is not one to be guided.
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
        slots: Mapping[Slot, int],
        wide: int = 0,
        caption: CaptionRoom = "none",
        beside: bool = False,
        bare: bool = False,
    ) -> Self:
        """With panels of these widths. The lower has most room if `wide` is 1, and all if 2.

        The caption goes `beside` the disc if there is room. A `bare` window has no bars.
        """
        px = theme.px
        bar = (lambda _: 0) if bare else theme.px
        width, height = max(size[0], px(_SMALLEST[0])), max(size[1], px(_SMALLEST[1]))
        menus = Rect(0, 0, width, bar(44))
        status = Rect(0, height - bar(26), width, bar(26))
        transport = Rect(0, status.top - bar(52), width, bar(52))
        tabs = Rect(width - bar(68), menus.bottom, bar(68), transport.top - menus.bottom)
        room = tabs.left
        tall = tabs.height
        beside = beside and caption != "none" and not wide and tall > px(400) and room > px(760)
        # In a low window, two panels stand side by side: the round disc has no use for the width.
        abreast = len(slots) == 2 and not wide and tall < px(560) and room > px(900)
        abreast = abreast and slots["upper"] < 560  # unless one needs the width of both
        column = min(px(max(slots.values())), max(px(240), room * 9 // 20)) if slots else 0
        if "lower" in slots or beside:
            column = max(column, min(room - tall, room * 3 // 5), px(560) * abreast)
            column = room * 3 // 4 if wide else max(column, room * (8 if beside else 9) // 20)
            column = room if wide == 2 else column
        disc = Rect(0, tabs.top, room - column, tall)
        side = Rect(disc.topright, (column, tall))
        strip = px(_CAPTION_HEIGHTS[caption])
        if beside:
            side.height = min(tall - strip - px(88), tall * 29 // 50) if slots else 0
            words = Rect(side.bottomleft, (column, tall - side.height))
        else:
            strip = max(strip, tall // 4 * bare) if strip and tall > px(320) else 0
            disc.height -= strip
            words = Rect(disc.bottomleft, (disc.width, strip))
            if abreast or bare or wide:  # the caption runs on under the panels
                words.width, side.height = room, disc.height
        rects = {slot: side.copy() for slot in slots}
        if abreast:
            rects["upper"].width = column // 2
            rects["lower"] = Rect(rects["upper"].topright, (column - column // 2, side.height))
        elif len(rects) == 2:
            rects["upper"].height = split = side.height * (3 if wide else 5) // 10
            rects["lower"] = Rect(side.left, side.top + split, column, side.height - split)
        return cls(Rect(0, 0, width, height), menus, disc, words, rects, tabs, transport, status)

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
        down = [self.tabs, *self.slots.values(), *([self.caption] if self.caption.left else [])]
        return [Rect(r.left, r.top, r.width, thickness) for r in across] + [
            Rect(r.left, r.top, thickness, r.height) for r in down
        ]
