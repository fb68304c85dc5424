"""Network performance, congestion and QoS sustainability, from the default scenario's cells."""

from tests.nwdaf.consumer import (
    ANY_UE,
    BROADBAND,
    CONTROL,
    FLEET,
    ONE_TIME,
    Consumer,
    cell,
    cells,
    every,
    target,
    tracking_area,
    ue,
)
from tests.support.lab import ok, refused

PERFS, CONGESTION, QOS = "nwPerfs", "userDataCongInfos", "qosSustainInfos"


def performance(*requirements, **more):
    wanted = [{"nwPerfType": r} if isinstance(r, str) else r for r in requirements]
    return {"event": "NETWORK_PERFORMANCE", "tgtUe": ANY_UE, "nwPerfRequs": wanted, **more}


def figures(entries):
    return {e["nwPerfType"]: e.get("relativeRatio", e.get("absoluteNum")) for e in entries}


def congestion(**more):
    return {"event": "USER_DATA_CONGESTION", "tgtUe": ANY_UE, **more}


def level(entry):
    return entry["networkArea"], entry["congestionInfo"]["nsi"]["congLevel"]


def qos(five_qi, **more):
    return {"event": "QOS_SUSTAINABILITY", "tgtUe": ANY_UE, "qosRequ": {"5qi": five_qi}, **more}


def test_network_performance_is_the_mean_over_area_and_time(consumer, lab):
    """TS 23.288 clause 6.6.3, TS 29.520 clause 5.1.6.2.23."""
    lab.advance(60)
    lab.patch_cell(cell(2), oam={"computingUsage": 80, "handoverSuccessRatio": 68})
    consumer.move(1, to=9)
    consumer.move(2, to=9)
    lab.advance(60)
    types = "NUM_OF_UE", "GNB_COMPUTING_USAGE", "HO_SUCC_RATIO", "GNB_RSC_USAGE_GBR_TRAFFIC"
    event = performance(*types, networkArea=tracking_area(1)) | consumer.period(0, 120)
    entries = consumer.ask(event, PERFS)
    assert figures(entries) == {
        "NUM_OF_UE": 7,  # cells 1 to 3 hold UEs 1 to 5, 12, 13 and 20: 8, then 6
        "GNB_COMPUTING_USAGE": 30,  # 20, then (20 + 80 + 20) / 3
        "HO_SUCC_RATIO": 93,  # 98, then (98 + 68 + 98) / 3
        "GNB_RSC_USAGE_GBR_TRAFFIC": 10,
    }
    assert entries[0] == {
        "networkArea": tracking_area(1),
        "nwPerfType": "NUM_OF_UE",
        "absoluteNum": 7,
    }


def test_the_number_of_ues_is_not_guessed_for_a_time_that_was_forgotten(tuned_lab, sink):
    """TS 29.520 clause 4.2.2.2.2. The cell begins with 3 UEs, and keeps its last 5 changes."""
    consumer = Consumer(tuned_lab, sink)
    for number in range(4, 12):
        tuned_lab.advance(10)
        consumer.move(number, to=1)
    tuned_lab.advance(10)
    event = performance("NUM_OF_UE", networkArea=cells(1))
    assert figures(consumer.ask(event | consumer.period(0, 90), PERFS)) == {"NUM_OF_UE": 9}
    response = consumer.post(event | consumer.period(0, 30), reporting=ONE_TIME)
    refused(response, 500, "UNAVAILABLE_DATA")


def test_the_active_ratio_counts_gnbs_and_a_group_counts_its_own_ues(consumer, lab):
    """TS 23.288 clause 6.6.3."""
    for number in 1, 4, 5, 6:
        lab.patch_cell(cell(number), active=False)
    ratio = performance("GNB_ACTIVE_RATIO", networkArea=cells(1, 2, 4, 5, 7, 8))
    assert figures(consumer.ask(ratio, PERFS)) == {"GNB_ACTIVE_RATIO": 67}  # gNBs 1 and 3 of 3
    [dark] = consumer.ask(ratio | {"networkArea": tracking_area(2)}, PERFS)
    assert dark["absoluteNum"] == 0  # a relativeRatio cannot be 0

    consumer.move(3, to=5)
    [here] = consumer.ask(
        performance("NUM_OF_UE", tgtUe=FLEET, networkArea=tracking_area(1)), PERFS
    )
    [anywhere] = consumer.ask(performance("NUM_OF_UE", tgtUe=FLEET), PERFS)
    assert here["absoluteNum"] == 2
    assert (anywhere["absoluteNum"], anywhere["networkArea"]) == (3, cells(1, 5))


def test_resource_usage_can_be_the_peak(consumer, lab):
    """TS 29.520 clause 5.1.6.2.81, feature NetworkPerformanceExt_AIML."""
    for usage in 85, 25, 25:
        lab.patch_cell(cell(1), oam={"resourceUsage": usage})
        lab.advance(10)
    kinds = {"valExp": "AVERAGE"}, {"valExp": "PEAK"}
    wanted = [{"nwPerfType": "GNB_RSC_USAGE_OVERALL_TRAFFIC", "rscUsgReq": kind} for kind in kinds]
    entries = consumer.ask(
        performance(*wanted, networkArea=cells(1)) | consumer.period(0, 30), PERFS
    )
    assert [entry["relativeRatio"] for entry in entries] == [45, 85]


