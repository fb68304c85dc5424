"""The events that rest on traffic and signalling. Each figure is worked out by hand."""

import pytest

from tests.nwdaf.consumer import ANY_UE, BROADBAND, FLEET, cells, nf_id, supi, target, ue
from tests.support.lab import refused

SERVER = {"ipv4Addr": "192.0.2.1", "portNumber": 443}


def slot(consumer, start, duration):
    return {"tsStart": consumer.time(start), "tsDuration": duration}


def cell_of(location):
    return int(location["nrLocation"]["ncgi"]["nrCellId"])


def test_dispersion_gives_amounts_classes_and_ranks(consumer, lab):
    """TS 23.288 clause 6.10.3.1, TS 29.520 clause 5.1.6.2.54."""
    consumer.traffic(1, appId="maps", ulVolume=100, dlVolume=600)
    consumer.traffic(2, dlVolume=5000)
    consumer.move(1, to=2)
    consumer.traffic(1, appId="maps", dlVolume=200)
    consumer.traffic(1, appId="mail", dlVolume=100)
    lab.advance(60)
    event = {"event": "DISPERSION", "tgtUe": target(1)}

    def ask(**more):
        [info] = consumer.ask(event | more, "disperInfos")
        assert info.items() >= slot(consumer, 0, 60).items()
        return [
            one | {"ueLoc": cell_of(one["ueLoc"])} if "ueLoc" in one else one
            for one in info["disperCollects"]
        ]

    # 700 of its 1000 octets in cell 1, where it is the smaller of two; 300 in cell 2, alone.
    home, away = ask()
    assert home == {
        "ueLoc": 1,
        "disperAmount": 700,
        "disperClass": "CAMPER",
        "usageRank": 1,
        "percentileRank": 50,
    }
    assert away == {
        "ueLoc": 2,
        "disperAmount": 300,
        "disperClass": "TRAVELLER",
        "usageRank": 2,
        "percentileRank": 100,
    }
    assert ask(networkArea=cells(2)) == [away]
    assert ask(disperReqs=[{"disperType": "DVDA", "dispOrderCriter": "DISPERSION"}]) == [away, home]
    assert ask(snssaia=[BROADBAND], appIds=["maps"], listOfAnaSubsets=["DISPER_AMOUNT"]) == [
        {
            "snssai": BROADBAND,
            "disperAmount": 900,
            "appVolumes": [{"appId": "maps", "appVolume": 900}],
        }
    ]
    fixed = {"disperClass": "FIXED", "classThreshold": 95, "thresMatch": "ASCENDING"}
    assert ask(tgtUe=ANY_UE, disperReqs=[{"disperType": "DVDA", "classCriters": [fixed]}]) == [
        {"ueLoc": 1, "disperAmount": 5000, "supis": [supi(2)], "ueRatio": 5}
    ]
    consumer.happen(1, "SIGNALLING", count=4)
    consumer.session(1, 2, dnn="ims")
    [messages] = ask(disperReqs=[{"disperType": "TDA"}])
    assert (messages["ueLoc"], messages["disperAmount"]) == (2, 6)  # with the move and the session


