"""Things the user can do. Keys, buttons, menus, the finder and the help sheet are made of these."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

from pentagrid.window.keys import shown
from pentagrid.window.ui.widgets import Choice

#: The menus, in order.
GROUPS = ("File", "Edit", "Time", "Camera", "View", "Help")


@dataclass(frozen=True)
class Action:
    """The first of `keys` is the one that is shown."""

    name: str
    label: str
    run: Callable[[], object]
    keys: tuple[str, ...] = ()
    icon: str | None = None
    group: str = "Help"
    enabled: Callable[[], bool] | None = None
    selected: Callable[[], bool] | None = None
    #: A panel. The action exists only while that is open, and then its keys come first.
    within: str | None = None
    #: Whether a held key does it again.
    repeats: bool = False
    #: Whether it begins a new block of its menu.
    divides: bool = False
    #: False for the members of a family, such as the four directions, that menus leave out.
    in_menu: bool = True

    @property
    def usable(self) -> bool:
        """Whether it can be done now."""
        return self.enabled is None or self.enabled()

    @property
    def key(self) -> str:
        """Its key as it is written on screen."""
        return shown(self.keys[0]) if self.keys else ""

    @property
    def choice(self) -> Choice:
        """A button for it."""
        tip = f"{self.label}  ({self.key})" if self.keys else self.label
        return Choice(
            self.label, self.run, self.icon, tip, self.selected, self.enabled, hint=self.key
        )


class Actions:
    """The table. A key belongs to one action, or to one more for each panel."""

    def __init__(self) -> None:
        self._by_name: dict[str, Action] = {}
        self._by_key: dict[tuple[str | None, str], Action] = {}

    def __iter__(self) -> Iterator[Action]:
        return iter(self._by_name.values())

    def __contains__(self, name: str) -> bool:
        return name in self._by_name

    def __getitem__(self, name: str) -> Action:
        return self._by_name[name]

    def add(self, *actions: Action) -> None:
        """Raises ValueError for a name or a key that is taken."""
        for action in actions:
            keys = [(action.within, key) for key in action.keys]
            if action.name in self or any(key in self._by_key for key in keys):
                raise ValueError(f"the name or a key of the action {action.name} is taken")
            self._by_name[action.name] = action
            self._by_key |= dict.fromkeys(keys, action)

    def choice(self, name: str) -> Choice:
        """A button for the action of this name."""
        return self[name].choice

    def present(self, panels: Collection[str]) -> list[Action]:
        """The actions that exist while these panels are open, less the keys that those take."""
        found = [action for action in self if action.within is None or action.within in panels]
        taken = {key for action in found if action.within and action.usable for key in action.keys}
        if not taken:
            return found
        return [
            action if action.within else replace(action, keys=_without(action.keys, taken))
            for action in found
        ]

    def for_key(self, chord: str, panels: Collection[str]) -> Action | None:
        """What a key does while these panels are open."""
        found = (self._by_key.get((within, chord)) for within in (*panels, None))
        return next((action for action in found if action and action.usable), None)


def _without(keys: tuple[str, ...], taken: Collection[str]) -> tuple[str, ...]:
    return tuple(key for key in keys if key not in taken)
