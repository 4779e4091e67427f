"""An option that has no effect on what is shown is refused, in words that name what that is."""

import pytest

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.figures.options.figure import Options


@pytest.mark.parametrize(
    "stray",
    [{"zoom": 2}, {"labels": True}, {"columns": 2}, {"times": True}, {"schematic": True}],
    ids=lambda stray: next(iter(stray)),
)
def test_a_timing_diagram_refuses_options_in_its_own_name(stray):
    with pytest.raises(
        PentagridError, match=f"^--{next(iter(stray))} is not for a timing diagram$"
    ):
        Options.read(open_scenario("fork"), "svg", {"timing": True, **stray})
