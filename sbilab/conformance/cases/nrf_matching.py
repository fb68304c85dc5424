"""Which NFs a subscription covers and a search finds: TS 29.510 clauses 6.1.6.2 and 6.2.3.2.3.1.

Each case has an NF that fits and one that does not. The second states other values, since an
attribute that is absent mostly means "any".
"""

from collections.abc import Callable
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.conformance.consumers.nrf import (
    DEREGISTERED,
    NF_TYPE,
    REGISTERED,
    REQUESTER,
    NrfFlow,
    nrf,
    service,
)

FITS, MISSES = 1, 2
# Gives the members of a profile or a request for the NF that fits, or for the one that does not.
Members = Callable[[NrfFlow, int], Json]


def _slice(n: int) -> Json:
    return {"sst": 201, "sd": f"00000{n}"}


def _tai(t: NrfFlow, n: int) -> Json:
    return {"plmnId": t.ids.home, "tac": f"fff00{n}"}


def _guami(t: NrfFlow, n: int) -> Json:
    return {"plmnId": t.ids.home, "amfId": f"f{n}{n << 6 | 0xFC00:04x}"}


def _set(t: NrfFlow, n: int) -> str:
    return f"setcheck{n}.smsfset.5gc.mnc{t.ids.home['mnc']:0>3}.mcc{t.ids.home['mcc']}"


def _supi(t: NrfFlow, n: int) -> str:
    return f"{t.ids.home['mcc']}{t.ids.home['mnc']}999{n}".ljust(15, "0")


def _dnn(t: NrfFlow, n: int) -> Json:
    served = {"sNssai": _slice(FITS), "dnnSmfInfoList": [{"dnn": f"check{n}"}]}
    return {"nfType": "SMF", "smfInfo": {"sNssaiSmfInfoList": [served]}}


def _amf(t: NrfFlow, n: int) -> Json:
    info = {"amfRegionId": f"f{n}", "amfSetId": f"3f{n}", "guamiList": [_guami(t, n)]}
    return {"nfType": "AMF", "amfInfo": info | {"taiList": [_tai(t, n)]}}


def _udm(t: NrfFlow, n: int) -> Json:
    supis = {"start": _supi(t, n), "end": _supi(t, n)[:-1] + "9"}
    return {"nfType": "UDM", "udmInfo": {"groupId": f"check{n}", "supiRanges": [supis]}}


def _upf(t: NrfFlow, n: int) -> Json:
    served = {"sNssai": _slice(n), "dnnUpfInfoList": [{"dnn": "check"}]}
    info = {"sNssaiUpfInfoList": [served], "smfServingArea": [f"check{n}"]}
    return {"nfType": "UPF", "upfInfo": info}


def _nwdaf(t: NrfFlow, n: int) -> Json:
    events = ["NF_LOAD" if n == FITS else "UE_MOBILITY"]
    return {"nfType": "NWDAF", "nwdafInfo": {"eventIds": events, "nwdafEvents": events}}


def _nef(t: NrfFlow, n: int) -> Json:
    return {"nfType": "NEF", "nefInfo": {"servedFqdnList": [f"af{n}.check.invalid"]}}


def _dccf(t: NrfFlow, n: int) -> Json:
    return {"nfType": "DCCF", "dccfInfo": {"taiList": [_tai(t, n)]}}


def _services(t: NrfFlow, n: int) -> Json:
    return {"nfType": "UDM", "nfServices": [service("nudm-sdm" if n == FITS else "nudm-uecm")]}


def _service_set(t: NrfFlow, n: int) -> str:
    instance = "00000000-0000-4000-8000-00000000c4ec"
    return f"setcheck{n}.snn5g-eir-eic.nfi{instance}.5gc{_set(t, n).partition('5gc')[2]}"


def _typed(t: NrfFlow, n: int) -> Json:
    return {"nfType": NF_TYPE if n == FITS else "SMSF"}


def _sliced(t: NrfFlow, n: int) -> Json:
    return {"sNssais": [_slice(n)]}


def _in_set(t: NrfFlow, n: int) -> Json:
    return {"nfType": "SMSF", "nfSetIdList": [_set(t, n)]}


def _scoped(t: NrfFlow, n: int) -> Json:
    return {"servingScope": [f"check{n}"]}


