"""A verdict blames a client for breaches of the standard, and for nothing else."""

import pytest

from tests.support import requests as r

ELSEWHERE = "00101000000fff"
STATUS = r.status_subscription(r.NOWHERE)
LOCATION = r.location_subscription(r.NOWHERE)
LOAD = r.nf_load_subscription(r.NOWHERE)
DISCOVERY = "/nnrf-disc/v1/nf-instances?target-nf-type=AMF&requester-nf-type=SMF"
SPANNING = {"startTs": "2000-01-01T00:00:00Z", "endTs": "2999-01-01T00:00:00Z"}


def post(uri, body, **changes):
    return {"method": "POST", "url": uri, "json": body | changes}


def get(uri):
    return {"method": "GET", "url": uri}


def register(headers=None, **members):
    return {"method": "PUT", "url": r.nf_uri(1), "json": r.profile(**members), "headers": headers}


BLAMELESS = {
    "an unknown cell": (post(r.NETWORK_STATUS, STATUS, locationArea={"cellIds": [ELSEWHERE]}), 400),
    "an area partly unknown": (
        post(r.NETWORK_STATUS, STATUS, locationArea={"cellIds": [r.cell(1), ELSEWHERE]}),
        201,
    ),
    "a past time": (post(r.NETWORK_STATUS, STATUS, timeDuration=SPANNING["startTs"]), 400),
    "another UE's number": (post(r.MONITORING, LOCATION, msisdn="999"), 400),
    "a later event": (post(r.NWDAF_SUBSCRIPTIONS, LOAD, eventSubscriptions=[{"event": "X"}]), 400),
    "another PLMN": (get(DISCOVERY + '&target-plmn-list=[{"mcc":"999","mnc":"99"}]'), 200),
    "an unknown atom": (
        get(DISCOVERY + '&complex-query={"dnfUnits":[{"dnfUnit":[{"attr":"x","value":1}]}]}'),
        400,
    ),
    "a look-ahead": (register(allowedNfDomains=["(?=a)a"]), 400),
    "a large profile": (register(nfInstanceName="x" * 3_000_000), 413),
    "another coding": (register({"Content-Encoding": "br"}), 415),
    "another API": (get("/nudm-sdm/v2/imsi-001010000000001/am-data"), 400),
}
BREACHES = {
    "TS 29.510 clause 6.1.3.2.3.1": get(f"{r.NF_INSTANCES}?page-number=1&page-size=1&limit=1"),
    "TS 29.122 clause 5.2.1.3.2": post(r.MONITORING, LOCATION, externalId="no-domain"),
    "TS 29.122 clause 5.3.2.4.5": post(r.MONITORING, LOCATION, locationType="LAST_KNOWN_LOCATION"),
    "TS 29.122 clause 4.4.2.2.1": post(r.MONITORING, LOCATION, supportedFeatures="1"),
    "TS 29.520 clause 4.2.2.2.2": post(
        r.NWDAF_SUBSCRIPTIONS,
        LOAD,
        eventSubscriptions=[LOAD["eventSubscriptions"][0] | {"extraReportReq": SPANNING}],
    ),
    None: get("/nnrf-nfm/v2/nf-instances"),
}


@pytest.mark.parametrize("case", BLAMELESS)
def test_what_the_lab_lacks_or_limits_is_not_held_against_a_client(lab, case):
    request, status = BLAMELESS[case]
    assert lab.unjudged.request(**request).status_code == status
    assert [finding["level"] for finding in lab.findings()] == ["note"]
    assert [verdict["verdict"] for verdict in lab.verdicts()] == ["pass"]


@pytest.mark.parametrize("clause", BREACHES)
def test_a_breach_fails_a_client_and_names_its_clause(lab, clause):
    assert lab.unjudged.request(**BREACHES[clause]).status_code == 400
    assert [(one["level"], one.get("clause")) for one in lab.findings()] == [("error", clause)]
    assert [verdict["verdict"] for verdict in lab.verdicts()] == ["fail"]
