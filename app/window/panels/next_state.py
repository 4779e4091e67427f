"""The Cell panel's buttons that set what a neighbourhood becomes."""

from collections.abc import Callable
from functools import partial

from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import State
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form

_MOST_STATES, _COLUMNS = 24, 4


def next_state_row(form: Form, model: WindowModel, seen: Callable[[], Seen]) -> None:
    """A button for each state, if the rules are a table that the scenario's file can add to."""
    states, rules = model.scenario.automaton.states, model.scenario.automaton.rules
    if not isinstance(rules, RuleTable) or not model.file.has_document():
        return

    def choose(after: State) -> None:
        from pentagrid.scenario.edit.runs import write_result

        if after != rules.next_state(seen()) or not rules.match(seen()):
            step, document = model.simulation.step, model.file.document
            document.rewrite(
                partial(write_result, loaded=document.loaded, seen=seen(), after=after)
            )
            model.show_edits(f"Each cell that sees this now becomes {states[after].name}.")
            model.playback.seek(step)

    letters = {k: state.letter for k, state in enumerate(states[:_MOST_STATES])}
    columns = min(len(letters), _COLUMNS)
    form.choice(letters, lambda: rules.next_state(seen()), choose, "Becomes", columns)