def _guarded(name: str, value: Callable[[NrfFlow, int], Any]) -> Members:
    """The attribute is on the service too, where clause 6.2.3.2.3.1 looks for it."""
    return lambda t, n: {name: [value(t, n)], "nfServices": [service(**{name: [value(t, n)]})]}


_TYPES = _guarded("allowedNfTypes", lambda t, n: REQUESTER if n == FITS else "SMF")
_DOMAINS = _guarded("allowedNfDomains", lambda t, n: rf"^(.*\.)?check{n}\.invalid$")
_SLICES = _guarded("allowedNssais", lambda t, n: _slice(n))
# The parameters that are mandatory, or whose row says what the NRF shall do with them.
_BINDING = (
    *("requester-nf-type", "requester-nf-instance-fqdn", "requester-snssais"),
    *("service-names", "snssais"),
)
_REQUESTER_FQDN = f"amf.check{FITS}.invalid"


def _plmns(t: NrfFlow, n: int) -> Json:
    # An NF's own PLMNs need not be listed, so the requester is of another.
    allowed = t.ids.visited if n == FITS else t.ids.home
    return _guarded("allowedPlmns", lambda t, n: allowed)(t, n) | {"plmnList": [t.ids.home]}


def subscription(
    name: str, clause: str, nf: Members, asked: Callable[[NrfFlow], Json], since: int = 15
) -> None:
    title = f"A subscription by {name.replace('-', ' ')} covers the NFs that fit, and no others."

    @nrf.shall(f"match.{name}", clause, title, since=since)
    def _(t: NrfFlow) -> None:
        watching = t.subscribe(**asked(t))
        other = t.register(**nf(t, MISSES))
        t.notified(watching, REGISTERED, t.register(**nf(t, FITS)))
        t.not_notified(watching, other, "about an NF that does not fit")


def condition(
    name: str, clause: str, nf: Members, cond: Callable[[NrfFlow], Json], since: int = 15
) -> None:
    subscription(name, clause, nf, lambda t: {"subscrCond": cond(t)}, since)


def search(
    parameter: str,
    nf: Members,
    value: Callable[[NrfFlow], Any],
    feature: tuple[int, str] | None = None,
) -> None:
    title = f"A search with {parameter} finds the NFs that fit, and no others."

    @nrf.shall(f"discover.{parameter}", "6.2.3.2.3.1", title, since=16 if feature else 15)
    def _(t: NrfFlow) -> None:
        if feature:
            t.needs_search_feature(*feature)
        wanted, other = t.register(**nf(t, FITS)), t.register(**nf(t, MISSES))
        t.discover(wanted, {parameter: value(t)})
        if t.discovered(other, {parameter: value(t)}):
            if not feature and parameter not in _BINDING:
                t.may_ignore(parameter)
            t.expect(False, f"a result without NF {other.id}, which does not fit", "that NF")


def _by_id(t: NrfFlow, cond: Callable[[str], Json]) -> None:
    # For a given NF, clause 5.2.2.5.1 promises changes and deregistration, not its arrival.
    wanted, other = t.register(), t.register()
    watching = t.subscribe(cond(wanted.id))
    t.deregister(other)
    t.deregister(wanted)
    t.notified(watching, DEREGISTERED, wanted)
    t.not_notified(watching, other, "about an NF that does not fit")


@nrf.shall("match.instance-id", "6.1.6.2.36")
def _(t: NrfFlow) -> None:
    """A subscription by instance id covers that NF, and no other."""
    _by_id(t, lambda wanted: {"nfInstanceId": wanted})


@nrf.shall("match.instance-id-list", "6.1.6.2.64", since=16)
def _(t: NrfFlow) -> None:
    """A subscription by a list of instance ids covers those NFs, and no others."""
    _by_id(t, lambda wanted: {"nfInstanceIdList": [wanted]})


