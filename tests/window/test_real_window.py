"""The `pentagrid` command on a real X server, driven by xdotool and watched through its pixels."""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from PIL import Image, ImageGrab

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
# Places in a window of 1280 by 800.
SPEED = (1130, 730, 1240, 766)
STEP = (170, 730, 330, 766)
RAIL = (1240, 600, 1241, 601)
DISC = (100, 150, 580, 620)
MIDDLE = (339, 383)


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

    def end_full_screen(self):
        """Ask the window manager to, as its own key or a task bar would."""
        word = ctypes.c_long
        x11 = ctypes.CDLL("libX11.so.6")
        x11.XOpenDisplay.restype = ctypes.c_void_p
        server = ctypes.c_void_p(x11.XOpenDisplay(self.display.encode()))
        state = x11.XInternAtom(server, b"_NET_WM_STATE", 0)
        full_screen = x11.XInternAtom(server, b"_NET_WM_STATE_FULLSCREEN", 0)
        client_message, remove, to_the_manager = 33, 0, 1 << 20
        fields = client_message, 0, 1, 0, int(self.window), state, 32, remove, full_screen
        root = word(x11.XDefaultRootWindow(server))
        x11.XSendEvent(server, root, 0, word(to_the_manager), (word * 24)(*fields))
        x11.XCloseDisplay(server)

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
def test_it_runs_and_the_mouse_drags_and_the_window_resizes(desktop):
    def disc():
        """Its pixels, once the pointer is away and they have come to rest."""
        desktop.do("mousemove", 640, 10)
        pictures = [None, desktop.grab(DISC)]
        while pictures[-1] != pictures[-2]:
            time.sleep(0.3)
            pictures.append(desktop.grab(DISC))
        return pictures[-1]

    desktop.change(STEP, "mousemove", *MIDDLE)
    desktop.process.send_signal(signal.SIGHUP)  # which nohup has asked to be ignored
    desktop.do("key", "space")
    first = disc()
    desktop.do("mousemove", *MIDDLE, "mousedown", 1, "mousemove", 520, 400, "mouseup", 1)
    until(lambda: disc() != first)
    desktop.do("mousemove", *MIDDLE, "mousedown", 1, "mousemove", 1500, 950, "mouseup", 1)
    dropped_outside = disc()
    desktop.do("mousemove", 400, 400)
    assert disc() == dropped_outside
    for size in ((1, 1), (1500, 200), (900, 640)):
        desktop.do("windowsize", "--sync", desktop.window, *size)
    until(lambda: desktop.grab((88, 588, 89, 589)) == bytes(rgb(ACCENT_FILL)))  # the Run button


@pytest.mark.slow
@pytest.mark.parametrize("desktop", ["us"], indirect=True)
def test_the_bars_come_back_when_the_window_manager_ends_full_screen(desktop):
    def has_bars():
        geometry = desktop.do("getwindowgeometry", "--shell", desktop.window)
        sizes = dict(line.split("=") for line in geometry.split())
        if sizes["WIDTH"] != "1280":
            return False
        column = Image.frombytes("RGB", (1, 1000), desktop.grab((88, 0, 89, 1000)))
        return rgb(ACCENT_FILL) in {colour for _, colour in column.getcolors()}

    if not shutil.which("openbox"):
        pytest.skip("needs openbox")
    desktop.do("key", "space")
    with subprocess.Popen(["openbox"], env=desktop.env, stderr=subprocess.DEVNULL) as manager:
        try:
            until(lambda: "Position: 0,0" not in desktop.do("getwindowgeometry", desktop.window))
            desktop.do("windowactivate", "--sync", desktop.window)
            until(has_bars)
            desktop.do("key", "F11")
            until(lambda: any(desktop.grab((1590, 990, 1591, 991))))
            desktop.end_full_screen()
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
    desktop.change((330, 330, 350, 350), "mousemove", *MIDDLE, "click", 1, "mousemove", 10, 100)
    desktop.change(RAIL, "key", "F1")
    desktop.do(end, desktop.window) if end == "windowkill" else getattr(desktop.process, end)()
    desktop.process.wait(60)
    (path,) = recoveries()
    assert open_scenario(str(path)).railway.cells()
