"""Searches over random profiles find what a naive reading of TS 29.510 finds.

The naive filter has no index, and shares no code with the NRF.
"""

import random
import re
from collections import Counter

import pytest

from tests.nrf.kit import HOME, PARTNER, Nrf, amf_info, profile, service

PLMNS = [HOME, PARTNER]
TYPES = ["AMF", "SMF", "UDM", "PCF"]
SERVICES = ["nudm-sdm", "nudm-uecm", "namf-comm"]
SETS = ["seta.nfset.5gc.mnc001.mcc001", "setb.nfset.5gc.mnc001.mcc001"]
GROUPS = ["a", "b", "c"]
ROUTING_INDICATORS = ["1", "01", "12"]
DNNS = ["ims", "internet", "ims.mnc001.mcc001.gprs", "ims.mnc002.mcc002.gprs"]
# The numbers lie on both sides of the places where the digits that a range begins with change.
SDS = ["000001", "00000f", "000010", "0000A0"]
TACS = ["000001", "00000f", "000010", "0000FF", "000100", "00a000"]
IMSIS = [f"{plmn}{n:010}" for plmn in ("00101", "00202") for n in (0, 99, 100, 199, 1000)]
MSISDNS = ["99999", "100000", "4915100", "4915199", "4915200"]
STATUSES = ["REGISTERED"] * 10 + ["SUSPENDED", "UNDISCOVERABLE"]
# The parameters that test an info, by the types that have the members.
OF_TYPE = {
    "AMF": ["tai"],
    "SMF": ["tai", "dnn"],
    "UDM": ["supi", "gpsi", "routing_indicator", "group_id_list"],
    "PCF": ["supi", "gpsi", "dnn", "group_id_list"],
}
OF_ANY_TYPE = ["service_names", "snssais", "target_plmn_list", "target_nf_set_id"]