def test_dn_performance_gives_each_path_and_crosses_thresholds(consumer, lab):
    """TS 23.288 clause 6.14.3, TS 29.520 clause 5.1.6.2.47."""
    for number in 1, 2:
        consumer.session(number, dnai="edge", upf="upf-1")
    event = {"event": "DN_PERFORMANCE", "tgtUe": FLEET, "anySlice": True}
    slow = {"dnPerfReqs": [{"reportThresholds": [{"avgPacketDelay": 20}]}]}
    consumer.subscribe(event | slow)
    video = {"appId": "video", "duration": 8, "destination": SERVER}
    consumer.traffic(1, **video, dlVolume=1000, delay=10, loss=0.5)
    consumer.traffic(3, **video, dlVolume=500, delay=5)
    assert consumer.notifications() == []
    consumer.traffic(2, **video, dlVolume=3000, delay=30, loss=1.5)
    [[crossed]] = consumer.reports("dnPerfInfos")
    assert crossed["dnPerf"][0]["perfData"]["packDelayUeIds"] == [supi(2)]

    path = {
        "dnai": "edge",
        "appServerInsAddr": {"ipAddr": {"ipv4Addr": "192.0.2.1"}},
        "perfData": {
            "avgTrafficRate": "2000 bps",
            "maxTrafficRate": "3000 bps",
            "minTrafficRate": "1000 bps",
            "aggTrafficRate": "4000 bps",
            "varTrafficRate": 1e6,
            "avePacketDelay": 20,
            "maxPacketDelay": 30,
            "varPacketDelay": 100,
            "avgPacketLossRate": 10,
            "maxPacketLossRate": 15,
            "varPacketLossRate": 25,
        },
    }
    for narrow in {"dnais": ["edge"]}, {"upfInfo": {"upfId": "upf-1"}}:
        assert consumer.ask(event | narrow, "dnPerfInfos") == [
            {"appId": "video", "dnn": "internet", "snssai": BROADBAND, "dnPerf": [path]}
        ]
    ordered = {
        "dnPerfReqs": [{"dnPerfOrderCriter": "AVERAGE_PACKET_DELAY"}],
        "listOfAnaSubsets": ["MAX_PACKET_DELAY"],
    }
    [info] = consumer.ask(event | ordered, "dnPerfInfos")
    assert [one["perfData"] for one in info["dnPerf"]] == [
        {"maxPacketDelay": 5},
        {"maxPacketDelay": 30},
    ]
    assert consumer.ask(event | {"appServerAddrs": [{"fqdn": "else.example"}]}, "dnPerfInfos") == []


def test_service_experience_is_told_apart_by_dnai(consumer):
    """TS 29.520 clause 5.1.6.2.24."""
    consumer.session(1, dnai="edge")
    consumer.traffic(1, mos=5)
    consumer.traffic(2, mos=1)
    event = {"event": "SERVICE_EXPERIENCE", "tgtUe": FLEET, "anySlice": True, "dnais": ["edge"]}
    [entry] = consumer.ask(event, "svcExps")
    assert (entry["dnai"], entry["svcExprc"]["mos"]) == ("edge", 5)


def test_redundant_transmission_is_held_against_the_plain_one(consumer, lab):
    """TS 23.288 clause 6.13.3."""
    consumer.session(1, redundant=True)
    consumer.traffic(1, delay=2, loss=0)
    consumer.traffic(1, delay=4, loss=0.2)
    consumer.traffic(2, delay=9, loss=3)
    lab.advance(10)
    subsets = ["AVG_UL_PKT_DROP_RATE", "AVG_DL_PKT_DELAY", "VAR_DL_PKT_DELAY"]
    event = {"event": "RED_TRANS_EXP", "tgtUe": FLEET, "listOfAnaSubsets": subsets}
    plain = {"avgPktDropRateUl": 30, "avgPktDelayDl": 9, "varPktDelayDl": 0}
    redundant = {"avgPktDropRateUl": 1, "avgPktDelayDl": 3, "varPktDelayDl": 1}
    assert consumer.ask(event, "redTransInfos") == [
        {
            "dnn": "internet",
            "redTransExps": [
                slot(consumer, 0, 10) | {"redTransStatus": False, "obsvRedTransExp": plain},
                slot(consumer, 0, 10)
                | {"redTransStatus": True, "obsvRedTransExp": redundant, "ueRatio": 33},
            ],
        }
    ]


