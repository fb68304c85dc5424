"""What only several messages together show, and who is to blame for it."""

import gzip

import pytest

from tests.support import core
from tests.support.core import AMF, NRF, SCP, SMF, SUBSCRIPTIONS, notification, profile, uri_of
from tests.support.inspection import faults, report_of

MONITORING = "/3gpp-monitoring-event/v1/app/subscriptions"
BAD_SLICE = {"sNssais": [{"sst": 1, "sd": "123"}]}


def monitor(http, offered="6", granted="2", location=f"{MONITORING}/1"):
    sent = {
        "externalId": "ue1@example.com",
        "monitoringType": "UE_REACHABILITY",
        "maximumNumberOfReports": 1,
        "notificationDestination": "http://10.0.0.1/reports",
    }
    reply = sent | {"supportedFeatures": granted}
    http.call(
        "POST", MONITORING, sent | {"supportedFeatures": offered}, 201, reply, location=location
    )


@pytest.mark.parametrize(
    ("changes", "param", "said"),
    [
        ({"granted": "1b"}, "/supportedFeatures", "'1b' has what '6' lacks: feature 1, 4, 5"),
        ({"location": MONITORING}, "header: Location", "a resource of this collection"),
        ({"location": "urn:uuid:1"}, "header: Location", "a resource of this collection"),
    ],
)
def test_a_creation_is_compared_with_its_request(capture, changes, param, said):
    http = capture.http2()
    monitor(http, granted="0004", location=f"https://nef/prefix{MONITORING}/1")
    monitor(http, **changes)
    [group] = report_of(capture)["groups"]
    assert (group["side"], group["params"], group["count"]) == ("reply", [param], 1)
    assert said in group["detail"]


def test_a_put_creates_what_it_names(capture):
    sent = profile("SMF", SMF)
    capture.http2(SMF, NRF).call("PUT", uri_of(SMF), sent, 201, sent, location=uri_of(AMF))
    assert faults(report_of(capture)) == [("NRF 10.0.0.10", "reply", "header: Location", 1)]


def test_a_notification_for_a_deleted_subscription_is_a_warning(capture):
    amf, nrf = capture.http2(AMF, NRF), capture.http2(NRF, AMF)

    def notify(name):
        context = {"subscriptionContext": {"subscriptionId": name}} if name else {}
        nrf.call("POST", "/told", notification(**context))

    for name in ("s1", "s2"):
        core.subscribe(amf, f"http://{AMF}:7777/told", name)
    amf.call("DELETE", f"{SUBSCRIPTIONS}/s1")
    notify("s1")  # It was already on its way.
    capture.wait(2)
    late = capture.frame
    for name in ("s1", "s2", "older", None):
        notify(name)
    [group] = report_of(capture)["groups"]
    assert (group["sender"], group["level"], group["frames"]) == (
        "NRF 10.0.0.10",
        "warning",
        [late],
    )
    assert "was deleted in frame" in group["detail"]

    # One that names no subscription may be for one that is older than the capture.
    amf.call("DELETE", f"{SUBSCRIPTIONS}/s2")
    capture.wait(2)
    notify(None)
    assert [one["level"] for one in report_of(capture)["groups"]] == ["warning", "note"]


def heartbeats(capture, *pauses):
    smf = capture.http2(SMF, NRF)
    core.register(smf, "SMF", SMF, seconds=10)
    frames = []
    for pause in pauses:
        capture.wait(pause)
        frames.append(capture.frame)
        core.heartbeat(smf, SMF)
    return smf, frames


def test_a_late_heartbeat_is_a_warning_on_the_contact_before_it(capture):
    _, frames = heartbeats(capture, 10.5, 13, 10)
    report = report_of(capture)
    assert faults(report) == [("SMF 10.0.0.4", "request", "heartBeatTimer", 1)]
    assert report["groups"][0]["frames"] == frames[:1]


def test_a_heartbeat_that_only_the_capture_missed_is_not_held_against_the_nf(capture):
    _, frames = heartbeats(capture, 10, 10, 10)
    del capture.packets[frames[1] - 1 : frames[2] - 1]
    assert faults(report_of(capture)) == []


def test_a_silence_counts_once_the_nrf_is_seen_to_answer_others(capture):
    smf, _ = heartbeats(capture, 10)
    before = len(capture.packets)
    smf.call("DELETE", uri_of(SMF))
    deregistration = capture.packets[before:]
    del capture.packets[before:]
    capture.wait(60)
    capture.http2(AMF, SCP).call("DELETE", f"{SUBSCRIPTIONS}/1")
    assert faults(report_of(capture)) == []
    core.heartbeat(capture.http2(AMF, NRF), AMF)
    capture.tcp().close()  # This may be a loss, but of no earlier message.
    assert faults(report_of(capture)) == [("SMF 10.0.0.4", "request", "heartBeatTimer", 1)]
    capture.packets[before:before] = deregistration
    assert faults(report_of(capture)) == []


