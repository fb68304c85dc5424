"""Decides which requests are for another NRF (setting nrf.peers).

TS 29.510 clauses 5.2.2.5.3 to 5.2.2.5.7, 5.3.2.2.3 to 5.3.2.2.5 and 5.4.2.2.
"""

import re
from collections.abc import Mapping
from urllib.parse import quote

from sbilab.common.refusal import Cause, Refusal, in_query
from sbilab.generated.nf_management import PlmnId, SubscriptionData
from sbilab.generated.nnrf_access_token import AccessTokenReq
from sbilab.nrf.discovery.filters.row import Query
from sbilab.nrf.etags import digest_of
from sbilab.nrf.policy import NrfPolicy, PeerNrf
from sbilab.nrf.profile.identifiers import network_key, plmn_key, snpn_key
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

TOKEN_PATH = "/oauth2/token"
NO_SUCH_PEER = "no such NRF is known (setting nrf.peers), so this NRF served the request itself"
NRF_URI_PARAMETERS = ("nrf-disc-uri", "hnrf-uri")

# The parts that an NRF puts before the id of a subscription that another holds: the network
# (clause 5.2.2.5.3), and a mark of our own if that does not say which peer it is.
_OF_NETWORK = re.compile(r"([0-9]{3})([0-9]{2,3})-(?:x3Lf57A:nid=([0-9A-Fa-f]{11}):)?")
# Before an id of a peer that had to be escaped, as no hyphen may follow the part for a network.
_ESCAPED = "~"
_PORT = re.compile(r"(https?)://([^/]*):([0-9]{1,9})/")
_DEFAULT_PORTS = {"http": 80, "https": 443}
_TOKEN_NETWORKS = ("requesterPlmn", "requesterPlmnList", "requesterSnpnList")
_SUBSCRIPTIONS = f"{Api.NF_MANAGEMENT.root}/subscriptions"


class ForPeer(Exception):
    """The request has to be forwarded or redirected to `path` at another NRF.

    `id_prefix` goes before the subscriptionId in the reply. `added` are fields for the query or the
    form, and `body` is sent in place of the one that came. `origin` is our PLMN, if the request
    leaves it.
    """

    def __init__(
        self,
        peer: PeerNrf,
        path: str,
        id_prefix: str = "",
        *,
        origin: str | None,
        added: Mapping[str, object] | None = None,
        body: SubscriptionData | None = None,
    ) -> None:
        super().__init__(peer.uri + path)
        self.peer = peer
        self.path = path
        self.id_prefix = id_prefix
        self.origin = origin
        self.added = added or {}
        self.body = body


