"""What a search returns: TS 29.510 clauses 5.3.2.2 and 6.2."""

import re
import uuid

from sbilab.conformance.cases.nrf_profiles import VENDOR
from sbilab.conformance.consumers.nrf import (
    DISCOVERY,
    NF_TYPE,
    REQUESTER,
    SERVICE,
    NrfFlow,
    found_in,
    leaked_attributes,
    nrf,
    service,
    services_of,
)
from sbilab.conformance.exchange import as_list, dig, feature_mask, features
from sbilab.conformance.results import Skip


@nrf.shall("discover.by-type", "5.3.2.2.2")
def _(t: NrfFlow) -> None:
    """A search finds the NFs of the target type, and no others."""
    wanted, other = t.register(), t.register("SMSF")
    t.discover(wanted)
    result = t.status(t.search(), 200)
    t.expect(not found_in(result, other), "no NF of another type", other.id)


@nrf.shall("discover.by-id", "6.2.3.2.3.1")
def _(t: NrfFlow) -> None:
    """target-nf-instance-id finds that NF alone."""
    wanted = t.register()
    other = t.register()
    result = t.search(query={"target-nf-instance-id": wanted.id})
    if found_in(result, wanted) and found_in(result, other):
        t.may_ignore("target-nf-instance-id")
    found = [dig(one, "nfInstanceId") for one in result.each("nfInstances")]
    t.equal("the NFs found", found, [wanted.id])


@nrf.shall("discover.nothing", "5.3.2.2.2")
def _(t: NrfFlow) -> None:
    """A search without a match gets 200 with an empty array and a validity period."""
    result = t.status(t.search(query={"target-nf-instance-id": str(uuid.uuid4())}), 200)
    if result.each("nfInstances"):
        t.may_ignore("target-nf-instance-id")
    t.equal("nfInstances", result.at("nfInstances"), [])
    period = result.at("validityPeriod")
    t.expect(isinstance(period, int), "a validityPeriod", period)


@nrf.shall("discover.deregistered", "5.3.2.2.2")
def _(t: NrfFlow) -> None:
    """An NF that has deregistered is not found."""
    t.deregister(nf := t.register())
    t.not_discovered(nf, "which has deregistered")


@nrf.shall("discover.suspended", "6.1.6.3.7")
def _(t: NrfFlow) -> None:
    """A suspended NF is not found."""
    t.update(nf := t.register(), nfStatus="SUSPENDED")
    t.not_discovered(nf, "which is suspended")


@nrf.shall("discover.undiscoverable", "6.1.6.3.7")
def _(t: NrfFlow) -> None:
    """An undiscoverable NF is not found."""
    t.not_discovered(t.register(nfStatus="UNDISCOVERABLE"), "which is undiscoverable")


@nrf.shall("discover.suspended-service", "6.1.6.3.12")
def _(t: NrfFlow) -> None:
    """A suspended service is left out of its NF's profile."""
    down = service("nudm-uecm", nfServiceStatus="SUSPENDED")
    found = t.discover(t.register("UDM", nfServices=[service("nudm-sdm"), down]))
    t.equal("the services", [dig(one, "serviceName") for one in services_of(found)], ["nudm-sdm"])


@nrf.shall("discover.named-services-only", "6.2.3.2.3.1")
def _(t: NrfFlow) -> None:
    """With service-names, a profile has only the services that were named."""
    nf = t.register("UDM", nfServices=[service("nudm-sdm"), service("nudm-uecm")])
    found = t.discover(nf, {"service-names": "nudm-sdm,nudm-ueau"})
    t.equal("the services", [dig(one, "serviceName") for one in services_of(found)], ["nudm-sdm"])


@nrf.shall("discover.common-slices-only", "6.2.3.2.3.1")
def _(t: NrfFlow) -> None:
    """With snssais, a profile has only the slices that were asked for."""
    asked, other = {"sst": 201, "sd": "000001"}, {"sst": 201, "sd": "000002"}
    found = t.discover(t.register(sNssais=[asked, other]), {"snssais": [asked]})
    t.expect(other not in as_list(found.get("sNssais")), "only the slice asked for", found)


@nrf.shall("discover.hides-authorization", "6.2.6.2.2", since=18)
def _(t: NrfFlow) -> None:
    """A discovered profile and its services have no allowed* attributes."""
    nf = t.register(allowedNfTypes=[REQUESTER], nfServices=[service(allowedNfTypes=[REQUESTER])])
    found = leaked_attributes(t.discover(nf))
    t.expect(not found, "no authorization attribute", found)


