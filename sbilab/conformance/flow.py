"""What a case works with: requests, notifications, time and expectations."""

import contextlib
import json
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar
from urllib.parse import quote, urlencode

from sbilab.common.jsontext import Json
from sbilab.conformance.client import Client
from sbilab.conformance.created import CreatedResources, created_path
from sbilab.conformance.driver import Driver
from sbilab.conformance.exchange import Exchange, dig, format_date_time, parse_date_time
from sbilab.conformance.listener import Inbox, Listener
from sbilab.conformance.results import Blocked, Breach, Interrupted, Obligation, Skip, Step
from sbilab.conformance.settings import Settings
from sbilab.judge.messages import Message
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs

T = TypeVar("T")
Filter = Callable[[Exchange], object]

JSON_PATCH = "application/json-patch+json"
MERGE_PATCH = "application/merge-patch+json"
# A server may answer any request so: TS 29.500 clause 5.2.7.1, TS 29.122 clause 5.2.6.
_DECLINED = {
    307: "redirects the request",
    308: "redirects the request",
    401: "wants a valid token (--token)",
    403: "forbids the request",
    429: "limits the rate of requests",
    503: "is unavailable",
}
_POLL = 0.01
_MOST_NOTIFICATIONS = 1000


@dataclass
class Target:
    """The server under test and the means to test it, for a whole run."""

    settings: Settings
    specs: Specs
    client: Client
    listener: Listener
    driver: Driver
    stop: threading.Event = field(default_factory=threading.Event)
    # How far the server's real clock is ahead of ours.
    skew: float = 0


@dataclass
class Subscription:
    path: str
    inbox: Inbox
    body: Json
    reply: Exchange


