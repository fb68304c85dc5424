"""Consent and roaming agreements hold for as long as a subscription does."""

from tests.scef.t8 import ABROAD, FLEET, HOME, UE1, UE2, UE3, ScsAs, cell
from tests.support.lab import ok, refused

LOCATION, CONSENT = "LOCATION_REPORTING", 27
NO_LOCATION = ["EDGEAPP_UE_LOCATION"]


def test_a_revocation_is_notified_and_ends_the_reports_of_that_purpose(af, lab, start_sink):
    """TS 29.122 clause 5.3.3A.3."""
    revocations = start_sink()
    created = af.subscribe(LOCATION, CONSENT, revocationNotifUri=revocations.url)
    af.subscribe("ROAMING_STATUS", CONSENT, revocationNotifUri=revocations.url)
    lab.patch_ue(UE1, revokedConsents=NO_LOCATION, cell=cell(2))
    lab.patch_ue(UE1, revokedConsents=[], cell=cell(3), servingPlmn=ABROAD)
    assert af.told() == [{"roamingStatus": True}]
    assert revocations.received == [
        {
            "subscriptionId": created["self"].rpartition("/")[2],
            "consentsRevoked": [{"ucPurpose": "EDGEAPP_UE_LOCATION", "externalId": UE1}],
        }
    ]
    ok(lab.delete(created["self"]))


def test_a_client_that_cannot_be_told_has_its_subscription_cancelled(af, lab):
    af.subscribe(LOCATION, CONSENT)
    lab.patch_ue(UE1, revokedConsents=NO_LOCATION)
    assert af.heard() == [{"cancelInd": True}]


def test_a_request_needs_consent_and_a_group_goes_on_without_those_who_refuse(af, lab):
    """TS 29.122 table 5.3.5.3-1."""
    lab.patch_ue(UE1, revokedConsents=NO_LOCATION)
    refused(af.post(LOCATION, CONSENT), 403, "USER_CONSENT_NOT_GRANTED")
    af.subscribe(LOCATION, CONSENT, externalGroupId=FLEET)
    [first] = af.heard()
    assert first["configResults"] == [{"resultReason": "OTHER_REASON", "externalIds": [UE1]}]
    lab.patch_ue(UE2, revokedConsents=NO_LOCATION)
    for ue in UE1, UE2, UE3:
        lab.patch_ue(ue, cell=cell(2))
    assert [report["externalId"] for report in af.reports()] == [UE3]


def test_the_operator_can_demand_the_feature(client):
    """TS 29.122 table 5.3.5.3-1."""
    af = client("consent")
    refused(af.post(LOCATION), 403, "CONSENT_REVOCATION_NOT_SUPPORTED")
    af.subscribe(LOCATION, CONSENT)


def test_nothing_is_reported_from_a_network_without_an_agreement(client):
    """TS 23.502 clause 4.15.3.1."""
    af = client("domestic")
    af.subscribe(LOCATION, accuracy="CGI_ECGI")
    af.subscribe(LOCATION, repPeriod=10)
    af.subscribe("AREA_OF_INTEREST", locationArea={"cellIds": [cell(2)]})
    af.lab.patch_ue(UE1, servingPlmn=ABROAD)
    af.lab.patch_ue(UE1, cell=cell(2))
    af.lab.advance(10)
    assert af.heard() == []
    af.lab.patch_ue(UE1, servingPlmn=HOME)
    assert sorted(one["monitoringType"] for one in af.reports()) == ["AREA_OF_INTEREST", LOCATION]


def test_a_revocation_drops_what_waits_for_the_guard_time(af, lab):
    af.subscribe(LOCATION, CONSENT, externalGroupId=FLEET, groupReportGuardTime=60)
    lab.patch_ue(UE1, revokedConsents=NO_LOCATION)
    lab.advance(60)
    assert [report["externalId"] for report in af.reports()] == [UE2, UE3]


