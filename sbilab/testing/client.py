"""A client of the lab API."""

import ssl
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, Self, Unpack, cast
from urllib.parse import quote

import httpx

from sbilab.testing.documents import (
    BinaryPart,
    Cell,
    CellChanges,
    Fault,
    FaultRule,
    JournalEntry,
    JournalFilter,
    MockResource,
    SentCallback,
    Stub,
    StubRule,
    Ue,
    UeChanges,
    Verdict,
)

_ROOT = "/lab/v1"
_TIMEOUT = 60
_LONGEST_WAIT = 30


class LabError(Exception):
    """A lab did not start, or refused a call. `problem` is then its ProblemDetails."""

    def __init__(self, message: str, problem: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.problem = problem


class Lab:
    """Controls the lab at `url`. A call that changes the network waits for its notifications.

    `http` is an httpx client with that base URL, for requests to the 3GPP APIs.
    """

    def __init__(
        self, url: str, *, token: str | None = None, verify: ssl.SSLContext | bool = True
    ) -> None:
        self.url = url.rstrip("/")
        if verify is True and self.url.startswith("http:"):
            verify = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # spares the loading of CAs
        self.http = httpx.Client(
            base_url=self.url, timeout=_TIMEOUT, trust_env=False, verify=verify
        )
        self._credentials = {"Authorization": f"Bearer {token}"} if token else {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.http.close()

    def call(self, method: str, path: str, body: object = None, /, **query: Any) -> Any:
        """Any call of the lab API, with a path under /lab/v1. Returns its JSON, text or None."""
        patch = {"Content-Type": "application/merge-patch+json"} if method == "PATCH" else {}
        response = self.http.request(
            method,
            _ROOT + path,
            json=body,
            params={name: value for name, value in query.items() if value is not None} or None,
            headers=self._credentials | patch,
        )
        is_json = "json" in response.headers.get("content-type", "")
        content = response.json() if is_json else response.text or None
        if response.is_success:
            return content
        problem = content if isinstance(content, dict) else None
        why = problem.get("detail") if problem else response.reason_phrase
        raise LabError(f"{method} {_ROOT}{path}: {response.status_code} {why}", problem)

    def reset(self) -> None:
        """Goes back to the scenario's start, with only its faults and stubs, and no journal."""
        self.call("POST", "/reset")

    def now(self) -> datetime:
        return datetime.fromisoformat(self.call("GET", "/clock")["now"])

    def advance(self, seconds: float) -> datetime:
        """Moves a manual clock, and returns once the notifications that fell due were tried."""
        moved = self.call("POST", "/clock/advance", {"seconds": seconds})
        return datetime.fromisoformat(moved["now"])

    def settle(self) -> None:
        """Returns once every notification that can go out now was tried."""
        self.advance(0)

    def ue(self, external_id: str) -> Ue:
        return cast(Ue, self.call("GET", _item("ues", external_id)))

    def patch_ue(self, external_id: str, /, **changes: Unpack[UeChanges]) -> Ue:
        return cast(Ue, self._change(_item("ues", external_id), changes))

    def cell(self, cell_id: str) -> Cell:
        return cast(Cell, self.call("GET", _item("cells", cell_id)))

    def patch_cell(self, cell_id: str, /, **changes: Unpack[CellChanges]) -> Cell:
        return cast(Cell, self._change(_item("cells", cell_id), changes))

    def add_fault(self, **rule: Unpack[FaultRule]) -> Fault:
        return cast(Fault, self.call("POST", "/faults", rule))

    def faults(self) -> list[Fault]:
        return cast(list[Fault], self.call("GET", "/faults")["items"])

    def clear_faults(self) -> None:
        self.call("DELETE", "/faults")

    def add_stub(self, operation: str, **rule: Unpack[StubRule]) -> Stub:
        """Has a mock give this reply to an operation such as "GET /nudm-sdm/v2/{supi}/am-data"."""
        return cast(Stub, self.call("POST", "/stubs", {"operation": operation, **rule}))

    def stubs(self) -> list[Stub]:
        return cast(list[Stub], self.call("GET", "/stubs")["items"])

    def clear_stubs(self) -> None:
        self.call("DELETE", "/stubs")

    def mock_resources(self, api: str | None = None) -> list[MockResource]:
        """What clients have created in the mocks, or in the one with this root. Oldest first."""
        return self._all_pages("/mock-resources", api=api)

    def send_callback(
        self,
        resource: str,
        *,
        name: str | None = None,
        body: object = None,
        parts: Sequence[BinaryPart] | None = None,
    ) -> SentCallback:
        """Has a mock send a callback of the resource at this Location. Waits until it was tried."""
        members = {"resource": resource, "name": name, "body": body, "parts": parts}
        given = {member: value for member, value in members.items() if value is not None}
        return cast(SentCallback, self._change("/callbacks", given, "POST"))

    def add_nf(self, profile: Mapping[str, Any]) -> dict[str, Any]:
        """Registers an NFProfile that needs no heartbeats. Returns it as the NRF has stored it."""
        return cast(dict[str, Any], self._change("/nfs", dict(profile), "POST"))

    def nfs(self, nf_type: str | None = None) -> list[dict[str, Any]]:
        """The profiles in the NRF."""
        return [one["profile"] for one in self._all_pages("/nfs", nfType=nf_type)]

    def remove_nf(self, nf_instance_id: str) -> None:
        self._change(_item("nfs", nf_instance_id), None, "DELETE")

    def journal(
        self, *, messages: bool = False, **filters: Unpack[JournalFilter]
    ) -> list[JournalEntry]:
        """Oldest first. `messages` adds the headers and bodies."""
        entries = self.call("GET", "/journal", messages=messages or None, **filters)
        return cast(list[JournalEntry], entries)

    def follow(
        self, *, messages: bool = False, **filters: Unpack[JournalFilter]
    ) -> Iterator[JournalEntry]:
        """The journal, and then each new entry as it comes. It never ends."""
        query: dict[str, Any] = {**filters, "messages": messages, "wait": _LONGEST_WAIT}
        while True:
            for entry in self.call("GET", "/journal", **query):
                query.update(after=entry["id"], last=None)
                yield entry

    def verdicts(self, client: str | None = None) -> list[Verdict]:
        """How well each client, or the one named, has kept to the standard since the reset."""
        return self._all_pages("/verdicts", client=client)

    def _all_pages(self, path: str, **query: Any) -> list[Any]:
        items: list[Any] = []
        while page := self.call("GET", path, offset=len(items), **query)["items"]:
            items += page
        return items

    def _change(self, path: str, changes: object, method: str = "PATCH") -> Any:
        changed = self.call(method, path, changes)
        self.settle()
        return changed


def _item(collection: str, key: str) -> str:
    return f"/{collection}/{quote(key, safe='')}"