class Draw(random.Random):
    def some(self, values):
        return self.sample(values, self.randint(1, 2))

    def several(self, make):
        return [make() for _ in range(self.randint(1, 2))]

    def maybe(self, chance, **members):
        return {name: value for name, value in members.items() if self.random() < chance}

    def span(self, values):
        start, end = sorted(self.choices(values, k=2), key=lambda one: int(one, 16))
        return {"start": start, "end": end}

    def range(self, values, prefix=""):
        if self.random() < 0.7:
            return self.span(values)
        return {"pattern": f"^{prefix}{self.choice(values)[:-2]}..$"}

    def snssai(self):
        return {"sst": self.randint(1, 2), **self.maybe(0.8, sd=self.choice(SDS))}

    def ext_snssai(self):
        sst, sds = self.randint(1, 2), self.span(SDS)
        ranged = {"sst": sst, "sd": sds["start"], "sdRanges": [sds]}
        wildcard = {"sst": sst, "sd": SDS[0], "wildcardSd": True}
        return self.choice([self.snssai(), self.snssai(), ranged, wildcard])

    def tai(self):
        return {"plmnId": self.choice(PLMNS), "tac": self.choice(TACS)}

    def tai_range(self):
        return {
            "plmnId": self.choice(PLMNS),
            "tacRangeList": self.several(lambda: self.range(TACS)),
        }

    def smf_slice(self):
        dnns = [{"dnn": one} for one in self.some([*DNNS, "*"])]
        return {"sNssai": self.ext_snssai(), "dnnSmfInfoList": dnns}

    def info(self, nf_type):
        area = self.maybe(
            0.5, taiList=self.several(self.tai), taiRangeList=self.several(self.tai_range)
        )
        if nf_type == "AMF":
            return amf_info(**area)
        if nf_type == "SMF":
            return {"sNssaiSmfInfoList": self.several(self.smf_slice), **area}
        own = (
            {"routingIndicators": self.some(ROUTING_INDICATORS)}
            if nf_type == "UDM"
            else {"dnnList": self.some(DNNS)}
        )
        ranges = {
            "supiRanges": self.several(lambda: self.range(IMSIS, "imsi-")),
            "gpsiRanges": self.several(lambda: self.range(MSISDNS, "msisdn-")),
        }
        return self.maybe(0.7, groupId=self.choice(GROUPS), **ranges, **own)

    def service(self, name):
        """The text does not say what the access list of a hidden service means, so it has none."""
        status = self.choice(STATUSES)
        restricted = self.maybe(0.2 * (status == "REGISTERED"), allowedNfTypes=self.some(TYPES))
        return service(name, nfServiceStatus=status, **restricted)

    def profile(self, number):
        nf_type = self.choice(TYPES)
        infos = self.several(lambda: self.info(nf_type))
        by_key = {str(key): info for key, info in enumerate(infos)}
        single, as_map = f"{nf_type.lower()}Info", f"{nf_type.lower()}InfoList"
        members = {
            "nfStatus": self.choice(STATUSES),
            **self.choice([{}, {single: infos[0]}, *[{as_map: by_key}] * 2]),
            **self.maybe(0.2, allowedNfTypes=self.some(TYPES)),
            **self.maybe(0.6, nfSetIdList=self.some(SETS), sNssais=self.several(self.ext_snssai)),
            **self.maybe(0.6, plmnList=self.some(PLMNS)),
        }
        services = map(self.service, self.some(SERVICES)) if self.random() < 0.8 else ()
        return profile(nf_type, *services, number=number, **members)

    def query(self, nf_type):
        values = {
            "service_names": self.some(SERVICES),
            "snssais": self.several(self.snssai),
            "target_plmn_list": self.some(PLMNS),
            "target_nf_set_id": self.choice(SETS),
            "tai": self.tai(),
            "dnn": self.choice(DNNS),
            "supi": f"imsi-{self.choice(IMSIS)}",
            "gpsi": f"msisdn-{self.choice(MSISDNS)}",
            "routing_indicator": self.choice(ROUTING_INDICATORS),
            "group_id_list": self.some(GROUPS),
        }
        names = self.sample(OF_ANY_TYPE + OF_TYPE[nf_type], self.randint(1, 3))
        return {"requester_nf_type": self.choice(TYPES)} | {name: values[name] for name in names}


def in_range(range_, text, base=10):
    if "pattern" in range_:
        return bool(re.fullmatch(range_["pattern"], text, re.IGNORECASE))
    number = int(text.rpartition("-")[2], base)
    return int(range_["start"], base) <= number <= int(range_["end"], base)


def has_slice(served, wanted):
    """NOTE 10 of the table of parameters. In TS 29.571, a wildcard also covers the bare SST."""
    if served["sst"] != wanted["sst"]:
        return False
    if "wildcardSd" in served:
        return True
    if "sd" not in served or "sd" not in wanted:
        return served == wanted
    ranges = served.get("sdRanges", [{"start": served["sd"], "end": served["sd"]}])
    return any(in_range(one, wanted["sd"], 16) for one in ranges)


def has_dnn(served, wanted, plmns):
    """NOTE 11."""
    (name, _, operator), (wanted_name, _, wanted_operator) = (
        one.partition(".") for one in (served, wanted)
    )
    operators = [operator] if operator else [f"mnc0{p['mnc']}.mcc{p['mcc']}.gprs" for p in plmns]
    return served == "*" or (name == wanted_name and wanted_operator in ["", *operators])


def has_tai(info, tai, plmns):
    if "taiList" not in info and "taiRangeList" not in info:
        return tai["plmnId"] in plmns
    return tai in info.get("taiList", []) or any(
        one["plmnId"] == tai["plmnId"] and in_range(tacs, tai["tac"], 16)
        for one in info.get("taiRangeList", [])
        for tacs in one["tacRangeList"]
    )


def has_supi(info, supi, plmns):
    if "supiRanges" in info:
        return any(in_range(one, supi) for one in info["supiRanges"])
    return any(supi.startswith(f"imsi-{one['mcc']}{one['mnc']}") for one in plmns)


