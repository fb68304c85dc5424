"""What the journal and the check for faults cost a request, and how quick the console stays.

Run from the repository's root, with Chromium on PATH: python -m benchmarks.journal
"""

import asyncio
import shutil
import time
import uuid

import orjson
from playwright.sync_api import expect, sync_playwright
from pyreqwest.client import SyncClientBuilder

from sbilab.server.core import Core, Plan
from sbilab.server.gateway import Gateway
from sbilab.server.messages import Request
from sbilab.server.settings import Settings
from sbilab.testing import LocalLab

NFS = 10_000
ROOT = "/nnrf-nfm/v1"


def profile(number):
    """About 1.3 KB."""
    key = str(uuid.UUID(int=number, version=4))
    members = {"nfType": "UDM", "nfStatus": "REGISTERED", "fqdn": f"udm{number}.example.com"}
    return key, orjson.dumps({"nfInstanceId": key, **members, "customInfo": {"x": "y" * 1150}})


def microseconds(action, times=20_000):
    def once():
        started = time.process_time()
        for _ in range(times):
            action()
        return (time.process_time() - started) / times * 1e6

    return min(once() for _ in range(5))


async def recording():
    core = Core(Plan.load(Settings(store="memory")), "http://127.0.0.1:8000")
    gateway, (key, body) = Gateway(core, None), profile(1)
    headers = [(b"host", b"127.0.0.1:8000"), (b"user-agent", b"UDM"), (b"accept", b"*/*")]
    headers += [(b"content-type", b"application/json"), (b"content-length", b"1300")]
    scope = {"method": "PUT", "path": f"{ROOT}/nf-instances/{key}", "query_string": b""}
    scope |= {"headers": headers, "http_version": "2", "client": ("127.0.0.1", 50000)}
    request = Request(scope, None)
    request.body = request.reply = body
    exchange, head = gateway._exchange(request), {"status": 200, "headers": headers[3:]}
    exchange.operation = "PUT"
    cost = microseconds(lambda: gateway._record(request, exchange, head, None, time.perf_counter()))
    print(f"Recording a request, with its verdict and metrics: {cost:.1f} µs")
    print(f"Finding that there are no faults: {microseconds(core.runtime.faults.exist):.2f} µs")


def timed(label, action):
    started = time.perf_counter()
    action()
    print(f"{label}: {(time.perf_counter() - started) * 1000:.0f} ms")


def console():
    with LocalLab() as lab, sync_playwright() as playwright:
        client = SyncClientBuilder().no_proxy().error_for_status(True).build()
        for key, body in map(profile, range(NFS)):
            headers = {"content-type": "application/json", "user-agent": f"UDM-{key}"}
            put = client.put(f"{lab.url}{ROOT}/nf-instances/{key}").headers(headers)
            put.body_bytes(body).build().send()
        print(f"With {NFS} NFs, each a client of its own, and a full journal")
        timed("  Read the whole journal", lab.journal)
        timed("  Search all its text", lambda: lab.journal(text="udm1.example"))
        timed("  Export it as HAR", lambda: lab.http.get("/lab/v1/journal.har"))
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(f"{lab.url}/#apis")
        page.wait_for_selector("#about dl")
        for view, rows in (
            ("nfs", 100),
            ("clients", 100),
            ("traffic", 300),
            (f"nfs?id={key[-12:]}", 1),
            ("traffic?form=sequence", 300),
        ):

            def show(view=view, rows=rows):
                page.evaluate("view => { location.hash = view }", view)
                page.wait_for_function(DRAWN, arg=[view.partition("?")[0], rows])

            timed(f"  Open #{view}", show)
        expect(page.locator("#offline")).to_be_hidden()


DRAWN = """([view, rows]) => document.querySelector("[aria-current]").hash === `#${view}`
    && document.querySelectorAll("[role=option]").length === rows"""

if __name__ == "__main__":
    asyncio.run(recording())
    console()
