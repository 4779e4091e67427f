"""Actions: the commands that keys, buttons, menus, the finder and the help sheet all offer."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

from pentagrid.window.ui.keys import shown

#: The menus, in order.
GROUPS = ("File", "Edit", "Time", "Camera", "View", "Help")


@dataclass(frozen=True)
class Action:
    """A command, with its keys and its place in the menus. The first key is the one shown."""

    name: str
    label: str
    run: Callable[[], object]
    keys: tuple[str, ...] = ()
    icon: str | None = None
    enabled: Callable[[], bool] | None = None
    selected: Callable[[], bool] | None = None
    group: str = "Help"
    #: A panel or a mode. The action exists only while that is on, and then its keys come first.
    within: str | None = None
    #: Whether a held key does it again.
    repeats: bool = False
    #: Whether it begins a new block of its menu.
    divides: bool = False
    #: False for the members of a family, such as the four directions, that menus leave out.
    in_menu: bool = True
    #: A menu lists lower ranks first.
    rank: int = 0
    #: What to tell a user who tries it while it is not enabled.
    why: str | Callable[[], str] = ""
    #: What is said when the pointer rests on its line in a menu.
    tip: str = ""

    @property
    def usable(self) -> bool:
        """Whether it can be done now."""
        return self.enabled is None or self.enabled()

    @property
    def refusal(self) -> str:
        """Why it cannot be done now."""
        why = self.why if isinstance(self.why, str) else self.why()
        return why or f"“{self.label.rstrip('…')}” has nothing to act on just now."

    @property
    def key(self) -> str:
        """Its key as it is written on screen."""
        return shown(self.keys[0]) if self.keys else ""


def block(first: Action, *others: Action) -> list[Action]:
    """Actions that stand together in their menu, under a dividing line."""
    return [replace(first, divides=True), *others]


class Actions:
    """The table of actions. A key belongs to one action, or to one more for each panel."""

    def __init__(self, say: Callable[[str], object] = print) -> None:
        #: What tells the user why something cannot be done.
        self.say = say
        #: The names of the open panels, which the dock keeps up to date.
        self.panels: Collection[str] = ()
        #: For each mode, whether it is on.
        self.modes: dict[str, Callable[[], object]] = {}
        self._by_name: dict[str, Action] = {}
        self._by_key: dict[tuple[str | None, str], Action] = {}

    def __iter__(self) -> Iterator[Action]:
        return iter(self._by_name.values())

    def __getitem__(self, name: str) -> Action:
        return self._by_name[name]

    def add(self, *actions: Action) -> None:
        """Put actions in the table. Raises ValueError for a name or a key that is taken."""
        for action in actions:
            keys = [(action.within, key) for key in action.keys]
            if action.name in self._by_name or any(key in self._by_key for key in keys):
                raise ValueError(f"the name or a key of the action {action.name} is taken")
            self._by_name[action.name] = action
            self._by_key |= dict.fromkeys(keys, action)

    def attempt(self, action: Action) -> None:
        """Do an action, or say why it cannot be done."""
        if action.usable:
            action.run()
        else:
            self.say(action.refusal)

    def present(self) -> list[Action]:
        """The actions that exist with the open panels and modes, each with the keys it has now.

        A general action loses the keys that a panel or a mode takes. If it cannot be done either,
        it is left out.
        """
        contexts = self._contexts()
        existing = [action for action in self if action.within in contexts]
        taken = {key for one in existing if one.within and one.usable for key in one.keys}
        present = []
        for action in existing:
            if action.within or taken.isdisjoint(action.keys):
                present.append(action)
            elif action.usable:
                kept = tuple(key for key in action.keys if key not in taken)
                present.append(replace(action, keys=kept))
        return present

    def menu(self, group: str) -> list[Action]:
        """What the menu of a group holds now."""
        found = (action for action in self.present() if action.group == group and action.in_menu)
        return sorted(found, key=lambda action: action.rank)

    def for_key(self, chord: str) -> Action | None:
        """What a key does now; or else, what it would do if it could."""
        action = None
        for context in self._contexts():
            action = self._by_key.get((context, chord), action)
            if action and action.usable:
                break
        return action

    def _contexts(self) -> list[str | None]:
        """What an action may be `within` now, in the order in which they get keys."""
        modes = [name for name, is_on in self.modes.items() if is_on()]
        return [*self.panels, *modes, None]
