"""Pages in Chromium, opened from disk. Any error in one, or any request, fails the test."""

import os
import shutil

import pytest

from pentagrid.api import open_scenario
from pentagrid.figures.web.document import web_page

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
QUIET += ["--disable-sync", "--no-first-run", "--disable-gpu"]


# Playwright keeps an event loop running, which the notebook's tests must not find.
@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        assert not os.environ.get("CI"), "chromium is needed"
        pytest.skip("chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a page of some scenarios, or one whose `text` is given."""
    contexts, trouble = [], []

    def visit(*scenarios, text="", address="", asked=None, **settings):
        opened = [
            open_scenario(str(s)) if isinstance(s, str | os.PathLike) else s for s in scenarios
        ]
        file = tmp_path / f"{len(contexts)}.html"
        file.write_text(text or web_page(opened, asked or {}), encoding="utf-8")
        contexts.append(
            browser.new_context(**{"viewport": {"width": 900, "height": 600}} | settings)
        )
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("console", lambda said: trouble.append(said.text))
        page.on("request", lambda r: r.url.startswith(("file:", "blob:")) or trouble.append(r.url))
        page.goto(file.as_uri() + address)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert trouble == []
