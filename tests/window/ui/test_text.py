from dataclasses import replace

import pygame
import pytest
from window_driver import paused

from pentagrid.api import open_scenario


@pytest.mark.parametrize("title", ["<b>a</b> &amp; %{x}", "pygame-gui.OK", "迷宮 → Ж"])
def test_users_text_is_shown_as_typed(title):
    driver = paused(replace(open_scenario("doubler"), title=title, description=title))
    driver.model.notices.say(title)
    driver.frames()
    theme, surface = driver.controls.gui.theme, driver.screen.surface
    font = theme.font("title")
    middle = pygame.Rect(400, 0, 480, 40)
    ink = pygame.mask.from_threshold(surface.subsurface(middle), "white", (120, 120, 120))
    first, *others = ink.get_bounding_rects()
    assert first.unionall(others).width == pytest.approx(font.size(title)[0], abs=5)


@pytest.mark.parametrize("title", ["", "\0\udc80", "\u0301", "\u200b", "W" * 100_000, "a\nb"])
def test_awkward_text_can_be_drawn(title):
    driver = paused(replace(open_scenario("doubler"), title=title, description=title))
    driver.model.notices.say(title, error=True)
    driver.do("Step forward")
    assert driver.step == 1


@pytest.mark.parametrize("style", ["body", "title", "mono"])
def test_symbols_and_other_scripts_are_not_boxes(style):
    theme = paused().controls.gui.theme
    characters = "→←≤≥≠∈ℕ−分叉出口한שم\uffff"
    inks = {pygame.image.tobytes(theme.text(f"é{c}", style=style), "RGBA") for c in characters}
    assert len(inks) == len(characters)


def test_hebrew_runs_from_the_right():
    theme = paused().controls.gui.theme
    alpha = pygame.surfarray.array_alpha(theme.text("לווו", style="figure"))
    assert alpha.any(axis=0).argmax() == alpha[len(alpha) * 2 // 3 :].any(axis=0).argmax()
    assert alpha.any(axis=0).argmax() < alpha[: len(alpha) // 3].any(axis=0).argmax()


def test_an_input_method_types_into_a_dialog_that_a_key_opened():
    driver = paused()
    driver.key("g")
    driver.post(pygame.TEXTINPUT, text="分叉")
    assert driver.dialogs.top.text == "分叉"


@pytest.mark.parametrize(
    ("failure", "typed", "told"),
    [
        (UnicodeDecodeError("utf-8", b"caf\xe9\n", 3, 4, "invalid"), "café", ""),
        (pygame.error("held by another program"), "", "held by another"),
    ],
)
def test_a_clipboard_that_misbehaves_ends_nothing(failure, typed, told, monkeypatch):
    def fail():
        raise failure

    monkeypatch.setattr(pygame.scrap, "get_text", fail)
    driver = paused()
    driver.do("Go to a cell or part")
    driver.key("ctrl+v")
    assert driver.dialogs.top.text == typed
    assert told in driver.message


@pytest.mark.parametrize("form", ['"{path}"', "'{path}'", "{path}\n", "{url}\r\n"])
@pytest.mark.parametrize("keys", [(), ("ctrl+a",)], ids=["after the folder", "alone"])
def test_a_pasted_path_is_found(form, keys, tmp_path, monkeypatch):
    path = tmp_path / "my scene.toml"
    path.write_text('format = 1\ntitle = "Found"')
    monkeypatch.setattr(pygame.scrap, "get_text", lambda: form.format(path=path, url=path.as_uri()))
    driver = paused()
    driver.do("Open")
    driver.key(*keys, "ctrl+v", "enter")
    driver.settle()
    assert driver.model.scenario.title == "Found"


def test_a_paste_goes_at_the_cursor_or_over_the_selection_as_far_as_it_fits(monkeypatch):
    driver, pasted = paused(), iter(["bc", "XY", "9" * 3000])
    monkeypatch.setattr(pygame.scrap, "get_text", lambda: next(pasted))
    driver.do("Go to a cell or part")
    driver.type("ad")
    driver.key("left", "ctrl+v", "shift+left", "ctrl+v")
    driver.type("-")
    assert driver.dialogs.top.text == "abXY-d"
    driver.key("ctrl+v")
    assert driver.dialogs.top.text == "abXY-" + "9" * 1994 + "d"


def test_the_mouse_puts_the_caret_and_selects_in_a_line():
    driver = paused()
    driver.do("Go to a cell or part")
    driver.type("one two three")
    rect, width = driver.dialogs.body.focus.rect, driver.controls.gui.theme.width

    def after(text):
        return rect.left + 10 + width("body", text), rect.centery

    driver.click(after("one"))
    driver.type(",")
    driver.drag(after("one, two"), after("one, two three"))
    driver.type("!")
    driver.post(pygame.MOUSEBUTTONDOWN, pos=after("one, t"), button=1, clicks=2)
    driver.up(after("one, t"))
    driver.type("2")
    assert driver.dialogs.top.text == "one, 2!"


def test_a_long_description_is_kept_whole_when_it_is_edited(file):
    file.write_text(f'format = 1\ndescription = "{"word " * 999}end"')
    driver = paused(file)
    driver.do("Title and description")
    driver.press("Description")
    driver.key("home", "delete", "enter")
    assert driver.model.scenario.description.split() == ["ord", *["word"] * 998, "end"]


def test_what_is_typed_over_a_dialog_does_not_reach_the_program_under_it():
    driver = paused("add")
    driver.do("Edit the program")
    driver.key("f1")
    driver.type("x")
    assert not driver.model.file.unsaved
