"""A reader of a web page in Chromium, who has only fingers, a mouse and keys.

The page's clock stands still unless the reader waits, so no test depends on the machine's speed.
"""

from functools import cache
from urllib.parse import parse_qs, urlsplit

from pentagrid.api import open_scenario
from pentagrid.figures.web.document import web_page
from pentagrid.geometry.camera import Camera

#: The settings of a browser, for each size that a page must suit.
PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}
SIDEWAYS = PHONE | {"viewport": {"width": 844, "height": 390}}
FRAME = {"viewport": {"width": 700, "height": 500}, "has_touch": True, "frame": ""}
LAPTOP = {"viewport": {"width": 1100, "height": 640}}
SMALL = {"phone": PHONE, "sideways": SIDEWAYS, "frame": FRAME}

#: An article with the page in a frame of 600 by 400.
ARTICLE = """<!doctype html><body style="margin:0;height:3000px">
<p style="height:20px">An article.</p>
<iframe src="{address}" width="600" height="400" style="border:0" {attributes}></iframe>"""

_IS_IN_SIGHT = """element => {
    const box = element.getBoundingClientRect();
    const corners = [[box.left + 9, box.top + 5], [box.right - 9, box.bottom - 5]];
    const isOverlay = found => found?.closest("#return, #exercise, #deselect");
    return box.height > 0 && corners.every(corner => {
        const found = document.elementFromPoint(...corner);
        return element.contains(found) || isOverlay(found);
    });
}"""


@cache
def page_of(*names):
    """The HTML of some bundled scenarios."""
    return web_page([open_scenario(name) for name in names], {})


class Reader:
    def __init__(self, page, has_touch, has_clock):
        self.page = page
        self._has_touch = has_touch
        self._has_clock = has_clock

    @property
    def frame(self):
        """The player's document, which may be inside an article."""
        return self.page.frames[-1]

    def waits(self, seconds=0.02):
        if self._has_clock:
            self.page.clock.run_for(round(1000 * seconds))
        else:
            self.page.wait_for_timeout(1000 * seconds)

    # What the reader does

    def presses(self, *labels):
        """Touch or click buttons by their words. Each must be in sight, with no scrolling."""
        for label in labels:
            button = self.frame.get_by_role("button", name=label, exact=True)
            assert button.evaluate(_IS_IN_SIGHT), f"{label} is out of sight"
            box = button.bounding_box()
            self._taps(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def types(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.waits()

    def jumps_to(self, step):
        self.types("j", *str(step), "Enter")

    def picks(self, title):
        self.frame.select_option("#list", label=title)
        self.waits()

    def touches(self, point):
        """Touch or click a point of the disc, which is given as a complex number."""
        self._taps(*self.pixel(point))

    def drags(self, start, end):
        """Move a finger, or else the mouse, from one point of the disc to another."""
        way = [start + (end - start) * k / 6 for k in range(7)]
        if self._has_touch:
            self.moves_fingers(*([point] for point in way))
            return
        self.page.mouse.move(*self.pixel(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(end), steps=6)
        self.page.mouse.up()
        self.waits()

    def pinches_out(self):
        """Spread two fingers to three times their distance."""
        self.moves_fingers(*([-0.1 * k, 0.1 * k] for k in range(2, 7)))

    def moves_fingers(self, *moments):
        """Each moment has a point of the disc for each finger."""
        session = self.page.context.new_cdp_session(self.page)
        pixels = [list(map(self.pixel, points)) for points in moments]
        for number, spots in enumerate(pixels):
            fingers = [{"x": x, "y": y, "id": k} for k, (x, y) in enumerate(spots)]
            kind = "touchMove" if number else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        self.page.wait_for_timeout(100)  # a finger that lifts while it moves starts a fling
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.waits()

    def turns_wheel(self, pixels):
        self.page.mouse.move(*self.pixel(0.1))
        self.page.mouse.wheel(0, pixels)
        self.page.wait_for_timeout(200)
        self.waits()

    def _taps(self, x, y):
        if self._has_touch:
            self.page.touchscreen.tap(x, y)
        else:
            self.page.mouse.click(x, y)
        self.waits()

    # What the reader finds

    def sees(self, name):
        """Whether the whole of the element with this id is on the screen, and not covered."""
        return self.frame.locator(f"#{name}").evaluate(_IS_IN_SIGHT)

    def reads(self, name):
        return self.frame.text_content(f"#{name}")

    def box_of(self, name):
        return self.frame.locator(f"#{name}").bounding_box()

    def pixel(self, point):
        """Where a point of the disc is on the screen, at zoom 1."""
        box = self.box_of("disc")
        radius = min(box["width"], box["height"]) / 2 - 4
        x = box["x"] + box["width"] / 2
        y = box["y"] + box["height"] / 2
        return x + radius * point.real, y - radius * point.imag

    @property
    def step(self):
        return self.frame.evaluate("pentagrid.time")

    @property
    def is_waiting(self):
        return self.reads("play-word") == "Run"

    @property
    def picture(self):
        return self.frame.evaluate("disc.toDataURL()")

    def state_of(self, cell):
        return self.frame.evaluate("pentagrid.state", cell)

    @property
    def address(self):
        """The parts of the address, once the page has had time to write it."""
        self.waits(0.4)
        fragment = urlsplit(self.frame.evaluate("location.href")).fragment
        return {key: value for key, (value,) in parse_qs(fragment).items()}

    def camera(self, tiling=None):
        """The camera, as the address has it once the guide no longer does."""
        tiling = tiling or Camera().tiling
        name, *numbers = self.address["view"].split(",")
        rotation, zoom, x, y = map(float, numbers)
        return Camera.at(tiling.parse_cell(name), rotation, zoom, complex(x, y), tiling)