def test_wlan_performance_is_given_for_each_ssid(consumer, lab):
    """TS 23.288 clause 6.11.3."""
    consumer.traffic(
        1, duration=8, ulVolume=100, dlVolume=900, wlan={"ssid": "lab", "rssi": -50, "rtt": 4}
    )
    consumer.traffic(2, duration=8, ulVolume=300, dlVolume=100, wlan={"ssid": "lab", "rssi": -70})
    consumer.traffic(2, dlVolume=7, wlan={"ssid": "cafe", "bssid": "AA"})
    consumer.traffic(3, dlVolume=99_999)
    lab.advance(10)
    event = {"event": "WLAN_PERFORMANCE", "tgtUe": FLEET}
    [info] = consumer.ask(event | {"wlanReqs": [{"ssIds": ["lab"]}]}, "wlanInfos")
    traffic = {
        "uplinkRate": "200 bps",
        "downlinkRate": "500 bps",
        "uplinkVolume": 400,
        "downlinkVolume": 1000,
        "totalVolume": 1400,
    }
    figures = slot(consumer, 0, 10) | {
        "rssi": -60,
        "rtt": 4,
        "numberOfUes": 2,
        "trafficInfo": traffic,
    }
    assert info["wlanPerSsidInfos"] == [{"ssId": "lab", "wlanPerTsInfos": [figures]}]
    assert [
        (one["supi"], one["wlanPerTsInfos"][0]["rssi"]) for one in info["wlanPerUeIdInfos"]
    ] == [(supi(1), -50), (supi(2), -70)]
    [info] = consumer.ask(event | {"wlanReqs": [{"bssIds": ["aa"]}]}, "wlanInfos")
    assert [one["ssId"] for one in info["wlanPerSsidInfos"]] == ["cafe"]


def test_sm_congestion_sorts_ues_by_their_time_in_back_off(consumer, lab):
    """TS 23.288 clause 6.12.3."""
    for number, seconds in (1, 300), (1, 300), (2, 60), (3, 59):
        consumer.happen(number, "SESSION_REJECTION", dnn="ims", backOff=seconds)
    consumer.happen(3, "SESSION_REJECTION", backOff=1000)
    event = {"event": "SM_CONGESTION", "dnns": ["ims"], "tgtUe": target(1, 2, 3, 4)}
    levels = {"highLevel": [supi(1)], "mediumLevel": [supi(2)], "lowLevel": [supi(3), supi(4)]}
    assert consumer.ask(event, "smccExps") == [
        {"dnn": "ims", "snssai": BROADBAND, "smcceUeList": levels}
    ]
    path = f"/lab/v1/ues/{ue(4)}/happenings"
    refused(lab.post(path, json={"type": "SESSION_REJECTION"}), 400)
    refused(
        lab.post(path, json={"type": "SESSION_REJECTION", "backOff": 1, "slice": "2-000001"}), 409
    )


def test_a_pfd_is_reported_when_an_application_shows_something_new(consumer):
    """TS 23.288 clause 6.16.3."""
    consumer.subscribe({"event": "PFD_DETERMINATION", "appIds": ["maps"]})
    for _ in range(2):
        consumer.traffic(1, appId="maps", destination=SERVER, protocol="TCP")
    consumer.traffic(4, appId="maps")
    consumer.traffic(4, appId="mail", domain="mail.example")
    consumer.traffic(5, appId="maps", domain="Tiles.example", url="tiles.example/v1")
    [first], [again, second] = (e["suggPfdInfoList"] for [e] in consumer.reports("pfdDetermInfos"))
    assert first["pfdId"] != second["pfdId"]
    server = {"ip3TupleList": ["permit out 6 from 192.0.2.1 443 to assigned"]}
    assert first == server | {"pfdId": first["pfdId"], "pfdConfidence": 100}
    assert again == first | {"pfdConfidence": 75}
    # TS 29.520 clause 5.1.6.2.107, note 2: with the server in it, this PFD would match nothing.
    assert second == {
        "pfdId": second["pfdId"],
        "domainNames": ["tiles.example"],
        "urls": ["tiles.example/v1"],
        "pfdConfidence": 75,
    }


