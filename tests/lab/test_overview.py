"""The lists of NFs and subscriptions that the console shows."""

from tests.support import requests as r


def test_nfs_are_paged_and_filtered_and_show_when_they_fall_overdue(lab):
    def listed(**query):
        page = lab.call("GET", "/nfs", **query)
        return page["total"], [int(one["profile"]["nfInstanceId"][-2:]) for one in page["items"]]

    for number in (11, 12, 21):
        r.register(lab, number, heartBeatTimer=10 * number)
    r.register(lab, 13, nfType="SMF")
    assert listed(offset=1, limit=2) == (4, [12, 21])
    assert listed(nfType="SMF") == (1, [13])
    assert listed(id="00001", nfType="AMF", offset=1) == (2, [12])
    assert lab.journal(status=200) == []

    [first] = lab.call("GET", "/nfs", limit=1)["items"]
    assert first["timers"] == {"suspension": lab.time_in(115)}
    lab.advance(115)
    [first] = lab.call("GET", "/nfs", limit=1)["items"]
    assert (first["profile"]["nfStatus"], first["timers"]) == ("SUSPENDED", {})


def test_the_consoles_polling_leaves_the_log_alone(lab):
    logged = len(lab.lines)
    for path in ("/summary", "/nfs?limit=1", f"/ues/{r.UE}", "/verdicts?offset=0", "/faults"):
        lab.get(f"/lab/v1{path}").raise_for_status()
    lab.settle()
    assert lab.lines[logged:] == []


def test_subscriptions_of_all_apis_show_their_timers_and_what_waits(lab, sink):
    r.register(lab, load=5)
    end = lab.time_in(500)
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url) | {"validityTime": end})
    r.create(lab, r.NWDAF_SUBSCRIPTIONS, r.nf_load_subscription(sink.url))
    r.create(lab, r.MONITORING, r.location_subscription(sink.url) | {"monitorExpireTime": end})
    sink.answer(503)
    r.create(lab, r.NETWORK_STATUS, r.status_subscription(sink.url) | {"timeDuration": end})
    lab.settle()

    items = lab.call("GET", "/subscriptions")["items"]
    assert [(one["about"], one["timers"], one["waiting"]) for one in items] == [
        ("Status of AMF", {"expiry": end}, 0),
        ("NF_LOAD", {"evaluation": lab.time_in(10)}, 0),
        (f"LOCATION_REPORTING of {r.UE}", {"expiry": end}, 0),
        (f"Congestion of cell {r.cell(1)}", {"delivery": lab.time_in(1), "expiry": end}, 1),
    ]
    assert {one["destination"] for one in items} == {sink.url}
    assert lab.call("GET", "/subscriptions", offset=1, limit=2) == {"total": 4, "items": items[1:3]}
    assert lab.call("GET", "/subscriptions", api=items[2]["api"])["items"] == [items[2]]
    counts = lab.call("GET", "/summary")["counts"]
    assert (counts["nfs"], counts["subscriptions"], counts["ues"]) == (1, 4, 20)
