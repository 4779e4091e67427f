"""Whether a railway on rings may run under a table, and remembering the answer.

>>> from pentagrid.railway.kit import paper_kit
>>> can_jump(paper_kit(), paper_kit().rules)
True

On rings only tiles are stepped, and long track is jumped. That is exact under any table that gets
all the cases of tracks, tiles and gaps right. Running them takes a few seconds, so each verdict is
kept in the user's cache.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import astuple
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING

from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import Seen
from pentagrid.errors import PentagridError
from pentagrid.railway.kit import SIX_KINDS, Kit, bundled_kit, bundled_kits
from pentagrid.railway.reserved import reserved
from pentagrid.text.writing import write_text

if TYPE_CHECKING:
    from pentagrid.layout.rings.cases.recording import RecordingRules

_PASSES = "passes\n"
_FAILS = "fails\n"

# What this process has found, by the digest of the kit and the table.
_verdicts: dict[str, bool] = {}
_unlisted: dict[str, Mapping[Seen, str]] = {}


def can_jump(kit: Kit, rules: RuleSet) -> bool:
    """Whether the track and the six parts of a `kit` work in every case under some `rules`."""
    if not isinstance(rules, RuleTable) or not is_for(kit, rules):
        return False
    if _is_known_to_pass(kit, rules):
        return True
    name = _digest(kit, rules)
    if name not in _verdicts:
        kept = _kept_verdict(name)
        if kept is None:
            remember(kit, rules, _passes(kit, rules))
        else:
            _verdicts[name] = kept
    return _verdicts[name]


def is_for(kit: Kit, rules: RuleSet) -> bool:
    """Whether `rules` are for the cells of a `kit`, and have all the states that it uses."""
    drawn = (state for name in SIX_KINDS for _, state in kit.kinds[name].drawn)
    same_cells = (rules.tiling, rules.width) == (kit.rules.tiling, kit.rules.width)
    return same_cells and max(kit.locomotive, *drawn) < rules.state_count


def remember(kit: Kit, rules: RuleTable, passes: bool) -> None:
    """Keep the verdict that all the cases gave. If it cannot be written, it is found again."""
    name = _digest(kit, rules)
    _verdicts[name] = passes
    with suppress(OSError, PentagridError):
        _folder().mkdir(parents=True, exist_ok=True)
        write_text(_folder() / name, _PASSES if passes else _FAILS)


def run_all_cases(kit: Kit, table: RuleTable) -> "RecordingRules":
    """Run every case of a `kit` under a `table`, and give what was met. Raises CaseFailedError."""
    # Most railways run under a table that is known to pass, and need none of these.
    from pentagrid.layout.rings.cases.gaps import check_gaps
    from pentagrid.layout.rings.cases.recording import RecordingRules
    from pentagrid.layout.rings.cases.tiles import check_tiles
    from pentagrid.layout.rings.cases.tracks import check_tracks

    rules = RecordingRules(table)
    for check in (check_tracks, check_tiles, check_gaps):
        check(kit, rules)
    return rules


def unlisted_in_cases(kit: Kit) -> Mapping[Seen, str]:
    """The neighbourhoods that the cases of a `kit` meet and its table does not list.

    Each comes with the first case that meets it. Raises PentagridError if a case fails.
    """
    from pentagrid.layout.rings.cases.recording import CaseFailedError

    table = kit.automaton.table
    name = _digest(kit, table)
    if name not in _unlisted:
        try:
            met = run_all_cases(kit, table).unlisted()
        except CaseFailedError as error:
            raise PentagridError(f"the kit {kit.name} does not work in {error}") from None
        _unlisted[name] = {seen: meeting.case for seen, meeting in met.items()}
    return _unlisted[name]


def _is_known_to_pass(kit: Kit, rules: RuleTable) -> bool:
    """Whether the rules do as a bundled kit's own in every case. The tests run those cases."""
    if kit.path is not None or kit.name not in bundled_kits():
        return False
    bundled = bundled_kit(kit.name)
    if kit is not bundled and _shape(kit) != _shape(bundled):
        return False
    if rules.same_as(bundled.rules):
        return True
    if not bundled.is_paper or not rules.extends(bundled.rules):
        return False
    return all(rules.next_state(seen) == seen[0] for seen in reserved())


def _passes(kit: Kit, table: RuleTable) -> bool:
    from pentagrid.layout.rings.cases.recording import CaseFailedError

    try:
        run_all_cases(kit, table)
    except CaseFailedError:
        return False
    return True


def _kept_verdict(name: str) -> bool | None:
    try:
        text = (_folder() / name).read_text(encoding="ascii", errors="replace")
    except OSError:
        return None
    return {_PASSES: True, _FAILS: False}.get(text)


def _folder() -> Path:
    from pentagrid.text.user_folders import user_folder

    return user_folder("cache") / "verdicts"


def _shape(kit: Kit) -> object:
    """All that the cases take from a kit."""
    kinds = (kit.kinds[name] for name in SIX_KINDS)
    return astuple(kit.track), [(k.drawn, k.track, k.ports, k.colour_cell) for k in kinds]


def _digest(kit: Kit, rules: RuleTable) -> str:
    """A name for all that a verdict depends on. Another release may have other cases."""
    from importlib.metadata import version

    transitions = [(rule.inputs, rule.output) for rule in rules.transitions]
    facts = version("pentagrid"), _shape(kit), rules.symmetry, rules.state_count, transitions
    return sha256(repr(facts).encode()).hexdigest()[:32]