def test_both_ends_of_a_flow_description_count(consumer, lab):
    """TS 29.214 clause 5.3.8. UE n has the address 10.45.0.n."""
    for number in 1, 2:
        consumer.traffic(number, destination=SERVER, ulVolume=number)
    rules = [
        "permit out ip from any to 10.45.0.2",
        "permit in ip from 10.45.0.1 5000 to 192.0.2.1",
        "permit out ip from any 1-70000 to any",
        "permit out ip from any 500-400,443 to any",
        "permit out ip from any to nowhere",
    ]
    event = {"event": "PDU_SESSION_TRAFFIC", "tgtUe": FLEET, "dnns": ["internet"]}
    wanted = [{"flowDescs": [rule]} for rule in rules]
    [info] = consumer.ask(event | {"pduSesTrafReqs": wanted}, "pduSesTrafInfos")
    assert [(one["pduSesTrafReqs"], one["ulVol"]) for one in info["tdMatchTrafs"]] == [
        ([wanted[0]], 2),
        ([wanted[1]], 1),
    ]
    [note] = lab.findings()
    assert [param.split("/")[4] for param in note["params"]] == ["1", "2", "3", "4"]


def test_pdu_session_traffic_is_split_by_the_descriptors(consumer):
    """TS 23.288 clause 6.20.3."""
    consumer.traffic(1, appId="maps", ulVolume=1, dlVolume=10)
    consumer.traffic(2, destination=SERVER, protocol="TCP", ulVolume=2, dlVolume=20)
    consumer.traffic(2, destination=SERVER, protocol="UDP", ulVolume=4, dlVolume=40)
    consumer.traffic(3, domain="a.cdn.example", ulVolume=8, dlVolume=80)
    app, rule, domain = descriptors = [
        {"appId": "maps"},
        {"flowDescs": ["permit out 6 from 192.0.2.0/24 80,400-500 to any"]},
        {"domainDescs": [r".*\.cdn\.example"]},
    ]
    event = {"event": "PDU_SESSION_TRAFFIC", "tgtUe": FLEET, "dnns": ["internet"]}
    [info] = consumer.ask(event | {"pduSesTrafReqs": descriptors}, "pduSesTrafInfos")

    def volumes(descriptor, up):
        return {"pduSesTrafReqs": [descriptor], "ulVol": up, "dlVol": 10 * up, "allVol": 11 * up}

    assert info == {
        "dnn": "internet",
        "snssai": BROADBAND,
        "supis": [supi(1), supi(2), supi(3)],
        "tdMatchTrafs": [volumes(domain, 8), volumes(rule, 2), volumes(app, 1)],
        "tdUnmatchTrafs": [
            volumes({"flowDescs": ["permit out 17 from 192.0.2.1 443 to assigned"]}, 4)
        ],
    }


def test_transfer_time_is_scaled_to_the_volume_and_crosses_a_threshold(consumer):
    """TS 23.288 clause 6.18.3, TS 29.520 clause 5.1.6.2.82."""
    wanted = {"repeatDataTrans": 1, "dataVolume": {"downlinkVolume": 500}, "highTransTmThr": 1500}
    event = {
        "event": "E2E_DATA_VOL_TRANS_TIME",
        "tgtUe": target(1),
        "networkArea": cells(1),
        "qosRequ": {"5qi": 9},
        "dataVlTrnsTmRqs": [wanted],
    }
    consumer.subscribe(event)
    consumer.traffic(1, duration=2, dlVolume=1000)  # 500 octets take 1 s
    consumer.traffic(1, duration=900, dlVolume=1, fiveQi=1)
    assert consumer.notifications() == []
    consumer.traffic(1, duration=6, dlVolume=1000)  # and now 3 s
    [[info]] = consumer.reports("dataVlTrnsTmInfos")
    [entry] = info["e2eDataVolTransTimes"][0]["e2eDataVolTransTimePerUe"]
    assert entry["dataVolTransTime"] == {
        "downlinkVolume": 500,
        "avgTransTimeDl": 2000,
        "varTransTimeDl": 1e6,
    }
    assert (entry["supi"], cell_of(entry["ueLoc"])) == (supi(1), 1)
    assert info["e2eDataVolTransTimeUeLists"] == [
        {"highLevel": [supi(1)], "spatialValidity": cells(1)}
    ]


