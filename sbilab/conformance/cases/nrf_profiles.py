"""Registration, update, heartbeat, deregistration and retrieval: TS 29.510 clause 5.2.2."""

import uuid

from sbilab.conformance.consumers.nrf import (
    HEARTBEAT,
    INSTANCES,
    NF_TYPE,
    SERVICE,
    Nf,
    NrfFlow,
    links,
    nrf,
    service,
    services_of,
)
from sbilab.conformance.exchange import dig, feature_mask, parse_date_time
from sbilab.conformance.flow import add, replace, without
from sbilab.conformance.results import Skip

VENDOR = "vendorSpecific-032473"  # the enterprise number for examples, RFC 5612


@nrf.shall("register.created", "5.2.2.2.2")
def _(t: NrfFlow) -> None:
    """A new NF gets 201 with its profile."""
    profile = t.profile()
    created = t.status(t.put(profile), 201)
    for member in ("nfInstanceId", "nfType", "nfStatus"):
        t.equal(member, created.at(member), profile[member])


@nrf.shall("register.location", "5.2.2.2.2")
def _(t: NrfFlow) -> None:
    """Location is the URI of the new NF instance."""
    nf = t.register()
    location = nf.reply.header("location")
    t.expect(location.endswith(nf.path), f"a Location that ends in {nf.path}", location)


@nrf.shall("register.heartbeat-timer", "6.1.6.2.2")
def _(t: NrfFlow) -> None:
    """The reply has a heartBeatTimer, also when the NF proposed none."""
    created = t.given(t.put(without(t.profile(), "heartBeatTimer")), "TS 29.510 clause 5.2.2.2.2")
    timer = created.at("heartBeatTimer")
    t.expect(isinstance(timer, int) and timer >= 1, "a heartBeatTimer of 1 or more", timer)


@nrf.shall("register.upper-case-id", "5.2.2.2.2", since=18)
def _(t: NrfFlow) -> None:
    """An id in upper case names the same NF as in lower case."""
    profile = t.profile()
    upper = profile["nfInstanceId"].upper()
    t.created.own(f"{INSTANCES}/{profile['nfInstanceId']}")
    t.given(t.put(profile | {"nfInstanceId": upper}), "TS 29.510 clause 5.2.2.2.2")
    t.status(t.send("GET", f"{INSTANCES}/{profile['nfInstanceId']}"), 200)


@nrf.shall("register.custom-type", "5.2.2.2.2")
def _(t: NrfFlow) -> None:
    """An NF of a custom type registers, and its customInfo is stored."""
    nf = t.register("CUSTOM_CHECK", customInfo={"colour": "teal"})
    t.equal("customInfo", t.read(nf).at("customInfo"), {"colour": "teal"})


@nrf.shall("register.vendor-attribute", "5.2.2.2.2", since=16)
def _(t: NrfFlow) -> None:
    """A vendor-specific attribute is stored."""
    nf = t.register(**{VENDOR: {"rack": 7}})
    t.equal(VENDOR, t.read(nf).at(VENDOR), {"rack": 7})


@nrf.shall("register.changes-indicator", "6.1.6.2.2")
def _(t: NrfFlow) -> None:
    """nfProfileChangesSupportInd is absent from the reply."""
    nf = t.register(nfProfileChangesSupportInd=True)
    flag = nf.reply.at("nfProfileChangesSupportInd")
    t.expect(flag is None, "no nfProfileChangesSupportInd", flag)


@nrf.shall("register.selection-conditions", "6.1.6.2.123", since=18)
def _(t: NrfFlow) -> None:
    """A profile with nested selection conditions is accepted."""
    either = {"or": [{"consumerNfTypes": ["SMF"]}, {"consumerNfTypes": ["AMF"]}]}
    t.status(t.put(t.profile(selectionConditions=either)), 201)


@nrf.shall("register.malformed", "5.2.2.2.2")
def _(t: NrfFlow) -> None:
    """A profile that is not JSON gets 400 with a ProblemDetails."""
    path = f"{INSTANCES}/{t.profile()['nfInstanceId']}"
    t.refused(t.send("PUT", path, b'{"nfType": '), 400)


@nrf.should("register.no-status", "TS 29.500 clause 5.2.7.2")
def _(t: NrfFlow) -> None:
    """A profile without nfStatus gets 400, and is not stored."""
    profile = without(t.profile(), "nfStatus")
    t.refused(t.put(profile), 400)
    t.status(t.send("GET", f"{INSTANCES}/{profile['nfInstanceId']}"), 404)