def test_a_patch_restarts_a_type_only_once_its_consent_is_back(af, lab):
    created = af.subscribe(
        "UE_REACHABILITY", 3, 24, CONSENT, 28,
        maximumLatency=77, addnMonTypes=[LOCATION], locationType="CURRENT_LOCATION",
    )  # fmt: skip
    more = [{"op": "add", "path": "/maximumNumberOfReports", "value": 200}]
    for revoked, timer, reports in (["NW_CAP_EXPOSURE"], 3240, 0), ([], 77, 1):
        lab.patch_ue(UE1, revokedConsents=revoked)
        ok(lab.json_patch(created["self"], more))
        assert lab.ue(UE1)["powerSaving"]["periodicUpdateTimer"] == timer
        assert len(af.reports()) == reports


def test_a_revocation_uri_with_a_query_is_a_finding(af, lab, lab_with, sink):
    """TS 29.122 clauses 5.2.4.3 and 5.3.3A.3.2."""
    members = {"revocationNotifUri": f"{sink.url}?ue=1"}
    af.subscribe(LOCATION, CONSENT, **members)
    assert [one["params"] for one in lab.findings()] == [["/revocationNotifUri"]]
    response = ScsAs(lab_with(strict=True), sink).post(LOCATION, CONSENT, **members)
    refused(response, 400, "OPTIONAL_IE_INCORRECT", "/revocationNotifUri")


def test_a_guard_time_with_nothing_left_to_send_does_not_decide_the_end(af, lab, start_sink):
    members = {"externalGroupId": FLEET, "groupReportGuardTime": 60}
    told = af.subscribe(LOCATION, CONSENT, revocationNotifUri=start_sink().url, **members)
    untold = af.subscribe(LOCATION, CONSENT, accuracy="PLMN", **members)
    for ue in UE1, UE2, UE3:
        lab.patch_ue(ue, revokedConsents=NO_LOCATION)
    at_once = af.exists(told), af.exists(untold)
    lab.advance(60)
    assert (at_once, af.exists(told)) == ((True, False), True)
    assert af.heard() == [{"cancelInd": True}]


def test_a_revocation_withdraws_the_held_reports_of_a_former_member(af, lab):
    limits = {"maximumNumberOfReports": None, "monitorExpireTime": lab.time_in(600)}
    af.subscribe(LOCATION, CONSENT, externalGroupId=FLEET, groupReportGuardTime=60, **limits)
    lab.patch_ue(UE1, groups=[])
    lab.patch_ue(UE1, revokedConsents=NO_LOCATION)
    lab.advance(60)
    assert [report["externalId"] for report in af.reports()] == [UE2, UE3]


def test_a_member_that_leaves_and_revokes_takes_its_held_location_along(af, lab):
    af.subscribe("LOCATION_REPORTING", 27, externalGroupId=FLEET, minimumReportInterval=60)
    lab.patch_ue(UE1, cell=cell(2))
    af.heard()
    lab.patch_ue(UE1, groups=[], revokedConsents=["EDGEAPP_UE_LOCATION"])
    assert af.reports() == []


def test_deleting_a_subscription_discards_a_revocation_that_waits(af, lab, sink):
    created = af.subscribe(LOCATION, CONSENT, revocationNotifUri=sink.url)
    sink.answer(503)
    lab.patch_ue(UE1, revokedConsents=NO_LOCATION)
    assert len(af.heard()) == 1
    ok(lab.delete(created["self"]))
    lab.advance(5)
    assert af.heard() == []


def test_a_window_that_opens_while_the_ue_roams_reports_once_it_is_back(client):
    """TS 23.502 clause 4.15.3.1."""
    af = client("domestic")
    window = {"startTime": af.lab.time_in(10), "stopTime": af.lab.time_in(100)}
    for ue in UE1, UE2:
        af.subscribe("LOCATION_REPORTING", 18, externalId=ue, locTimeWindow=window)
        af.lab.patch_ue(ue, servingPlmn=ABROAD)
    af.lab.patch_ue(UE2, registered=False)
    af.lab.advance(10)
    assert af.heard() == []
    af.lab.patch_ue(UE1, servingPlmn=HOME)
    assert [told["locationInfo"]["plmnId"] for told in af.told()] == ["00101"]