@nrf.shall("discover.custom-info", "5.3.2.2.2")
def _(t: NrfFlow) -> None:
    """An NF of a custom type is found with its customInfo."""
    found = t.discover(t.register("CUSTOM_CHECK", customInfo={"colour": "teal"}))
    t.equal("customInfo", found.get("customInfo"), {"colour": "teal"})


@nrf.shall("discover.vendor-attribute", "5.3.2.2.2", since=16)
def _(t: NrfFlow) -> None:
    """A discovered profile has its vendor-specific attributes."""
    t.equal(VENDOR, t.discover(t.register(**{VENDOR: {"rack": 7}})).get(VENDOR), {"rack": 7})


@nrf.shall("discover.service-map", "6.2.6.2.3 NOTE 10", since=16)
def _(t: NrfFlow) -> None:
    """The services come as a map with the feature Service-Map, and else as an array."""
    nf = t.register(nfServices=[service()])
    found = t.discover(nf, {"requester-features": feature_mask(6)})
    t.expect(dig(found, "nfServiceList", SERVICE), "the service in nfServiceList", found)
    found = t.discover(nf)
    t.expect(found.get("nfServices"), "the service in nfServices", found)


@nrf.shall("discover.limit", "6.2.3.2.3.1")
def _(t: NrfFlow) -> None:
    """limit caps the number of profiles."""
    t.needs_search_feature(2, "Query-Params-Ext1")
    t.register()
    t.register()
    t.equal("the number of profiles", len(t.search(query={"limit": 1}).each("nfInstances")), 1)


@nrf.shall("discover.unknown-parameter", "5.3.2.2.2")
def _(t: NrfFlow) -> None:
    """A query parameter that the NRF does not know is ignored."""
    nf = t.register()
    query = {"target-nf-type": NF_TYPE, "requester-nf-type": REQUESTER}
    query |= {"target-nf-instance-id": nf.id, "not-a-parameter": "1"}
    result = t.status(t.send("GET", DISCOVERY, query=query), 200)
    t.expect(found_in(result, nf), f"NF {nf.id} in the result", "a result without it")


@nrf.should("discover.no-target-type", "TS 29.500 clause 5.2.7.2")
def _(t: NrfFlow) -> None:
    """A search without target-nf-type gets 400 with a ProblemDetails."""
    t.refused(t.send("GET", DISCOVERY, query={"requester-nf-type": REQUESTER}), 400)


@nrf.should("discover.malformed-parameter", "TS 29.500 clause 5.2.7.2")
def _(t: NrfFlow) -> None:
    """A JSON-valued query parameter that is not JSON gets 400."""
    query = {"target-nf-type": NF_TYPE, "requester-nf-type": REQUESTER, "snssais": "[{"}
    t.refused(t.send("GET", DISCOVERY, query=query), 400)


@nrf.shall("discover.complex-query", "6.2.3.2.3.1")
def _(t: NrfFlow) -> None:
    """An NRF without the feature Complex-Query refuses one with INVALID_QUERY_PARAM."""
    advertised = t.search(query={"requester-features": feature_mask(1)}).at("nrfSupportedFeatures")
    if advertised is None or 1 in features(advertised):
        raise Skip("the NRF may support the feature Complex-Query")
    expression = {"cnfUnits": [{"cnfUnit": [{"attr": "dnn", "value": "check"}]}]}
    query = {"target-nf-type": NF_TYPE, "requester-nf-type": REQUESTER, "complex-query": expression}
    t.refused(t.send("GET", DISCOVERY, query=query), 400, "INVALID_QUERY_PARAM")


@nrf.should("discover.cache-headers", "6.2.2.2")
def _(t: NrfFlow) -> None:
    """A result has Cache-Control and an entity tag."""
    result = t.search()
    for name in ("Cache-Control", "ETag"):
        t.expect(result.header(name.lower()), f"the header {name}", None)


@nrf.shall("discover.max-age", "6.2.2.2.3")
def _(t: NrfFlow) -> None:
    """max-age in Cache-Control equals validityPeriod."""
    result = t.search()
    if not (control := result.header("cache-control")):
        raise Skip("the NRF sends no Cache-Control")
    ages = re.findall(r"max-age=([0-9]+)", control)
    period = str(result.at("validityPeriod"))
    t.expect(ages == [period], f"max-age={period}", control)
