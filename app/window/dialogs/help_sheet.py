"""The help sheet, made from the table of actions, and the glossary."""

from bisect import insort
from itertools import groupby, takewhile

import pygame

from pentagrid.window.ui.actions import GROUPS, Action, Actions
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import shown
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import MUTED, RAISED, TEXT, Theme, put

_Line = tuple[str, tuple[str, ...]]

_ROW = 23
_COLUMN = 262
_GUTTER = 28
_MOUSE: list[_Line] = [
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
    "Locomotive": "A red cell that runs along a track. A double one is two cells long.",
    "Part": "A pattern of cells that acts on locomotives. Its ports are its ways in and out.",
    "Fixed switch": "The part that joins two tracks into one.",
    "Fork": "The part that copies a locomotive onto two tracks.",
    "Doubler": "The part that makes a simple locomotive double.",
    "Selector": "The part that sends simple locomotives one way, and double ones the other.",
    "Controller": "A gate: blue lets a locomotive pass, red destroys it. A signal flips it.",
    "Sensor": "A part that a signal turns red. Passed then, it turns blue and sends a report.",
    "Signal": "A locomotive that is sent to change the colour of a controller or a sensor.",
    "Circuit": "Parts joined by tracks. Its schematic draws them flat, without their cells.",
    "Crossing": "A circuit in which two roads share a track, one with its locomotives doubled.",
    "Flip-flop": "A circuit that sends locomotives left and right in turn.",
    "Memory switch": "A circuit that sends a locomotive to the side that the last came back by.",
    "Register": "A number n, held as an endless row of units of which the first n hold 1.",
    "Weakly universal": "Able to run any program, from an endless but repeating start.",
    "Probe": "A named cell that is watched for locomotives.",
    "Stop": "A step at which a scenario's guided run halts to say something.",
}


def lines_of(actions: list[Action]) -> list[_Line]:
    """A line for each action that has a key; a family, such as `pan-*`, shares one."""
    lines: list[_Line] = []
    keyed = [action for action in actions if action.keys]
    for _, group in groupby(keyed, lambda a: a.name if a.in_menu else a.name.rsplit("-", 1)[0]):
        family = list(group)
        first, *others = family
        if not others:
            keys = tuple(shown(key) for key in first.keys[:2] if key[-1] != "=")
            lines.append((first.label, keys))
            continue
        words = zip(*(action.label.split() for action in family), strict=False)
        label = " ".join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, words))
        held, plus, last = first.key.rpartition("+")
        span = (
            "Arrows" if last in ("Left", "Right", "Up", "Down") else f"{last}–{others[-1].key[-1]}"
        )
        lines.append((label, (held + plus + span,)))
    return lines


def _balanced(blocks: dict[str, list[_Line]], count: int) -> list[list[_Line]]:
    """Titled blocks in columns of nearly equal length, and otherwise in their order."""
    order = list(blocks)
    shares: list[list[str]] = [[] for _ in range(count)]
    for title in sorted(filter(blocks.get, order), key=lambda title: -len(blocks[title])):
        share = min(shares, key=lambda share: sum(len(blocks[other]) + 2 for other in share))
        insort(share, title, key=order.index)
    return [
        [line for title in share for line in (("", ()), (title.upper(), ()), *blocks[title])][1:]
        for share in sorted(filter(None, shares), key=lambda share: order.index(share[0]))
    ]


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
        blocks = {"Mouse": _MOUSE} | {
            group: lines_of([action for action in present if action.group == group])
            for group in sorted(GROUPS, key=lambda group: group in ("File", "Edit", "Help"))
        }
        count = max(1, (form.width + px(_GUTTER)) // px(_COLUMN + _GUTTER))
        columns = _balanced(blocks, count)
        pitch = (form.width + px(_GUTTER)) // count

        def paint(surface: pygame.Surface) -> None:
            for k, column in enumerate(columns):
                for row, line in enumerate(column):
                    rect = pygame.Rect(k * pitch, row * px(_ROW), pitch - px(_GUTTER), px(_ROW))
                    _draw_line(theme, surface, rect, *line)

        form.draw(form.take(px(_ROW) * max(map(len, columns))), paint)


def _draw_line(
    theme: Theme, surface: pygame.Surface, rect: pygame.Rect, label: str, keys: tuple[str, ...]
) -> None:
    px = theme.px
    right = rect.right
    if not keys:
        put(surface, theme.text(label, MUTED, "heading"), midleft=rect.midleft)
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
