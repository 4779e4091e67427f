"""A short visit in Firefox and in WebKit, through the protocols that Debian's packages speak."""

import http.client
import json
import os
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from page_reader import page_of

from pentagrid.api import load

pytestmark = pytest.mark.slow
# Firefox chooses a port, and looks up no other host.
PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0}


def eventually(ask, wanted=lambda answer: answer):
    """Ask until the answer is as wanted, for at most a minute. An OSError is no answer."""
    deadline = time.monotonic() + 60
    answer = None
    while time.monotonic() < deadline:
        with suppress(OSError):
            answer = ask()
            if wanted(answer):
                return answer
        time.sleep(0.1)
    raise AssertionError(f"the last answer was {answer!r}")


@contextmanager
def running(command, home):
    """A browser and its children, which keep their files in `home`."""
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), "LANG": "C.UTF-8"}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=environment, start_new_session=True, **quiet) as process:
        try:
            yield
        finally:
            os.killpg(process.pid, signal.SIGTERM)


@contextmanager
def firefox(program, folder):
    """Gives a function that sends a command by Marionette, Firefox's own form of WebDriver."""
    lines = (f'user_pref("{key}", {json.dumps(value)});' for key, value in PREFERENCES.items())
    (folder / "user.js").write_text("\n".join(lines))
    command = [program("firefox-esr"), "--headless", "--marionette", "--profile", folder]
    with running(command, folder):
        port = int(eventually((folder / "MarionetteActivePort").read_text))
        with socket.create_connection(("127.0.0.1", port), 60) as link, link.makefile("rb") as file:

            def receive():
                length = b"".join(iter(lambda: file.read(1) or b":", b":"))
                return json.loads(file.read(int(length)))

            def send(name, arguments):
                message = json.dumps([0, 1, f"WebDriver:{name}", arguments]).encode()
                link.sendall(b"%d:%s" % (len(message), message))
                _, _, error, result = receive()
                assert not error, error
                return result.get("value")

            receive()  # its greeting
            send("NewSession", {})
            yield send


@contextmanager
def webkit(program, folder):
    """Gives a function that sends the same commands to WebKitGTK's driver."""
    paths = {"Navigate": "url", "ExecuteScript": "execute/sync", "PerformActions": "actions"}
    driver = program("WebKitWebDriver")
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        _, port = free.getsockname()

    def post(path, arguments):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("POST", path, json.dumps(arguments))
        response = connection.getresponse()
        answer = json.load(response)["value"]
        connection.close()
        assert response.status == 200, answer
        return answer

    browser = next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser"))
    options = {"webkitgtk:browserOptions": {"binary": str(browser), "args": ["--automation"]}}
    with running([program("xvfb-run"), "-a", driver, f"--port={port}"], folder):
        session = eventually(lambda: post("/session", {"capabilities": {"alwaysMatch": options}}))
        prefix = f"/session/{session['sessionId']}"
        yield lambda name, arguments: post(f"{prefix}/{paths[name]}", arguments)


class Visitor:
    """A reader with a mouse and keys, in any browser that `send` commands."""

    def __init__(self, send):
        self._send = send

    def asks(self, expression):
        return self._send("ExecuteScript", {"script": f"return {expression}", "args": []})

    def reads(self, name, start):
        """Wait for an element's text to begin so."""
        text = f"document.getElementById('{name}').textContent"
        eventually(lambda: self.asks(text), lambda found: found.startswith(start))

    def clicks(self, name, dragging=0):
        """Click the middle of an element, or drag it so many pixels to the right."""
        box = self.asks(f"document.getElementById('{name}').getBoundingClientRect().toJSON()")
        x = round(box["x"] + box["width"] / 2)
        y = round(box["y"] + box["height"] / 2)
        actions = [
            {"type": "pointerMove", "x": x, "y": y},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerMove", "x": x + dragging, "y": y},
            {"type": "pointerUp", "button": 0},
        ]
        self._act("pointer", actions)

    def types(self, key):
        self._act("key", [{"type": "keyDown", "value": key}, {"type": "keyUp", "value": key}])

    def _act(self, kind, actions):
        self._send("PerformActions", {"actions": [{"type": kind, "id": kind, "actions": actions}]})


@pytest.mark.parametrize("browser", [firefox, webkit])
def test_reading_dragging_and_an_exercise(browser, program, tmp_path):
    file = tmp_path / "page.html"
    file.write_text(page_of("flip-flop", "warm-up-2"), encoding="utf-8")
    automaton = load("flip-flop")
    automaton.seek(30)
    cells = automaton.cells()
    with browser(program, tmp_path) as send:
        send("Navigate", {"url": file.as_uri()})
        visitor = Visitor(send)
        visitor.clicks("next")
        visitor.reads("place", "2 of")
        visitor.reads("play-word", "Run")  # on a slow machine, it may still be on its way
        visitor.types(" ")
        visitor.reads("play-word", "Pause")
        visitor.clicks("disc", dragging=60)
        visitor.reads("play-word", "Run")
        eventually(lambda: "view=" in visitor.asks("location.hash"))
        visitor.clicks("return")
        eventually(lambda: "view=" not in visitor.asks("location.hash"))
        visitor.reads("place", "2 of")
        states = visitor.asks(
            f"(pentagrid.seek(30), {json.dumps(list(cells))}.map(pentagrid.state))"
        )
        assert states == list(cells.values())
        ink = visitor.asks("getComputedStyle(document.querySelector('#schematic text')).fill")
        assert ink != "rgb(0, 0, 0)", "the schematic's greys are understood"

        visitor.asks("location.hash = '#scenario=warm-up-2'")
        visitor.reads("heading", "Your task")
        visitor.clicks("check")
        visitor.reads("result", "Not yet.")
        visitor.asks("pentagrid.set('3(3)', 'red')")
        visitor.clicks("check")
        visitor.reads("result", "Solved.")
        assert visitor.asks("document.getElementById('message').textContent") == ""
        visitor.asks("history.back()")
        visitor.reads("title", "Flip-flop")
