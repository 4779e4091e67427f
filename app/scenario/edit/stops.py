"""Adding, changing, moving and removing a `[[stop]]`.

>>> draft = TomlDraft("format = 1")
>>> set_stop(None, {"step": 4, "text": "Look.", "title": None}, draft)
>>> set_stop(0, {"text": "Look again."}, draft)
>>> print(draft.text, end="")
format = 1
<BLANKLINE>
[[stop]]
step = 4
text = "Look again."
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.edit.views import view_keys
from pentagrid.scenario.model import Scenario, Stop, View


def set_stop(index: int | None, keys: Mapping[str, object], draft: TomlDraft) -> None:
    """Set keys of the file's stop with this index, or of a new one. None takes a key out."""
    if not draft.text.strip():  # a program's first table
        draft.text = "[[stop]]\n"
        index = 0
    if index is None:
        draft.add_table("stop", {key: value for key, value in keys.items() if value is not None})
        return
    for key, value in keys.items():
        if value is None:
            draft.delete(("stop", index, key))
        else:
            draft.set(("stop", index, key), value)


def remove_stop(scenario: Scenario, place: int, draft: TomlDraft) -> None:
    """Remove the scenario's stop with this number. The others keep their views."""
    stops = list(scenario.stops)
    gone = stops.pop(place)
    _keep_views(scenario, stops, draft)
    draft.delete(("stop", gone.index))


def move_stop(scenario: Scenario, place: int, new_place: int, draft: TomlDraft) -> None:
    """Give the scenario's stop with one number another. Each stop keeps its step and its view.

    Stops are given an `order` only if they would otherwise be told in another.
    """
    stops = list(scenario.stops)
    stops.insert(new_place, stops.pop(place))
    _keep_views(scenario, stops, draft)
    is_usual = stops == sorted(stops, key=lambda stop: (stop.step, stop.index))
    for order, stop in enumerate(stops, 1):
        set_stop(stop.index, {"order": None if is_usual else order}, draft)


def stop_view_keys(view: View, scenario: Scenario) -> dict[str, object]:
    """A view as a stop holds it: without the step, which the stop has itself."""
    keys = view_keys(view, scenario.tiling)
    del keys["step"]
    return keys


def _keep_views(scenario: Scenario, reordered: Sequence[Stop], draft: TomlDraft) -> None:
    """Write out the view of each stop that looks where the one before did, if that changes."""
    was_before = _views_before(scenario, scenario.stops)
    now_before = _views_before(scenario, reordered)
    for stop in reordered:
        before = was_before[stop.index]
        if stop.view.centre == before.centre and now_before[stop.index] != before:
            set_stop(stop.index, {"view": stop_view_keys(stop.view, scenario)}, draft)


def _views_before(scenario: Scenario, stops: Sequence[Stop]) -> dict[int, View]:
    """For the index of each stop, the view that comes before it, whatever its step."""
    views = [scenario.view, *(stop.view for stop in stops)]
    return {stop.index: replace(view, step=0) for stop, view in zip(stops, views, strict=False)}
