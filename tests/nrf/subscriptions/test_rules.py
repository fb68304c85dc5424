"""The rules of NFStatusSubscribe that hold across conditions, authorization and features."""

import pytest

from tests.nrf.kit import (
    EMBB,
    FACTORY,
    HARBOUR,
    HOME,
    IOT,
    PARTNER,
    STRANGER,
    SUBSCRIPTIONS,
    add,
    instance_id,
    profile,
    uri,
)
from tests.support.lab import ok, refused

EVENTS = ["NF_REGISTERED", "NF_PROFILE_CHANGED", "NF_DEREGISTERED"]


def slices_at_home(snssai):
    return [{"plmnId": HOME, "sNssaiList": [snssai]}]


def live_and_leave(nrf, *nfs):
    """The events that the subscriber hears, and the NFs that they are about."""
    for nf in nfs:
        nrf.register(nf)
        ok(nrf.patch(nf, add("/priority", 1)))
        ok(nrf.lab.delete(uri(nf)))
    return [(one["nfInstanceUri"].rpartition("/")[2], one["event"]) for one in nrf.news()]


def test_without_a_condition_and_events_all_is_heard_of_all_nfs(nrf):
    """TS 29.510 clause 6.1.6.2.16."""
    nrf.subscribe()
    nfs = [profile(kind, number=n) for n, kind in enumerate(("AMF", "UDM", "CUSTOM_NF"))]

    heard = live_and_leave(nrf, *nfs)

    assert heard == [(nf["nfInstanceId"], event) for nf in nfs for event in EVENTS]


# What the subscriber says, an access list that admits it, and one that does not.
CLAIMS = {
    "reqNfType": ("SMF", "allowedNfTypes", ["SMF"], ["AMF"]),
    "reqNfFqdn": ("smf.core.example", "allowedNfDomains", [r"\.core\."], [r"\.edge\."]),
    "reqSnssais": ([IOT], "allowedNssais", [IOT], [EMBB]),
    "reqPerPlmnSnssais": (slices_at_home(IOT), "allowedNssais", [IOT], [EMBB]),
    "reqPlmnList": ([PARTNER], "allowedPlmns", [PARTNER], [STRANGER]),
    "reqSnpnList": ([FACTORY], "allowedSnpns", [FACTORY], [HARBOUR]),
}


def open_and_closed(claim):
    _, access, admitting, barring = CLAIMS[claim]
    return (profile("UDM", number=n, **{access: one}) for n, one in ((1, admitting), (2, barring)))


@pytest.mark.parametrize("claim", CLAIMS)
def test_each_claim_decides_a_subscription_to_one_nf(nrf, claim):
    """TS 29.510 clause 5.2.2.5.2."""
    nrf.register(*open_and_closed(claim))
    said = {claim: CLAIMS[claim][0]}

    assert nrf.post({"nfInstanceId": instance_id(1)}, **said).status_code == 201
    refused(nrf.post({"nfInstanceId": instance_id(2)}, **said), 403, "SUBSCRIPTION_NOT_ALLOWED")


@pytest.mark.parametrize("claim", CLAIMS)
def test_an_nf_of_the_set_that_bars_the_subscriber_causes_no_event_at_all(nrf, claim):
    """TS 29.510 clauses 5.2.2.5.2 and 6.1.6.2.16."""
    nrf.subscribe({"nfType": "UDM"}, **{claim: CLAIMS[claim][0]})

    heard = live_and_leave(nrf, *open_and_closed(claim))

    assert heard == [(instance_id(1), event) for event in EVENTS]


def test_the_slices_of_a_foreign_subscriber_are_read_as_those_of_this_plmn(nrf):
    """TS 29.510 clause 6.1.6.2.16, reqSnssais."""
    nrf.subscribe({"nfType": "UDM"}, reqPlmnList=[PARTNER], reqSnssais=[IOT])

    nrf.register(*open_and_closed("reqSnssais"))

    assert nrf.heard_of() == [instance_id(1)]


def test_a_subscriber_has_the_type_that_the_holder_of_its_token_registered(lab_with, sink):
    """TS 29.510 clause 5.2.2.5.2."""
    lab, nf = lab_with(oauth2={"tokens": "optional"}), profile("SMF")
    ok(lab.put(uri(nf), json=nf))
    form = {"grant_type": "client_credentials", "nfInstanceId": nf["nfInstanceId"]}
    form |= {"nfType": "SMF", "targetNfType": "NRF", "scope": "nnrf-nfm"}
    token = ok(lab.unjudged.post("/oauth2/token", data=form))["access_token"]

    def post(nf_type):
        data = {"nfStatusNotificationUri": sink.url, "reqNfType": nf_type}
        return lab.post(SUBSCRIPTIONS, json=data, headers={"Authorization": f"Bearer {token}"})

    assert post("SMF").status_code == 201
    refused(post("AMF"), 403, "SUBSCRIPTION_NOT_ALLOWED", "/reqNfType")


def test_strict_refuses_a_subscriber_that_gives_no_type(lab_with, sink):
    """TS 29.510 clause 6.1.6.2.16."""
    reply = lab_with(strict=True).post(SUBSCRIPTIONS, json={"nfStatusNotificationUri": sink.url})

    refused(reply, 400, "MANDATORY_IE_MISSING", "/reqNfType")


def test_a_notif_condition_goes_with_a_request_for_changes(nrf):
    """TS 29.510 clause 6.1.6.2.16."""
    nf = nrf.register(profile())
    condition = {"monitoredAttributes": ["/priority"]}
    nrf.subscribe(reqNotifEvents=["NF_PROFILE_CHANGED"], notifCondition=condition)

    assert nrf.change(nf, add("/capacity", 1)) == []
    assert len(nrf.change(nf, add("/priority", 1))) == 1


@pytest.mark.parametrize(
    "member", ["reqNotifEvents", "reqSnssais", "reqPlmnList", "reqSnpnList", "servingScope"]
)
def test_a_list_may_not_be_empty(nrf, member):
    """TS 29.510 clause 6.1.6.2.16."""
    refused(nrf.post(**{member: []}), 400, "INVALID_MSG_FORMAT", f"/{member}")


def test_the_client_cannot_set_the_features_of_the_nrf(nrf):
    """TS 29.510 clause 6.1.6.2.16."""
    own = ok(nrf.post())["nrfSupportedFeatures"]

    assert ok(nrf.post(nrfSupportedFeatures="0"))["nrfSupportedFeatures"] == own != "0"


BREAK_THE_NRF = """
from sbilab.nrf.subscriptions.validation import SubscriptionValidator

SubscriptionValidator.validate = lambda *_: 1 / 0
"""


def test_a_fault_inside_the_nrf_gives_500_with_problem_details(start_lab, sink, tmp_path):
    """TS 29.510 clause 5.2.2.5.2. No request causes one, so the lab loads a module that does."""
    (tmp_path / "faulty").mkdir()
    (tmp_path / "faulty" / "module.py").write_text(BREAK_THE_NRF)
    lab = start_lab(handlers="faulty")

    reply = lab.unjudged.post(SUBSCRIPTIONS, json={"nfStatusNotificationUri": sink.url})

    assert "its log" in refused(reply, 500, "SYSTEM_FAILURE")["detail"]
    assert reply.headers["Content-Type"] == "application/problem+json"
    ok(lab.put(uri(profile()), json=profile()))
    lab.settle()
    assert sink.received == []
    lab.wait_for("ZeroDivisionError")
    lab.lines.clear()  # of the traceback, which is wanted here
