"""A real `sbilab serve` process, and a client whose every reply is judged against the documents."""

import contextlib
import json
import os
import re
import signal
import ssl
import subprocess
import sys
import threading
from datetime import datetime, timedelta
from pathlib import Path

import httpx

from tests.support.oracle import Judge

SBILAB = Path(sys.executable).with_name("sbilab")
DEFAULTS = {"port": 0, "store": "memory", "clock": "manual", "register_with": "none"}
NO_TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # spares each client the loading of CAs


def clean_environment(**variables):
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith("SBILAB_")
    }
    return inherited | variables


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)} = {toml(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(str(value) if isinstance(value, Path) else value)


class Process:
    """A command that prints a URL once it is ready."""

    def __init__(self, command, folder, env=None):
        self.lines = []
        self._printed = threading.Condition()
        self._ended = False
        self.process = subprocess.Popen(
            list(map(str, command)),
            cwd=folder,
            env=env or clean_environment(),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )
        threading.Thread(target=self._read, daemon=True).start()
        try:
            self.url = self.wait_for(r"ing on (http://[^/\s]+)")[1]
        except BaseException:
            self.kill()
            raise

    @property
    def output(self):
        return "".join(self.lines)

    def wait_for(self, pattern):
        with self._printed:
            self._printed.wait_for(lambda: self._ended or re.search(pattern, self.output), 90)
        found = re.search(pattern, self.output)
        assert found, f"{pattern!r} was not printed:\n{self.output}"
        return found

    def stop(self, how=signal.SIGTERM):
        """An orderly stop. Returns the exit status."""
        os.killpg(self.process.pid, how)
        return self.process.wait(30)

    def kill(self):
        if self.process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        with self._printed:
            self._printed.wait_for(lambda: self._ended, 30)

    def _read(self):
        with self.process.stdout as stream:
            for line in stream:
                with self._printed:
                    self.lines.append(line)
                    self._printed.notify_all()
        with self._printed:
            self._ended = True
            self._printed.notify_all()


class Lab(Process):
    """`settings` are those of the TOML file. Paths may be relative to the lab or absolute."""

    def __init__(self, folder, **settings):
        self.settings = (
            DEFAULTS | {"engine": os.environ.get("SBILAB_TEST_ENGINE", "gunicorn")} | settings
        )
        config = Path(folder) / "sbilab.toml"
        config.write_text("".join(f"{k} = {toml(v)}\n" for k, v in self.settings.items()))
        super().__init__([SBILAB, "serve", "--config", config], folder)
        self.judge = Judge(settings.get("specs"))
        options = {"base_url": self.url, "timeout": 60, "trust_env": False, "verify": NO_TLS}
        self.unjudged = httpx.Client(**options)
        options["event_hooks"] = {"response": [self._judge]}
        self.http1 = httpx.Client(**options)
        self.http2 = httpx.Client(http1=False, http2=True, **options)
        self.get, self.post, self.put = self.http1.get, self.http1.post, self.http1.put
        self.delete, self.request = self.http1.delete, self.http1.request

    def json_patch(self, url, operations, headers=None):
        headers = {"Content-Type": "application/json-patch+json", **(headers or {})}
        return self.request("PATCH", url, json=operations, headers=headers)

    def merge_patch(self, url, patch):
        headers = {"Content-Type": "application/merge-patch+json"}
        return self.request("PATCH", url, json=patch, headers=headers)

    def advance(self, seconds):
        """Moves the clock, and returns once the notifications that fell due were tried."""
        return ok(self.post("/lab/v1/clock/advance", json={"seconds": seconds}))

    def settle(self):
        self.advance(0)

    def now(self):
        return datetime.fromisoformat(ok(self.get("/lab/v1/clock"))["now"])

    def time_in(self, seconds):
        """An RFC 3339 time that far from the lab's now."""
        return (self.now() + timedelta(seconds=seconds)).isoformat().replace("+00:00", "Z")

    def patch_ue(self, external_id, **patch):
        """Changes a UE, and waits for the notifications that this causes."""
        ue = ok(self.merge_patch(f"/lab/v1/ues/{external_id}", patch))
        self.settle()
        return ue

    def patch_cell(self, cell, **patch):
        changed = ok(self.merge_patch(f"/lab/v1/cells/{cell}", patch))
        self.settle()
        return changed

    def journal(self, kind=None):
        return ok(self.get("/lab/v1/journal", params={"kind": kind} if kind else None))

    def findings(self):
        return [finding for entry in self.journal("request") for finding in entry["findings"]]

    def reset(self):
        ok(self.post("/lab/v1/reset"))

    def close_clients(self):
        self.http1.close()
        self.http2.close()
        self.unjudged.close()

    def _judge(self, response):
        request, content = response.request, response.read()
        faults = self.judge.reply_faults(
            request.method, str(request.url), response.status_code, response.headers, content
        )
        assert not faults, (
            f"{request.method} {request.url}: {faults}\n{content[:2000]}\n{self.output[-3000:]}"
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
