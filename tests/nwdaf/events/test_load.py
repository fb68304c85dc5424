"""The load of NFs and of slices. Each expected figure is worked out in a comment beside it."""

import json

import pytest

from tests.nwdaf.consumer import (
    BROADBAND,
    CONTROL,
    LAB,
    NF_LOAD,
    PLMN,
    SLICE_LOAD,
    all_but,
    cells,
    every,
    nf_id,
    target,
    tracking_area,
    ue,
)
from tests.support.lab import ok, refused
from tests.support.shared import reference

NFS, SLICES, NSIS = "nfLoadLevelInfos", "sliceLoadLevelInfo", "nsiLoadLevelInfos"


def ids(entries):
    return [int(entry["nfInstanceId"][-12:]) for entry in entries]


def test_periodic_nf_load_carries_the_load_that_the_nf_registered(consumer, lab, sink):
    """TS 29.520 clause 4.2.2.4.2, TS 23.288 clause 6.5."""
    consumer.register(1, load=20)
    uri = consumer.subscribe(NF_LOAD, reporting=every(10), notifCorrId="mine")

    lab.advance(9)
    assert sink.received == []
    lab.advance(1)
    entry = {
        "nfType": "AMF",
        "nfInstanceId": nf_id(1),
        "nfLoadLevelAverage": 20,
        "nfLoadLevelpeak": 20,
        "nfStatus": {"statusRegistered": 100},
    }
    report = {"event": "NF_LOAD", "timeStampGen": consumer.time(10), NFS: [entry]}
    assert sink.take() == [
        [{"subscriptionId": uri[-32:], "notifCorrId": "mine", "eventNotifications": [report]}]
    ]
    [request] = sink.requests
    assert request.http_version == "2"
    assert request.headers["3gpp-sbi-callback"] == "Nnwdaf_EventsSubscription_myNotification"

    lab.advance(4)
    consumer.set_nf(1, load=70)
    lab.advance(16)
    # (4 s x 20 + 6 s x 70) / 10 s, then 70 throughout
    assert [(e["nfLoadLevelAverage"], e["nfLoadLevelpeak"]) for [e] in consumer.reports(NFS)] == [
        (50, 70),
        (70, 70),
    ]


def test_the_field_cases_pass(lab, sink):
    """TS 29.520 clause 5.1.5.2.2: the body of a notification is an array."""
    text = reference("interop", "field-cases.json").read_text().replace("{callback}", sink.url)
    cases = json.loads(text)
    cases = cases if isinstance(cases, list) else cases["cases"]
    [case] = [case for case in cases if case["id"].startswith("nwdaf")]
    request = case["request"]
    for step in (*case.get("setup", request.get("setup", ())), request):
        reply = lab.request(step["method"], step["path"], json=step["body"])
    assert reply.status_code in case["expected"]["status"]
    lab.advance(2)
    assert len(sink.received) == 2
    for [notification] in sink.received:
        assert reply.headers["Location"].endswith("/" + notification["subscriptionId"])
        assert notification["eventNotifications"][0][NFS][0]["nfLoadLevelAverage"] == 20


def test_nf_statistics_weigh_load_and_status_by_time(consumer, lab):
    """TS 29.520 clauses 5.1.6.2.31 and 5.1.6.2.32."""
    consumer.register(1, load=10)
    lab.advance(100)
    consumer.set_nf(1, load=90, nfStatus="UNDISCOVERABLE")
    lab.advance(60)
    ok(lab.delete(f"/nnrf-nfm/v1/nf-instances/{nf_id(1)}"))
    lab.advance(40)

    [entry] = consumer.ask(NF_LOAD | consumer.period(0, 200), NFS)
    assert entry["nfLoadLevelAverage"] == 40  # (100 x 10 + 60 x 90) / 160
    assert entry["nfLoadLevelpeak"] == 90
    shares = {"statusRegistered": 50, "statusUndiscoverable": 30, "statusUnregistered": 20}
    assert entry["nfStatus"] == shares
    assert "confidence" not in entry

    [before] = consumer.ask(NF_LOAD | consumer.period(20, 100), NFS)
    [instant] = consumer.ask(NF_LOAD | consumer.period(100, 100), NFS)
    assert (before["nfLoadLevelpeak"], instant["nfLoadLevelAverage"]) == (10, 90)
    refused(
        consumer.post(NF_LOAD | consumer.period(170, 200), reporting=every(9)),
        500,
        "UNAVAILABLE_DATA",
    )