def test_a_signalling_storm_names_its_target_and_its_sources(consumer, lab):
    """TS 29.520 V19 annex A.2."""
    consumer.register(1, load=1)
    by_ues = {
        "tgtCauseIds": ["SIGNALLING_STORM_CAUSED_BY_UE"],
        "thrPeriod": 10,
        "ueReqThr": 50,
        "ueNumThr": 2,
    }
    by_nfs = {"tgtCauseIds": ["SIGNALLING_STORM_CAUSED_BY_NF"], "thrPeriod": 10, "sigFreqThr": 3}
    consumer.subscribe({"event": "SIGNALLING_STORM", "sigStormReqs": [by_ues, by_nfs]})
    consumer.happen(1, "SIGNALLING", count=60)
    lab.advance(10)
    consumer.happen(2, "SIGNALLING", count=50)
    consumer.happen(3, "SIGNALLING", count=49)
    assert consumer.notifications() == []
    consumer.happen(4, "SIGNALLING", count=70)
    for load in 2, 3, 4, 5:
        consumer.set_nf(1, load=load)
    [of_ues], [of_nfs] = consumer.reports("signalStormInfos")
    assert (of_ues["tgtNfInstanceIds"], of_ues["srcSupis"]) == ([nf_id(1)], [supi(2), supi(4)])
    assert of_ues["sigInfo"][0]["sigAnalytics"] == [{"recvSigNum": 169, "recvSigNumFromUe": 169}]
    assert of_nfs["srcNfInstanceIds"] == [nf_id(1)]
    assert of_nfs["sigInfo"][0]["sigAnalytics"] == [{"recvSigNum": 3}]


def test_qos_policy_assistance_ranks_the_sets_by_experience(consumer):
    """TS 29.520 V19 annex A.2."""
    for five_qi, mos, duration in (2, 4, 10), (2, 5, 30), (9, 3, 5), (8, 1, 5):
        consumer.traffic(1, appId="video", fiveQi=five_qi, mos=mos, duration=duration)
    sets = [{"qosParamSetId": f"set {n}", "5qi": n} for n in (9, 8, 2)]
    wanted = {
        "qosParamSets": sets,
        "requestedQoe": 2,
        "orderCriterion": "QOE",
        "orderDirection": "DESCENDING",
    }
    [info] = consumer.ask(
        {"event": "QOS_POLICY_ASSIST", "qosPolAssistReqs": [wanted]}, "qosPolAssistInfos"
    )
    best, second = info["qosPolAssistInfo"][0]["qosPolAssistSets"]
    assert second["qosParamSet"] == sets[0]
    assert best == {
        "qosParamSet": sets[2],
        "appId": "video",
        "dnn": "internet",
        "predictedAvgQoe": 4.5,
        "predictedMaxQoe": 5,
        "predictedMinQoe": 4,
        "predQoeVariance": 0.25,
        "avgQoSFlowUsgDur": 20,
        "maxQoSFlowUsgDur": 30,
        "minQoSFlowUsgDur": 10,
        "qosFlowUsgNumber": 2,
    }


@pytest.mark.parametrize("kind", ["DVDA", "TDA", "SM_CONGESTION"])
def test_each_new_input_is_reported_and_nothing_else(consumer, lab, kind):
    """TS 29.520 clause 4.2.2.2.2. Equal figures may be new, and other figures may be old."""
    event = {"event": "DISPERSION", "disperReqs": [{"disperType": kind}]}
    consumer.subscribe(
        ({"event": kind} if kind == "SM_CONGESTION" else event) | {"tgtUe": target(1)}
    )
    for wait in 2000, 500, 500:
        consumer.traffic(1, dlVolume=1000)
        consumer.happen(1, "SESSION_REJECTION", backOff=40)
        assert len(consumer.notifications()) == 1
        lab.advance(wait)
    # The last but one is no longer recent.
    consumer.happen(1, "RADIO_LINK_FAILURE")
    consumer.move(9, to=1)
    assert consumer.notifications() == []