class Flow:
    """Runs one case against the server. A subclass adds the steps of its API."""

    api: ClassVar[Api]

    def __init__(self, target: Target) -> None:
        self.target = target
        self.ids = target.settings.identities
        self.waits = target.settings.waits
        self.created = CreatedResources(target.client)
        self.steps: list[Step] = []
        # What the next expectation is about.
        self.last: Exchange | None = None
        self.timed = False
        self._notifications = 0

    # Requests

    def send(
        self,
        method: str,
        path: str,
        body: Any = None,
        *,
        query: Mapping[str, Any] | None = None,
        headers: Mapping[str, str] | None = None,
        media_type: str = "application/json",
        version: str | None = None,
    ) -> Exchange:
        """A body of bytes goes as it is, and any other as JSON."""
        self.stop_if_asked()
        ours = Message(dict(headers or {}))
        if body is not None:
            ours.content = body if isinstance(body, bytes) else _compact(body).encode()
            ours.headers["content-type"] = media_type
        values = {k: v if isinstance(v, str) else _compact(v) for k, v in (query or {}).items()}
        # A comma separates the items of a list, and so stays unescaped.
        search = f"?{urlencode(values, safe=',', quote_via=quote)}" if values else ""
        self.last = reply = self.target.client.send(method, path + search, ours, version)
        self.steps.append(reply)
        self.created.track(path.partition("?")[0], reply)
        if reply.error:
            raise Breach("a reply", reply.error, reply, Obligation.SHALL, "RFC 9110 section 3.4")
        return reply

    def patch(self, path: str, *operations: Json, **options: Any) -> Exchange:
        return self.send("PATCH", path, list(operations), media_type=JSON_PATCH, **options)

    # Expectations

    def expect(self, holds: object, expected: str, got: Any) -> None:
        """The rule of the case, at the level of the case."""
        if not holds:
            raise Breach(expected, shown(got), self.last)

    def equal(self, what: str, got: Any, expected: Any) -> None:
        self.expect(got == expected, f"{what} to be {shown(expected)}", got)

    def status(self, reply: Exchange, *allowed: int) -> Exchange:
        self.last = reply
        if reply.status not in allowed or _unknown_client(reply):
            self.unless_declined(reply)
            raise Breach(f"status {' or '.join(map(str, allowed))}", _answer(reply), reply)
        return reply

    def refused(self, reply: Exchange, status: int, *causes: str) -> None:
        """The status, with a ProblemDetails that has one of the causes if any are given."""
        self.status(reply, status)
        self.expect(isinstance(reply.body, dict), "a ProblemDetails body", "none")
        if causes:
            cause = reply.at("cause")
            self.expect(cause in causes, f"cause {' or '.join(causes)}", cause)

    def given(self, reply: Exchange, clause: str) -> Exchange:
        """A step that the case builds on. Its exact status is another case's concern."""
        if not reply.ok:
            self.unless_declined(reply)
            raise Breach(
                "success for a valid request", _answer(reply), reply, Obligation.SHALL, clause
            )
        return reply

    def attempted(self, reply: Exchange) -> Exchange:
        """A step that the server may serve or refuse, but has to consider."""
        if reply.status != 403:
            self.unless_declined(reply)
        return reply

    def resource(self, collection: str, reply: Exchange, clause: str) -> str:
        """The path of what a POST created."""
        if (path := created_path(collection, self.given(reply, clause))) is None:
            got = shown(reply.header("location") or None)
            raise Breach("the new resource's URI in Location", got, reply, Obligation.SHALL, clause)
        return path

    def needs_http(self, version: str) -> None:
        if self.target.settings.http not in ("auto", version):
            raise Skip(f"--http {self.target.settings.http} was given")

    # Notifications

    def inbox(self) -> Inbox:
        return self.target.listener.inbox(self._record)

    def receive(
        self, inbox: Inbox, expected: str, where: Filter = bool, within: float = 0
    ) -> Exchange:
        """The first unread notification that fits. `within` is time on the server's clock."""
        found = self.poll(lambda: next(filter(where, inbox.unread), None), within)
        if found is None:
            others = len(inbox.unread)
            got = f"{others} other notification{'s' * (others > 1)}" if others else "nothing"
            raise Breach(f"a notification: {expected}", got, self.last)
        inbox.unread.remove(found)
        self.last = found
        return found

    def drain(self, inbox: Inbox, where: Filter = bool) -> list[Exchange]:
        """The unread notifications that fit, once no more are on their way."""
        if not self.target.driver.settle():
            self._sleep(self.waits.quiet)
        found = list(filter(where, inbox.unread))
        for one in found:
            inbox.unread.remove(one)
        return found

    def discard_due(self, inbox: Inbox) -> None:
        """Discards all notifications that are due by now, so that none counts for a later step."""
        if not self.target.driver.settle():
            self._sleep(self.waits.notification)
        inbox.unread.clear()

    @contextlib.contextmanager
    def control(self, lacking: str) -> Iterator[None]:
        """Steps that show that the case could fail. If they break, other cases say so."""
        try:
            yield
        except Breach as breach:
            if breach.evidence and breach.evidence.error:
                raise
            raise Skip(f"{lacking}, so the case would prove nothing") from None

    def silence(self, inbox: Inbox, about: str, where: Filter = bool) -> None:
        if found := self.drain(inbox, where):
            raise Breach(f"no notification {about}", shown(found[0].body), found[0])

    def poll(self, probe: Callable[[], T], within: float = 0, pause: float = _POLL) -> T:
        """Calls `probe` until it returns something, or until the time is up."""
        driver = self.target.driver
        self._await_timer(within)
        if driver.manual_clock:
            driver.settle()
            waited = 0
            while not (seen := probe()) and waited < within:
                self.stop_if_asked()
                driver.advance(1)
                waited += 1
            if waited:
                self.steps.append(f"{waited} s pass.")
            return seen
        patience = 0 if driver.settle() and not within else self.waits.notification
        deadline = time.monotonic() + within + patience
        while not (seen := probe()) and time.monotonic() < deadline:
            self._sleep(pause)
        return seen

    # Time

    def now(self) -> float:
        driver = self.target.driver
        return driver.now() if driver.manual_clock else time.time() + self.target.skew

    def time_in(self, seconds: float) -> str:
        return format_date_time(self.now() + seconds)

    def wait(self, seconds: float) -> None:
        self._await_timer(seconds)
        self.steps.append(f"{seconds:.3g} s pass.")
        if self.target.driver.manual_clock:
            self.target.driver.advance(seconds)
        else:
            self._sleep(seconds)

    def wait_past(self, moment: Any) -> None:
        """Waits until a date-time that the server has granted is over."""
        seconds = parse_date_time(moment)
        if seconds is None:
            raise Breach("an RFC 3339 date-time", shown(moment), self.last, Obligation.SHALL)
        self.wait(max(0, seconds - self.now()) + self.waits.slack)

    # The network

    def network(self, happening: str) -> Driver:
        """The driver, for one call. `happening` says in the report what that call does."""
        self.stop_if_asked()
        self.steps.append(f"In the network: {happening}.")
        return self.target.driver

    def clean_up(self) -> list[str]:
        """Deletes what the case created. Returns a sentence on each thing that may be left."""
        left = self.created.close()
        try:
            self.target.driver.restore()
        except Exception as error:
            left.append(f"changes in the network: {error}")
        return left

    def await_for_clean_up(self, probe: Callable[[], object]) -> None:
        """Waits for something that cleaning up needs, even after Ctrl-C."""
        deadline = time.monotonic() + self.waits.notification
        with contextlib.suppress(Blocked):
            if self.target.driver.settle():
                return
        while not probe() and time.monotonic() < deadline:
            time.sleep(_POLL)

    def _record(self, notification: Exchange) -> None:
        self._notifications += 1
        if self._notifications <= _MOST_NOTIFICATIONS:
            self.steps.append(notification)

    def unless_declined(self, reply: Exchange) -> None:
        why = "does not take us for the NF that we claim to be" * _unknown_client(reply)
        if why := why or _DECLINED.get(reply.status, ""):
            where = reply.header("location")
            raise Blocked(f"the server {why}: {_answer(reply)} {where}".strip())

    def _await_timer(self, seconds: float) -> None:
        self.timed |= seconds > 0
        if seconds > self.waits.longest:
            raise Skip(f"the server's timer needs {seconds:.0f} s, more than waits.longest")

    def _sleep(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            self.stop_if_asked()
            time.sleep(min(left, 0.05))

    def stop_if_asked(self) -> None:
        # Only between requests: one that is cut off could create what nobody then knows of.
        if self.target.stop.is_set():
            raise Interrupted


def replace(path: str, value: Any) -> Json:
    return {"op": "replace", "path": path, "value": value}


def add(path: str, value: Any) -> Json:
    return {"op": "add", "path": path, "value": value}


def without(body: Json, *names: str) -> Json:
    return {name: value for name, value in body.items() if name not in names}


def shown(value: Any) -> str:
    if value is None or value == "":
        return "nothing"
    return value if isinstance(value, str) else _compact(value)


def _unknown_client(reply: Exchange) -> bool:
    """An NRF may hold a request against our certificate: TS 29.510 clause 5.2.2.5.2."""
    return reply.status == 400 and reply.at("cause") == "INVALID_CLIENT"


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def _answer(reply: Exchange) -> str:
    told = [dig(reply.body, name) for name in ("cause", "title", "detail")]
    about = ": ".join(text for text in told if isinstance(text, str) and text)
    return f"{reply.status} ({about})" if about and not reply.ok else str(reply.status)