condition("nf-type", "6.1.6.2.37", _typed, lambda t: {"nfType": NF_TYPE})
condition("service-name", "6.1.6.2.38", _services, lambda t: {"serviceName": "nudm-sdm"})
condition(
    "service-name-list",
    "6.1.6.2.100",
    _services,
    lambda t: {"conditionType": "SERVICE_NAME_LIST_COND", "serviceNameList": ["nudm-sdm"]},
    since=17,
)
condition("amf-set", "6.1.6.2.39", _amf, lambda t: {"amfRegionId": "f1", "amfSetId": "3f1"})
condition("guami", "6.1.6.2.40", _amf, lambda t: {"guamiList": [_guami(t, FITS)]})
condition("slice", "6.1.6.2.41", _sliced, lambda t: {"snssaiList": [_slice(FITS)]})
condition("group", "6.1.6.2.42", _udm, lambda t: {"nfType": "UDM", "nfGroupId": "check1"})
condition(
    "group-list",
    "6.1.6.2.101",
    _udm,
    lambda t: {"conditionType": "NF_GROUP_LIST_COND", "nfType": "UDM", "nfGroupIdList": ["check1"]},
    since=17,
)
condition("nf-set", "6.1.6.2.54", _in_set, lambda t: {"nfSetId": _set(t, FITS)}, since=16)
condition(
    "service-set",
    "6.1.6.2.55",
    lambda t, n: {"nfServices": [service(nfServiceSetIdList=[_service_set(t, n)])]},
    lambda t: {"nfServiceSetId": _service_set(t, FITS)},
    since=16,
)
condition(
    "upf-area",
    "6.1.6.2.60",
    _upf,
    lambda t: {"conditionType": "UPF_COND", "smfServingArea": ["check1"]},
    since=16,
)
condition(
    "scp-domain",
    "6.1.6.2.67",
    lambda t, n: {"scpDomains": [f"check{n}"]},
    lambda t: {"scpDomains": ["check1"]},
    since=16,
)
condition(
    "nwdaf-analytics",
    "6.1.6.2.69",
    _nwdaf,
    lambda t: {"conditionType": "NWDAF_COND", "analyticsIds": ["NF_LOAD"]},
    since=16,
)
condition(
    "nef-domain",
    "6.1.6.2.70",
    _nef,
    lambda t: {"conditionType": "NEF_COND", "servedFqdnList": ["af1.check.invalid"]},
    since=16,
)
condition(
    "dccf-area",
    "6.1.6.2.83",
    _dccf,
    lambda t: {"conditionType": "DCCF_COND", "taiList": [_tai(t, FITS)]},
    since=17,
)
subscription("serving-scope", "6.1.6.2.16 NOTE 4", _scoped, lambda t: _scoped(t, FITS), since=16)
subscription("requester-type", "5.2.2.5.2", _TYPES, lambda t: {"reqNfType": REQUESTER})
subscription("requester-domain", "5.2.2.5.2", _DOMAINS, lambda t: {"reqNfFqdn": _REQUESTER_FQDN})
subscription("requester-slice", "5.2.2.5.2", _SLICES, lambda t: {"reqSnssais": [_slice(FITS)]})
subscription(
    "requester-plmn", "5.2.2.5.2", _plmns, lambda t: {"reqPlmnList": [t.ids.visited]}, since=16
)

search("requester-nf-type", _TYPES, lambda t: REQUESTER)
search("requester-nf-instance-fqdn", _DOMAINS, lambda t: _REQUESTER_FQDN)
search("requester-snssais", _SLICES, lambda t: [_slice(FITS)])
search("service-names", _services, lambda t: "nudm-sdm")
search("snssais", _sliced, lambda t: [_slice(FITS)])
search("dnn", _dnn, lambda t: "check1")
search(
    "target-nf-fqdn", lambda t, n: {"fqdn": f"nf{n}.check.invalid"}, lambda t: "nf1.check.invalid"
)
search("tai", _amf, lambda t: _tai(t, FITS))
search("guami", _amf, lambda t: _guami(t, FITS))
search("amf-set-id", _amf, lambda t: "3f1")
search("supi", _udm, lambda t: f"imsi-{_supi(t, FITS)[:-1]}5")
search("group-id-list", _udm, lambda t: "check1")
search("nwdaf-event-list", _nwdaf, lambda t: "NF_LOAD", (3, "Query-Param-Analytics"))
search("target-nf-set-id", _in_set, lambda t: _set(t, FITS), (5, "Query-Params-Ext2"))
search("serving-scope", _scoped, lambda t: "check1", (5, "Query-Params-Ext2"))