STORM_OF_TWO = {
    "event": "SIGNALLING_STORM",
    "sigStormReqs": [
        {
            "tgtCauseIds": ["SIGNALLING_STORM_CAUSED_BY_UE"],
            "thrPeriod": 10,
            "ueReqThr": 50,
            "ueNumThr": 2,
        }
    ],
}


def test_a_storm_is_not_hidden_by_an_earlier_burst_or_storm(consumer, lab):
    """TS 29.520 V19 annex A.2."""
    consumer.register(1)
    consumer.subscribe(STORM_OF_TWO)
    consumer.happen(1, "SIGNALLING", count=1000)
    for sources, count in ((2, 3), 90), ((4, 5), 50):
        lab.advance(100)
        for number in sources:
            consumer.happen(number, "SIGNALLING", count=count)
        [[storm]] = consumer.reports("signalStormInfos")
        assert storm["srcSupis"] == list(map(supi, sources))
    lab.advance(5)
    consumer.happen(6, "SIGNALLING", count=50)  # the same storm
    lab.advance(1000)
    assert consumer.notifications() == []


def test_a_storm_strikes_only_an_amf_that_is_registered(consumer, lab):
    """TS 29.520 V19 annex A.2."""
    consumer.register(1)
    consumer.register(2)
    consumer.subscribe(STORM_OF_TWO)
    lab.delete(f"/nnrf-nfm/v1/nf-instances/{nf_id(2)}")
    lab.advance(10)
    for number in 1, 2:
        consumer.happen(number, "SIGNALLING", count=50)
    lab.advance(10)
    consumer.register(3)
    [[storm]] = consumer.reports("signalStormInfos")
    assert storm["tgtNfInstanceIds"] == [nf_id(1)]


def test_transfer_time_tells_the_two_kinds_of_gbr_apart(consumer):
    """TS 23.501 table 5.7.4-1."""
    for five_qi in 1, 9, 82:
        consumer.traffic(1, duration=five_qi, dlVolume=1, fiveQi=five_qi)
    event = {"event": "E2E_DATA_VOL_TRANS_TIME", "tgtUe": target(1), "networkArea": cells(1)}
    for kind, seconds in ("NON_CRITICAL_GBR", 1), ("NON_GBR", 9), ("CRITICAL_GBR", 82):
        [info] = consumer.ask(event | {"qosRequ": {"resType": kind}}, "dataVlTrnsTmInfos")
        [entry] = info["e2eDataVolTransTimes"][0]["e2eDataVolTransTimePerUe"]
        assert entry["dataVolTransTime"]["avgTransTimeDl"] == 1000 * seconds


def test_a_domain_pattern_that_cannot_be_read_gets_a_note(consumer, lab):
    """TS 23.288 clause 6.20.1."""
    event = {"event": "PDU_SESSION_TRAFFIC", "tgtUe": FLEET, "dnns": ["internet"]}
    consumer.subscribe(event | {"pduSesTrafReqs": [{"domainDescs": ["a.example", "*.example"]}]})
    assert "/domainDescs/1" in str(lab.findings())
    assert "/domainDescs/0" not in str(lab.findings())


def test_lists_that_are_computed_entry_by_entry_are_bounded(consumer):
    """TS 29.520 clause 5.1.6.2.3 has no bound, and other requests wait for the result."""
    event = {"event": "DISPERSION", "tgtUe": FLEET, "disperReqs": [{"disperType": "TDA"}] * 101}
    consumer.subscribe(event, event)
    refused(consumer.post(event, event, event), 400, "OPTIONAL_IE_INCORRECT", "/eventSubscriptions")


def test_a_ue_s_share_in_a_slice_is_of_all_its_messages(consumer):
    """TS 23.288 clause 6.10.1. Of 10 messages, one is in the slice."""
    consumer.session(1, 2, dnn="internet", slice="1")
    consumer.happen(1, "SIGNALLING", count=9)
    event = {"event": "DISPERSION", "tgtUe": target(1), "snssaia": [BROADBAND]}
    [info] = consumer.ask(event | {"disperReqs": [{"disperType": "TDA"}]}, "disperInfos")
    [one] = info["disperCollects"]
    assert (one["disperAmount"], one["disperClass"], one["usageRank"]) == (1, "TRAVELLER", 3)


