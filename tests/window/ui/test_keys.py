import pygame
import pytest
from pygame import KMOD_CAPS, KMOD_LCTRL, KMOD_LGUI, KMOD_LSHIFT, KMOD_MODE, KMOD_NUM, KMOD_RALT
from window_driver import Driver

from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.keys import chord_of

# What SDL reports: the key's own character, its place, what it typed, and the modifiers.
PRESSES = {
    "French A, where Q is": ("a", pygame.KSCAN_Q, "a", 0, "a"),
    "French undo": ("z", pygame.KSCAN_W, "\x1a", KMOD_LCTRL, "ctrl+z"),
    "French minus, on the 6": ("-", pygame.KSCAN_6, "-", 0, "-"),
    "French 2 without Shift": ("é", pygame.KSCAN_2, "é", 0, "2"),
    "French 2 with Shift": ("é", pygame.KSCAN_2, "2", KMOD_LSHIFT, "2"),
    "French question mark": (",", pygame.KSCAN_M, "?", KMOD_LSHIFT, "?"),
    "French comma is not M": (",", pygame.KSCAN_M, ",", 0, ","),
    "German Z": ("z", pygame.KSCAN_Y, "z", 0, "z"),
    "German plus": ("+", pygame.KSCAN_RIGHTBRACKET, "+", 0, "+"),
    "German question mark": ("ß", pygame.KSCAN_MINUS, "?", KMOD_LSHIFT, "?"),
    "German bracket on X11": ("8", pygame.KSCAN_8, "[", KMOD_MODE, "["),
    "German bracket on Windows": ("8", pygame.KSCAN_8, "[", KMOD_LCTRL | KMOD_RALT, "["),
    "German @ is not Ctrl+Q": ("q", pygame.KSCAN_Q, "@", KMOD_LCTRL | KMOD_RALT, ""),
    "Russian S": ("ы", pygame.KSCAN_S, "ы", 0, "s"),
    "Russian Save as": ("ы", pygame.KSCAN_S, "", KMOD_LCTRL | KMOD_LSHIFT, "ctrl+shift+s"),
    "Russian question mark": ("7", pygame.KSCAN_7, "?", KMOD_LSHIFT, "?"),
    "Russian full stop, from a clicker": ("ю", pygame.KSCAN_PERIOD, "ю", 0, "."),
    "Caps Lock and Num Lock": ("s", pygame.KSCAN_S, "S", KMOD_CAPS | KMOD_NUM, "s"),
    "Command": ("s", pygame.KSCAN_S, "s", KMOD_LGUI, "ctrl+s"),
}


@pytest.mark.parametrize("name", PRESSES)
def test_a_key_means_the_same_in_every_layout(name):
    key, scancode, typed, mod, chord = PRESSES[name]
    event = pygame.Event(pygame.KEYDOWN, key=ord(key), scancode=scancode, unicode=typed, mod=mod)
    assert chord_of(event) == chord


def test_a_held_key_repeats_a_step_but_not_a_toggle():
    driver = Driver("doubler")
    for key, typed in ((pygame.K_SPACE, " "), (pygame.K_RIGHT, "")):
        for _ in range(4):
            driver.post(pygame.KEYDOWN, key=key, scancode=0, unicode=typed, mod=0)
        assert not driver.model.playback.running
    assert driver.step == 4


def test_typing_in_a_dialog_sets_off_no_shortcut(tmp_path):
    driver = Driver("doubler")
    driver.key("g")
    driver.type("s r+")
    assert driver.dialogs.top.text == "s r+"
    assert driver.model.playback.running
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("letter", "place"), [("ф", pygame.KSCAN_A), ("ж", pygame.KSCAN_SEMICOLON), ("1", 30)]
)
def test_the_letter_that_x11_sends_with_control_is_not_typed(letter, place):
    driver = Driver("add")
    driver.do("Edit the program")
    driver.strike(ord(letter), place, letter, KMOD_LCTRL)
    assert not driver.model.file.unsaved
    driver.strike(ord(letter), place, letter)
    assert driver.model.file.unsaved
    driver.key("esc")
    driver.do("Jump to a step")
    driver.type("12")
    driver.strike(ord(letter), place, letter, KMOD_LCTRL)
    assert driver.dialogs.top.text == "12"


def test_with_num_lock_off_the_keypad_moves_the_caret():
    driver = Driver("doubler")
    driver.do("Jump to a step")
    driver.type("123")
    driver.strike(pygame.K_KP_4, pygame.KSCAN_KP_4, "")
    driver.strike(pygame.K_KP_4, pygame.KSCAN_KP_4, "4", KMOD_NUM)
    driver.strike(pygame.K_KP_7, pygame.KSCAN_KP_7, "")
    driver.strike(pygame.K_KP_PERIOD, pygame.KSCAN_KP_PERIOD, "")
    assert driver.dialogs.top.text == "243"


def test_a_key_cannot_be_given_twice():
    with pytest.raises(ValueError, match="taken"):
        Driver("doubler").app.controls.actions.add(Action("other", "Other", print, ("space",)))
