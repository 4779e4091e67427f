"""The table of rules as pictures, with those that fire now. A click goes to where one fires."""

import time
from collections.abc import Hashable, Iterator
from functools import partial
from typing import NamedTuple

import pygame

from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import states_of
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.explaining import CellFacts
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.studies.firing import firing_near
from pentagrid.window.model.rule_search import RuleSearch
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.panels.rule_picture import draw_rule
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import chord_of, wheel_turns
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import ACCENT, ACCENT_SOFT, BACKDROP, MUTED, TEXT, put

_WIDTH, _HEIGHT = 94, 86
_SHOWN = {"now": "Firing now", "changing": "Changing", "all": "All"}


class _Card(NamedTuple):
    label: int | str
    #: The cell's, its neighbours' and the next; None where a variable stands.
    states: tuple[State | None, ...]
    text: str


class RulesPanel(Panel):
    """A grid of cards. Only those in sight are drawn, so a table of any size costs the same."""

    name = "rules"
    title = "Rules"
    icon = "book-key"
    key = "shift+c"

    def __init__(self, model: WindowModel) -> None:
        super().__init__(model)
        self.search = RuleSearch(model)
        self.cards: list[_Card] = []
        self.firing: dict[int | str, list[CellFacts]] = {}
        self._shown = "now"
        self._words = ""
        self._chosen = 0
        self._top = 0.0
        self._due = 0.0
        self._seen: Hashable = None
        self._automaton: object = None

    def build(self, form: Form) -> None:
        px = form.theme.px
        automaton = self.model.scenario.automaton
        if self._automaton is not automaton:
            self._automaton, self.firing, self._due = automaton, {}, 0.0  # they were another's
        if isinstance(self.model.scenario.automaton.rules, RuleTable):
            form.choice(_SHOWN, lambda: self._shown, lambda shown: self._filter(shown, self._words))
            form.entry(self._words, partial(self._filter, "all"), placeholder="Number, or text")
        else:
            self._shown = "now"
            self._words = ""
        height = max(form.room - 2 * form.theme.line_height("small") - px(8), px(_HEIGHT))
        self._across, self._down = max(1, form.width // px(_WIDTH)), height // px(_HEIGHT)
        self._size = form.width // self._across, height // self._down
        self._list()
        self._grid = form.draw(form.take(height), self._paint, self._key, self._on, "Rules")
        form.text(self._footer, style="small", lines=2)

    def tick(self, seconds: float) -> None:
        model = self.model
        start = time.perf_counter()
        self.search.tick()
        seen = model.simulation, model.simulation.step, model.camera.current.cell
        if seen != self._seen and (start > self._due or not model.playback.busy):
            self._seen, self.firing = seen, firing_near(model.simulation, seen[-1])
            self._due = start + 8 * (time.perf_counter() - start)  # an eighth of the time at most
            if self._shown == "now":
                self._list()

    def closed(self) -> None:
        self.search.stop()

    def _filter(self, shown: str, words: str) -> None:
        self._shown = shown
        self._words = words
        self._chosen = self._top = 0
        self._list()

    def _candidates(self) -> Iterator[_Card]:
        rules = self.model.scenario.automaton.rules
        if self._shown == "now" or not isinstance(rules, RuleTable):
            # Those that change a cell come first: they are what makes the scene move.
            found = (cells[0] for cells in self.firing.values())
            order = sorted(
                found, key=lambda f: (f.next_state == f.states[0], f.rule and f.rule.number)
            )
            for facts in order:
                if rule := facts.rule:
                    yield _Card(
                        rule.label, (rule.state, *rule.neighbours, rule.next_state), rule.text
                    )
            return
        for one in rules.transitions:
            if self._shown == "all" or one.output != one.inputs[0]:
                terms = map(states_of, (*one.inputs, one.output))
                states = tuple(None if term[1:] else term[0] for term in terms)
                yield _Card(one.number, states, f"{one.text}  ({one.place})")

    def _list(self) -> None:
        words = self._words.strip().casefold()
        if words.isdigit():
            self.cards = [card for card in self._candidates() if str(card.label).startswith(words)]
        else:
            self.cards = [card for card in self._candidates() if words in card.text.casefold()]

    def _key(self) -> Hashable:
        rows = -(-len(self.cards) // self._across)
        self._top = max(0.0, min(self._top, rows - self._down))
        self._chosen = max(0, min(self._chosen, len(self.cards) - 1))
        first = int(self._top) * self._across
        cards = self.cards[first : first + self._across * self._down]
        counts = tuple((card, len(self.firing.get(card.label, ()))) for card in cards)
        self._in_sight = first, counts
        return self._in_sight, self._chosen, self.model.appearance.palette

    def _paint(self, surface: pygame.Surface) -> None:
        theme = self.theme
        px = self.theme.px
        (first, counts) = self._in_sight
        (width, height) = self._size
        automaton = self.model.scenario.automaton
        for k, (card, count) in enumerate(counts):
            box = pygame.Rect(k % self._across * width, k // self._across * height, width, height)
            box = box.inflate(-px(4), -px(4)).clip(surface.get_rect())
            rim = ACCENT if first + k == self._chosen else None
            theme.box(surface, box, ACCENT_SOFT if count else BACKDROP, 6, rim)
            box.inflate_ip(-px(8), -px(6))
            label = put(
                surface, theme.text(str(card.label), TEXT, "bold"), bottomleft=box.bottomleft
            )
            if count:
                put(surface, theme.text(f"× {count}", MUTED, "small"), bottomright=box.bottomright)
            box.height -= label.height
            if min(box.size) > px(24):
                draw_rule(
                    theme, surface.subsurface(box), automaton, self.model.palette, card.states
                )
        theme.scroll_thumb(surface, first, len(counts), len(self.cards))

    def _footer(self) -> str:
        step = self.search.reached
        if step is not None:
            return f"Looking for rule {self.search.label}, at step {short_count(step)}…"
        if not self.cards:
            return "No rule matches."
        card = self.cards[min(self._chosen, len(self.cards) - 1)]
        return f"Rule {card.label}: {card.text}\nLit ones fire near the middle. Click to go to one."

    def _on(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        across = self._across
        chord = chord_of(event) if event.type == pygame.KEYDOWN else ""
        moves = {"left": -1, "right": 1, "up": -across, "down": across}
        if event.type == pygame.MOUSEWHEEL:
            self._top -= wheel_turns(event)
        elif chord in moves:
            self._chosen = max(0, min(self._chosen + moves[chord], len(self.cards) - 1))
            row = self._chosen // across
            self._top = min(max(self._top, row - self._down + 1), row)
        elif event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN):
            row, column = int(self._top) + place[1] // self._size[1], place[0] // self._size[0]
            if not 0 <= row * across + column < len(self.cards):
                return False
            self._chosen = row * across + column
        elif chord != "enter":
            return False
        clicked = event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT
        if (clicked or chord == "enter") and self._chosen < len(self.cards):
            self._grid.gui.call(partial(self.search.start, self.cards[self._chosen].label))
        return True
