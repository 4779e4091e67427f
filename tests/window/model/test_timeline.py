from hypothesis import given
from hypothesis import strategies as st

from pentagrid.window.model.timeline import TimelineScale


@given(st.lists(st.one_of(st.integers(1, 300), st.integers(10**4, 10**400)), min_size=1))
def test_the_timeline_is_ordered_and_gives_every_stretch_room(gains):
    line, steps = TimelineScale(), [0]
    for gain in gains:
        steps.append(steps[-1] + gain)
        line.extend(steps[-1])
    places = [line.fraction(step) for step in steps]
    assert places == sorted(set(places))
    assert places[-1] < 1
    assert [line.step_at(place) for place in places] == steps


def test_the_timeline_forgets_detail_to_bound_its_memory():
    line = TimelineScale()
    for k in range(1, 20_000):
        line.extend(k * 10**50)
    assert len(line._steps) <= 4096
    assert line.furthest == 19_999 * 10**50


@given(st.lists(st.one_of(st.integers(1, 3000), st.integers(10**4, 10**400)), min_size=1))
def test_the_thumb_never_moves_back_while_time_goes_on(gains):
    line, step, places = TimelineScale(), 0, []
    for k, gain in enumerate(gains, 1):
        line.extend(step := step + gain, ended=k == len(gains))
        places.append(line.fraction(step))
    assert places == sorted(places)