def has_slice_and_dnn(nf, info, query, plmns):
    """An SMF's info prevails over the profile, and has the DNNs of each slice. None means all."""
    offers = [
        ([one["sNssai"]], [item["dnn"] for item in one["dnnSmfInfoList"]])
        for one in info.get("sNssaiSmfInfoList", [])
    ] or [(nf.get("sNssais"), info.get("dnnList"))]
    for slices, dnns in offers:
        wanted = query.get("snssais")
        if slices and wanted and not any(has_slice(a, b) for a in slices for b in wanted):
            continue
        if not dnns or "dnn" not in query or any(has_dnn(one, query["dnn"], plmns) for one in dnns):
            return True
    return False


def info_matches(nf, info, query, plmns):
    tests = {
        "tai": lambda tai: has_tai(info, tai, plmns),
        "supi": lambda supi: has_supi(info, supi, plmns),
        "gpsi": lambda gpsi: any(
            in_range(one, gpsi) for one in info.get("gpsiRanges", [{"pattern": ".*"}])
        ),
        "routing_indicator": lambda one: one in info.get("routingIndicators", [one]),
        "group_id_list": lambda groups: info.get("groupId") in groups,
    }
    return has_slice_and_dnn(nf, info, query, plmns) and all(
        test(query[name]) for name, test in tests.items() if name in query
    )


def naive_match(nf, nf_type, query):
    """The names of the services that are returned, or None if the NF is not."""
    plmns, requester = nf.get("plmnList", [HOME]), query["requester_nf_type"]
    single = f"{nf_type.lower()}Info"
    infos = nf.get(f"{single}List", {"only": nf.get(single, {})}).values()
    if (
        (nf["nfType"], nf["nfStatus"]) != (nf_type, "REGISTERED")
        or not any(one in plmns for one in query.get("target_plmn_list", plmns))
        or query.get("target_nf_set_id") not in [None, *nf.get("nfSetIdList", [])]
        or not any(info_matches(nf, info, query, plmns) for info in infos)
    ):
        return None
    allowed = nf.get("allowedNfTypes", TYPES)
    running = [
        one
        for one in nf.get("nfServiceList", {}).values()
        if one["nfServiceStatus"] == "REGISTERED"
    ]
    if not running and "service_names" not in query:
        return set() if requester in allowed else None
    return {
        one["serviceName"]
        for one in running
        if one["serviceName"] in query.get("service_names", SERVICES)
        and requester in one.get("allowedNfTypes", allowed)
    } or None


@pytest.mark.parametrize("seed", range(3))
def test_a_search_finds_what_the_naive_filter_finds(lab, seed):
    nrf, draw = Nrf(lab, None), Draw(seed)
    nfs = [draw.profile(number) for number in range(1, 61)]
    nrf.register(*nfs)
    decisive = Counter()
    for _ in range(120):
        nf_type = draw.choice(TYPES)
        query = draw.query(nf_type)
        matches = {nf["nfInstanceId"]: naive_match(nf, nf_type, query) for nf in nfs}
        expected = {key: names for key, names in matches.items() if names is not None}
        found = {
            nf["nfInstanceId"]: {one["serviceName"] for one in nf.get("nfServices", [])}
            for nf in nrf.discover(nf_type, **query)
        }
        differing = [nf for nf in nfs if found.get(key := nf["nfInstanceId"]) != matches[key]]
        assert found == expected, f"{query}\n{differing}"
        for name in query.keys() - {"requester_nf_type"}:
            wider = {key: value for key, value in query.items() if key != name}
            more = sum(naive_match(nf, nf_type, wider) is not None for nf in nfs)
            decisive[name] += 0 < len(expected) < more
    # Each parameter has, at least once, let some NFs pass and stopped others.
    assert set(+decisive) == {*OF_ANY_TYPE, *(name for one in OF_TYPE.values() for name in one)}
