import textwrap

from hypothesis import given
from hypothesis import strategies as st

from pentagrid.text.wrapping import wrapped

WORDS = st.lists(st.text("ab", min_size=1, max_size=8), min_size=1, max_size=80)


@given(WORDS, st.integers(8, 300))
def test_words_that_fit_are_wrapped_as_the_standard_library_does(words, width):
    assert wrapped(" ".join(words), width, len) == textwrap.wrap(" ".join(words), width)


@given(st.text("ab \n", max_size=60), st.integers(1, 12), st.integers(1, 4))
def test_no_line_is_too_wide_and_nothing_is_lost_without_an_ellipsis(text, width, most):
    lines = wrapped(text, width, len, most)
    assert len(lines) <= most and max(map(len, lines)) <= width
    kept, whole = "".join("".join(lines).split()), "".join(text.split())
    assert kept == whole or (kept[-1] == "…" and whole.startswith(kept[:-1]))
