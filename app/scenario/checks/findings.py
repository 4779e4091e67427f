"""All that `pentagrid check` finds in a scenario: its faults, and whether it meets its goal.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> found = findings_of(load_bundled("exercise-2"), steps=20)
>>> found.faults, found.ok, found.as_data()["goal"]["step"]
([], False, 7)
"""

from typing import Any, NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.railway.interfaces import Fault
from pentagrid.scenario.checks.check import Report, check
from pentagrid.scenario.checks.judge import Judgement, judge
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.programs import unit_of

USUAL_STEPS = 1_000
MAX_STEPS = 1_000_000


class Findings(NamedTuple):
    """A report on faults, and a judgement if there is a goal."""

    report: Report
    #: None if its pieces disturb each other so that it could not be loaded.
    scenario: Scenario | None = None
    judgement: Judgement | None = None

    @property
    def faults(self) -> list[Fault]:
        """The disturbed cells and locomotives, and then the double locomotives out of place."""
        return [*self.report.disturbed, *self.report.doubles]

    @property
    def ok(self) -> bool:
        """Whether there is no fault, and any goal is met."""
        return self.report.sound and (not self.judgement or self.judgement.met)

    def as_data(self) -> dict[str, Any]:
        """What `check --json` prints."""
        report = self.report
        cell_name = (self.scenario.tiling if self.scenario else PENTAGRID).cell_name
        data: dict[str, Any] = {
            "ok": self.ok,
            "disturbed": [
                {
                    "cell": None if fault.cell is None else cell_name(fault.cell),
                    "message": fault.message,
                    "part": fault.part,
                    "step": fault.step,
                }
                for fault in report.disturbed
            ],
            "doubles": [{"message": fault.message} for fault in report.doubles],
            "open": [
                {"name": name, "kind": "entry" if is_entry else "exit"}
                for name, is_entry in report.open_ends
            ],
            "unlisted": [
                {"neighbourhood": word, "cell": cell_name(first.cell), "step": first.step}
                for word, first in report.unlisted.items()
            ],
            "step": report.steps,
        }
        if self.judgement:
            compared = [row._asdict() for row in self.judgement.compared]
            data["goal"] = self.judgement._asdict() | {"compared": compared}
        return data


def findings_of(
    scenario: Scenario, steps: int = USUAL_STEPS, teachers: Scenario | None = None
) -> Findings:
    """Watch a scenario for so many steps, a jump counting as one, and judge its goal.

    Given the `teachers` scenario, that one's goal is judged instead.
    """
    if steps > MAX_STEPS:
        raise PentagridError(f"at most {MAX_STEPS:,} steps can be watched")
    kit = scenario.railway.kit
    units = [unit_of(scenario.construction, kit).netlist] if scenario.listing else []
    report = check(scenario, steps, units)
    has_goal = (teachers or scenario).goal is not None
    return Findings(report, scenario, judge(scenario, teachers) if has_goal else None)
