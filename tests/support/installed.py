"""Has an installed `sbilab` serve from an empty folder. Run by .ci/installs."""

import sys
import tempfile

import httpx

from tests.support import requests as r
from tests.support.lab import Process, ok
from tests.support.sink import Sink

PAGES = (
    *("/", "/favicon.ico", "/lab/console/main.js", "/lab/console/base.css"),
    *("/lab/v1/health", "/lab/v1/metrics", "/nnrf-nfm/v1/ui/", "/nnrf-nfm/v1/openapi.json"),
)

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        server, sink = Process([sys.argv[1], "serve", "--port", "0"], folder), Sink()
        try:
            http = httpx.Client(base_url=server.url, trust_env=False, timeout=60)
            for page in PAGES:
                http.get(page).raise_for_status()
            ok(http.get(f"/lab/v1/ues/{r.UE}"))
            r.create(http, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
            r.register(http)
            assert r.numbers(sink.wait_for(1)) == [1]
        finally:
            server.kill()
