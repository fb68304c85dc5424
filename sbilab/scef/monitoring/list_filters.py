"""The query parameters that filter the list of subscriptions (TS 29.122 clause 5.3.3.2.3.1)."""

from urllib.parse import urlencode

import orjson

from sbilab.common.refusal import Cause, Refusal, in_query
from sbilab.generated.monitoring_event import ListSubscriptionsQuery
from sbilab.network.network import Network
from sbilab.scef.lookup import address_in


def filtered_ues(network: Network, query: ListSubscriptionsQuery) -> list[str] | None:
    """The UEs that have any of the addresses, or None if the query names no address."""
    ips, macs, domain = (
        query.get("ip-addrs", []),
        query.get("mac-addrs", []),
        query.get("ip-domain"),
    )
    if ips and macs:
        detail = "ip-addrs and mac-addrs exclude each other"
        places = in_query("ip-addrs"), in_query("mac-addrs")
        clause = "TS 29.122 clause 5.3.3.2.3.1"
        raise Refusal(Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, *places, clause=clause)
    ipv4 = {ip["ipv4Addr"] for ip in ips if "ipv4Addr" in ip}
    if domain is not None and not ipv4:
        detail = "ip-domain needs an IPv4 address in ip-addrs"
        clause = "TS 29.122 clause 5.3.3.2.3.1"
        raise Refusal(
            Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, in_query("ip-domain"), clause=clause
        )
    if not ips and not macs:
        return None
    found = {}
    for address in dict.fromkeys([*map(address_in, ips), *macs]):
        ue = network.ues.by_address(address)
        if ue and (domain is None or address not in ipv4):
            found[ue["externalId"]] = True
        elif ue:
            for session in network.sessions.of(ue["externalId"]):
                if (session.get("ipv4Addr"), session.get("ipDomain")) == (address, domain):
                    found[ue["externalId"]] = True
    return list(found)


def query_text(query: ListSubscriptionsQuery) -> str:
    """The query string, for the Location of a redirect."""
    given = dict(query)
    if "ip-addrs" in query:
        given["ip-addrs"] = orjson.dumps(query["ip-addrs"]).decode()
    return f"?{urlencode(given, doseq=True)}" if given else ""
