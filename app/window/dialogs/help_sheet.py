"""The help sheet, made from the table of actions, and the glossary."""

from collections.abc import Iterator
from itertools import groupby, takewhile
from math import ceil

import pygame

from pentagrid.window.ui.actions import Action, Actions
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import HEADINGS, shown
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import ACCENT, RAISED, TEXT, Theme, put

#: A label and its keys. A line with no keys is a heading.
_Line = tuple[str, tuple[str, ...]]

_GROUPS = ("Time", "Camera", "View", "File", "Edit", "Help")  # what a newcomer needs comes first
_STAND_INS = ("=", "ctrl+=", "ctrl+6")  # for plus and minus, on some keyboards
_ROW = 22
_LOWEST_ROW = 19  # to which rows shrink before the sheet scrolls
_COLUMN = 262
_GUTTER = 28
_MOUSE: list[_Line] = [
    ("MOUSE", ()),
    ("Move the plane", ("Drag",)),
    ("Select and centre a cell", ("Click",)),
    ("Zoom", ("Wheel",)),
    ("Open a file", ("Drop",)),
]
GLOSSARY = {
    "Pentagrid": "The hyperbolic plane, tiled by equal pentagons with four round each corner.",
    "Cell": "One tile, with a colour. n(s) is cell n of sector s, and 0(0) is the centre.",
    "Sector": "One of the five wedges round the centre. Its cells form a tree.",
    "Neighbours": "The ten cells round a cell: 1 to 5 across its sides, 6 to 10 at its corners.",
    "Rule": "A cell's next colour, given its own and its neighbours'. With no rule, it stays.",
    "Step": "One tick of time, in which all cells follow their rules at once.",
    "Milestone": "A blue cell beside a track. Milestones fix which way it runs.",
    "Track": "A one-way path of white cells between milestones.",
    "Locomotive": "A cell, red in the paper, that runs along a track. A double one is two cells.",
    "Part": "A pattern of cells that acts on locomotives. Its ports are its ways in and out.",
    "Fixed switch": "The part that joins two tracks into one.",
    "Fork": "The part that copies a locomotive onto two tracks.",
    "Doubler": "The part that makes a simple locomotive double.",
    "Selector": "The part that sends simple locomotives one way, and double ones the other.",
    "Controller": "A gate: blue lets a locomotive pass, its other colour not. A signal flips it.",
    "Sensor": "A part that a signal arms. Passed then, it turns back and sends a report.",
    "Signal": "A locomotive that is sent to change the colour of a controller or a sensor.",
    "Circuit": "Parts joined by tracks. Its schematic draws them flat, without their cells.",
    "Crossing": "A circuit in which two roads share a track, one with its locomotives doubled.",
    "Flip-flop": "A circuit that sends locomotives left and right in turn.",
    "Memory switch": "A circuit that sends a locomotive to the side that the last came back by.",
    "Register": "A number n, held as an endless row of units of which the first n hold 1.",
    "Weakly universal": "Able to run any program, from an endless but repeating start.",
    "Kit": "A table of rules with its track and parts. The colours above are the paper's kit's.",
    "Probe": "A named cell that is watched for locomotives.",
    "Stop": "A step at which a scenario's guided run halts to say something.",
}


def lines_of(actions: list[Action]) -> list[_Line]:
    """A line for each action that has a key. A family, such as `pan-*`, shares one."""
    lines: list[_Line] = []
    for _, group in groupby((action for action in actions if action.keys), _family):
        family = list(group)
        first = family[0]
        if len(family) == 1:
            keys = tuple(shown(key) for key in first.keys[:2] if key not in _STAND_INS)
            lines.append((first.label, keys))
        else:
            lines.append((_shared_words(family), (_range_of_keys(family),)))
    return lines


def _family(action: Action) -> str:
    """What the name of an action shares with those that differ only in a direction or a digit."""
    stem, _, ending = action.name.rpartition("-")
    is_member = not action.in_menu and (ending in HEADINGS or ending.isdigit())
    return stem if is_member else action.name


def _shared_words(family: list[Action]) -> str:
    """The words with which all of their labels begin."""
    columns = zip(*(action.label.split() for action in family), strict=False)
    return " ".join(words[0] for words in takewhile(lambda words: len(set(words)) == 1, columns))


def _range_of_keys(family: list[Action]) -> str:
    """Their keys as one, such as `Shift+Arrows` or `1–9`."""
    modifiers, plus, key = family[0].key.rpartition("+")
    keys = "Arrows" if key.lower() in HEADINGS else f"{key}–{family[-1].key[-1]}"
    return modifiers + plus + keys


def _in_columns(lines: list[_Line], count: int) -> Iterator[list[_Line]]:
    """The lines, flowing through `count` columns. A heading is never the last line of one."""
    for remaining in range(count, 0, -1):
        length = ceil(len(lines) / remaining)
        if not lines[length - 1][1]:
            length -= 1
        yield lines[:length]
        lines = lines[length:]


class HelpSheet(Dialog):
    """Every key, in as many columns as fit."""

    title = "Keys and mouse"
    width = 4 * (_COLUMN + _GUTTER) + 20

    def __init__(self, actions: Actions) -> None:
        self._actions = actions

    def on_key(self, chord: str) -> bool:
        if chord in self._actions["keys"].keys:
            self.close()
        return False

    def build(self, form: Form) -> None:
        theme = form.theme
        px = form.theme.px
        present = self._actions.present()
        lines = list(_MOUSE)
        for group in _GROUPS:
            lines.append((group.upper(), ()))
            lines += lines_of([action for action in present if action.group == group])
        count = max(1, (form.width + px(_GUTTER)) // px(_COLUMN + _GUTTER))
        columns = list(_in_columns(lines, count))
        pitch = (form.width + px(_GUTTER)) // count
        rows = max(map(len, columns))
        height = min(max(form.room // rows, px(_LOWEST_ROW)), px(_ROW))

        def paint(surface: pygame.Surface) -> None:
            for k, column in enumerate(columns):
                for row, line in enumerate(column):
                    rect = pygame.Rect(k * pitch, row * height, pitch - px(_GUTTER), height)
                    _draw_line(theme, surface, rect, *line)

        form.draw(form.take(height * rows), paint)


def _draw_line(
    theme: Theme, surface: pygame.Surface, rect: pygame.Rect, label: str, keys: tuple[str, ...]
) -> None:
    px = theme.px
    right = rect.right
    if not keys:
        put(surface, theme.text(label, ACCENT, "heading"), midleft=rect.midleft)
        return
    for key in reversed(keys):
        image = theme.text(key, style="small")
        cap = pygame.Rect(0, 0, max(px(22), image.width + px(12)), px(20))
        cap.midright = right, rect.centery
        theme.box(surface, cap, RAISED, 4)
        put(surface, image, center=cap.center)
        right = cap.left - px(4)
    put(surface, theme.text(label.rstrip("…"), width=right - rect.left), midleft=rect.midleft)


class Glossary(Dialog):
    """Each word with its meaning, from the simplest on."""

    title = "Glossary"
    width = 620

    def build(self, form: Form) -> None:
        for word, meaning in GLOSSARY.items():
            form.text(word, TEXT, "bold")
            form.gap(-6)
            form.text(meaning)
