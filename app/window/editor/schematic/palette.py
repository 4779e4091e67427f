"""The palette: each kind that can be added, with its symbol and what it does."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import pygame

from pentagrid.automaton.states import BLUE, RED, State
from pentagrid.picture.raster import scan
from pentagrid.scenario.edit.clock import CLOCK
from pentagrid.scenario.edit.written_netlist import WrittenNetlist
from pentagrid.schematic import raster, symbols
from pentagrid.schematic.shapes import OTHER, PURPOSES, shape_of
from pentagrid.schematic.symbols import Inks
from pentagrid.text.counts import count_of
from pentagrid.window.dialogs.picker import PickerItem, matching
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import (
    ACCENT_SOFT,
    BACKDROP,
    MUTED,
    RAISED,
    TEXT,
    put,
    rgb,
    surface_of,
)

# In logical pixels.
_CARD_WIDTH = 270
_CARD_HEIGHT = 56
_SYMBOL = 48

#: What the bundled circuits do, in a line that holds under any kit. The commonest come first.
_CIRCUITS = {
    "toggle": "Lets every other locomotive through.",
    "flip-flop": "Sends locomotives left and right in turn.",
    "counter": "Counts locomotives from 0 to 15, and lets the sixteenth through.",
    "crossing": "Lets two roads cross, one locomotive at a time.",
    "memory-switch": "Sends a locomotive to the side from which one last came back.",
    "active-memory-switch": "Sends locomotives one way, until a signal changes it.",
    "passive-memory-switch": "Joins two tracks, and signals when the other one is used.",
    "one-bit": "Holds a bit, which one entry reads and another flips.",
    "register-unit": "One unit of a register, as the paper builds it.",
    "round-about": "The paper's crossing: each road leaves by the second exit.",
    "three-fork-flip-flop": "The flip-flop as the paper draws it.",
}


class Offer(NamedTuple):
    """A kind, the name of its symbol, and what it does."""

    kind: str
    symbol: str
    purpose: str
    #: The states that show its two colours, if it is a part that has them.
    states: tuple[State, State] = (BLUE, RED)


def offers(wiring: WrittenNetlist) -> Iterator[Offer]:
    """All that can be added to a level. A circuit cannot hold itself, nor one that holds it."""
    kit = wiring.scene.kit
    steps = wiring.path.split("/") if wiring.path else []
    inside = {wiring.entered("/".join(steps[:k])).kind_of(name) for k, name in enumerate(steps)}
    own = [kind for kind in wiring.kinds() if kind not in _CIRCUITS]
    for kind in (*own, *_CIRCUITS):
        if kind in inside or (kind == CLOCK and inside):
            continue
        symbol = kind if kind in symbols.SWITCHES else OTHER
        if kind in kit.kinds:
            shape = shape_of(kit.kinds[kind]).name
            ports = ", ".join(port.name for port in kit.kinds[kind].ports)
            purpose = PURPOSES.get(shape, f"A part with the ports {ports}.")
            yield Offer(kind, shape, purpose, kit.kinds[kind].colour_states)
        elif kind == CLOCK:
            yield Offer(kind, CLOCK, "Sends out locomotives at a steady pace.")
        elif kind in _CIRCUITS and kind not in wiring.library.homes:
            yield Offer(kind, symbol, _CIRCUITS[kind])
        else:
            circuit = wiring.library.circuit(kind, wiring.top["format"])
            ports = ", ".join(circuit.ports) or "none"
            size = count_of(circuit.size, "part")
            yield Offer(kind, symbol, f"A circuit of {size}. Its ports: {ports}.")


class PaletteDialog(Dialog):
    """A card for each kind. Typing narrows them down, and Enter takes the one that is marked."""

    title = "Add a part"
    width = 900

    def __init__(self, offered: list[Offer], inks: Inks, add: Callable[[str], None]) -> None:
        self._offered = offered
        self._inks = inks
        self._add = add
        self._text = ""
        #: The kinds that match what is typed, and the index of the one that Enter takes.
        self.shown = offered
        self._marked = 0
        self._columns = 1

    def build(self, form: Form) -> None:
        px = form.theme.px
        self._call = form.gui.call
        form.entry(self._text, self._typed, placeholder="Type a few letters")
        self._columns = max(1, form.width // px(_CARD_WIDTH))
        for first in range(0, len(self._offered), self._columns):
            strip = form.take(px(_CARD_HEIGHT), 4)
            width = (strip.width + px(4)) // self._columns
            for k in range(first, min(first + self._columns, len(self._offered))):
                rect = pygame.Rect(strip.x + (k - first) * width, strip.y, width - px(4), strip.h)
                paint = partial(self._paint, k)
                name = self._offered[k].kind
                form.draw(rect, paint, partial(self._state, k), partial(self._on, k), name)

    def on_key(self, chord: str) -> bool:
        moves = {"down": self._columns, "up": -self._columns, "tab": 1, "shift+tab": -1}
        if chord in moves:
            self._marked = max(0, min(self._marked + moves[chord], len(self.shown) - 1))
        elif chord == "enter":
            self._take(self._marked)
        return chord in moves or chord == "enter"

    def _typed(self, text: str) -> None:
        self._text = text
        self._marked = 0
        items = [PickerItem(one.kind, one.symbol, about=one.purpose) for one in self._offered]
        self.shown = [self._offered[items.index(item)] for item in matching(items, text)]

    def _state(self, card: int) -> tuple[Offer | None, bool]:
        return self.shown[card] if card < len(self.shown) else None, card == self._marked

    def _paint(self, card: int, surface: pygame.Surface) -> None:
        offer, is_marked = self._state(card)
        if not offer:
            return
        theme = self.theme
        px = theme.px
        theme.box(surface, surface.get_rect(), ACCENT_SOFT if is_marked else RAISED)
        side = px(_SYMBOL)
        pixels = np.full((side, side), scan.packed(rgb(BACKDROP)))
        marks = symbols.sample(offer.symbol, 0j, self._inks, offer.states)
        raster.paint(pixels, marks, side / 2 * (1 + 1j), 1.45 * theme.scale)
        left = put(surface, surface_of(pixels), midleft=(px(4), surface.height // 2)).right + px(8)
        width = surface.width - left - px(6)
        surface.blit(theme.text(offer.kind, TEXT, "bold", width), (left, px(2)))
        surface.blit(theme.paragraph(offer.purpose, MUTED, "small", width, 2), (left, px(19)))

    def _on(self, card: int, event: pygame.Event, pixel: tuple[int, int]) -> bool:
        if event.type == pygame.MOUSEMOTION and card < len(self.shown):
            self._marked = card
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            self._call(partial(self._take, card))
        return event.type == pygame.MOUSEBUTTONDOWN

    def _take(self, card: int) -> None:
        if card < len(self.shown):
            self.close_and(partial(self._add, self.shown[card].kind))