@pytest.fixture
def legs(capture):
    """An AMF and an SCP that have registered, and the connections of the two legs."""
    first, second = capture.http2(AMF, SCP, agent="AMF"), capture.http2(SCP, NRF)
    core.register(second, "SCP", SCP, scpInfo={"scpPorts": {"http": 7777}})
    sent = profile("AMF", AMF, **BAD_SLICE)
    reply = sent | {"priority": -1}
    core.relayed(first, second, "PUT", uri_of(AMF), sent, 201, reply, location=uri_of(AMF))
    return first, second


def test_a_relayed_fault_is_blamed_once_on_its_origin(capture, legs):
    report = report_of(capture)
    assert faults(report) == [
        ("AMF 10.0.0.5", "request", "/sNssais/0/sd", 1),
        ("NRF 10.0.0.10", "reply", "/priority", 1),
    ]
    _, outer, inner = report["exchanges"]
    assert (inner["relayedFrom"], inner["client"]) == (outer["id"], "SCP 10.0.0.200")
    assert (outer["verdict"], inner["verdict"]) == ("fail", "fail")
    assert [one.get("repeats") for one in inner["findings"]] == [outer["id"], None]
    assert [(one["name"], one["nfInstanceId"]) for one in report["parties"]] == [
        ("AMF 10.0.0.5", core.instance_id(AMF)),
        ("NRF 10.0.0.10", None),
        ("SCP 10.0.0.200", core.instance_id(SCP)),
    ]


def test_what_the_relay_breaks_is_its_own_fault(capture, legs):
    first, second = legs
    stream = first.request("PATCH", uri_of(AMF), core.ALIVE, core.JSON_PATCH)
    second.call("PATCH", uri_of(AMF), core.ALIVE)
    first.reply(stream, 204)
    assert faults(report_of(capture))[2:] == [
        ("SCP 10.0.0.200", "request", "header: Content-Type", 1)
    ]


def test_with_one_leg_captured_the_relay_is_not_blamed_for_the_other(capture, legs):
    first, second = legs
    second.call("GET", core.SEARCH + "&limit=0", None, 503, headers={"user-agent": "SMF"})

    def only(http):
        ends = set(http.tcp.ends)
        return faults(
            report_of([one for one in capture.packets if {one.source, one.target} == ends])
        )

    assert [one[0] for one in only(first)] == ["AMF 10.0.0.5", "NRF behind relay 10.0.0.200"]
    assert [one[0] for one in only(second)] == [
        "AMF 10.0.0.5",
        "NRF 10.0.0.10",
        "SMF behind SCP 10.0.0.200",
    ]


def test_one_notification_to_two_nfs_on_loopback_is_no_relay(capture):
    slow, quick = (capture.http2("127.0.0.1", f"127.0.0.{n}") for n in (4, 5))
    stream = slow.request("POST", "/told", notification(event=7))
    quick.call("POST", "/told", notification(event=7))
    slow.reply(stream, 204)
    assert faults(report_of(capture)) == [("NRF 127.0.0.1", "request", "/event", 2)]


def test_an_error_that_the_relay_may_have_made_is_not_blamed_on_its_silent_target(capture, legs):
    first, second = legs
    stream = first.request("GET", core.SEARCH)
    second.request("GET", core.SEARCH)
    first.reply(stream, 504, {"status": "504"}, {"content-type": core.PROBLEM})
    assert faults(report_of(capture))[2:] == [
        ("SCP 10.0.0.200 or NRF behind it", "reply", "/status", 1)
    ]


def test_a_filter_keeps_a_fault_that_was_counted_on_a_leg_which_it_leaves_out(legs, inspect):
    assert faults(inspect("--nf", "AMF").report) == [
        ("AMF 10.0.0.5", "request", "/sNssais/0/sd", 1),
        ("NRF 10.0.0.10", "reply", "/priority", 1),
    ]


def test_a_lost_heartbeat_may_show_only_after_its_deadline(capture):
    smf, frames = heartbeats(capture, 10)
    del capture.packets[frames[0] - 1 :]
    capture.wait(5)
    core.heartbeat(capture.http2(AMF, NRF), AMF)
    capture.wait(5)
    core.heartbeat(smf, SMF)
    assert faults(report_of(capture)) == []


def test_a_deletion_at_another_producer_does_not_end_a_subscription(capture):
    core.subscribe(capture.http2(AMF, NRF), f"http://{AMF}:7777/told", "1")
    capture.http2(AMF, "10.0.0.11").call("DELETE", f"{SUBSCRIPTIONS}/1")
    capture.wait(2)
    sent = notification(subscriptionContext={"subscriptionId": "1"})
    capture.http2(NRF, AMF).call("POST", "/told", sent)
    assert faults(report_of(capture)) == []


def test_legs_that_wait_count_with_their_unpacked_size(capture, monkeypatch):
    monkeypatch.setattr("sbilab.inspection.relays._MOST_WAITING_BYTES", 5000)
    first, second = capture.http2(AMF, SCP), capture.http2(SCP, NRF)
    packed = gzip.compress(b" " * 10_000)
    core.relayed(
        first, second, "POST", SUBSCRIPTIONS, packed, 400, None, {"content-encoding": "gzip"}
    )
    assert report_of(capture)["counts"]["relayed"] == 0
