"""The `pentagrid` command on a real X server, driven by xdotool and watched through its pixels."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from PIL import Image, ImageChops, ImageGrab

from pentagrid.api import open_scenario
from pentagrid.scenario.storage.recovery import recoveries
from pentagrid.window.ui.theme import ACCENT_FILL, rgb

TOOLS = ("Xvfb", "xdotool", "setxkbmap")
# X's numbers for keys, so that the press is that of a finger and the layout gives its meaning.
KEYS = {
    "us": {"s": "39", "r": "27", "plus": "shift+21", "help": "shift+61", "quit": "ctrl+24"},
    "fr": {"s": "39", "r": "27", "plus": "shift+21", "help": "shift+58", "quit": "ctrl+38"},
    "de": {"s": "39", "r": "27", "plus": "35", "help": "shift+20", "quit": "ctrl+24"},
    "ru": {"s": "39", "r": "27", "plus": "shift+21", "help": "shift+16", "quit": "ctrl+24"},
}
OPENBOX = """<openbox_config xmlns="http://openbox.org/3.4/rc"><keyboard>
<keybind key="F9"><action name="ToggleFullscreen"/></keybind>
</keyboard></openbox_config>"""
SPEED, RAIL = (1130, 730, 1240, 766), (1240, 600, 1241, 601)


@pytest.fixture(scope="module")
def display():
    if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {', '.join(missing)}")
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0"]
    with subprocess.Popen([*command, "1600x1000x24"], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def first_quick(first, *others):
    return [first, *(pytest.param(other, marks=pytest.mark.slow) for other in others)]


def until(condition):
    deadline = time.monotonic() + 45
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.03)
    return found


class Desktop:
    def __init__(self, display):
        self.display = display
        unset = ("SDL_VIDEODRIVER", "WAYLAND_DISPLAY")
        self.env = {k: v for k, v in os.environ.items() if k not in unset} | {"DISPLAY": display}

    def run(self, *command):
        return subprocess.run(command, env=self.env, stdout=subprocess.PIPE, text=True).stdout

    def do(self, *words):
        return self.run("xdotool", *map(str, words))

    def grab(self, box):
        return ImageGrab.grab(box, xdisplay=self.display).tobytes()

    def change(self, box, *words):
        """Do something, and wait until it shows."""
        before = self.grab(box)
        self.do(*words)
        until(lambda: self.grab(box) != before)


@pytest.fixture
def desktop(display, request):
    desktop = Desktop(display)
    desktop.do("key", "shift")  # the server gives xdotool's keyboard a layout at its first key
    desktop.run("setxkbmap", request.param)
    command = [sys.executable, "-m", "pentagrid", "loop-1-clockwise-simple"]
    command[:0] = ["nohup"]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, env=desktop.env, stdout=subprocess.PIPE
    ) as desktop.process:
        try:
            until(lambda: any(desktop.grab((800, 500, 801, 501))))
            found = until(
                lambda: desktop.do("search", "--onlyvisible", "--pid", desktop.process.pid)
            )
            desktop.window = found.split()[0]
            desktop.do("windowmove", desktop.window, 0, 0, "windowfocus", "--sync", desktop.window)
            until(lambda: any(desktop.grab((2, 2, 3, 3))) and any(desktop.grab(RAIL)))
            yield desktop
        finally:
            desktop.process.kill()


@pytest.mark.parametrize("desktop", first_quick(*KEYS), indirect=True)
def test_shortcuts_under_each_layout(desktop, tmp_path, request):
    keys = KEYS[request.node.callspec.params["desktop"]]
    desktop.do("key", "space", keys["r"], "Right", "Right", "Right", "Left", keys["s"])
    until((tmp_path / "loop-1-clockwise-simple-step-2.png").exists)
    desktop.change(SPEED, "key", keys["plus"])
    desktop.change(RAIL, "key", keys["help"])
    desktop.change(RAIL, "key", "Escape")
    desktop.do("key", keys["quit"])
    assert desktop.process.wait(60) == 0
    assert desktop.process.stdout.read() == b""


@pytest.mark.parametrize("desktop", ["us"], indirect=True)
def test_it_runs_and_the_mouse_drags_and_the_window_resizes(desktop, tmp_path):
    def screenshot():
        before = set(tmp_path.glob("*.png"))
        desktop.do("key", "s")
        (path,) = until(lambda: {p for p in tmp_path.glob("*.png") if p.stat().st_size} - before)
        with Image.open(path) as image:
            return image.convert("RGB")

    desktop.change((200, 730, 380, 766), "mousemove", 446, 383)
    desktop.process.send_signal(signal.SIGHUP)  # which nohup has asked to be ignored
    desktop.do("key", "space")
    first = screenshot()
    desktop.do("mousedown", 1, "mousemove", 520, 400, "mousemove", 600, 420, "mouseup", 1)
    assert ImageChops.difference(screenshot(), first).getbbox()
    desktop.do("mousedown", 1, "mousemove", 1500, 950, "mouseup", 1, "mousemove", 300, 300)
    dropped_outside = screenshot()
    desktop.do("mousemove", 400, 400)
    assert not ImageChops.difference(screenshot(), dropped_outside).getbbox()
    for size in ((1, 1), (1500, 200), (900, 640)):
        desktop.do("windowsize", "--sync", desktop.window, *size)
    until(lambda: screenshot().height == first.height - 160)


@pytest.mark.slow
@pytest.mark.parametrize("desktop", ["us"], indirect=True)
def test_the_bars_come_back_when_the_window_manager_ends_full_screen(desktop, tmp_path):
    def has_bars():
        geometry = desktop.do("getwindowgeometry", "--shell", desktop.window)
        sizes = dict(line.split("=") for line in geometry.split())
        if sizes["WIDTH"] != "1280":
            return False
        column = Image.frombytes("RGB", (1, 1000), desktop.grab((88, 0, 89, 1000)))
        return rgb(ACCENT_FILL) in {colour for _, colour in column.getcolors()}

    if not shutil.which("openbox"):
        pytest.skip("needs openbox")
    settings = tmp_path / "rc.xml"
    settings.write_text(OPENBOX)
    command = ["openbox", "--config-file", settings]
    with subprocess.Popen(command, env=desktop.env, stderr=subprocess.DEVNULL) as manager:
        try:
            until(lambda: desktop.do("getactivewindow") and has_bars())
            desktop.do("key", "F11")
            until(lambda: any(desktop.grab((1590, 990, 1591, 991))))
            desktop.do("key", "F9")
            until(has_bars)
        finally:
            manager.terminate()


@pytest.mark.slow
@pytest.mark.parametrize("desktop", ["ru"], indirect=True)
def test_control_a_and_the_keypad_under_a_russian_layout(desktop, tmp_path):
    select_all, jump, shoot = "ctrl+38", "44", "39"
    keypad_left = "83"
    desktop.change(RAIL, "key", "space", jump)
    desktop.do("key", "10", "12", select_all, "Right", keypad_left, "11", "Return")  # 1, 3, 2
    desktop.do("key", shoot)
    until((tmp_path / "loop-1-clockwise-simple-step-123.png").exists)


@pytest.mark.parametrize("desktop", ["us"], indirect=True)
@pytest.mark.parametrize("end", first_quick("terminate", "kill", "windowkill"))
def test_edits_survive_however_the_process_ends(desktop, end):
    desktop.do("key", "ctrl+n", "p")
    desktop.change((440, 330, 460, 350), "mousemove", 446, 383, "click", 1, "mousemove", 10, 100)
    desktop.change(RAIL, "key", "F1")
    desktop.do(end, desktop.window) if end == "windowkill" else getattr(desktop.process, end)()
    desktop.process.wait(60)
    (path,) = recoveries()
    assert open_scenario(str(path)).railway.cells()
