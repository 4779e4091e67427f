"""Pages in Chromium, opened from disk. Any error in one, or any request, fails the test."""

import os
import shutil

import pytest
from page_reader import ARTICLE, Reader, page_of

from pentagrid.api import open_scenario
from pentagrid.figures.web.document import web_page

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
QUIET += ["--disable-sync", "--no-first-run", "--disable-gpu"]


@pytest.fixture(scope="session")
def program():
    """The path of a program that a test needs. Without it the test skips, except in CI."""

    def find(name):
        path = shutil.which(name)
        if not path:
            assert not os.environ.get("CI"), f"{name} is needed"
            pytest.skip(f"{name} is not installed")
        return path

    return find


# Playwright keeps an event loop running, which the notebook's tests must not find.
@pytest.fixture(scope="module")
def browser(program):
    chromium = program("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def trouble():
    """What the test's pages have thrown, logged or asked for."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def visit(browser, tmp_path, trouble):
    """Open a page of some scenarios, or one whose `text` is given, and give Playwright's page.

    With `frame`, the attributes of an iframe, it is inside an article. `prepare` is called first.
    """
    contexts = []

    def note_request(request):
        if not request.url.startswith(("file:", "blob:")):
            trouble.append(request.url)

    def visit(*scenarios, text="", address="", asked=None, frame=None, prepare=None, **settings):
        file = tmp_path / f"{len(contexts)}.html"
        file.write_text(text or _html(scenarios, asked), encoding="utf-8")
        url = file.as_uri() + address
        if frame is not None:
            article = file.with_suffix(".article.html")
            article.write_text(ARTICLE.format(address=url, attributes=frame), encoding="utf-8")
            url = article.as_uri()
        settings.setdefault("viewport", {"width": 700, "height": 420})
        contexts.append(browser.new_context(**settings))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("console", lambda said: trouble.append(said.text))
        page.on("request", note_request)
        if prepare:
            prepare(page)
        page.goto(url)
        return page

    yield visit
    for context in contexts:
        context.close()


@pytest.fixture
def read(visit):
    """As `visit`, but it gives a `Reader`. A `script` runs before the page's own."""

    def read(*scenarios, real_time=False, script="", **settings):
        def prepare(page):
            if script:
                page.add_init_script(script)
            if not real_time:
                page.clock.install(time=0)
                page.clock.pause_at(60)

        page = visit(*scenarios, prepare=prepare, **settings)
        reader = Reader(page, settings.get("has_touch", False), has_clock=not real_time)
        reader.waits()
        return reader

    return read


def _html(scenarios, asked):
    if not asked and all(isinstance(one, str) for one in scenarios):
        return page_of(*scenarios)
    opened = [open_scenario(one) if isinstance(one, str) else one for one in scenarios]
    return web_page(opened, asked or {})
