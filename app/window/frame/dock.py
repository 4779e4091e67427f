"""Which panels are open. `side.py` draws them.

The side shows what the user has *asked* for: one panel in a low window, and an upper and a lower
one in a high window. While they have asked for none, it shows what the scenario *offers*, as a
circuit offers its schematic.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial

from pentagrid.scenario.storage import recent
from pentagrid.window.frame.layout import Side
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action, Actions
from pentagrid.window.ui.panes import Panel, Slot


@dataclass(frozen=True)
class Tab:
    """A place on the rail. It opens a panel, or one of a few that are pages of the same subject."""

    pages: Sequence[Panel]
    #: Whether it is left out, and not greyed, in the scenarios that have no use for it.
    occasional: bool = False

    def available(self) -> list[Panel]:
        """The pages that have something to show."""
        return [page for page in self.pages if page.available()]


class Dock:
    """The panels, and which of them are open."""

    def __init__(self, model: WindowModel, actions: Actions) -> None:
        self._model = model
        self._actions = actions
        self.tabs: Sequence[Tab] = ()
        self.panels: dict[str, Panel] = {}
        #: The panels that have something to show for the present scenario.
        self.available: list[Panel] = []
        self.open: dict[Slot, Panel] = {}
        #: Whether the lower panel has taken the disc's place.
        self.enlarged = False
        #: Whether the user has put the side away.
        self.hidden = False
        #: The side's part of the width, if the user has dragged it here or in an earlier window.
        self.share = recent.side_share()
        #: Whether the side has room for both an upper and a lower panel.
        self.is_high = False
        self._asked: list[Panel] = []  # the latest first
        self._offered: list[Panel] = []
        self._of_stop: list[Panel] = []  # offered instead, while the guided run is at that stop
        self._filler: Panel | None = None
        self._arrival: object = None

    def install(self, tabs: Sequence[Tab], filler: Panel) -> None:
        """Take the panels, and add a command for each. `filler` shows when nothing else does."""
        self.tabs = tabs
        self.panels = {page.name: page for tab in tabs for page in tab.pages}
        self._filler = filler
        self._actions.add(*map(self._action_for, self.panels.values()))
        self._suit_scenario(kept_view=False)
        self._model.on_load.append(self._suit_scenario)

    @property
    def names(self) -> list[str]:
        """The names of the open panels."""
        return [panel.name for panel in self.open.values()]

    @property
    def side(self) -> Side:
        """What the layout needs to know of the side."""
        return Side(
            frozenset(self.open),
            has_caption=self._has_caption(self.open.values()),
            long_foot="foot" in self.open or self._is_presenting(),
            enlarged=self.enlarged,
            share=0 if self.hidden else self.share,
        )

    def was_asked_for(self, panel: Panel) -> bool:
        """Whether a panel is open at the user's wish."""
        return panel in self._asked

    def show(self, name: str) -> None:
        """Open a panel, in place of the one in its slot."""
        panel = self.panels[name]
        if panel.available():
            self._asked = [panel, *(other for other in self._asked if other is not panel)]
            self.hidden = False
            self.update()

    def close(self, name: str) -> None:
        """Close a panel, even if the scenario offers it."""
        self._keep(lambda panel: panel.name != name)

    def close_all(self) -> None:
        """Close every panel."""
        self._keep(lambda panel: False)

    def toggle(self, name: str) -> None:
        """Open a panel, or close it."""
        if name in self.names:
            self.close(name)
        else:
            self.show(name)

    def enlarge(self) -> None:
        """Put the lower panel in the disc's place."""
        self.enlarged = "lower" in self.open

    def show_disc(self) -> None:
        """Give the disc its place back."""
        self.enlarged = False

    def update(self) -> None:
        """Open the panels that are wanted and have room, and close the others."""
        before = list(self.open.values())
        chosen = self._choose()
        if chosen == before:
            return
        self.open = {panel.slot: panel for panel in chosen}
        self._actions.panels = self.names
        if not self.hidden:
            self._asked = [panel for panel in self._asked if panel in chosen]
        if "lower" not in self.open:
            self.enlarged = False
        for panel in before:
            if panel not in chosen:
                panel.closed()
        for panel in chosen:
            if panel not in before:
                self._open(panel)

    def suit_stop(self) -> None:
        """When the guided run comes to a stop, put in sight what the stop is about."""
        place = self._model.guide.place
        stop = None if place is None else self._model.scenario.stops[place]
        arrival = stop, self._model.guide.arrivals
        is_new = arrival != self._arrival
        self._arrival = arrival
        if not stop or not is_new:
            return
        self._of_stop = [panel for panel in self.available if panel.opens_with_stop(stop)]
        if any(panel.stays_at_stops for panel in self.open.values()):  # they wait until it closes
            return
        self.show_disc()
        if self._of_stop:
            self._asked = []
        self.update()

    def _keep(self, stays: Callable[[Panel], bool]) -> None:
        """Close the panels that are not to stay, whoever wanted them."""
        for wanted in (self._asked, self._offered, self._of_stop):
            wanted[:] = filter(stays, wanted)
        self.update()

    def _place_of(self, panel: Panel) -> Slot:
        """In a low window, upper and lower panels share one place."""
        has_own_place = panel.slot != "lower" or self.is_high or self.enlarged
        return panel.slot if has_own_place else "upper"

    def _choose(self) -> list[Panel]:
        """The panels that should be open now, the most wanted first."""
        if self.hidden:
            return []
        offered = self._of_stop or self._offered
        in_use = [*self._asked, *(panel for panel in offered if panel.wants_room)]
        if any(panel.slot != "foot" for panel in in_use):  # only what is elsewhere stays
            elsewhere = ("foot", "lower") if self.enlarged else ("foot",)
            offered = [panel for panel in offered if panel.slot in elsewhere]
        by_place: dict[Slot, Panel] = {}
        for panel in (*in_use, *offered):
            by_place.setdefault(self._place_of(panel), panel)
        chosen = list(by_place.values())
        if chosen and chosen[0].covers_task and not self.is_high:
            return [panel for panel in chosen if panel.slot != "foot"]
        if not chosen and self._filler and not self._has_caption([]):
            return [self._filler]
        return chosen

    def _open(self, panel: Panel) -> None:
        panel.stale = True
        try:
            panel.opened()
        except Exception:
            self.close(panel.name)
            raise

    def _is_presenting(self) -> bool:
        return bool(self._model.scenario.stops) or self._model.appearance.full_screen

    def _has_caption(self, panels: Collection[Panel]) -> bool:
        """Once the guided run has begun, its caption stays, so that nothing moves when it ends."""
        if self.hidden or any(panel.slot == "foot" for panel in panels):
            return False
        is_crowded_out = any(panel.wants_room for panel in panels)
        return self._is_presenting() or (self._model.guide.has_begun and not is_crowded_out)

    def _suit_scenario(self, kept_view: bool) -> None:
        """Close what the scenario has no use for. A newly opened one offers its own panels."""
        if not kept_view:
            self._of_stop = []
            self._offered = [one for one in self.panels.values() if one.opens_with_scenario()]
            self._offered.sort(key=lambda panel: panel.slot == "lower")  # not in a low window
            self._asked = [panel for panel in self._asked if panel.outlasts_scenario]
            if any(panel.slot == "upper" for panel in self._offered):  # such as a program's text
                self._asked = []
            self.enlarged = False
            if self._model.scenario.stops or self._model.scenario.goal:  # they have to be read
                self.hidden = False
        self.available = [panel for panel in self.panels.values() if panel.available()]
        for panel in self.open.values():
            panel.stale = True
        self._keep(lambda panel: panel in self.available)

    def _action_for(self, panel: Panel) -> Action:
        return Action(
            panel.name,
            panel.title,
            partial(self._toggle_by_keyboard, panel),
            keys=(panel.key,) if panel.key else (),
            icon=panel.icon,
            enabled=panel.available,
            selected=lambda: panel.name in self.names,
            group="View",
            in_menu=False,
            why=panel.why,
            tip=panel.tip,
        )

    def _toggle_by_keyboard(self, panel: Panel) -> None:
        self.toggle(panel.name)
        panel.wants_keyboard = panel.takes_keyboard and panel.name in self.names