def test_a_requirement_for_one_direction_does_not_touch_that_for_both(consumer, lab):
    """TS 29.520 clause 5.1.6.2.81. The usage begins at 25."""
    both = {"nwPerfType": "GNB_RSC_USAGE_OVERALL_TRAFFIC", "relativeRatio": 90}
    uplink = both | {"relativeRatio": 30, "rscUsgReq": {"tfcDirc": "UL"}}
    consumer.subscribe(performance(both, uplink, networkArea=cells(1)))
    for usage in 40, 95:
        lab.patch_cell(cell(1), oam={"resourceUsage": usage})
    assert [entry["relativeRatio"] for [entry] in consumer.reports(PERFS)] == [95]


def test_a_gnb_that_is_expected_to_fail_is_not_active(consumer, lab):
    """TS 23.288 table 6.6.3-2. One gNB of two is down for the last 10 s of every 100."""
    for _ in range(5):
        for seconds, active in (90, False), (10, True):
            lab.advance(seconds)
            lab.patch_cell(cell(1), active=active)
    event = performance("GNB_ACTIVE_RATIO", networkArea=cells(1, 4))
    [whole] = consumer.ask(event | consumer.period(600, 700), PERFS)
    [early] = consumer.ask(event | consumer.period(610, 680), PERFS)
    assert (whole["relativeRatio"], early["relativeRatio"]) == (50, 100)
    assert whole["confidence"] > 50


def test_a_figure_that_oam_does_not_measure_is_missing(consumer, lab):
    """TS 29.520 clause 4.2.2.2.2."""
    lab.patch_cell(cell(1), oam={"diskUsage": None})
    lab.advance(10)
    event = performance("GNB_DISK_USAGE", networkArea=cells(1)) | consumer.period(0, 10)
    refused(consumer.post(event, reporting=every(5)), 500, "UNAVAILABLE_DATA")


def test_a_head_count_crosses_its_threshold(consumer):
    """TS 29.520 clause 5.1.6.2.22."""
    consumer.subscribe(
        performance({"nwPerfType": "NUM_OF_UE", "absoluteNum": 5}, networkArea=cells(1))
    )
    for number in 4, 5, 6:
        consumer.move(number, to=1)
    assert [figures(report) for report in consumer.reports(PERFS)] == [{"NUM_OF_UE": 5}]


def test_congestion_is_reported_for_each_cell_of_the_area(consumer, lab):
    """TS 23.288 clause 6.8.3, TS 29.520 clause 5.1.6.2.18."""
    lab.advance(30)
    lab.patch_cell(cell(2), congestion=20)
    lab.advance(10)
    event = congestion(networkArea=cells(1, 2), snssaia=[BROADBAND]) | consumer.period(0, 40)
    calm, busy = consumer.ask(event, CONGESTION)
    assert level(calm) == (cells(1), 0)
    assert busy == {
        "networkArea": cells(2),
        "snssai": BROADBAND,
        "congestionInfo": {
            "congType": "USER_PLANE",
            "timeIntev": {"startTime": consumer.time(0), "stopTime": consumer.time(40)},
            "nsi": {"congLevel": 5},  # 20 for a quarter of the time
        },
    }
    calm, busy = consumer.ask(event | consumer.period(50, 80), CONGESTION)
    assert calm["congestionInfo"]["confidence"] == 50  # 40 s seen, 40 s ahead
    assert busy["congestionInfo"]["confidence"] == 0  # the one trial that fits missed


def test_an_eutra_cell_is_named_by_its_ecgi(consumer, lab):
    """TS 29.571 clauses 5.4.4.5 and 5.4.4.8."""
    ok(lab.put("/lab/v1/cells/001010001a01", json={"congestion": 7}))
    lab.patch_ue("ue1@example.com", cell="001010001a01")
    lab.advance(10)
    ecgi = {"plmnId": {"mcc": "001", "mnc": "01"}, "eutraCellId": "0001a01"}
    [entry] = consumer.ask(
        congestion(networkArea={"ecgis": [ecgi]}, snssaia=[BROADBAND]), CONGESTION
    )
    assert level(entry) == ({"ecgis": [ecgi]}, 7)
    [slot] = consumer.ask({"event": "UE_MOBILITY", "tgtUe": target(1)}, "ueMobs")
    assert slot["locInfos"][0]["loc"]["eutraLocation"]["ecgi"] == ecgi


