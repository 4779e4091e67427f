"""The lesson, as a page."""

import pytest

pytestmark = pytest.mark.slow


def test_with_reduced_motion_a_stop_ends_on_its_own_view(visit):
    def picture(motion):
        page = visit("lesson-1", reduced_motion=motion)
        page.clock.install()
        for _ in range(3):
            page.keyboard.press("PageDown")
            page.clock.run_for(4000)
        assert page.inner_text("#heading") == "No cell is special"
        return page.evaluate("disc.toDataURL()")

    assert len({picture("reduce"), picture("no-preference")}) == 1


def test_the_track_can_be_mended_as_the_text_says(visit):
    page = visit("lesson-3")
    page.clock.install()
    for _ in range(5):
        page.keyboard.press("PageDown")
    page.clock.run_for(12000)
    assert "Step back once, paint the gap blue, and run" in page.inner_text("#words")
    page.keyboard.press("ArrowLeft")
    page.evaluate("pentagrid.set('8329(3)', 'blue')")
    page.keyboard.press("Space")
    page.clock.run_for(2000)
    assert page.evaluate("pentagrid.time") > 11
    assert page.evaluate("pentagrid.seek(10), pentagrid.state('3181(3)')") == "red"


def test_a_phone_shows_the_disc_and_the_schematic_together(visit):
    page = visit("lesson-7", viewport={"width": 390, "height": 844})
    page.evaluate("schematic.scrollIntoView(false)")
    disc, words, plan = (
        page.locator(f"#{n}").bounding_box() for n in ("disc", "words", "schematic")
    )
    assert disc["y"] == 0 and disc["height"] <= words["y"] < plan["y"] <= 845 - plan["height"]
