"""The driver for sbilab's own network, through the lab API."""

import json
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from sbilab.conformance.client import Client
from sbilab.conformance.driver import Driver
from sbilab.conformance.exchange import Exchange, as_list, parse_date_time
from sbilab.conformance.results import Blocked
from sbilab.conformance.settings import CannotRun, Settings
from sbilab.judge.messages import Message

_ROOT = "/lab/v1"


class LabDriver(Driver):
    def __init__(self, settings: Settings, url: str) -> None:
        super().__init__(settings)
        root = url.removesuffix(_ROOT) + _ROOT
        self._client = Client(settings, root, settings.driver_token, "1.1")
        self._undo: dict[str, Callable[[], object]] = {}
        try:
            self.now()
            # The lab tells which clock it has by refusing to move the real one.
            moved = self._send("POST", "/clock/advance", {"seconds": 0.001})
        except Blocked as blocked:
            raise CannotRun(str(blocked)) from None
        self.manual_clock = moved.ok

    def now(self) -> float:
        reply = self._call("GET", "/clock")
        if (now := parse_date_time(reply.at("now"))) is None:
            raise Blocked(f"the driver's {reply.url} does not tell the time")
        return now

    def advance(self, seconds: float) -> None:
        self._call("POST", "/clock/advance", {"seconds": seconds})

    def settle(self) -> bool:
        self.advance(0)
        return True

    def change_ue(self, external_id: str, **facts: Any) -> None:
        self._call("PATCH", self._ue(external_id), facts)

    def fail_ue(self, external_id: str, failure: str) -> None:
        cause = {"cause": {"gmmCause": 7}} if failure == "COMMUNICATION_FAILURE" else {}
        self._call("POST", f"{self._ue(external_id)}/happenings", {"type": failure} | cause)

    def open_session(self, external_id: str) -> None:
        self._call("POST", f"{self._ue(external_id)}/sessions", {})

    def congest(self, cell: str, level: int) -> None:
        self._patch(f"/cells/{quote(cell, safe='')}", lambda _: {"congestion": level})

    def load_slice(self, slice_id: str, percent: int) -> None:
        def limits(present: Exchange) -> dict[str, Any]:
            used = {"maxUes": "ues", "maxSessions": "sessions"}
            return {
                limit: max(1, present.at("usage", use) * 100 // percent)
                for limit, use in used.items()
            }

        self._patch(f"/slices/{slice_id}", limits)

    def restore(self) -> None:
        while self._undo:
            self._undo.popitem()[1]()

    def close(self) -> None:
        self._client.close()

    def _patch(self, path: str, change: Callable[[Exchange], dict[str, Any]]) -> None:
        present = self._call("GET", path)
        patch = change(present)
        before = {name: present.at(name) for name in patch}
        self._undo.setdefault(path, lambda: self._call("PATCH", path, before))
        self._call("PATCH", path, patch)

    def _ue(self, external_id: str) -> str:
        """The UE's path, once its state is saved."""
        path = f"/ues/{quote(external_id, safe='')}"
        if path not in self._undo:
            ue, sessions = self._call("GET", path).body, self._sessions(path)
            self._undo[path] = lambda: self._restore_ue(path, ue, sessions)
        return path

    def _restore_ue(self, path: str, ue: Any, sessions: list[Any]) -> None:
        self._call("PUT", path, ue)
        present = self._sessions(path)
        for session in present:
            if session not in sessions:
                self._call("DELETE", f"{path}/sessions/{session['id']}")
        for session in sessions:
            if session not in present:
                self._call("PUT", f"{path}/sessions/{session['id']}", session)

    def _sessions(self, path: str) -> list[Any]:
        return as_list(self._call("GET", f"{path}/sessions").at("items"))

    def _call(self, method: str, path: str, body: Any = None) -> Exchange:
        reply = self._send(method, path, body)
        if not reply.ok:
            cause = reply.error or f"{reply.status} {reply.at('detail') or ''}".strip()
            hint = " (--driver-token)" * (reply.status == 401)
            raise Blocked(f"the driver's {method} {reply.url} failed: {cause}{hint}")
        return reply

    def _send(self, method: str, path: str, body: Any) -> Exchange:
        if body is None:
            return self._client.send(method, path, Message())
        kind = "application/merge-patch+json" if method == "PATCH" else "application/json"
        message = Message({"content-type": kind}, json.dumps(body).encode())
        return self._client.send(method, path, message)
