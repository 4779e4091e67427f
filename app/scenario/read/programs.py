"""A program as a scenario."""

from collections.abc import Mapping
from pathlib import Path

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.layout.rings.railway import lay_on_rings
from pentagrid.machine.compiler import compile_program, units_of
from pentagrid.machine.program import MAX_VALUE, Program, parse, program_heading
from pentagrid.machine.register import register_unit
from pentagrid.scenario.model import Scenario, View


def load_program(
    text: str,
    source: str,
    settings: Mapping[str, int],
    path: Path | None = None,
    construction: str = "",
) -> Scenario:
    """Compile and lay a program. `settings` replaces the starting values of some registers."""
    program = parse(text, source)
    values = program.registers | _checked(settings, program, source)
    machine = compile_program(program)
    units = {units_of(register): value for register, value in values.items()}
    try:
        railway = lay_on_rings(
            machine.netlist, machine.marks, register_unit(), units, machine.lines
        )
    except TooLargeError as error:
        raise TooLargeError(f"{source}: {error}") from None
    title, description = program_heading(text)
    start = railway.part(machine.netlist.ports["start"].part).placement
    return Scenario(
        railway,
        title or Path(source).stem,
        description,
        "Programs",
        View(start.cell, follow=True),
        source,
        path,
        program.listing,
        program.instructions,
        {line: end for end, line in machine.lines.items()},
        tuple(settings.items()),
        construction,
        caution="\n".join(program.cautions),
    )


def _checked(settings: Mapping[str, int], program: Program, source: str) -> dict[str, int]:
    spelling = {name.casefold(): name for name in program.registers}
    for name, value in settings.items():
        if name.casefold() not in spelling:
            known = ", ".join(program.registers) or "none"
            raise PentagridError(f"{source}: there is no register {name!r} to set; it has {known}")
        if not isinstance(value, int) or value < 0:
            raise PentagridError(f"{source}: {name} must be a whole number from 0 up")
        if value > MAX_VALUE:
            raise TooLargeError(f"{source}: {name}: a register starts with at most {MAX_VALUE:,}")
    return {spelling[name.casefold()]: value for name, value in settings.items()}