TRANSFER_TIME = {
    "event": "E2E_DATA_VOL_TRANS_TIME",
    "tgtUe": target(1),
    "networkArea": cells(1),
    "qosRequ": {"5qi": 9},
}
DN_PERFORMANCE = {"event": "DN_PERFORMANCE", "tgtUe": FLEET, "anySlice": True}
SESSION_TRAFFIC = {"event": "PDU_SESSION_TRAFFIC", "tgtUe": FLEET, "dnns": ["internet"]}


def test_the_limits_reach_the_lists_within_an_entry(consumer, lab):
    """TS 23.288 clauses 6.1.3, 6.11.1 and 6.16.1, TS 29.520 clause 5.1.6.2.80."""
    consumer.traffic(1, appId="a", dlVolume=1, wlan={"ssid": "x"}, destination=SERVER)
    lab.advance(1)
    consumer.traffic(2, appId="a", dlVolume=2, wlan={"ssid": "y"}, domain="new.example")
    one, nobody = ({"extraReportReq": limit} for limit in ({"maxObjectNbr": 1}, {"maxSupiNbr": 0}))
    wlan = {"event": "WLAN_PERFORMANCE", "tgtUe": FLEET}
    busiest = {"wlanReqs": [{"wlanOrderCriter": "TRAFFIC_INFO", "order": "DESCENDING"}]}
    [info] = consumer.ask(wlan | busiest | one, "wlanInfos")
    assert [entry["ssId"] for entry in info["wlanPerSsidInfos"]] == ["y"]
    assert "numberOfUes" not in str(info["wlanPerUeIdInfos"])
    [info] = consumer.ask({"event": "PFD_DETERMINATION", "appIds": ["a"]} | one, "pfdDetermInfos")
    assert [pfd.get("domainNames") for pfd in info["suggPfdInfoList"]] == [["new.example"]]
    [info] = consumer.ask(DN_PERFORMANCE | one, "dnPerfInfos")
    assert len(info["dnPerf"]) == 1

    for event, member in (wlan, "wlanInfos"), (TRANSFER_TIME, "dataVlTrnsTmInfos"):
        [info] = consumer.ask(event | nobody, member)
        assert "imsi" not in str(info)
    first = {
        "tgtUe": target(1, 2),
        "listOfAnaSubsets": ["UE_GEOG_DIST"],
        "dataVlTrnsTmRqs": [{"repeatDataTrans": 1, "maxNumberUes": 1}],
    }
    [info] = consumer.ask(TRANSFER_TIME | first, "dataVlTrnsTmInfos")
    assert [place["supis"] for place in info["geoDistrInfos"]] == [[supi(1)]]
    consumer.subscribe(
        TRANSFER_TIME | {"dataVlTrnsTmRqs": [{"repeatDataTrans": 1, "maxNumberUes": 0}]}
    )
    assert "0/maxNumberUes" in str(lab.findings())
    reply = consumer.post({"event": "SM_CONGESTION", "tgtUe": target(1)} | nobody)
    refused(reply, 400, "OPTIONAL_IE_INCORRECT", "/eventSubscriptions/0/extraReportReq/maxSupiNbr")


def test_what_was_not_measured_is_neither_best_nor_an_empty_entry(consumer):
    """TS 23.288 clause 6.14.1, TS 29.520 clause 5.1.6.2.70."""
    consumer.traffic(1, appId="slow", destination=SERVER)
    consumer.traffic(1, appId="slow", delay=30)
    consumer.traffic(1, appId="fast", delay=3)
    for order, expected in ("ASCENDING", [3, 30, None]), ("DESCENDING", [30, None, 3]):
        wanted = {"dnPerfReqs": [{"dnPerfOrderCriter": "AVERAGE_PACKET_DELAY", "order": order}]}
        infos = consumer.ask(DN_PERFORMANCE | wanted, "dnPerfInfos")
        paths = [path for info in infos for path in info["dnPerf"]]
        assert [path["perfData"].get("avePacketDelay") for path in paths] == expected
    loss = {"event": "RED_TRANS_EXP", "tgtUe": FLEET, "listOfAnaSubsets": ["AVG_UL_PKT_DROP_RATE"]}
    assert consumer.ask(loss, "redTransInfos") == []


