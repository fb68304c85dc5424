"""Random mixtures of options that are each acceptable, which a schema fuzzer seldom builds."""

import os
import random

import pytest

from tests.nwdaf.consumer import (
    ANY_UE,
    BROADBAND,
    COMPUTED,
    CONTROL,
    FLEET,
    all_but,
    cell,
    cells,
    every,
    features,
    nf_id,
    target,
    tracking_area,
    ue,
)

HUGE = 2**63 - 1
SEEDS = range(60 if os.environ.get("SBILAB_TEST_FUZZ") == "long" else 2)
THRESHOLDS = {
    "loadLevelThreshold": [0, 20, 40],
    "nsiLevelThrds": [[20], [0, 40]],
    "nfLoadLvlThds": [[{"nfLoadLevel": 50}], [{"nfCpuUsage": 0, "nfLoadLevel": 0}]],
    "congThresholds": [[{"congLevel": 5}], [{"congLevel": -HUGE}, {}]],
    "ranUeThrouThds": [["0 bps"], ["9" * 400 + " Tbps", "50 Mbps"]],
    "qosFlowRetThds": [[{"relFlowNum": HUGE, "relTimeUnit": "EON"}], [{"relFlowRatio": 1}]],
    "nwPerfRequs": [
        [{"nwPerfType": kind, **threshold}]
        for kind in ("NUM_OF_UE", "GNB_ACTIVE_RATIO", "HO_SUCC_RATIO", "")
        for threshold in ({"relativeRatio": 50}, {"absoluteNum": 3})
    ],
}
OPTIONS = {
    "tgtUe": [ANY_UE, FLEET, target(1), target(1, 2, 999), {"gpsis": ["extid-ue2@example.com"]}],
    "networkArea": [cells(1), cells(2, 77), tracking_area(1), {}],
    "snssais": [[BROADBAND], [CONTROL, {"sst": 9}]],
    "nsiIdInfos": [[{"snssai": CONTROL, "nsiIds": ["nsi-2"]}], [{"snssai": BROADBAND}] * 2],
    "dnns": [["internet"], ["", "internet.mnc001.mcc001.gprs"]],
    "appIds": [["a"], [""]],
    "nfInstanceIds": [[nf_id(1), nf_id(9)]],
    "matchingDir": ["ASCENDING", "DESCENDING", ""],
    "qosRequ": [{"5qi": 9}, {"resType": "CRITICAL_GBR"}],
    "maxTopAppDlNbr": [0, HUGE],
    "listOfAnaSubsets": [
        ["NF_STATUS", "RES_USAGE", "LIST_OF_TOP_APP_UL"],
        ["NF_LOAD_AVG_IN_AOI", "PERIOD_OF_EXCEED_RES_USAGE_LOAD_LEVEL_THR"],
    ],
    "exptUeBehav": [
        {
            "stationaryIndication": "STATIONARY",
            "periodicTime": HUGE,
            "communicationDurationTime": -1,
        },
        {
            "expectedUmts": [{}],
            "scheduledCommunicationTime": {"timeOfDayEnd": "", "daysOfWeek": [1]},
        },
    ],
}
REPORTING = [
    None,
    {"notifMethod": "ONE_TIME"},
    {"grpRepTime": 5, "immRep": True, "maxReportNbr": 4},
    {"sampRatio": 1, "partitionCriteria": ["DNN", "SNSSAI", "SUBPLMN", ""]},
    every(20, immRep=True, maxReportNbr=4),
    every(HUGE, immRep=True),
]


def subscribe(consumer, chance):
    now = consumer.lab.now().timestamp() - consumer.start
    periods = [{}, {}, {"extraReportReq": {"offsetPeriod": chance.choice([-15, 0, 15])}}]
    periods += [consumer.period(now + a, now + b) for a, b in ((-50, 0), (0, 0), (5, 25), (9, 9))]
    event = chance.choice(COMPUTED) | chance.choice(periods)
    event |= {name: chance.choice(values) for name, values in THRESHOLDS.items()}
    event |= {name: chance.choice(OPTIONS[name]) for name in chance.sample(list(OPTIONS), 3)}
    offered = chance.choice([all_but(), features(*range(1, 10)), None])
    reply = consumer.post(event, reporting=chance.choice(REPORTING), supportedFeatures=offered)
    assert reply.status_code in (201, 400) or reply.json()["cause"] == "UNAVAILABLE_DATA"
    return reply.status_code == 201


def disturb(consumer, chance):
    lab, number = consumer.lab, chance.randint(1, 4)
    traffic = {"appId": "a", "mos": 2, "duration": chance.choice([0, 4000]), "dlVolume": 10**12}
    actions = [
        lambda: lab.merge_patch(f"/lab/v1/ues/{ue(number)}", {"cell": cell(chance.randint(1, 3))}),
        lambda: lab.merge_patch(f"/lab/v1/ues/{ue(number)}", {"registered": chance.random() < 0.6}),
        lambda: lab.post(f"/lab/v1/ues/{ue(number)}/traffic", json=traffic),
        lambda: lab.post(f"/lab/v1/ues/{ue(number)}/sessions", json={}),
        lambda: lab.patch_cell(cell(number), congestion=chance.randint(0, 31), active=number > 1),
        lambda: lab.patch_cell(cell(number), oam={"ueThroughput": chance.choice([0, 10**8, None])}),
        lambda: consumer.register(number, load=chance.randint(0, 100)),
        lambda: lab.delete(f"/nnrf-nfm/v1/nf-instances/{nf_id(number)}"),
        lambda: lab.delete(f"/lab/v1/ues/{ue(chance.randint(2, 20))}"),
        lambda: lab.advance(chance.choice([0.001, 7, 30])),
        lambda: lab.advance(10),
    ]
    chance.choice(actions)()


@pytest.mark.parametrize("seed", SEEDS)
def test_every_report_is_valid_and_nothing_crashes(consumer, lab, seed):
    """TS 29.520 clause 5.1.6. The fixtures judge each message, and the lab's log."""
    chance, accepted = random.Random(seed), 0
    for _ in range(40):
        accepted += subscribe(consumer, chance)
        disturb(consumer, chance)
    lab.advance(60)
    assert accepted > 10
    assert len(consumer.notifications()) > 10
