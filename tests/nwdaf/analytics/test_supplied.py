"""Results that the tester supplies."""

import pytest

from tests.nwdaf.consumer import (
    ANY_UE,
    BROADBAND,
    CONTROL,
    FLEET,
    LAB,
    NF_LOAD,
    SLICE_LOAD,
    cells,
    every,
    nf_id,
    supi,
    target,
    ue,
)
from tests.support.lab import ok, refused

SLOT = {"tsStart": "2030-01-01T00:00:00Z", "tsDuration": 60}
# For some events: what a subscription needs, its member, and an entry.
RESULTS = {
    "DISPERSION": (
        {"tgtUe": FLEET},
        "disperInfos",
        SLOT | {"disperType": "DVDA", "disperCollects": [{"snssai": BROADBAND, "usageRank": 1}]},
    ),
    "RED_TRANS_EXP": (
        {"tgtUe": ANY_UE},
        "redTransInfos",
        {"redTransExps": [SLOT | {"obsvRedTransExp": {"avgPktDelayUl": 4}}]},
    ),
    "WLAN_PERFORMANCE": (
        {"tgtUe": FLEET},
        "wlanInfos",
        {"wlanPerSsidInfos": [{"ssId": "lab", "wlanPerTsInfos": [SLOT | {"rssi": -60}]}]},
    ),
    "DN_PERFORMANCE": (
        {"tgtUe": FLEET, "anySlice": True},
        "dnPerfInfos",
        {"dnPerf": [{"perfData": {"avePacketDelay": 9}}]},
    ),
    "SM_CONGESTION": (
        {"dnns": ["ims"]},
        "smccExps",
        {"dnn": "ims", "smcceUeList": {"lowLevel": [supi(1)]}},
    ),
    "PFD_DETERMINATION": ({"appIds": ["maps"]}, "pfdDetermInfos", {"appId": "maps", "urls": ["x"]}),
    "PDU_SESSION_TRAFFIC": (
        {"tgtUe": ANY_UE, "dnns": ["ims"], "pduSesTrafReqs": [{"appId": "maps"}]},
        "pduSesTrafInfos",
        {"dnn": "ims", "tdMatchTrafs": [{"ulVol": 1}]},
    ),
    "E2E_DATA_VOL_TRANS_TIME": (
        {"tgtUe": target(1)},
        "dataVlTrnsTmInfos",
        {"e2eDataVolTransTimes": [SLOT | {"e2eDataVolTransTimePerUe": [{"snssai": BROADBAND}]}]},
    ),
    "MOVEMENT_BEHAVIOUR": (
        {"networkArea": cells(1)},
        "movBehavInfos",
        {"movBehavs": [SLOT | {"numOfUe": 3}]},
    ),
    "LOC_ACCURACY": (
        {"networkArea": cells(1)},
        "locAccInfos",
        {"locAccPerMeths": [{"posMethod": "ECID", "locAcc": 80}]},
    ),
    "RELATIVE_PROXIMITY": (
        {"tgtUe": FLEET},
        "relProxInfos",
        SLOT | {"ueProximities": [{"ueDistance": 5}]},
    ),
}


@pytest.mark.parametrize("event", RESULTS)
def test_a_supplied_result_goes_to_its_subscribers(consumer, event):
    """TS 29.520 clause 5.1.6.2.5."""
    needs, member, entry = RESULTS[event]
    consumer.subscribe({"event": event, **needs})
    assert consumer.notifications() == []
    for _ in range(2):
        consumer.supply(event, **{member: [entry]})
    assert consumer.reports(member) == [[entry], [entry]]


def test_the_lab_says_which_events_are_computed(consumer, lab):
    """TS 29.520 clause 5.1.6.3.4."""
    consumer.supply("PFD_DETERMINATION", pfdDetermInfos=[{"appId": "maps"}])
    events = ok(lab.get(f"{LAB}/analytics"))["items"]
    assert len(events) == 23
    assert all(state["computed"] for state in events)
    assert [state["event"] for state in events if state["supplied"]] == ["PFD_DETERMINATION"]