def test_a_server_is_the_same_in_any_spelling(consumer):
    """TS 29.520 clauses 5.1.6.2.46 and 5.1.6.2.79."""
    for name in "A.CDN.example", "a.cdn.example":
        consumer.traffic(1, domain=name, ulVolume=1)
    consumer.traffic(1, destination={"ipv6Addr": "2001:db8::1"})
    servers = [{"fqdn": "a.cdn.example."}, {"ipAddr": {"ipv6Addr": "2001:db8:0:0:0:0:0:1"}}]
    [info] = consumer.ask(DN_PERFORMANCE | {"appServerAddrs": servers}, "dnPerfInfos")
    assert len(info["dnPerf"]) == 2
    pattern = {"pduSesTrafReqs": [{"domainDescs": [r".*\.CDN\.example"]}]}
    [info] = consumer.ask(SESSION_TRAFFIC | pattern, "pduSesTrafInfos")
    assert info["tdMatchTrafs"][0]["ulVol"] == 2


def test_unmatched_traffic_names_only_its_own_ues(consumer):
    """TS 23.288 clause 6.20.1, TS 29.520 clause 5.1.6.2.77."""
    wanted = {"pduSesTrafReqs": [{"appId": "maps"}], "listOfAnaSubsets": ["TRAFFIC_UNMATCH_TD"]}
    consumer.subscribe(SESSION_TRAFFIC | wanted)
    for number, app in (1, "maps"), (2, "game"), (3, "maps"):
        consumer.traffic(number, appId=app)
    assert [info["supis"] for [info] in consumer.reports("pduSesTrafInfos")] == [[supi(2)]]


def test_the_low_transfer_time_is_met_from_above(consumer, lab):
    """TS 29.520 clause 5.1.6.2.87."""

    def low(milliseconds, **more):
        wanted = {"repeatDataTrans": 1, "lowTransTmThr": milliseconds}
        consumer.subscribe(TRANSFER_TIME | {"dataVlTrnsTmRqs": [wanted]} | more)
        return len(consumer.notifications())

    low(1500, matchingDir="DESCENDING")
    low(1500, matchingDir="ASCENDING")
    counts = []
    for seconds in 2, 1, 9:  # the mean is 2 s, 1.5 s and 4 s
        consumer.traffic(1, duration=seconds, dlVolume=1)
        counts.append([str(one).count("lowLevel") for one in consumer.notifications()])
    assert counts == [[], [1], [0]]
    lab.advance(10)
    assert [low(time, **consumer.period(0, 10)) for time in (3999, 4000)] == [0, 1]


def test_a_pfd_that_comes_back_unchanged_is_not_reported_again(consumer, lab):
    """TS 23.288 clause 6.16.1."""
    consumer.subscribe({"event": "PFD_DETERMINATION", "appIds": ["maps"]})
    for name, reports in ("a.example", 1), ("a.example", 0), ("b.example", 1):
        consumer.traffic(2, appId="mail")
        consumer.traffic(1, appId="maps", domain=name)
        assert len(consumer.notifications()) == reports
        lab.advance(1000)


def test_an_extended_measure_implies_its_feature(consumer):
    """TS 29.520 clause 5.1.6.2.47."""
    event = DN_PERFORMANCE | {"listOfAnaSubsets": ["VAR_PACKET_DELAY"]}
    agreed = consumer.post(event, supportedFeatures=None).json()["supportedFeatures"]
    assert int(agreed, 16) >> 38 & 1  # DnPerformanceExt_AIML (39)
