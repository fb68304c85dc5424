"""How long the journal and the console take to show a full lab."""

import shutil
import time
from collections.abc import Callable, Iterator
from functools import partial

from playwright.sync_api import Page, sync_playwright

from benchmarks.load import BenchError, get
from benchmarks.servers import Server

_READINGS = {
    "Read the whole journal": "journal",
    "Search all its text": "journal?text=group1.example",
    "Export it as HAR": "journal.har",
}
_VIEWS = ("nfs", "traffic", "traffic?form=sequence")
_DRAWN = """view => document.querySelector("[aria-current]").hash === `#${view}`
    && document.querySelectorAll("[role=option]").length > 10"""


def timings(server: Server) -> Iterator[tuple[str, float]]:
    """What was done, and the seconds that it took."""
    chromium = shutil.which("chromium")
    if chromium is None:
        raise BenchError("the part `console` needs chromium on PATH")
    for label, path in _READINGS.items():
        yield label, _seconds(partial(get, server, f"/lab/v1/{path}"))
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        for view in _VIEWS:
            page.goto(f"{server.url()}/#apis")
            page.wait_for_selector("#about dl")
            yield f"Open the console's `#{view}`", _seconds(partial(_open, page, view))


def _open(page: Page, view: str) -> None:
    page.evaluate("view => { location.hash = view }", view)
    page.wait_for_function(_DRAWN, arg=view.partition("?")[0])


def _seconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started