def test_a_supplied_result_obeys_thresholds_and_filters(consumer):
    """TS 29.520 clause 5.1.6.2.3."""
    watch = {"nfTypes": ["SMF"], "nfLoadLvlThds": [{"nfLoadLevel": 50}], "matchingDir": "ASCENDING"}
    consumer.subscribe(NF_LOAD | watch)
    for load in 10, 60, 70, 20, 55:
        both = [
            {"nfType": nf_type, "nfInstanceId": nf_id(number), "nfLoadLevelAverage": load}
            for number, nf_type in enumerate(["AMF", "SMF"])
        ]
        consumer.supply("NF_LOAD", nfLoadLevelInfos=both)
    reports = consumer.reports("nfLoadLevelInfos")
    assert [(e["nfType"], e["nfLoadLevelAverage"]) for [e] in reports] == [("SMF", 60), ("SMF", 55)]

    scores = [{"svcExprc": {"mos": 2}, "supis": [supi(n), supi(9)]} for n in (1, 8)]
    consumer.supply("SERVICE_EXPERIENCE", svcExps=scores)
    event = {"event": "SERVICE_EXPERIENCE", "tgtUe": FLEET, "anySlice": True}
    assert consumer.ask(event, "svcExps") == [{"svcExprc": {"mos": 2}, "supis": [supi(1)]}]