def test_congestion_follows_a_ue(consumer, lab):
    """TS 23.288 clause 6.8.1."""
    lab.patch_cell(cell(2), congestion=12)
    event = congestion(tgtUe={"gpsis": ["msisdn-15555550101"]}, congThresholds=[{"congLevel": 10}])
    consumer.subscribe(event)
    lab.patch_cell(cell(3), congestion=30)
    lab.advance(10)
    consumer.move(1, to=2)
    lab.advance(10)
    consumer.move(1, to=3)
    consumer.move(1, to=1)
    assert [level(entry) for [entry] in consumer.reports(CONGESTION)] == [
        (cells(2), 12),
        (cells(1), 0),
    ]

    first, second = consumer.ask(congestion(tgtUe=target(1)) | consumer.period(0, 20), CONGESTION)
    assert (level(first), level(second)) == ((cells(1), 0), (cells(2), 12))
    assert second["congestionInfo"]["timeIntev"]["startTime"] == consumer.time(10)


def test_the_top_applications_are_ranked_by_volume(consumer):
    """TS 29.520 clause 5.1.6.2.39."""
    consumer.traffic(1, appId="mail", dlVolume=100)
    consumer.traffic(2, appId="video", dlVolume=600)
    consumer.traffic(3, appId="maps", dlVolume=300)
    consumer.traffic(4, appId="games", dlVolume=9000)  # in another cell
    [entry] = consumer.ask(congestion(networkArea=cells(1), maxTopAppDlNbr=2), CONGESTION)
    assert entry["congestionInfo"]["topAppListDl"] == [
        {"appId": "video", "ratio": 60},
        {"appId": "maps", "ratio": 30},
    ]


def test_the_top_applications_are_those_of_the_entry_s_slice_and_time(consumer, lab):
    """TS 23.288 table 6.8.3-1."""
    consumer.session(3, 2, dnn="internet", slice="2-000001")
    consumer.traffic(2, appId="mail", dlVolume=100)
    lab.advance(10)
    consumer.move(1, to=2)
    lab.advance(10)
    consumer.traffic(2, appId="video", dlVolume=900)
    consumer.traffic(3, session=2, appId="robot", dlVolume=1000)

    def lists(**more):
        event = congestion(networkArea=cells(1), maxTopAppDlNbr=5) | consumer.period(0, 20) | more
        return [
            {app["appId"]: app["ratio"] for app in entry["congestionInfo"].get("topAppListDl", ())}
            for entry in consumer.ask(event, CONGESTION)
        ]

    assert lists() == [{"robot": 50, "video": 45, "mail": 5}]
    assert lists(appIds=["mail"]) == [{"mail": 5}]
    assert lists(snssaia=[BROADBAND, CONTROL]) == [{"video": 90, "mail": 10}, {"robot": 100}]
    assert lists(tgtUe=target(1)) == [{"mail": 100}]
    assert lists(maxTopAppDlNbr=0) == [{}]
    assert lab.findings()[-1]["params"] == ["/eventSubscriptions/0/maxTopAppDlNbr"]


def test_qos_sustainability_names_the_thresholds_that_throughput_fell_below(consumer, lab):
    """TS 23.288 clause 6.9.3, TS 29.520 clause 5.1.6.2.19."""
    event = qos(9, networkArea=cells(1, 2), ranUeThrouThds=["70 Mbps", "0.05 Gbps"])
    consumer.subscribe(event | {"matchingDir": "DESCENDING"})
    lab.advance(50)
    lab.patch_cell(cell(2), oam={"ueThroughput": 20_000_000})
    lab.advance(50)
    lab.patch_cell(cell(2), oam={"ueThroughput": 100_000_000})
    [crossed] = consumer.reports(QOS)
    assert [entry["ranUeThrouThd"] for entry in crossed] == ["70 Mbps", "0.05 Gbps"]

    # The mean of 100 and 20 Mbit/s would hide that it was below both.
    outage = {"areaInfo": cells(2), "startTs": consumer.time(50), "endTs": consumer.time(100)}
    assert consumer.ask(event | consumer.period(0, 100), QOS) == [
        outage | {"ranUeThrouThd": threshold} for threshold in event["ranUeThrouThds"]
    ]
    [bare] = consumer.ask(qos(9, networkArea=cells(2)) | consumer.period(0, 100), QOS)
    assert bare["ranUeThrouThd"] == "60000000 bps"


def test_a_gbr_flow_is_judged_by_retainability(consumer, lab):
    """TS 29.520 clause 5.1.6.2.21."""
    thresholds = [{"relFlowRatio": 5}, {"relFlowNum": 1, "relTimeUnit": "MINUTE"}]
    consumer.subscribe(qos(1, networkArea=cells(1), qosFlowRetThds=thresholds))
    lab.patch_cell(cell(1), oam={"releasedFlowsPerHour": 59, "ueThroughput": 1})
    lab.patch_cell(cell(1), oam={"releasedFlowsPerHour": 60})
    lab.patch_cell(cell(1), oam={"releasedFlowRatio": 5})
    lab.patch_ue(ue(1), cell=cell(2))
    assert [entry["qosFlowRetThd"] for [entry] in consumer.reports(QOS)] == thresholds[::-1]