class Peers:
    """Each `route_` method raises ForPeer, or returns if the request is ours to serve."""

    def __init__(self, runtime: Runtime, policy: NrfPolicy) -> None:
        self._findings = runtime.findings
        self._api_root = runtime.api_root
        self._peers = policy.peers
        self._plmns = policy.plmns

    def route_search(self, query: Query) -> None:
        if not self._peers:
            return
        network = None
        if "target-snpn" in query:
            network = snpn_key(query["target-snpn"])
        elif "target-plmn-list" in query:
            # Of several PLMNs that are not ours, only the first counts (table 6.2.3.2.3.1-1).
            plmns = [plmn_key(one) for one in query["target-plmn-list"]]
            network = next((one for one in plmns if one in self._plmns), plmns[0])
        uris = filter(None, (query.get("nrf-disc-uri"), query.get("hnrf-uri")))
        uri = next(filter(self._is_known, uris), None)
        if uri and uri == query.get("nrf-disc-uri") and not self._named(uri):
            return  # It says that this NRF holds the profile (table 6.2.3.2.3.1-1).
        if peer := self._find(uri, network, query["target-nf-type"]):
            added = {}
            if query.keys().isdisjoint(("requester-plmn-list", "requester-snpn-list")):
                param, cause = "requester-plmn-list", Cause.MANDATORY_QUERY_PARAM_MISSING
                if plmns_of_requester := self._own_plmns(peer, network, in_query(param), cause):
                    added[param] = plmns_of_requester
            path = f"{Api.NF_DISCOVERY.root}/nf-instances"
            raise ForPeer(peer, path, origin=self._origin(peer, network), added=added)

    def route_stored_search(self, key: str, suffix: str) -> None:
        for peer in self._peers:
            if key.startswith(mark := mark_of(peer)):
                path = f"{Api.NF_DISCOVERY.root}/searches/{_segment(key.removeprefix(mark))}"
                raise ForPeer(peer, path + suffix, origin=self._origin(peer, None))

    def route_token_request(self, request: AccessTokenReq) -> None:
        network = plmn_key(request["targetPlmn"]) if "targetPlmn" in request else None
        if "targetSnpn" in request:
            network = snpn_key(request["targetSnpn"])
        uri, nf_type = request.get("hnrfAccessTokenUri"), request.get("targetNfType")
        if peer := self._find(uri, network, nf_type):
            added = {}
            if request.keys().isdisjoint(_TOKEN_NETWORKS) and (
                plmns := self._own_plmns(peer, network, "/requesterPlmn")
            ):
                added["requesterPlmn"] = plmns[0]
            raise ForPeer(peer, TOKEN_PATH, origin=self._origin(peer, network), added=added)

    def route_new_subscription(self, data: SubscriptionData, nf_type: str | None) -> None:
        network = network_key(data["plmnId"], data.get("nid")) if "plmnId" in data else None
        peer = self._find(data.get("hnrfUri"), network, nf_type)
        if peer is None:
            return
        prefix = mark_of(peer)
        if network is not None and network not in self._plmns:
            mcc, mnc, *nid = network.split("-")
            of_network = f"{mcc}{mnc}-x3Lf57A:nid={nid[0]}:" if nid else f"{mcc}{mnc}-"
            prefix = of_network + ("" if peer is self._find(None, network, None) else prefix)
        body = data.copy()
        if data.keys().isdisjoint(("reqPlmnList", "reqSnpnList")) and (
            plmns := self._own_plmns(peer, network, "/reqPlmnList")
        ):
            body["reqPlmnList"] = plmns
        raise ForPeer(peer, _SUBSCRIPTIONS, prefix, origin=self._origin(peer, network), body=body)

    def route_subscription(self, key: str) -> None:
        """We keep nothing about a subscription that we forwarded. Its id says where it is."""
        found = _OF_NETWORK.match(key)
        rest = key[found.end() :] if found else key
        network = "-".join(filter(None, found.groups())).lower() if found else None
        peer = next((one for one in self._peers if rest.startswith(mark_of(one))), None)
        if peer is not None:
            rest = rest.removeprefix(mark_of(peer))
        elif found and network not in self._plmns:
            peer = self._find(None, network, None)
        if peer is not None and (of_peer := _unescaped(rest)):
            path, prefix = f"{_SUBSCRIPTIONS}/{_segment(of_peer)}", key.removesuffix(rest)
            raise ForPeer(peer, path, prefix, origin=self._origin(peer, network))

    def note_unfollowed(self, uri: str, param: str) -> None:
        """For the URI of another NRF, in a request that this NRF serves."""
        detail = "the request also names this NRF or one of its NFs, so this NRF served it itself"
        self._findings.note(detail if self._is_known(uri) else NO_SUCH_PEER, param)

    def _origin(self, peer: PeerNrf, network: str | None) -> str | None:
        stays = self._is_in_our_plmn(peer) if network is None else network in self._plmns
        return None if stays else self._plmns[0]

    def _own_plmns(
        self,
        peer: PeerNrf,
        network: str | None,
        param: str,
        cause: Cause = Cause.MANDATORY_IE_MISSING,
    ) -> list[PlmnId]:
        """For a requester that names no network. Another PLMN would take it for one of its own."""
        if self._origin(peer, network) is None:
            return []
        detail = "a request for another network has to name the network of its requester"
        clause = "TS 29.510 clauses 6.1.6.2.16, 6.2.3.2.3.1 and 6.3.5.2.2"
        self._findings.tolerate(Refusal(cause, detail, param, clause=clause))
        return [{"mcc": one[:3], "mnc": one[4:]} for one in self._plmns]

    def _is_known(self, uri: str) -> bool:
        """Whether it is at this NRF or at a peer."""
        return any(is_below(uri, one) for one in (self._api_root(), *(p.uri for p in self._peers)))

    def _is_in_our_plmn(self, peer: PeerNrf) -> bool:
        return not peer.networks or any(one in self._plmns for one in peer.networks)

    def _named(self, uri: str | None) -> list[PeerNrf]:
        return [peer for peer in self._peers if uri and is_below(uri, peer.uri)]

    def _find(self, uri: str | None, network: str | None, nf_type: str | None) -> PeerNrf | None:
        """A URI from a request only chooses among the peers. It is never dialled itself."""
        if named := self._named(uri):
            return max(named, key=lambda peer: len(peer.uri))
        is_ours = network is None or network in self._plmns
        fitting = [
            peer
            for peer in self._peers
            if (
                peer.nf_types and self._is_in_our_plmn(peer)
                if is_ours
                else network in peer.networks
            )
            and (not peer.nf_types or nf_type in peer.nf_types)
        ]
        return min(fitting, key=lambda peer: not peer.nf_types, default=None)


def mark_of(peer: PeerNrf) -> str:
    """It names the peer in an id. It has no hyphen, which only the part for a network may have."""
    return f"nrf{digest_of(peer.uri, 8)}."


def is_below(uri: str, api_root: str) -> bool:
    return _comparable(uri).startswith(_comparable(api_root))


def _comparable(uri: str) -> str:
    """An HTTP client leaves the default port out, and writes any other without leading zeros."""
    text = f"{uri}/".lower()
    if (found := _PORT.match(text)) is None:
        return text
    scheme, host, port = found[1], found[2], int(found[3])
    authority = host if port == _DEFAULT_PORTS[scheme] else f"{host}:{port}"
    return f"{scheme}://{authority}/{text[found.end() :]}"


def escaped(key: str) -> str:
    """A peer's id of a subscription, without hyphens. It has one if the peer forwarded it too."""
    if "-" not in key and not key.startswith(_ESCAPED):
        return key
    return _ESCAPED + key.replace("~", "~0").replace("-", "~1")


def _unescaped(key: str) -> str:
    return key[1:].replace("~1", "-").replace("~0", "~") if key.startswith(_ESCAPED) else key


def foreign_uri_parameters(query: Mapping[str, object], api_root: str) -> list[str]:
    """The parameters of a search that name another NRF than the one at `api_root`."""
    return [
        name
        for name in NRF_URI_PARAMETERS
        if name in query and not is_below(str(query[name]), api_root)
    ]


def _segment(key: str) -> str:
    # A segment of only dots would lead to another resource of the peer.
    return quote(key, safe=":=") if key.strip(".") else key.replace(".", "%252E")
