"""Writing a view into a scenario's text."""

from pentagrid.geometry.numerals import to_digits
from pentagrid.geometry.tiling import Tiling
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.model import Scenario, View


def with_view(text: str, scenario: Scenario, view: View | None) -> str:
    """The text of a scenario, with those keys of `[view]` set in which `view` differs from it."""
    draft = TomlDraft(text)
    if view is not None:
        old = view_keys(scenario.view, scenario.tiling)
        for key, value in view_keys(view, scenario.tiling).items():
            if value != old[key]:
                draft.set(("view", key), value)
    return draft.text


def count_value(count: int) -> int | str:
    """A count as a file holds it: TOML's integers end at 2^63."""
    return count if count < 2**63 else to_digits(count)


def view_keys(view: View, tiling: Tiling) -> dict[str, object]:
    """A view as a file holds it."""
    return {
        "centre": tiling.cell_name(view.centre),
        "rotation": round(float(view.rotation) % 360, 6),
        "zoom": round(float(view.zoom), 6),
        "offset": [round(float(view.offset.real), 9), round(float(view.offset.imag), 9)],
        "follow": bool(view.follow),
        "step": count_value(view.step),
        "overlays": sorted(view.overlays),
        "projection": view.projection,
    }
