"""A program as a scenario."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.layout.rings.atlas import Unit
from pentagrid.layout.rings.cases.verdict import can_jump
from pentagrid.layout.rings.railway import lay_on_rings
from pentagrid.machine.compiler import CompactCompiler
from pentagrid.machine.expansion import size
from pentagrid.machine.flow import units_of
from pentagrid.machine.paper import PaperCompiler, paper_unit
from pentagrid.machine.program import MAX_VALUE, Program, parse, program_heading
from pentagrid.machine.register import register_unit
from pentagrid.railway.kit import SIX_KINDS, Kit, paper_kit
from pentagrid.railway.switches import race_free
from pentagrid.scenario.catalogue import split_program
from pentagrid.scenario.model import CONSTRUCTIONS, Scenario, View
from pentagrid.scenario.read.goals import read_program_goal
from pentagrid.scenario.read.kits import read_kit_key
from pentagrid.scenario.read.library import bundled_circuits
from pentagrid.scenario.read.stops import with_stops
from pentagrid.text.fields import FileError
from pentagrid.text.names import fold, quoted, suggestion
from pentagrid.text.other_files import OtherFiles

# A unit is laid once, and keeps its cells for every program of the same kit.
_UNITS: dict[object, Unit] = {}


def load_program(
    text: str,
    source: str,
    settings: Mapping[str, int],
    path: Path | None = None,
    construction: str = "",
    kit: Kit | None = None,
    rule: str = "",
) -> Scenario:
    """Compile and lay a program. Messages call it `source`, and `path` is its file if it has one.

    `settings` replaces the starting values of some registers, `construction` says how it is built,
    `kit` replaces the kit that its text names, and `rule` names a table to run it under.
    """
    code, top = split_program(text, source)
    program = parse(code, source)
    others = OtherFiles()
    own_kit = read_kit_key(top, path, others)
    kit = kit or own_kit
    automaton = _automaton_for(rule, kit, source)
    values = program.registers | _checked(settings, program, source)
    chosen = fold(construction) or CONSTRUCTIONS[0]
    if chosen not in CONSTRUCTIONS:
        hint = suggestion(construction, CONSTRUCTIONS)
        raise PentagridError(f"there is no construction {quoted(construction)}: {hint}")
    machine = (PaperCompiler if chosen == "paper" else CompactCompiler)(program).machine()
    # The scratch register is left out: it starts at 0, and has no readout.
    units = {units_of(register): value for register, value in values.items()}
    try:
        railway = lay_on_rings(
            replace(machine.netlist, kit=kit),
            machine.attachments,
            unit_of(chosen, kit),
            units,
            machine.lines,
        )
    except TooLargeError as error:
        raise _too_large_to_lay(program, source, error) from None
    title, description = program_heading(code)
    start = railway.part(machine.netlist.ports["start"].part).placement
    scenario = Scenario(
        railway,
        title or Path(source).stem,
        description,
        top["group"].line() if "group" in top else "Programs",
        View(start.cell, follow=True),
        source,
        path,
        program.listing,
        program.instructions,
        {line: end for end, line in machine.lines.items()},
        tuple(settings.items()),
        chosen if construction else "",
        caution="\n".join(program.cautions),
        goal=read_program_goal(top["goal"]) if "goal" in top else None,
        rule=rule,
        automaton=automaton,
        other_files=others.texts,
        text=text,
    )
    # Its stops are at the steps of the run that the file describes.
    is_as_written = values == program.registers and chosen == CONSTRUCTIONS[0] and kit is own_kit
    return with_stops(scenario, {k: v for k, v in top.items() if is_as_written or k != "stop"})


def _automaton_for(rule: str, kit: Kit, source: str) -> CellularAutomaton:
    """The automaton of `--rule`, or else the kit's. Refuses one under which no track is jumped."""
    from pentagrid.automaton.rules.by_name import automaton_named

    is_kits = not rule or fold(rule) == fold(kit.name)
    try:
        automaton = kit.automaton if is_kits else automaton_named(rule)
    except FileError:
        raise
    except PentagridError as error:
        raise PentagridError(f"--rule: {error}") from None
    if can_jump(kit, automaton.rules):
        return automaton
    verify = "pentagrid verify --theorem"
    if not kit.is_paper:
        verify += f" --kit {kit.path or kit.name}"
    if is_kits:
        raise PentagridError(
            f"the kit {kit.name} cannot run programs, as a case of long track fails: "
            f"`{verify}` says which"
        )
    raise PentagridError(
        f"--rule: {source} is a program, which has endlessly many cells, and its long tracks "
        f"cannot be jumped exactly under these rules: `{verify} --rules {rule}` says why"
    )


def unit_of(construction: str, kit: Kit | None = None) -> Unit:
    """What a construction's registers are made of, in a kit or by default in the paper's."""
    unit = _papers_unit(construction == "paper")
    if kit is None or kit is paper_kit():
        return unit
    key = (construction == "paper", *(kit.kinds[name] for name in SIX_KINDS))
    if key not in _UNITS:
        _UNITS[key] = replace(unit, circuit=replace(unit.circuit, kit=kit))
    return _UNITS[key]


@cache
def _papers_unit(of_switches: bool) -> Unit:
    if not of_switches:
        return register_unit()
    circuit = bundled_circuits()["register-unit"]
    return paper_unit(race_free(circuit.netlist(), circuit.uses(), crossed=False)[0])


def _too_large_to_lay(program: Program, source: str, cause: TooLargeError) -> TooLargeError:
    """An error that points at the instruction which takes most room, and says what to do."""
    working = [one for one in program.instructions if one.operation != "halt"]
    largest = max(reversed(working), key=size)  # the last of those that are as large
    advice = "Shorten it, or let one loop do the work of several"
    if size(largest) > 1:
        advice = (
            f"{quoted(largest.code)} takes as much room as {size(largest):,} of 'inc' or 'dec': "
            "use fewer lines of that sort"
        )
    return TooLargeError(
        f"{source}, line {largest.line}: the program is too large to lay: {cause}. {advice}"
    )


def _checked(settings: Mapping[str, int], program: Program, source: str) -> dict[str, int]:
    """The settings under the names that the program gives their registers."""
    values = {}
    for name, value in settings.items():
        register = program.register_called(name)
        if register is None:
            known = ", ".join(program.registers) or "none"
            raise PentagridError(f"{source}: there is no register {name!r} to set; it has {known}")
        if register in values:
            raise PentagridError(f"{source}: {register} is set twice")
        if not isinstance(value, int) or value < 0:
            raise PentagridError(f"{source}: {name} must be a whole number from 0 up")
        if value > MAX_VALUE:
            raise TooLargeError(f"{source}: {name}: a register starts with at most {MAX_VALUE:,}")
        values[register] = value
    return values
