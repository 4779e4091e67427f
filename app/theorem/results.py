"""The outcome of checking the theorem, as data, as a completed table, or as a scenario."""

from dataclasses import replace
from string import ascii_lowercase

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.table_writer import neighbourhood_word, rule_text
from pentagrid.automaton.rules.transition import Transition, Variable
from pentagrid.automaton.states import BLUE, WHITE
from pentagrid.geometry.cells import cell_name
from pentagrid.layout.rings.cases.recording import CaseFailedError
from pentagrid.scenario.read.loading import FORMAT
from pentagrid.text.toml_text import toml_line
from pentagrid.theorem.argument import ASSUMED, Claim, TheoremCheck


def as_data(outcome: TheoremCheck) -> dict[str, object]:
    """All of an outcome, in the types that JSON has."""
    kit_states = outcome.kit.automaton.states
    missing = [
        {
            "neighbourhood": neighbourhood_word(seen, outcome.automaton, kit_states),
            "where": meeting.case,
            "cell": cell_name(meeting.cell),
        }
        for seen, meeting in outcome.missing.items()
    ]
    claims = [_claim_as_data(claim) for claim in outcome.claims]
    return {"ok": outcome.ok, "claims": claims, "missing": missing, "assumed": list(ASSUMED)}


def added_rules(outcome: TheoremCheck) -> list[Transition]:
    """A rule for each missing neighbourhood, numbered on from the table's. All keep a state.

    If no cell changes unless it sees a locomotive's state, and that is not a milestone's, then
    one rule with variables stands for all the cells that see nothing but white and blue.
    """
    table = outcome.automaton.table
    locomotive = outcome.kit.locomotive
    one_for_idle = locomotive != BLUE and table.changes_only_near(locomotive)
    rules = [
        Transition(seen, seen[0], group=f"added for {meeting.group}")
        for seen, meeting in outcome.missing.items()
        if not one_for_idle or max(seen) > BLUE
    ]
    if one_for_idle and outcome.missing:
        terms = tuple(Variable(name, (WHITE, BLUE)) for name in ascii_lowercase[: 1 + table.width])
        group = f"added for cells that see no {outcome.kit.state_name(locomotive)}"
        rules.append(Transition(terms, terms[0], group=group))
    first = 1 + max((rule.number for rule in table.transitions), default=0)
    return [rule._replace(number=number) for number, rule in enumerate(rules, first)]


def completed(outcome: TheoremCheck) -> CellularAutomaton:
    """The automaton, with a rule for every neighbourhood that a railway on rings meets."""
    automaton = outcome.automaton
    table = automaton.table
    added = added_rules(outcome)
    if not added:
        return automaton
    note = (
        f"{automaton.note}\nThe rules from {added[0].number} on were added by pentagrid verify "
        "--theorem. Each keeps a state, as the\nsame cell did with no rule. With them, no "
        "neighbourhood of a railway on rings is unlisted,\n"
        "so long as each part is entered by one locomotive at a time."
    )
    return replace(
        automaton,
        name=f"{automaton.name}-completed",
        rules=table.holding([*table.transitions, *added]),
        note=note.strip(),
    )


def failure_scenario(claim: Claim, automaton: CellularAutomaton) -> str | None:
    """The text of a scenario that opens where a claim fails; None if no cells show that.

    It has the whole table in it, so that it needs no other file.
    """
    failure = claim.failure
    if failure is None or failure.cell is None or failure.start is None:
        return None
    cell = cell_name(failure.cell)
    lines = [
        toml_line(("format",), FORMAT),
        toml_line(("title",), f"Claim {claim.number} fails"),
        toml_line(("description",), f"{str(failure)[:1].upper()}{str(failure)[1:]}."),
        "\n[view]\n",
        toml_line(("centre",), cell),
        toml_line(("step",), failure.step - failure.start_step),
        "\n[probes]\n",
        toml_line(("wrong",), cell),
        "\n[cells]\n",
    ]
    for state, cells in automaton.cells_by_state(failure.start).items():
        lines.append(toml_line((state,), cells))
    lines += ["\n[automaton]\n", toml_line(("table",), rule_text(automaton, letters=True))]
    return "".join(lines)


def _claim_as_data(claim: Claim) -> dict[str, object]:
    return {
        "number": claim.number,
        "title": claim.title,
        "ok": None if claim.skipped else claim.holds,
        "cases": claim.cases,
        "text": claim.text,
        "not_exhaustive": claim.limit or None,
        "failure": _failure_as_data(claim.failure) if claim.failure else None,
    }


def _failure_as_data(failure: CaseFailedError) -> dict[str, object]:
    has_cell = failure.cell is not None
    return {
        "message": str(failure),
        "case": failure.case,
        "cell": None if failure.cell is None else cell_name(failure.cell),
        "step": failure.step if has_cell else None,
    }
