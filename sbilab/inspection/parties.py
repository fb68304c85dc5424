"""Who is who: names the ends of each exchange, from registrations, User-Agent and the APIs served.

A later registration can explain an earlier exchange, so the names are given at the end.
"""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from sbilab.capture.exchanges import Endpoint
from sbilab.common.sanitize import hide
from sbilab.inspection.judged import Judged
from sbilab.inspection.recent import Recent
from sbilab.inspection.relays import is_for_a_relay
from sbilab.judge.contents import json_of
from sbilab.openapi.apis import Api

# An end as a record has it: "client", the host, User-Agent, and the NF instance or else the
# connection; or "server", the host, the port, and the type of NF that the API belongs to.
End = tuple[str, str, Any, Any]

_MANAGEMENT = Api.NF_MANAGEMENT.root[:-1]
_RELAYS = ("SCP", "SEPP")
_SHARED_HOSTS = ("127.0.0.1", "::1", "localhost", "")
_UUID = r"[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"
# TS 29.500 table 5.2.2.2-1
_AGENT = re.compile(rf"([A-Z][A-Z0-9_]{{1,14}}|5G_[A-Z]{{3,6}})(?:-(?:.*?({_UUID}))?.*)?")
_API_OWNER = re.compile(r"/n(5g-eir|[a-z]{2,7})-")
_INSTANCE = re.compile(r"/nf-instances/([^/]{1,100})")
_NF_TYPE = re.compile(r"[\w-]{1,40}")
_MOST_ADDRESSES = 32
_LONGEST_HOST = 30


class Party(NamedTuple):
    name: str
    nf_type: str | None = None
    nf_instance_id: str | None = None
    host: str = ""


@dataclass(frozen=True, slots=True)
class _Nf:
    id: str
    type: str
    # Those of its profile, and then the address from which it registered.
    hosts: tuple[str, ...]
    endpoints: tuple[Endpoint, ...]


def instance_of(judged: Judged) -> str | None:
    """The NF that registers, updates or deregisters itself with this request."""
    place = judged.placement.place
    if not place.root.startswith(_MANAGEMENT) or judged.method in ("GET", "POST"):
        return None
    found = _INSTANCE.fullmatch(place.below)
    return found[1].lower() if found else None


