"""The client of another NWDAF's transfer operation (TS 29.520 clause 4.2.2.5)."""

import asyncio
import contextlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import urljoin

import orjson

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal, quoted
from sbilab.nwdaf.features import API
from sbilab.runtime.outbound.client import Response, Unreachable
from sbilab.runtime.runtime import Runtime

LONGEST = 60  # seconds of wall time for all the requests of one transfer
_TRANSFERS = f"{API.root}/transfers"
_PRODUCER = re.compile(r"\s*nfinst=([0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12})")
_STAYS = "the subscription stays here"


@dataclass(frozen=True, slots=True)
class Taken:
    api_root: str  # of the NWDAF that answered, to which the first may have redirected us
    nf_instance_id: str | None
    refused_events: list[object]


class Peer:
    def __init__(self, runtime: Runtime, api_root: str) -> None:
        self._runtime = runtime
        self._api_root = api_root.rstrip("/")

    async def transfer(self, body_for: Callable[[str], Json], *, prepare: bool) -> Taken:
        """`body_for(transReqType)` is called just before each request. A failure is a Refusal."""
        try:
            async with asyncio.timeout(LONGEST):
                reply = await (self._prepared(body_for) if prepare else self._direct(body_for))
        except (Unreachable, TimeoutError) as error:
            detail = f"the target NWDAF gave no reply ({str(error) or 'timed out'}); {_STAYS}"
            raise Refusal(Cause.TARGET_NF_NOT_REACHABLE, detail) from None
        root, found, _ = reply.url.rpartition(_TRANSFERS)
        producer = _PRODUCER.match(reply.headers.get("3gpp-sbi-producer-id", ""))
        return Taken(
            root if found else self._api_root,
            producer[1] if producer else None,
            _refused_events(reply),
        )

    async def _direct(self, body_for: Callable[[str], Json]) -> Response:
        reply = await self._send("POST", self._api_root + _TRANSFERS, body_for("TRANSFER"))
        if reply.status == 201 and not _refused_events(reply):
            await self._cancel(reply)
            raise _failure("it stored the transfer and did not carry it out")
        return _checked(reply, 201, 204)

    async def _prepared(self, body_for: Callable[[str], Json]) -> Response:
        created = await self._send("POST", self._api_root + _TRANSFERS, body_for("PREPARE"))
        location = _location(_checked(created, 201))
        try:
            return _checked(await self._send("PUT", location, body_for("TRANSFER")), 200, 204)
        except (Refusal, Unreachable):
            await self._cancel(created)
            raise

    async def _cancel(self, created: Response) -> None:
        with contextlib.suppress(Refusal, Unreachable):
            await self._send("DELETE", _location(created), None)

    async def _send(self, method: str, url: str, body: Json | None) -> Response:
        headers = {"User-Agent": f"NWDAF-{self._runtime.instance_id('NWDAF')}"}
        if body is not None:
            headers["Content-Type"] = "application/json"
        content = None if body is None else orjson.dumps(body)
        return await self._runtime.client.request(method, url, headers=headers, content=content)


def _refused_events(reply: Response) -> list[object]:
    refused = reply.json().get("failTransEventReports")
    return refused if isinstance(refused, list) else []


def _location(created: Response) -> str:
    with contextlib.suppress(KeyError, ValueError):
        return urljoin(created.url, created.headers["location"])
    raise _failure("its 201 has no usable Location")


def _checked(reply: Response, *expected: int) -> Response:
    if reply.status not in expected:
        problem = reply.json()
        said = [quoted(problem[member], 300) for member in ("cause", "detail") if member in problem]
        raise _failure(" ".join([f"it answered {reply.status}", *said]))
    return reply


def _failure(why: str) -> Refusal:
    return Refusal(
        Cause.INBOUND_SERVER_ERROR, f"the target NWDAF did not take over: {why}; {_STAYS}"
    )
