"""The cells between pieces that are not joined, and the facts by which distances are measured.

>>> len(neighbourhoods_in_gaps(clearance=4)), len(neighbourhoods_in_gaps(clearance=5))
(208, 1)

Pieces five Moore steps apart are never both in sight of one cell. At four steps, a cell may be two
from each. It is then white and sees nothing but milestones, so it is enough that every such cell
stays white. At three, a cell beside a locomotive could see the other piece's milestones.
"""

from itertools import product

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import BLUE, WHITE
from pentagrid.geometry.cells import CENTRE, neighbours
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import after, before
from pentagrid.layout.rings.cases.recording import CaseFailedError, RecordingRules, at_centre
from pentagrid.layout.rings.cases.tracks import (
    SIGHT,
    first_ring_with_all_words,
    ring,
    wrong_state,
)
from pentagrid.railway.kit import Kit

GROUP = "gaps"

_CASE = "the gap between two pieces"


def neighbourhoods_in_gaps(clearance: int) -> list[Seen]:
    """One rotation of all that a cell can see when it belongs to no one piece."""
    states = (WHITE,) if clearance > 2 * SIGHT else (WHITE, BLUE)
    canonical = paper_rules().canonical  # the rotations are those of any table on this grid
    return sorted({canonical((WHITE, *others)) for others in product(states, repeat=10)})


def check_gaps(kit: Kit, rules: RecordingRules) -> int:
    """Check that the cells between pieces of a `kit` stay white, and say how many cases there are.

    Raises CaseFailedError.
    """
    clearance = kit.track.clearance
    if clearance < 2 * SIGHT:
        cause = f"at a clearance of {clearance}, a cell can be beside one piece and see another"
        raise CaseFailedError(_CASE, cause)
    cases = neighbourhoods_in_gaps(clearance)
    rules.group = GROUP
    for seen in cases:
        found = rules.next_state(seen, _CASE, CENTRE)
        if found != WHITE:
            raise CaseFailedError(_CASE, wrong_state(kit, found, WHITE), CENTRE, 1, at_centre(seen))
    return len(cases)


def check_steps_between_rings() -> int:
    """Check the two facts about addresses on which all distances rest, and count the cases.

    A Moore step changes the ring by at most one. And on any ring inside its outer end, it moves
    the ancestor by at most one place. A cell's neighbours follow from three cells in a row on the
    ring inside it, so the first rings have every case. Raises CaseFailedError.
    """
    chart = Chart()
    steps = 0
    for number in range(1, first_ring_with_all_words(3) + 2):
        for address in ring(number):
            cell = chart.cell(address)
            for other in map(chart.address, neighbours(cell)):
                steps += 1
                inner = max(number, len(other)) - 1
                near = (before(address[:inner]), address[:inner], after(address[:inner]))
                if abs(len(other) - number) > 1 or other[:inner] not in near:
                    cause = "has a neighbour whose address is far from its own"
                    raise CaseFailedError(f"ring {number}", cause, cell)
    return steps