class Parties:
    def __init__(self) -> None:
        self._nfs: Recent[str, _Nf] = Recent()
        # By User-Agent, for the NFs that registered before the capture.
        self._types: Recent[str, str] = Recent()
        self._relays: Recent[Endpoint, None] = Recent()
        # The NF that each connection belongs to, or None if it has carried several.
        self._owners: Recent[int, str | None] = Recent()
        # The relay that passes requests on over each connection.
        self._relay_of: Recent[int, Endpoint] = Recent()
        self._agents: Recent[int, str | None] = Recent()
        self._served: Recent[Endpoint, frozenset[str]] = Recent()
        # The server that each FQDN was asked for at.
        self._resolved: Recent[str, Endpoint] = Recent()
        self._servers_of_type: dict[str, list[Endpoint]] = {}
        self._types_at_host: dict[str, set[str]] = {}
        # By host and type, where None stands for any type.
        self._at_host: dict[tuple[str, str | None], list[_Nf]] = {}
        self._at_endpoint: dict[Endpoint, list[_Nf]] = {}
        self._alike: Counter[tuple[str, str]] = Counter()
        self._relay_hosts: dict[str, Endpoint] = {}
        self.party = lru_cache(maxsize=4096)(self._party)

    def learn(self, judged: Judged) -> None:
        captured, connection = judged.captured, judged.captured.connection
        if judged.outbound or is_for_a_relay(captured):
            self._relays.put(captured.server, None)
        elif (owner := _api_owner(judged)) and owner not in self._served.get(captured.server, ()):
            self._served.put(
                captured.server, self._served.get(captured.server, frozenset()) | {owner}
            )
        if captured.authority and not captured.authority.startswith(captured.server.host):
            self._resolved.put(captured.authority[:255].partition(":")[0], captured.server)
        instance = None if judged.inbound else instance_of(judged)
        if connection is not None:
            if judged.inbound and connection not in self._relay_of:
                self._relay_of.put(connection, judged.inbound.captured.server)
            if instance or judged.inbound:
                _agree(self._owners, connection, instance)
            if agent := judged.exchange.request.headers.get("user-agent"):
                _agree(self._agents, connection, agent[:200])
        if instance and (
            nf_type := _nf_type_in(judged.exchange.request.headers.get("user-agent", "")[:200])
        ):
            self._types.put(instance, nf_type)
        if instance and judged.method == "PUT":
            profile = json_of(judged.exchange.request)
            if isinstance(profile, dict) and _NF_TYPE.fullmatch(str(profile.get("nfType", ""))):
                self._nfs.put(instance, _nf_of(instance, profile, captured.client.host))

    def ends(self, judged: Judged) -> tuple[End, End]:
        captured = judged.captured
        agent = judged.exchange.request.headers.get("user-agent", "")[:200]
        client: End = (
            "client",
            captured.client.host,
            agent if _nf_type_in(agent) else _notifier(judged) or agent,
            instance_of(judged) or captured.connection,
        )
        if judged.inbound:
            client = ("server", *judged.inbound.captured.server, None)
        return client, ("server", *captured.server, _api_owner(judged))

    def settle(self) -> None:
        """Call it when the last exchange has been learnt from."""
        for instance, nf in list(self._nfs.items()):
            servers = filter(None, map(self._resolved.get, nf.hosts))
            if own := [one for one in servers if one not in self._relays or nf.type in _RELAYS]:
                hosts = tuple(dict.fromkeys((own[0].host, *nf.hosts)))
                nf = replace(nf, hosts=hosts, endpoints=(*nf.endpoints, *own))
                self._nfs.put(instance, nf)
            for host in nf.hosts:
                self._at_host.setdefault((host, None), []).append(nf)
                self._at_host.setdefault((host, nf.type), []).append(nf)
            for endpoint in {one for one in nf.endpoints if one.host in nf.hosts}:
                self._at_endpoint.setdefault(endpoint, []).append(nf)
            self._alike[nf.hosts[0], nf.type] += 1
            for endpoint in nf.endpoints if nf.type in _RELAYS else ():
                self._relays.put(endpoint, None)
        self._relay_hosts = {endpoint.host: endpoint for endpoint, _ in self._relays.items()}
        for endpoint, served in self._served.items():
            for nf_type in () if endpoint in self._relays else served:
                self._servers_of_type.setdefault(nf_type, []).append(endpoint)
                self._types_at_host.setdefault(endpoint.host, set()).add(nf_type)

    def sender(self, end: End, may_be_relayed: bool, is_error_reply: bool) -> Party:
        """Whom to blame. If a relay's other leg is missing, that is an NF behind it."""
        party = self.party(end)
        # A registration or a heartbeat names its origin.
        if not may_be_relayed or (end[0] == "client" and isinstance(end[3], str)):
            return party
        if end[0] == "server" and Endpoint(end[1], end[2]) in self._relays:
            if is_error_reply:
                return party._replace(name=f"{party.name} or {end[3] or 'an NF'} behind it")
            return Party(f"{end[3] or 'an NF'} behind {party.name}", end[3])
        if end[0] == "client" and end[1] in self._relay_hosts and end[1] not in _SHARED_HOSTS:
            nf_type, relay = _nf_type_in(end[2]), self._relay_hosts[end[1]]
            if nf_type not in _RELAYS and not (nf_type and party.nf_instance_id):
                name = self.party(("server", *relay, None)).name
                return Party(f"{nf_type or 'an NF'} behind {name}", nf_type)
        return party

    def _party(self, end: End) -> Party:
        party = self._client(*end[1:]) if end[0] == "client" else self._server(*end[1:])
        return party._replace(name=hide(party.name), host=hide(party.host))

    def _client(self, host: str, agent: str, known: int | str | None) -> Party:
        instance = known if isinstance(known, str) else None
        if isinstance(known, int):
            agent, instance = agent or self._agents.get(known) or "", self._owners.get(known)
        named, nf_type = _AGENT.fullmatch(agent), _nf_type_in(agent)
        if nf_type in _RELAYS and isinstance(known, int) and (relay := self._relay_of.get(known)):
            party = self._server(*relay, None)
            if party.nf_type == nf_type:
                return party
        instance = named[2].lower() if named and named[2] else instance
        if (nf := self._nfs.get(instance or "")) and nf_type in (None, nf.type):
            return self._named(nf)
        if nf := self._only_nf(host, nf_type):
            return self._named(nf)
        if nf_type is None and host not in _SHARED_HOSTS:
            if host in self._relay_hosts and not instance:
                return self._server(*self._relay_hosts[host], None)
            types = self._types_at_host.get(host, set())
            nf_type = next(iter(types)) if len(types) == 1 else None
        # On loopback an NF sends from 127.0.0.1, whichever address it listens on.
        servers = self._servers_of_type.get(nf_type or "", [])
        if host == "127.0.0.1" and len(servers) == 1 and servers[0].host.startswith("127."):
            return self._server(*servers[0], None)
        if instance and instance not in self._nfs:
            nf_type = nf_type or self._types.get(instance)
            return Party(f"{nf_type or 'NF'} {instance[:8]}", nf_type, instance, host)
        return Party(
            f"{nf_type or ''} {host or agent[:40]}".strip() or "a client", nf_type, None, host
        )

    def _server(self, host: str, port: int, _: str | None) -> Party:
        endpoint = Endpoint(host, port)
        here = self._at_endpoint.get(endpoint, [])
        served = () if endpoint in self._relays else sorted(self._served.get(endpoint, ()))
        nf_type = "+".join(served) or None
        if nf := here[0] if len(here) == 1 else self._only_nf(host, nf_type):
            return self._named(nf)
        if len({nf.type for nf in here}) == 1:
            nf_type = here[0].type
        label = nf_type or ("relay" if endpoint in self._relays else "")
        where = host if label and host not in _SHARED_HOSTS else str(endpoint)
        return Party(f"{label} {where}".strip() or "a server", nf_type, None, host)

    def _only_nf(self, host: str, nf_type: str | None) -> _Nf | None:
        if nf_type is None and host in _SHARED_HOSTS:
            return None
        found = self._at_host.get((host, nf_type), [])
        return found[0] if len(found) == 1 else None

    def _named(self, nf: _Nf) -> Party:
        host = nf.hosts[0]
        alike = self._alike[host, nf.type]
        # Such a host says nothing, and a long FQDN would not fit beside the others.
        is_telling = alike == 1 and host not in _SHARED_HOSTS and len(host) <= _LONGEST_HOST
        name = f"{nf.type} {host if is_telling else nf.id[:8]}"
        return Party(name, nf.type, nf.id, host)