@nrf.should("register.no-address", "TS 29.500 clause 5.2.7.2")
def _(t: NrfFlow) -> None:
    """A profile with neither an FQDN nor an IP address gets 400."""
    t.refused(t.put(without(t.profile(), "ipv4Addresses")), 400)


@nrf.should("register.out-of-range", "TS 29.500 clause 5.2.7.2")
def _(t: NrfFlow) -> None:
    """An optional attribute that breaks the schema gets 400."""
    t.refused(t.put(t.profile(load=101)), 400)


@nrf.should("register.etag", "6.1.2.2.4", since=17)
def _(t: NrfFlow) -> None:
    """The reply to a registration has a strong entity tag."""
    tag = t.register().reply.header("etag")
    t.expect(tag.startswith('"'), "a strong ETag", tag)


@nrf.should("register.load-time", "6.1.6.2.2", since=16)
def _(t: NrfFlow) -> None:
    """A load without a time stamp gets one."""
    stamped = t.read(t.register(load=20)).at("loadTimeStamp")
    t.expect(parse_date_time(stamped), "a loadTimeStamp", stamped)


@nrf.shall("replace.ok", "5.2.2.3.1A")
def _(t: NrfFlow) -> None:
    """A second PUT gets 200, and the new values hold."""
    nf = t.register(priority=1)
    t.status(t.put(nf.profile | {"priority": 2}), 200)
    t.equal("priority", t.read(nf).at("priority"), 2)


@nrf.shall("replace.whole", "5.2.2.3.1A")
def _(t: NrfFlow) -> None:
    """What the new profile leaves out is gone."""
    nf = t.register(nfServices=[service()], locality="east")
    t.given(t.put(without(nf.profile, "nfServices", "locality")), "TS 29.510 clause 5.2.2.3.1A")
    stored = t.read(nf)
    t.equal("the services", services_of(stored.body), [])
    t.expect(stored.at("locality") != "east", "the old locality to be gone", "east")


@nrf.shall("patch.applied", "5.2.2.3.1B")
def _(t: NrfFlow) -> None:
    """A JSON Patch adds, replaces and removes attributes."""
    nf = t.register(priority=1, locality="east")
    removal = {"op": "remove", "path": "/locality"}
    t.status(t.patch(nf.path, replace("/priority", 2), add("/capacity", 50), removal), 204, 200)
    stored = t.read(nf)
    t.equal("priority", stored.at("priority"), 2)
    t.equal("capacity", stored.at("capacity"), 50)
    t.expect(stored.at("locality") != "east", "the old locality to be gone", "east")


@nrf.shall("patch.service", "5.2.2.3.1B")
def _(t: NrfFlow) -> None:
    """A JSON Patch adds a service."""
    nf = t.register()
    t.set(nf, "/nfServices", [service()])
    names = [dig(one, "serviceName") for one in services_of(t.read(nf).body)]
    t.equal("the services", names, [SERVICE])


@nrf.shall("patch.atomic", "5.2.2.3.1B")
def _(t: NrfFlow) -> None:
    """A patch with an operation that fails changes nothing."""
    nf = t.register(priority=1)
    sound, failing = replace("/priority", 2), {"op": "remove", "path": "/nsiList/3"}
    t.attempted(t.patch(nf.path, sound, failing))
    t.equal("priority", t.read(nf).at("priority"), 1)
    with t.control("a sound patch is not applied either"):
        t.given(t.patch(nf.path, sound), "TS 29.510 clause 5.2.2.3.1B")
        t.equal("priority", t.read(nf).at("priority"), 2)


@nrf.shall("patch.conflict", "5.2.2.3.1B", since=17)
def _(t: NrfFlow) -> None:
    """Replacing an attribute that does not exist gets 409."""
    t.refused(t.patch(t.register().path, replace("/nsiList", ["1"])), 409)


@nrf.shall("patch.if-match", "5.2.2.3.1B", since=17)
def _(t: NrfFlow) -> None:
    """A patch with the current entity tag succeeds, and one with a stale tag gets 412."""
    nf = t.register(priority=1)
    if not (tag := nf.reply.header("etag")):
        raise Skip("the NRF gives no entity tags")
    t.status(t.patch(nf.path, replace("/priority", 2), headers={"if-match": tag}), 204, 200)
    t.refused(t.patch(nf.path, replace("/priority", 3), headers={"if-match": tag}), 412)
    t.equal("priority", t.read(nf).at("priority"), 2)


@nrf.shall("patch.vendor-attribute", "5.2.2.3.1B", since=16)
def _(t: NrfFlow) -> None:
    """A vendor-specific attribute can be patched."""
    nf = t.register(**{VENDOR: {"rack": 7}})
    t.status(t.patch(nf.path, replace(f"/{VENDOR}/rack", 8)), 204, 200)
    t.equal(VENDOR, t.read(nf).at(VENDOR), {"rack": 8})