def test_a_prediction_keeps_the_level_and_its_confidence_follows_the_data(consumer, lab):
    """TS 29.520 clause 5.1.6.2.31, note 3."""
    consumer.register(1, load=40)
    consumer.register(2, load=20)
    lab.advance(150)
    consumer.set_nf(2, load=60)
    lab.advance(150)
    consumer.register(3, load=40)

    steady, restless, new = consumer.ask(NF_LOAD | consumer.period(340, 400), NFS)
    assert [e["nfLoadLevelAverage"] for e in (steady, restless, new)] == [40, 60, 40]
    assert steady["confidence"] == 75  # 300 s seen, 100 s ahead: 300 / 400
    # A trial misses if it was made in the 85 s before the change: 75 x (1 - 85 / 200).
    assert restless["confidence"] == pytest.approx(43, abs=1)
    assert new["confidence"] == 0


def test_filters_choose_the_nfs(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2, notes 6 and 7; TS 23.288 clause 6.5.1."""
    a_set = "set1.smfset.5gc.mnc001.mcc001"

    def amf(**area):
        guami = {"plmnId": PLMN, "amfId": "010041"}
        return {"amfSetId": "001", "amfRegionId": "01", "guamiList": [guami], **area}

    ranges = [{"plmnId": PLMN, "tacRangeList": [{"start": "000002", "end": "000003"}]}]
    consumer.register(1, load=10, amfInfo=amf(taiList=tracking_area(1)["tais"]))
    consumer.register(2, load=20, amfInfo=amf(taiRangeList=ranges))
    consumer.register(3, "SMF", load=30, sNssais=[BROADBAND], nfSetIdList=[a_set])
    consumer.register(4, "SMF", load=40, sNssais=[CONTROL])
    consumer.register(5, "UDM")

    def chosen(**filters):
        return ids(consumer.ask(NF_LOAD | filters, NFS))

    assert chosen() == [1, 2, 3, 4]  # the UDM has no load to tell
    assert chosen(nfTypes=["SMF", "UDM"]) == [3, 4, 5]
    assert chosen(nfInstanceIds=[nf_id(4)], tgtUe=target(1)) == [4]
    assert chosen(nfSetIds=[a_set]) == [3]
    assert chosen(extraReportReq={"maxObjectNbr": 2}) == [1, 2]
    assert chosen(tgtUe=target(1)) == [1, 3]  # in tracking area 1, with a session in slice 1
    assert chosen(tgtUe=target(7)) == [2, 3]
    lab.patch_ue(ue(1), amf=nf_id(2))
    assert chosen(tgtUe=target(1)) == [2, 3]

    [smf] = consumer.ask(NF_LOAD | {"nfTypes": ["SMF"], "snssais": [CONTROL]}, NFS)
    assert (smf["nfInstanceId"], smf["snssai"]) == (nf_id(4), CONTROL)
    in_area = consumer.ask(NF_LOAD | {"nfTypes": ["AMF"], "networkArea": cells(1, 9)}, NFS)
    assert [entry["nfLoadAvgInAoi"] for entry in in_area] == [15, 15]
    assert chosen(nfTypes=["AMF"], networkArea=cells(9)) == [2]


def test_subsets_select_the_measures_and_resource_use_comes_from_the_tester(consumer, lab):
    """TS 29.520 clause 5.1.6.2.31, note 1."""
    consumer.register(1, load=10)
    usage = NF_LOAD | {"listOfAnaSubsets": ["NF_RESOURCE_USAGE"]}
    assert consumer.ask(usage, NFS) == []
    consumer.subscribe(NF_LOAD | {"nfLoadLvlThds": [{"nfCpuUsage": 50}]})

    ok(lab.put(f"{LAB}/nf-usage/{nf_id(1)}", json={"cpuUsage": 60, "storageUsage": 5}))
    about = {"nfType": "AMF", "nfInstanceId": nf_id(1)}
    assert consumer.ask(usage, NFS) == [about | {"nfCpuUsage": 60, "nfStorageUsage": 5}]
    peak = NF_LOAD | {"listOfAnaSubsets": ["NF_PEAK_LOAD"]}
    assert consumer.ask(peak, NFS) == [about | {"nfLoadLevelpeak": 10}]
    assert [entry["nfCpuUsage"] for [entry] in consumer.reports(NFS)] == [60]
    refused(lab.put(f"{LAB}/nf-usage/{nf_id(9)}", json={}), 404)


def test_slice_load_is_the_fuller_quota_and_each_level_has_its_own_notification(consumer, lab):
    """TS 29.520 clause 5.1.6.2.6."""
    anywhere = {"event": "SLICE_LOAD_LEVEL", "anySlice": True}
    # 20 of 100 UEs (and 20 of 200 sessions); 3 of 10 UEs (and no session)
    assert consumer.ask(anywhere, SLICES) == [
        {"loadLevelInformation": 20, "snssais": [BROADBAND]},
        {"loadLevelInformation": 30, "snssais": [CONTROL]},
    ]
    lab.advance(30)
    for _ in range(7):
        ok(lab.post(f"/lab/v1/ues/{ue(1)}/sessions", json={"slice": "2-000001"}))
    lab.advance(10)
    control = {"event": "SLICE_LOAD_LEVEL", "snssaia": [CONTROL]}
    assert consumer.ask(control, SLICES)[0]["loadLevelInformation"] == 70  # 7 of 10 sessions
    [past] = consumer.ask(control | consumer.period(0, 40), SLICES)
    assert past["loadLevelInformation"] == 40  # (30 x 30 + 10 x 70) / 40


def test_both_spellings_of_the_slice_list_work_and_are_echoed(consumer):
    """TS 29.520 clause 5.1.6.2.3 says snssais, and annex A.2 snssaia."""
    for spelling in "snssais", "snssaia":
        event = {"event": "SLICE_LOAD_LEVEL", spelling: [CONTROL]}
        reply = ok(consumer.post(event, reporting=every(9, immRep=True)))
        assert reply["eventSubscriptions"] == [event]
        assert [n[SLICES]["snssais"] for n in reply["eventNotifications"]] == [[CONTROL]]


def test_a_slice_without_a_quota_has_no_load_level(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2: missing data is an error, not a number."""
    ok(lab.put("/lab/v1/slices/3", json={}))
    lab.advance(10)
    for sst in 3, 4:
        event = SLICE_LOAD | {"snssaia": [{"sst": sst}]} | consumer.period(0, 10)
        refused(consumer.post(event, reporting=every(9)), 500, "UNAVAILABLE_DATA")


def test_nsi_load_counts_ues_and_sessions(consumer, lab):
    """TS 29.520 clause 5.1.6.2.34."""
    lab.advance(20)
    for number in 4, 5:
        lab.patch_ue(ue(number), slices=["1", "2-000001"])
    lab.advance(20)
    event = {
        "event": "NSI_LOAD_LEVEL",
        "nsiIdInfos": [{"snssai": CONTROL, "nsiIds": ["nsi-2"]}],
        "nsiLevelThrds": [45],
    } | consumer.period(0, 40)
    basic = {"snssai": CONTROL, "nsiId": "nsi-2", "loadLevelInformation": 40}  # 3 UEs of 10, then 5
    assert consumer.ask(event, NSIS) == [
        basic
        | {
            "numOfUes": {"number": 4, "variance": 1},
            "numOfPduSess": {"number": 0, "variance": 0},
            "exceedLoadLevelThrInd": False,
            "numOfExceedLoadLevelThr": 1,
        }
    ]
    reply = consumer.post(event, reporting=every(9, immRep=True), supportedFeatures=all_but(14))
    assert ok(reply)["eventNotifications"][0][NSIS] == [basic]
    other = event | {"nsiIdInfos": [{"snssai": CONTROL, "nsiIds": ["nsi-1"]}]}
    refused(consumer.post(other), 500, "UNAVAILABLE_DATA")


def test_nsi_load_in_an_area_counts_only_the_ues_there(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2, feature NsiLoadExt."""
    consumer.register(1, sNssais=[BROADBAND])
    ok(lab.put(f"{LAB}/nf-usage/{nf_id(1)}", json={"cpuUsage": 44}))
    lab.advance(10)
    consumer.move(1, to=9)
    lab.advance(10)
    ok(lab.post(f"/lab/v1/ues/{ue(2)}/sessions", json={}))
    lab.advance(20)
    event = {
        "event": "NSI_LOAD_LEVEL",
        "nsiIdInfos": [{"snssai": BROADBAND}],
        "networkArea": cells(1),
        "listOfAnaSubsets": ["NUM_OF_UE_REG", "NUM_OF_PDU_SESS_ESTBL", "RES_USAGE"],
    }
    [entry] = consumer.ask(event | consumer.period(0, 40), NSIS)
    assert entry["numOfUes"]["number"] == 2.25  # 3 for 10 s, 2 for 30 s
    assert entry["numOfPduSess"]["number"] == 2.75  # 3 for 10 s, 2 for 10 s, 3 for 20 s
    assert (entry["loadLevelInformation"], entry["networkArea"]) == (2, cells(1))
    assert entry["resUsage"] == {"cpuUsage": 44}


def test_each_slice_has_its_own_nsi_threshold(consumer, lab):
    """TS 29.520 clause 5.1.6.2.3, nsiLevelThrds."""
    infos = [{"snssai": BROADBAND}, {"snssai": CONTROL}]
    consumer.subscribe({"event": "NSI_LOAD_LEVEL", "nsiIdInfos": infos, "nsiLevelThrds": [20, 40]})
    lab.patch_ue(ue(4), slices=["1", "2-000001"])  # 4 of 10
    lab.patch_ue(ue(9), registered=False)  # 19 of 100
    assert [(e["snssai"], e["loadLevelInformation"]) for [e] in consumer.reports(NSIS)] == [
        (CONTROL, 40),
        (BROADBAND, 19),
    ]


def test_max_object_nbr_limits_the_slices(consumer):
    """TS 23.288 clause 6.1.3."""
    event = {"event": "SLICE_LOAD_LEVEL", "anySlice": True, "extraReportReq": {"maxObjectNbr": 1}}
    assert [entry["snssais"] for entry in consumer.ask(event, SLICES)] == [[BROADBAND]]


def test_sampling_ues_does_not_change_which_nfs_are_reported(consumer):
    """TS 29.523 clause 5.6.2.4, sampRatio."""
    consumer.register(1, load=20)
    consumer.register(2)
    reply = ok(consumer.post(NF_LOAD, reporting=every(10, immRep=True, sampRatio=50)))
    assert ids(reply["eventNotifications"][0][NFS]) == [1]


def test_an_amf_serves_the_tracking_areas_that_its_pattern_matches(consumer):
    """TS 29.510 clause 6.1.6.2.28."""
    guami = {"plmnId": PLMN, "amfId": "000001"}
    for number in 1, 2:
        spans = [{"plmnId": PLMN, "tacRangeList": [{"pattern": f"^0+{number}$"}]}]
        info = {"amfSetId": "001", "amfRegionId": "01", "guamiList": [guami], "taiRangeList": spans}
        consumer.register(number, load=10, amfInfo=info)
    assert ids(consumer.ask(NF_LOAD | {"networkArea": tracking_area(2)}, NFS)) == [2]


def test_a_slice_s_resource_use_is_that_of_the_nfs_that_serve_it(consumer, lab):
    """TS 23.288 table 6.3.3A-1."""
    consumer.register(1)
    consumer.register(2, "NWDAF", nwdafInfo={"taiList": tracking_area(3)["tais"]})
    for number, usage in (1, 20), (2, 80):
        ok(lab.put(f"{LAB}/nf-usage/{nf_id(number)}", json={"cpuUsage": usage}))
    event = {
        "event": "NSI_LOAD_LEVEL",
        "nsiIdInfos": [{"snssai": BROADBAND}],
        "listOfAnaSubsets": ["RES_USAGE"],
    }

    def cpu(more):
        [entry] = consumer.ask(event | more, NSIS)
        return entry["resUsage"]["cpuUsage"]

    assert (cpu({}), cpu({"networkArea": tracking_area(1)})) == (50, 20)
    lab.advance(10)
    ok(lab.delete(f"/nnrf-nfm/v1/nf-instances/{nf_id(2)}"))
    lab.advance(10)
    assert (cpu({}), cpu(consumer.period(0, 20)), cpu(consumer.period(30, 40))) == (20, 35, 20)


def test_the_times_between_crossings_are_predicted(consumer, lab):
    """TS 23.288 table 6.3.3A-3. The load is 40 for the last 20 s of every 100."""
    for _ in range(5):
        for seconds, slices in (80, ["1", "2-000001"]), (20, ["1"]):
            lab.advance(seconds)
            lab.patch_ue(ue(4), slices=slices)
    event = {
        "event": "NSI_LOAD_LEVEL",
        "nsiIdInfos": [{"snssai": CONTROL}],
        "nsiLevelThrds": [40],
        "listOfAnaSubsets": ["PERIOD_OF_EXCEED_RES_USAGE_LOAD_LEVEL_THR"],
    }
    [entry] = consumer.ask(event | consumer.period(550, 700), NSIS)
    assert entry["resUsgThrCrossTimePeriod"] == [
        {"startTime": consumer.time(580), "stopTime": consumer.time(680)}
    ]


def test_the_confidence_of_nf_load_is_that_of_the_figures_shown(consumer, lab):
    """TS 23.288 table 6.5.3-2."""
    consumer.register(1, load=10)
    for usage in 5, 90, 35, 70, 20, 100, 55, 0, 15, 85:
        ok(lab.put(f"{LAB}/nf-usage/{nf_id(1)}", json={"cpuUsage": usage}))
        lab.advance(30)
    event = NF_LOAD | consumer.period(360, 400)
    [whole] = consumer.ask(event, NFS)
    [load] = consumer.ask(event | {"listOfAnaSubsets": ["NF_LOAD"]}, NFS)
    assert whole["confidence"] < 30
    assert load["confidence"] == 75  # steady for 300 s, and 100 s ahead