def _agree(known: Recent[int, str | None], connection: int, value: str | None) -> None:
    """Keeps a connection's value for as long as it has had no other."""
    if connection not in known:
        known.put(connection, value)
    elif known.get(connection) not in (None, value):
        known.put(connection, None)


@lru_cache(maxsize=1024)
def _nf_type_in(agent: str) -> str | None:
    return found[1] if (found := _AGENT.fullmatch(agent)) else None


def _api_owner(judged: Judged) -> str | None:
    placement = judged.placement
    judgement, root = placement.judgement, placement.place.root
    # A callback's path can have any root.
    is_call = (
        judgement.operation and not judgement.callback if judgement else judged.method != "POST"
    )
    if not is_call or placement.callback_path is not None:
        return None
    return _owner_of(root)


def _notifier(judged: Judged) -> str | None:
    judgement = judged.placement.judgement
    return (
        _owner_of(judgement.api.root)
        if judgement and judgement.api and judgement.callback
        else None
    )


@lru_cache(maxsize=1024)
def _owner_of(root: str) -> str | None:
    if root.startswith("/n32"):
        return "SEPP"
    return found[1].upper().replace("-", "_") if (found := _API_OWNER.match(root)) else None


def _nf_of(instance: str, profile: dict[str, Any], source: str) -> _Nf:
    def items(value: Any) -> list[Any]:
        every = value.values() if isinstance(value, dict) else value
        return list(every)[:_MOST_ADDRESSES] if isinstance(value, dict | list) else []

    def objects(value: Any) -> list[dict[str, Any]]:
        return [one for one in items(value) if isinstance(one, dict)]

    own = [*items(profile.get("ipv4Addresses")), *items(profile.get("ipv6Addresses"))]
    hosts = [host for host in (*own, profile.get("fqdn")) if isinstance(host, str)]
    pairs = [
        (point.get("ipv4Address") or point.get("ipv6Address"), point.get("port", 80))
        for service in objects(profile.get("nfServices")) + objects(profile.get("nfServiceList"))
        for point in objects(service.get("ipEndPoints"))
    ]
    for info, name in (("scpInfo", "scpPorts"), ("seppInfo", "seppPorts")):
        ports = items(profile[info].get(name)) if isinstance(profile.get(info), dict) else []
        pairs += [(host, port) for host in hosts for port in ports]
    endpoints = [
        Endpoint(h[:255], p) for h, p in pairs if isinstance(h, str) and isinstance(p, int)
    ]
    hosts = [*(host[:255] for host in hosts), *(one.host for one in endpoints), source]
    return _Nf(
        instance,
        str(profile["nfType"]),
        tuple(dict.fromkeys(hosts))[-_MOST_ADDRESSES:],
        tuple(dict.fromkeys(endpoints))[:_MOST_ADDRESSES],
    )