@nrf.shall("heartbeat.accepted", "5.2.2.3.2")
def _(t: NrfFlow) -> None:
    """A heartbeat gets 204, or 200 with the profile."""
    t.status(t.patch(t.register().path, HEARTBEAT), 204, 200)


@nrf.shall("heartbeat.unknown", "5.2.2.3.2")
def _(t: NrfFlow) -> None:
    """A heartbeat of an NF that is not registered gets 404."""
    t.refused(t.patch(f"{INSTANCES}/{t.profile()['nfInstanceId']}", HEARTBEAT), 404)


@nrf.shall("heartbeat.load", "5.2.2.3.2")
def _(t: NrfFlow) -> None:
    """The load in a heartbeat is stored."""
    nf = t.register(load=10)
    t.status(t.patch(nf.path, HEARTBEAT, replace("/load", 90)), 204, 200)
    t.equal("load", t.read(nf).at("load"), 90)


@nrf.shall("heartbeat.no-etag", "6.1.2.2.4", since=17)
def _(t: NrfFlow) -> None:
    """The reply to a heartbeat has no entity tag."""
    tag = t.given(t.patch(t.register().path, HEARTBEAT), "TS 29.510 clause 5.2.2.3.2").header(
        "etag"
    )
    t.expect(not tag, "no ETag", tag)


@nrf.shall("heartbeat.keeps-etag", "5.2.2.3.2", since=17)
def _(t: NrfFlow) -> None:
    """A heartbeat that changes nothing leaves the entity tag valid."""
    nf = t.register(priority=1)
    if not (tag := nf.reply.header("etag")):
        raise Skip("the NRF gives no entity tags")
    t.given(t.patch(nf.path, HEARTBEAT), "TS 29.510 clause 5.2.2.3.2")
    t.status(t.patch(nf.path, replace("/priority", 2), headers={"if-match": tag}), 204, 200)


def _with_short_timer(t: NrfFlow) -> tuple[Nf, int]:
    nf = t.register(heartBeatTimer=2)
    timer = nf.reply.at("heartBeatTimer")
    if not isinstance(timer, int) or timer < 1:
        raise Skip("the NRF gives no heartBeatTimer")
    return nf, timer


@nrf.shall("heartbeat.keeps-alive", "5.2.2.3.2")
def _(t: NrfFlow) -> None:
    """An NF that sends its heartbeats stays registered."""
    nf, timer = _with_short_timer(t)
    for _beat in range(4):
        t.wait(timer * 0.6)
        t.equal("nfStatus", t.status(t.send("GET", nf.path), 200).at("nfStatus"), "REGISTERED")
        t.status(t.patch(nf.path, HEARTBEAT), 204, 200)


@nrf.shall("heartbeat.suspension", "5.2.2.3.2")
def _(t: NrfFlow) -> None:
    """A silent NF is suspended, its subscribers are told, and a heartbeat brings it back."""
    watching = t.subscribe()
    nf, timer = _with_short_timer(t)
    t.suspended(watching, nf, within=timer + t.waits.heartbeat_grace)
    t.equal("nfStatus", t.read(nf).at("nfStatus"), "SUSPENDED")
    t.not_discovered(nf, "which is suspended")

    t.status(t.patch(nf.path, HEARTBEAT), 204, 200)
    t.equal("nfStatus", t.read(nf).at("nfStatus"), "REGISTERED")


@nrf.shall("deregister.removed", "5.2.2.4.2")
def _(t: NrfFlow) -> None:
    """Deregistration gets 204, and the NF is gone."""
    nf = t.register()
    t.status(t.send("DELETE", nf.path), 204)
    t.status(t.send("GET", nf.path), 404)


@nrf.shall("deregister.unknown", "5.2.2.4.2")
def _(t: NrfFlow) -> None:
    """Deregistering an NF that is not registered gets 404 with a ProblemDetails."""
    t.refused(t.send("DELETE", f"{INSTANCES}/{uuid.uuid4()}"), 404)


@nrf.shall("read.profile", "5.2.2.9.1")
def _(t: NrfFlow) -> None:
    """GET returns the profile that was registered."""
    nf = t.register(fqdn="eir.check.invalid", priority=3, capacity=40, plmnList=[t.ids.home])
    stored = t.status(t.send("GET", nf.path), 200)
    for member, value in without(nf.profile, "heartBeatTimer").items():
        # The reply to the registration has what the NRF changed (clause 5.2.2.2.2).
        granted = nf.reply.at(member)
        t.equal(member, stored.at(member), value if granted is None else granted)


