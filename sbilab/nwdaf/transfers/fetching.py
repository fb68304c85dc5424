"""The target NWDAF fetches the contexts that a transfer names (TS 29.552 clause 5.4.2, step 7)."""

import asyncio
import re
from collections.abc import Callable, Mapping, Sequence
from typing import cast
from urllib.parse import quote

import orjson

from sbilab.common.refusal import Refusal, quoted
from sbilab.generated.events_subscription import AnalyticsContextIdentifier
from sbilab.generated.nf_management import IpEndPoint, NFProfile
from sbilab.generated.nnwdaf_analytics_info import ContextData, ContextElement
from sbilab.nwdaf.transfers.headers import SOURCE_ROOT
from sbilab.openapi.apis import Api
from sbilab.runtime.outbound.client import ReceivedReply, Unreachable
from sbilab.runtime.runtime import Runtime

FindProfile = Callable[[str], NFProfile | None]

_API = Api.ANALYTICS_INFO
_SERVICE = _API.root.split("/")[1]
# In seconds of wall time. The source is waiting, and must not give up before we do.
_TIMEOUT = 3
_LONGEST_REPLY = 16 << 20
_LONGEST_IDENTIFIERS = 2_000
_UUID = "([0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12})"
# Where a request names its sender (TS 29.500 clauses 5.2.3.2.21 and 5.2.2.2).
_SENDER = {"3gpp-sbi-nf-peer-info": f"srcinst={_UUID}", "user-agent": f"^NWDAF-{_UUID}"}


class NoContext(Exception):
    """Its text says why."""


class ContextFetcher:
    def __init__(self, runtime: Runtime, find_profile: FindProfile) -> None:
        self._runtime = runtime
        self._find_profile = find_profile

    async def fetch(
        self, wanted: Sequence[AnalyticsContextIdentifier], headers: Mapping[str, str]
    ) -> list[ContextElement]:
        """`headers` are those of the transfer."""
        if not self._runtime.specs.has_operation(_API, "GET", "/context"):
            raise NoContext(f"this lab does not serve {_API.title} by its own rules")
        identifiers = orjson.dumps({"contextIds": wanted})
        if len(identifiers) > _LONGEST_IDENTIFIERS:
            identifiers = orjson.dumps({"contextIds": list(map(_shortened, wanted))})
        url = f"{self._source_root(headers)}{_API.root}/context"
        reply = await self._get(f"{url}?context-ids={quote(identifiers, safe='')}", url)
        if reply.status == 204:
            return []
        if reply.status != 200:
            raise NoContext(f"{quoted(url)} answered {reply.status}")
        return self._validated(reply)["contextElems"]

    async def _get(self, url: str, shown: str) -> ReceivedReply:
        scope = f"{_SERVICE} {_SERVICE}:contexttransfer"
        try:
            async with asyncio.timeout(_TIMEOUT):
                return await self._runtime.token_client.request(
                    "GET",
                    url,
                    token=self._runtime.token_request("NWDAF", "NWDAF", scope),
                    headers={"User-Agent": f"NWDAF-{self._runtime.instance_id('NWDAF')}"},
                    content=None,
                    longest_reply=_LONGEST_REPLY,
                )
        except (Unreachable, TimeoutError) as error:
            why = str(error) or f"timed out after {_TIMEOUT} s"
            raise NoContext(f"{quoted(shown)} gave no reply ({why})") from None

    def _validated(self, reply: ReceivedReply) -> ContextData:
        body = reply.json()
        try:
            self._runtime.specs.check(_API, "ContextData", body)
        except Refusal as refusal:
            raise NoContext(f"the source's reply is no ContextData ({refusal.detail})") from None
        return cast(ContextData, body)

    def _source_root(self, headers: Mapping[str, str]) -> str:
        if root := headers.get(SOURCE_ROOT.lower()):
            return re.split("[?#]", root)[0].rstrip("/")
        found = (re.search(pattern, headers.get(name, "")) for name, pattern in _SENDER.items())
        if (sender := next(filter(None, found), None)) is None:
            raise NoContext("neither User-Agent nor 3gpp-Sbi-NF-Peer-Info names the source NWDAF")
        profile = self._find_profile(sender[1].lower())
        if profile is None or (root := _root_of_service(profile)) is None:
            raise NoContext(f"this lab's NRF has no NF {sender[1]} with the service {_SERVICE}")
        return root


def _root_of_service(profile: NFProfile) -> str | None:
    """A service's own address goes before that of its NF (TS 29.510 clause 6.1.6.2.3)."""
    for service in (*profile.get("nfServiceList", {}).values(), *profile.get("nfServices", ())):
        if service["serviceName"] != _SERVICE:
            continue
        point = service.get("ipEndPoints", [IpEndPoint()])[0]
        names = [service.get("fqdn"), profile.get("fqdn")]
        addresses = [point.get("ipv4Address"), point.get("ipv6Address"), names[0]]
        addresses += [*profile.get("ipv4Addresses", ()), *profile.get("ipv6Addresses", ())]
        # A certificate is for a name.
        hosts = names + addresses if service["scheme"] == "https" else addresses + names
        if host := next(filter(None, hosts), None):
            host = f"[{host}]" if ":" in host else host
            port = f":{point['port']}" if "port" in point else ""
            prefix = service.get("apiPrefix", "").strip("/")
            return f"{service['scheme']}://{host}{port}/{prefix}".rstrip("/")
    return None


def _shortened(identifier: AnalyticsContextIdentifier) -> AnalyticsContextIdentifier:
    """A URI has no room for a large group, so one UE stands for all that have the same events."""
    if "ueAnaCtxts" not in identifier:
        return identifier
    by_events = {tuple(one["anaTypes"]): one for one in identifier["ueAnaCtxts"]}
    return {**identifier, "ueAnaCtxts": list(by_events.values())}
