"""The plugin's lab, with clients whose every reply is judged against the documents."""

import contextlib
import os
import ssl
import sys
from datetime import timedelta
from pathlib import Path

import httpx

from sbilab import testing
from sbilab.testing import local
from sbilab.testing.process import Process, clean_environment, write_settings
from tests.support.forkserver import Forked
from tests.support.oracle import Oracles
from tests.support.postgres import default_store

__all__ = ["NO_TLS", "SBILAB", "Lab", "Process", "clean_environment", "ok", "refused"]

SBILAB = Path(sys.executable).with_name("sbilab")
DEFAULTS = local.DEFAULTS | {"register_with": "none"}
NO_TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # spares each client the loading of CAs


class Lab(Process, testing.Lab):
    """`settings` are those of the TOML file. Paths may be relative to the lab or absolute."""

    def __init__(self, folder, **settings):
        if "store" not in settings:
            settings["store"] = default_store()
        self.settings = (
            DEFAULTS | {"engine": os.environ.get("SBILAB_TEST_ENGINE", "gunicorn")} | settings
        )
        config = write_settings(Path(folder), self.settings)
        Process.__init__(self, [SBILAB, "serve", "--config", config], folder)
        with contextlib.chdir(folder):
            trust = local.trust(settings)
        testing.Lab.__init__(self, self.url, token=settings.get("lab_token"), verify=trust)
        self.judge = Oracles(settings.get("specs"))
        options = {"base_url": self.url, "timeout": 60, "trust_env": False, "verify": trust}
        self.unjudged = httpx.Client(**options)
        self.http.event_hooks = options["event_hooks"] = {"response": [self._judge]}
        self.http1 = self.http
        self.http2 = httpx.Client(http1=False, http2=True, **options)
        self.get, self.post, self.put = self.http1.get, self.http1.post, self.http1.put
        self.delete, self.request = self.http1.delete, self.http1.request

    def _start(self, command, folder, env):
        return Forked(command, folder, env)

    def json_patch(self, url, operations, headers=None):
        headers = {"Content-Type": "application/json-patch+json", **(headers or {})}
        return self.request("PATCH", url, json=operations, headers=headers)

    def merge_patch(self, url, patch):
        headers = {"Content-Type": "application/merge-patch+json"}
        return self.request("PATCH", url, json=patch, headers=headers)

    def advance(self, seconds):
        """The reply as it came."""
        return self.call("POST", "/clock/advance", {"seconds": seconds})

    def time_in(self, seconds):
        """An RFC 3339 time that far from the lab's now."""
        return (self.now() + timedelta(seconds=seconds)).isoformat().replace("+00:00", "Z")

    def journal(self, kind=None, **filters):
        return super().journal(kind=kind, **filters)

    def findings(self):
        """What was wrong with the requests."""
        return [finding for entry in self.journal("request") for finding in entry["findings"]]

    def close_clients(self):
        self.http1.close()
        self.http2.close()
        self.unjudged.close()

    def close(self):
        self.close_clients()
        self.kill()

    def _judge(self, response):
        request, content = response.request, response.read()
        violations = self.judge.reply_violations(
            request.method, str(request.url), response.status_code, response.headers, content
        )
        assert not violations, (
            f"{request.method} {request.url}: {violations}\n{content[:2000]}\n{self.output[-3000:]}"
        )


def ok(response):
    """The body of a reply that has to be a success."""
    assert response.is_success, f"{response.status_code} {response.text}"
    return response.json() if response.content else None


def refused(response, status, cause=None, *params):
    """Asserts a refusal's status, its cause, and that invalidParams names `params`."""
    assert response.status_code == status, f"{response.status_code} {response.text}"
    details = response.json()
    assert details.get("cause") == cause, details
    named = [invalid["param"] for invalid in details.get("invalidParams", [])]
    assert set(params) <= set(named), details
    return details
