"""The page on a phone, and as a guest in an article."""

import pytest
from page_reader import FRAME, PHONE, SMALL

from pentagrid.api import load, open_scenario

pytestmark = pytest.mark.slow
LESSON = [f"lesson-{number}" for number in range(1, 9)]
SMALLEST_NAME = """Math.min(...[...schematic.querySelectorAll("text")].map(
    text => text.getAttribute("font-size") * text.getScreenCTM().a))"""
SCHEMATIC_IS_WHOLE = """schematic.scrollWidth <= schematic.clientWidth
    && schematic.scrollHeight <= schematic.clientHeight"""


@pytest.mark.parametrize("size", SMALL)
def test_each_stop_has_its_words_its_view_and_next_in_sight_together(read, size):
    reader = read(*LESSON, reduced_motion="reduce", **SMALL[size])
    reader.frame.select_option("#speed", "256")
    next_button = reader.box_of("next")
    for name in LESSON:
        disc = reader.box_of("disc")
        assert min(disc["width"], disc["height"]) > 280
        for stop in open_scenario(name).stops:
            reader.waits(0.15)
            where = name, stop.title
            assert reader.reads("heading") == stop.title
            assert bool(reader.reads("result")) == bool(stop.result), where
            assert reader.sees("spoken"), where
            assert reader.sees({"disc": "stage"}.get(stop.show, stop.show)), where
            assert (reader.box_of("next"), reader.box_of("disc")) == (next_button, disc), where
            if stop.show == "schematic":
                assert reader.frame.evaluate(SMALLEST_NAME) > 9.5, where
                assert reader.frame.evaluate(SCHEMATIC_IS_WHOLE), where
            reader.presses(reader.reads("next"))
    assert "Pentagrid is a free program" in reader.frame.inner_text("#about")
    overflow = "[document.body.scrollWidth - innerWidth, document.body.scrollHeight - innerHeight]"
    assert reader.frame.evaluate(overflow) == [0, 0]


@pytest.mark.parametrize("size", SMALL)
def test_a_scenario_without_stops_plays_when_picked_and_starts_on_its_description(read, size):
    reader = read("flip-flop", "life-glider", "add", **SMALL[size])
    assert (reader.reads("words"), reader.is_waiting) == (
        open_scenario("flip-flop").description,
        True,
    )
    for name in ("life-glider", "add", "flip-flop"):
        scenario = open_scenario(name)
        reader.picks(scenario.title)
        assert not reader.is_waiting
        reader.presses("Reset")
        disc = reader.box_of("disc")
        assert reader.reads("words") == scenario.description
        assert reader.sees("spoken")
        reader.presses("Run")
        assert reader.reads("words") != scenario.description
        assert (reader.reads("result"), reader.box_of("disc")) == ("", disc)
    assert reader.frame.evaluate("recorded.scrollWidth <= recorded.clientWidth")


def test_a_message_on_a_phone_covers_nothing_and_moves_nothing(read):
    reader = read("lesson-3", **PHONE)
    disc = reader.box_of("disc")
    reader.presses("Paint")
    reader.touches(0)
    reader.presses("Next")
    assert "drops your painting" in reader.reads("message")
    assert reader.box_of("disc") == disc
    caption, message, button = map(reader.box_of, ["caption", "message", "next"])
    assert caption["y"] + caption["height"] <= message["y"] <= button["y"] - message["height"]


def test_the_wheel_and_a_finger_scroll_the_article_until_the_disc_is_touched(read):
    def scrolled_by(gesture):
        gesture()
        pixels = reader.page.evaluate("scrollY")
        reader.page.evaluate("scrollTo(0, 0)")
        return pixels

    def wheel():
        reader.turns_wheel(50)

    def finger():
        reader.drags(0, 0.5j)

    reader = read("fork", real_time=True, **FRAME)
    assert scrolled_by(wheel) > 0
    assert scrolled_by(finger) > 0
    assert not reader.sees("return")
    reader.touches(0)
    assert not reader.sees("rule")
    assert scrolled_by(wheel) == scrolled_by(finger) == 0
    assert reader.camera().zoom < 1
    reader.page.mouse.click(650, 10)
    assert scrolled_by(wheel) > 0


def test_a_frame_adds_nothing_to_the_articles_history(read):
    reader = read("fork", "doubler", **FRAME)
    before = reader.page.evaluate("history.length")
    reader.picks("Doubler")
    assert reader.address["scenario"] == "doubler"
    assert reader.page.evaluate("history.length") == before


def test_in_a_sandboxed_frame_the_keys_close_and_the_file_can_be_copied(read, trouble):
    reader = read("fork", **FRAME | {"frame": 'sandbox="allow-scripts"'})
    reader.presses("Step")
    reader.types("F1")
    assert reader.frame.is_visible("dialog")
    reader.presses("Close", "About")
    reader.frame.get_by_text("Download fork.toml").click()
    assert reader.frame.input_value("textarea") == open_scenario("fork").text
    assert reader.step == 1
    assert all("Download is disallowed" in logged for logged in trouble)
    trouble.clear()


def test_a_frame_that_loads_hidden_draws_its_rule_once_it_is_shown(visit):
    page = visit("lesson-2", address="#shot=3", frame="hidden")
    page.evaluate("document.querySelector('iframe').hidden = false")
    page.frames[1].wait_for_function("document.querySelector('#rule-now').width > 150")


def test_in_a_notebook(visit):
    automaton = load("fork")
    automaton.seek(3)
    page = visit(text=f"<!doctype html><meta charset=utf-8>{automaton.show()._repr_html_()}")
    page.frames[1].click("#forward")
    page.wait_for_timeout(400)  # until it has tried to write its address
    assert page.frames[1].evaluate("pentagrid.time") == 4


def test_a_screen_with_no_room_for_two_views_still_opens_circuits_that_fit(read):
    reader = read("lesson-7", viewport={"width": 1024, "height": 600})
    assert "way 0" in reader.frame.text_content("#schematic")