def test_filters_and_consent_reach_into_a_supplied_result(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2."""
    parts = [
        {"snssai": BROADBAND, "supis": [supi(7)], "disperAmount": 1},
        {"snssai": BROADBAND, "supis": [supi(1), supi(7), supi(8)], "disperAmount": 2},
        {"snssai": CONTROL, "supis": [supi(1)], "disperAmount": 3},
    ]
    consumer.supply(
        "DISPERSION", disperInfos=[SLOT | {"disperType": "DVDA", "disperCollects": parts}]
    )
    lab.patch_ue(ue(7), analyticsConsent=False)

    def ask(tgt, snssai, kind="DVDA"):
        event = {
            "event": "DISPERSION",
            "tgtUe": tgt,
            "snssaia": [snssai],
            "disperReqs": [{"disperType": kind}],
        }
        found = consumer.ask(event, "disperInfos")
        return [
            (one["supis"], one["disperAmount"]) for info in found for one in info["disperCollects"]
        ]

    assert ask(ANY_UE, BROADBAND) == [([supi(1), supi(8)], 2)]
    assert ask(target(1), CONTROL) == [([supi(1)], 3)]
    assert ask(target(8), CONTROL) == ask(target(1), CONTROL, "TDA") == []

    levels = {"highLevel": [supi(7)], "lowLevel": [supi(1), supi(2)]}
    consumer.supply("SM_CONGESTION", smccExps=[{"smcceUeList": levels}])
    event = {"event": "SM_CONGESTION", "tgtUe": target(1, 7)}
    assert consumer.ask(event, "smccExps") == [{"smcceUeList": {"lowLevel": [supi(1)]}}]


def test_supplied_entries_about_one_subject_cross_a_threshold_together(consumer):
    """TS 29.520 clause 5.1.6.3.12."""
    consumer.subscribe(NF_LOAD | {"nfLoadLvlThds": [{"nfLoadLevel": 50}]})
    for loads in (90, 10), (90, 11), (10, 10):
        both = [{"nfType": "AMF", "nfInstanceId": nf_id(1), "nfLoadLevelAverage": n} for n in loads]
        consumer.supply("NF_LOAD", nfLoadLevelInfos=both)
    reports = consumer.reports("nfLoadLevelInfos")
    assert [[e["nfLoadLevelAverage"] for e in report] for report in reports] == [[90], [10, 10]]


def test_a_supplied_result_is_filtered_by_slice_instance_and_dnai(consumer):
    """TS 29.520 clause 5.1.6.2.24."""
    scores = [
        {"svcExprc": {"mos": 2}, "snssai": snssai, "nsiId": instance, "dnai": dnai}
        for snssai, instance, dnai in [
            (BROADBAND, "a", "edge"),
            (CONTROL, "b", "edge"),
            (BROADBAND, "b", "edge"),
            (BROADBAND, "a", "core"),
        ]
    ]
    consumer.supply("SERVICE_EXPERIENCE", svcExps=scores)
    infos = [{"snssai": BROADBAND, "nsiIds": ["a"]}, {"snssai": CONTROL}]
    event = {"event": "SERVICE_EXPERIENCE", "tgtUe": FLEET, "nsiIdInfos": infos, "dnais": ["edge"]}
    assert consumer.ask(event, "svcExps") == scores[:2]


def test_dn_performance_is_reported_when_it_crosses_a_threshold(consumer):
    """TS 29.520 clause 5.1.6.2.66."""
    wanted = [{"reportThresholds": [{"avgTrafficRate": "1.1 Mbps"}]}]
    consumer.subscribe(
        {"event": "DN_PERFORMANCE", "tgtUe": FLEET, "anySlice": True, "dnPerfReqs": wanted}
    )
    for rate in "1 Mbps", "1100 Kbps", "2 Gbps", "9 bps":
        consumer.supply(
            "DN_PERFORMANCE", dnPerfInfos=[{"dnPerf": [{"perfData": {"avgTrafficRate": rate}}]}]
        )
    rates = [
        e["dnPerf"][0]["perfData"]["avgTrafficRate"] for [e] in consumer.reports("dnPerfInfos")
    ]
    assert rates == ["1100 Kbps", "9 bps"]


def test_a_supplied_result_replaces_the_computed_one_until_it_is_withdrawn(consumer, lab):
    """TS 29.523 clause 5.6.2.4."""
    consumer.subscribe(SLICE_LOAD, reporting=every(10, maxReportNbr=2))
    result = {"loadLevelInformation": 99, "snssais": [CONTROL, BROADBAND]}
    consumer.supply("SLICE_LOAD_LEVEL", sliceLoadLevelInfo=result)
    assert ok(lab.get(f"{LAB}/analytics/SLICE_LOAD_LEVEL"))["sliceLoadLevelInfo"] == result
    lab.advance(10)
    ok(lab.delete(f"{LAB}/analytics/SLICE_LOAD_LEVEL"))
    lab.advance(30)
    assert consumer.reports("sliceLoadLevelInfo") == [
        [{"loadLevelInformation": level, "snssais": [BROADBAND]}] for level in (99, 20)
    ]


def test_a_result_that_release_18_would_refuse_is_not_sent_on(lab):
    """TS 29.520 annex A.2: nfLoadAvgInAoi is not among the measures of which one is required."""
    entry = {"nfType": "AMF", "nfInstanceId": nf_id(1), "nfLoadAvgInAoi": 5}
    reply = lab.put(f"{LAB}/analytics/NF_LOAD", json={"nfLoadLevelInfos": [entry]})
    refused(reply, 400, "MANDATORY_IE_MISSING")


@pytest.mark.parametrize(
    ("body", "param"),
    [
        ({"dnPerfInfos": []}, "/dnPerfInfos"),
        (
            {"dnPerfInfos": [{"dnPerf": [{"perfData": {"avgTrafficRate": "fast"}}]}]},
            "/dnPerfInfos/0/dnPerf/0/perfData/avgTrafficRate",
        ),
        ({}, "/dnPerfInfos"),
        ({"event": "NF_LOAD"}, "/event"),
        (
            {"dnPerfInfos": [RESULTS["DN_PERFORMANCE"][2]], "pfdDetermInfos": [{"appId": "a"}]},
            "/pfdDetermInfos",
        ),
    ],
)
def test_a_faulty_result_is_refused(lab, body, param):
    """TS 29.520 clause 5.1.6.2.5."""
    reply = lab.put(f"{LAB}/analytics/DN_PERFORMANCE", json=body)
    assert reply.status_code == 400
    assert [invalid["param"] for invalid in reply.json()["invalidParams"]] == [param]
    refused(lab.get(f"{LAB}/analytics/DN_PERFORMANCE"), 404)
    refused(lab.put(f"{LAB}/analytics/WEATHER", json=body), 404)


def test_a_supplied_storm_obeys_consent_and_the_target_nfs(consumer, lab):
    """TS 29.520 V19 annex A.2."""
    lab.patch_ue(ue(2), analyticsConsent=False)
    gpsis = [f"extid-{ue(number)}" for number in (1, 2)]
    causes = ["SIGNALLING_STORM_CAUSED_BY_UE"]
    storms = [
        {"tgtNfInstanceIds": [nf_id(number)], "sigStormCauses": causes, "srcGpsis": gpsis}
        for number in (1, 2)
    ]
    consumer.supply("SIGNALLING_STORM", signalStormInfos=storms)
    wanted = {"tgtCauseIds": causes, "tgtNfInstanceIds": [nf_id(2)]}
    found = consumer.ask(
        {"event": "SIGNALLING_STORM", "sigStormReqs": [wanted]}, "signalStormInfos"
    )
    assert found == [storms[1] | {"srcGpsis": gpsis[:1]}]


def test_a_supplied_storm_obeys_the_ues_and_causes_of_each_requirement(consumer):
    """TS 29.520 V19 annex A.2."""
    by_ue, by_nf = ["SIGNALLING_STORM_CAUSED_BY_UE"], ["SIGNALLING_STORM_CAUSED_BY_NF"]
    first, second, of_nfs = storms = [
        {"tgtNfInstanceIds": [nf_id(1)], "sigStormCauses": by_ue, "srcSupis": [supi(1), supi(4)]},
        {"tgtNfInstanceIds": [nf_id(2)], "sigStormCauses": by_ue, "srcSupis": [supi(5)]},
        {"tgtNfInstanceIds": [nf_id(3)], "sigStormCauses": by_nf},
    ]
    consumer.supply("SIGNALLING_STORM", signalStormInfos=storms)

    def ask(*wanted):
        event = {"event": "SIGNALLING_STORM", "sigStormReqs": list(wanted)}
        return consumer.ask(event, "signalStormInfos")

    assert ask({"tgtCauseIds": by_ue} | FLEET) == [first | {"srcSupis": [supi(1)]}]
    assert ask({"tgtCauseIds": by_nf}) == [of_nfs]
    assert ask(
        {"tgtCauseIds": by_ue, "tgtNfInstanceIds": [nf_id(1)]} | target(4),
        {"tgtCauseIds": by_ue, "tgtNfInstanceIds": [nf_id(2)]},
    ) == [first | {"srcSupis": [supi(4)]}, second]


def test_supplied_coordinates_are_held_against_the_area(consumer):
    """TS 29.520 clause 5.1.6.2.3, note 20."""
    in_cell_1, in_cell_9 = {"lat": 48, "lon": 11}, {"lat": 48.02, "lon": 11.03}
    infos = [{"geoLoc": place, "movBehavs": [SLOT]} for place in (in_cell_1, in_cell_9)]
    consumer.supply("MOVEMENT_BEHAVIOUR", movBehavInfos=infos)
    fine = {"fineGranAreas": [{"shapes": {"shape": "POINT", "point": in_cell_9}}]}
    for area, expected in (
        ({"networkArea": cells(1)}, infos[:1]),
        (fine, infos[1:]),
        (fine | {"networkArea": cells(1)}, []),
    ):
        assert consumer.ask({"event": "MOVEMENT_BEHAVIOUR"} | area, "movBehavInfos") == expected
