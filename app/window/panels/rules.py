"""The table of rules as pictures, with those that fire now. A click goes to where one fires."""

from collections.abc import Hashable, Iterator
from functools import partial
from math import ceil
from typing import NamedTuple

import pygame

from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import states_of
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.explaining import CellFacts
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.studies.firing import firing_near
from pentagrid.window.model.rule_search import RuleSearch
from pentagrid.window.model.throttle import Throttle
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.panels.rule_picture import draw_rule
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import chord_of
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.scrolling import Scroll
from pentagrid.window.ui.theme import ACCENT, ACCENT_SOFT, BACKDROP, MUTED, TEXT, put

_WIDTH = 94  # of a card at least, in logical pixels
_HEIGHT = 86
_LOOK_EVERY = 0.25  # seconds between two looks for the rules that fire, while time runs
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

    def __init__(self, model: WindowModel) -> None:
        super().__init__(model)
        self.search = RuleSearch(model)
        self.cards: list[_Card] = []
        self.firing: dict[int | str, list[CellFacts]] = {}
        self._shown = "now"
        self._words = ""
        self._chosen = 0
        self._scroll = Scroll(per_turn=1)  # in rows of cards
        self._throttle = Throttle(_LOOK_EVERY)
        self._seen: Hashable = None
        self._automaton: object = None

    def build(self, form: Form) -> None:
        px = form.theme.px
        automaton = self.model.scenario.automaton
        if self._automaton is not automaton:
            self._automaton = automaton
            self.firing = {}  # they were another's
            self._seen = None
        if isinstance(automaton.rules, RuleTable):
            form.choice(_SHOWN, lambda: self._shown, lambda shown: self._filter(shown, self._words))
            form.entry(self._words, partial(self._filter, "all"), placeholder="Number, or text")
        else:
            self._shown = "now"
            self._words = ""
        height = max(form.room - 2 * form.theme.line_height("small") - px(8), px(_HEIGHT))
        self._across = max(1, form.width // px(_WIDTH))
        self._down = height // px(_HEIGHT)
        self._size = form.width // self._across, height // self._down
        self._list()
        place = form.take(height)
        self._grid = form.draw(place, self._paint, self._key, self._on_event, "Rules")
        form.scroll_bar(place.move(px(10), 0), self._scroll)
        form.text(self._footer, style="small", lines=2)

    def tick(self, seconds: float) -> None:
        model = self.model
        self.search.tick()
        centre = model.camera.current.cell
        seen = model.simulation, model.simulation.step, centre
        if self._throttle.due(seconds, seen != self._seen, at_once=not model.playback.busy):
            self._seen = seen
            self.firing = firing_near(model.simulation, centre)
            if self._shown == "now":
                self._list()

    def closed(self) -> None:
        self.search.stop()

    def _filter(self, shown: str, words: str) -> None:
        self._shown = shown
        self._words = words
        self._chosen = 0
        self._scroll.go_to(0)
        self._list()

    def _firing_cards(self) -> Iterator[_Card]:
        """Those that change a cell come first: they are what makes the scene move."""
        rules = [cells[0].rule for cells in self.firing.values() if cells[0].rule]
        for rule in sorted(rules, key=lambda rule: (rule.next_state == rule.state, rule.number)):
            yield _Card(rule.label, (rule.state, *rule.neighbours, rule.next_state), rule.text)

    def _table_cards(self, table: RuleTable) -> Iterator[_Card]:
        for one in table.transitions:
            if self._shown == "all" or one.output != one.inputs[0]:
                terms = map(states_of, (*one.inputs, one.output))
                states = tuple(term[0] if len(term) == 1 else None for term in terms)
                yield _Card(one.number, states, f"{one.text}  ({one.place})")

    def _list(self) -> None:
        """Find the cards that the filter and the typed words leave."""
        rules = self.model.scenario.automaton.rules
        if self._shown != "now" and isinstance(rules, RuleTable):
            cards = self._table_cards(rules)
        else:
            cards = self._firing_cards()
        words = self._words.strip().casefold()
        if words.isdigit():
            self.cards = [card for card in cards if str(card.label).startswith(words)]
        else:
            self.cards = [card for card in cards if words in card.text.casefold()]
        self._scroll.fit(ceil(len(self.cards) / self._across), self._down)
        self._choose(self._chosen)

    def _choose(self, index: int) -> None:
        self._chosen = max(0, min(index, len(self.cards) - 1))

    def _in_sight(self) -> tuple[tuple[int, _Card, int], ...]:
        """Each card in sight, after its index and before the number of cells that follow it."""
        first = self._scroll.first * self._across
        cards = enumerate(self.cards[first : first + self._across * self._down], first)
        return tuple((k, card, len(self.firing.get(card.label, ()))) for k, card in cards)

    def _key(self) -> Hashable:
        return self._in_sight(), self._chosen, self.model.appearance.palette

    def _paint(self, surface: pygame.Surface) -> None:
        px = self.theme.px
        width, height = self._size
        for index, card, count in self._in_sight():
            row, column = divmod(index, self._across)
            box = pygame.Rect(column * width, (row - self._scroll.first) * height, width, height)
            box = box.inflate(-px(4), -px(4)).clip(surface.get_rect())
            rim = ACCENT if index == self._chosen else None
            self.theme.box(surface, box, ACCENT_SOFT if count else BACKDROP, 6, rim)
            self._paint_card(surface, box.inflate(-px(8), -px(6)), card, count)

    def _paint_card(
        self, surface: pygame.Surface, box: pygame.Rect, card: _Card, count: int
    ) -> None:
        theme = self.theme
        label = put(surface, theme.text(str(card.label), TEXT, "bold"), bottomleft=box.bottomleft)
        if count:
            put(surface, theme.text(f"× {count}", MUTED, "small"), bottomright=box.bottomright)
        box.height -= label.height
        if min(box.size) > theme.px(24):
            automaton = self.model.scenario.automaton
            draw_rule(theme, surface.subsurface(box), automaton, self.model.palette, card.states)

    def _footer(self) -> str:
        step = self.search.reached
        if step is not None:
            return f"Looking for rule {self.search.label}, at step {short_count(step)}…"
        if not self.cards:
            return "No rule matches."
        card = self.cards[self._chosen]
        return f"Rule {card.label}: {card.text}\nLit ones fire near the middle. Click to go to one."

    def _on_event(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        if event.type == pygame.MOUSEWHEEL:
            self._scroll.wheel(event)
            return True
        if event.type == pygame.KEYDOWN:
            return self._on_key(chord_of(event))
        if event.type not in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN):
            return False
        row = self._scroll.first + place[1] // self._size[1]
        index = row * self._across + place[0] // self._size[0]
        if not 0 <= index < len(self.cards):
            return False
        self._chosen = index
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            self._go_to_chosen()
        return True

    def _on_key(self, chord: str) -> bool:
        moves = {"left": -1, "right": 1, "up": -self._across, "down": self._across}
        if chord in moves:
            self._choose(self._chosen + moves[chord])
            self._scroll.reveal(self._chosen // self._across)
        elif chord == "enter":
            self._go_to_chosen()
        return chord in moves or chord == "enter"

    def _go_to_chosen(self) -> None:
        if self.cards:
            self._grid.gui.call(partial(self.search.start, self.cards[self._chosen].label))
