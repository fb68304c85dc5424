"""The same rules under the official files of each release."""

import pytest

from tests.scef.t8 import ABROAD, ECR, FLEET, TYPES, UE1, ScsAs, cell, mask
from tests.support.lab import ok, refused
from tests.support.shared import RELEASES, official

EVERYTHING = "F" * 12
LAST_FEATURE = {15: 12, 16: 18}
FURTHER = {
    "AREA_OF_INTEREST": {"locationArea": {"cellIds": [cell(2)]}},
    "NUM_OF_REGD_UES": {"repPeriod": 10, "nsRepFormat": "PERCENTAGE"},
    "NUM_OF_ESTD_PDU_SESSIONS": {"tgtNsThreshold": {"numericValNumPduSess": 20}},
}


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture
def af(lab_with, sink, release):
    return ScsAs(lab_with(specs=official(release)), sink)


def test_each_type_of_the_release_is_reported_and_no_other(af, release):
    """TS 29.122 clause 5.3.4. The fixtures judge each reply and notification by the release."""
    last = LAST_FEATURE.get(release, 28)
    lab, served, reported = af.lab, set(), set()
    for kind, (feature, _) in TYPES.items():
        response = af.post(kind, supportedFeatures=EVERYTHING, **FURTHER.get(kind, {}))
        if feature > last:
            refused(response, 500, "EVENT_UNSUPPORTED")
            continue
        served.add(kind)
        if response.status_code == 200:
            answer = response.json().get("monitoringEventReports", [response.json()])
            reported |= {report["monitoringType"] for report in answer}
        else:
            assert ok(response)["supportedFeatures"] == mask(*set(range(1, last + 1)) - {27})

    lab.patch_ue(UE1, reachable=False)
    af.happen("DOWNLINK_DATA", source={"ipv4Addr": "192.0.2.1"})
    af.happen("COMMUNICATION_FAILURE", cause={"gmmCause": 7})
    changes = {"servingPlmn": ABROAD, "imei": "490154203237518", "apis": {"3gpp-nidd": "1"}}
    lab.patch_ue(UE1, reachable=True, cell=cell(2), **changes)
    lab.patch_ue(UE1, registered=False)
    lab.advance(10)
    assert reported | {report["monitoringType"] for report in af.reports()} == served


def test_members_of_a_later_release_are_not_applied(af, release):
    """TS 29.500 clause 6.6.2."""
    later = {"repPeriod": 10, "ldrType": "PERIODIC", "addedExternalIds": ["ue4@example.com"]}
    created = af.subscribe(
        "LOCATION_REPORTING", supportedFeatures=EVERYTHING, externalGroupId=FLEET, **later
    )
    known = {15: [], 16: ["repPeriod", "ldrType"]}.get(release, list(later))
    assert [member for member in later if member in created] == known
    assert ok(af.lab.put(created["self"], json=created)) == created
    assert af.lab.delete(created["self"]).status_code == 204


def test_network_status_and_ecr(af, release):
    """TS 29.122 clauses 5.9.4 and 5.12.4."""
    created = af.subscribe_status(supportedFeatures=EVERYTHING)
    assert created["supportedFeatures"] == ("7" if release >= 17 else "3")
    af.lab.patch_cell(cell(1), congestion=9)
    assert af.heard() == [{"nsiValue": 0}, {"nsiValue": 9}]

    setting = {"allowedPlmnIds": [ABROAD], "ecrDataWbs": [{"plmnId": ABROAD}]}
    body = {"supportedFeatures": "1", "externalId": UE1}
    ok(af.lab.post(f"{ECR}/configure", json=body | setting))
    expected = {"supportedFeatures": "1", **setting}
    if release == 15:
        expected = {"supportedFeatures": "0", "allowedPlmnIds": [ABROAD]}
    assert ok(af.lab.post(f"{ECR}/query", json=body)) == expected