@nrf.shall("read.type-info", "5.2.2.9.1", since=16)
def _(t: NrfFlow) -> None:
    """The data that is specific to an NF type is kept."""
    info = {"nwdafEvents": ["NF_LOAD"]}
    t.equal("nwdafInfo", t.read(t.register("NWDAF", nwdafInfo=info)).at("nwdafInfo"), info)


@nrf.shall("read.service-map", "6.1.6.2.2 NOTE 15", since=16)
def _(t: NrfFlow) -> None:
    """A reader with the feature Service-Map gets the services as a map."""
    stored = t.read(
        t.register(nfServices=[service()]), query={"requester-features": feature_mask(1)}
    )
    t.expect(stored.at("nfServiceList", SERVICE), "the service in nfServiceList", stored.body)


@nrf.shall("read.service-array", "6.1.6.2.2 NOTE 15", since=16)
def _(t: NrfFlow) -> None:
    """A reader without the feature Service-Map gets the services as an array."""
    stored = t.read(t.register(nfServiceList={SERVICE: service()}))
    t.expect(stored.each("nfServices"), "the service in nfServices", stored.body)


def _lists(found: list[str], nf: Nf) -> bool:
    return any(link.endswith(nf.path) for link in found)


@nrf.shall("list.all", "5.2.2.8.1")
def _(t: NrfFlow) -> None:
    """The list needs no query parameter, and has each NF's URI in _links.item."""
    nf = t.register()
    listing = t.status(t.send("GET", INSTANCES), 200)
    t.expect(_lists(links(listing), nf), f"{nf.path} in _links.item", listing.body)


@nrf.shall("list.by-type", "6.1.3.2.3.1")
def _(t: NrfFlow) -> None:
    """nf-type restricts the list."""
    wanted, other = t.register(), t.register("SMSF")
    found = links(t.listing({"nf-type": NF_TYPE}))
    t.expect(_lists(found, wanted), f"{wanted.path} in _links.item", found)
    t.expect(not _lists(found, other), "no NF of another type", other.path)


@nrf.shall("list.limit", "6.1.3.2.3.1")
def _(t: NrfFlow) -> None:
    """limit caps the list."""
    t.register()
    t.register()
    t.equal("the number of items", len(links(t.listing({"nf-type": NF_TYPE, "limit": 1}))), 1)


@nrf.shall("list.empty", "6.1.6.2.25")
def _(t: NrfFlow) -> None:
    """With nothing to list, the status is 200 and _links has nothing but self."""
    for nf_type in ("GMLC", "LMF", "SMSF", "N3IWF", "UDSF"):
        listing = t.status(t.send("GET", INSTANCES, query={"nf-type": nf_type}), 200)
        if not links(listing):
            keys = listing.at("_links") or {}
            t.expect(all(key == "self" for key in keys), "no key in _links but self", keys)
            return
    raise Skip("the NRF holds NFs of every type that was tried")


@nrf.should("list.count", "6.1.6.2.25", since=17)
def _(t: NrfFlow) -> None:
    """totalItemCount, at the top level, counts all matches."""
    t.register()
    t.register()
    count = t.listing({"nf-type": NF_TYPE, "limit": 1}).at("totalItemCount")
    t.expect(isinstance(count, int) and count >= 2, "a totalItemCount of 2 or more", count)


@nrf.shall("list.pages", "6.1.3.2.3.1", since=17)
def _(t: NrfFlow) -> None:
    """Pages do not overlap, and the same query gives the same page."""
    t.register()
    t.register()
    pages = [t.send("GET", INSTANCES, query=_page(number)) for number in (1, 2, 1)]
    if pages[0].status == 400 or len(links(pages[0])) > 1:
        raise Skip("the NRF does not support pagination")
    for page in pages:
        t.given(page, "TS 29.510 clause 5.2.2.8.1")
    if len({page.header("etag") for page in pages}) > 1:
        raise Skip("NFs came or went between the pages")
    first, second, again = map(links, pages)
    t.expect(len(second) == 1 and first != second, "another NF on page 2", second)
    t.equal("page 1", again, first)


def _page(number: int) -> dict[str, object]:
    return {"nf-type": NF_TYPE, "page-number": number, "page-size": 1}


@nrf.shall("list.etag", "6.1.3.2.3.1", since=17)
def _(t: NrfFlow) -> None:
    """The list's entity tag changes when an NF registers."""
    if not (before := t.listing({"nf-type": NF_TYPE}).header("etag")):
        raise Skip("the NRF gives no entity tag for the list")
    t.register()
    after = t.listing({"nf-type": NF_TYPE}).header("etag")
    t.expect(after != before, "another ETag", after)
