"""The demo's story. All that it prints of replies and notifications is read from them."""

import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from rich.console import Console
from rich.text import Text

from sbilab.testing import Lab, Sink

AMF_ID = "4947a69a-f61b-4bc1-b9da-47c9c5d14b64"
SMF_ID = "9c1f6e52-7d30-4a8b-8e15-2b6d0c73a9e1"
AMF, SMF, PCF, TRACKER = f"AMF-{AMF_ID}", f"SMF-{SMF_ID}", "PCF", "fleet-tracker"
UE, CELL = "ue1@example.com", "00101000000005"

_NFS = "/nnrf-nfm/v1/nf-instances"
_SEARCH = "/nnrf-disc/v1/nf-instances?target-nf-type=AMF&requester-nf-type=SMF"

Reading = Callable[[Any], str]


class Surprise(Exception):
    """The lab did not do what the story says."""


class Narrator:
    def __init__(self, lab: Lab, sink: Sink, pause: float) -> None:
        self.lab = lab
        self.sink = sink
        self._pause = pause
        self._console = Console(highlight=False, soft_wrap=True)

    def chapter(self, title: str) -> None:
        self._console.print(Text(f"\n{title}", "bold underline"))

    def say(self, text: str) -> None:
        time.sleep(self._pause)
        self._console.print(Text(text))

    def show(self, label: str, style: str, text: str) -> None:
        self._console.print(Text.assemble("  ", (label, style), " ", text))

    def call(
        self, client: str, line: str, status: int, body: Any = None, read: Reading | None = None
    ) -> None:
        method, path = line.split()
        media_type = "application/json-patch+json" if method == "PATCH" else "application/json"
        headers = {"User-Agent": client} | ({"Content-Type": media_type} if body else {})
        reply = self.lab.http.request(method, path, json=body, headers=headers)
        if reply.status_code != status:
            raise Surprise(f"{line} got {reply.status_code}, not {status}: {reply.text}")
        self._console.print(Text(f"  → {line}", "dim"))
        told = read(reply.json()) if read else reply.reason_phrase
        self.show(f"← {status}", "green" if reply.is_success else "red", told)

    def notified(self, read: Reading) -> None:
        self.lab.settle()
        bodies = self.sink.take()
        if not bodies:
            raise Surprise("a notification did not come")
        for body in bodies:
            self.show("⇠ notification", "cyan", read(body))


def tour(n: Narrator) -> None:
    for chapter in (_registry, _analytics, _monitoring, _status, _coverage, _bench):
        chapter(n)


def _profile(instance_id: str, nf_type: str, **members: Any) -> dict[str, Any]:
    return {
        "nfInstanceId": instance_id,
        "nfType": nf_type,
        "nfStatus": "REGISTERED",
        "fqdn": f"{nf_type.lower()}.example.com",
        **members,
    }


def _nf_event(body: Any) -> str:
    changes = [f"{one['path']} is {one.get('newValue')}" for one in body.get("profileChanges", ())]
    return f"{body['event']}: {', '.join(changes) or body['nfProfile']['fqdn']}"


def _found(body: Any) -> str:
    return "found " + (", ".join(one["fqdn"] for one in body["nfInstances"]) or "nothing")


def _registry(n: Narrator) -> None:
    n.chapter("1. NRF: NF management and discovery (TS 29.510)")
    n.say("An SMF asks to hear of AMFs.")
    watch = {
        "nfStatusNotificationUri": n.sink.url,
        "reqNfType": "SMF",
        "subscrCond": {"nfType": "AMF"},
    }
    n.call(SMF, "POST /nnrf-nfm/v1/subscriptions", 201, watch)
    n.say("An AMF registers, and the SMF is told.")
    amf = _profile(AMF_ID, "AMF", heartBeatTimer=300, load=35)
    n.call(AMF, f"PUT {_NFS}/{AMF_ID}", 201, amf, lambda b: f"heartbeat {b['heartBeatTimer']} s")
    n.notified(_nf_event)
    n.say("The SMF discovers it.")
    n.call(SMF, f"GET {_SEARCH}", 200, read=_found)


def _analytics(n: Narrator) -> None:
    def load(body: Any) -> str:
        [info] = body[0]["eventNotifications"][0]["nfLoadLevelInfos"]
        return f"the {info['nfType']}'s load averaged {info['nfLoadLevelAverage']}%"

    n.chapter("2. NWDAF: analytics (TS 29.520)")
    n.say("A PCF wants one report on the load of AMFs, in a minute.")
    subscription = {
        "notificationURI": n.sink.url,
        "supportedFeatures": "40",
        "eventSubscriptions": [{"event": "NF_LOAD", "tgtUe": {"anyUe": True}, "nfTypes": ["AMF"]}],
        "evtReq": {"notifMethod": "PERIODIC", "repPeriod": 60, "maxReportNbr": 1},
    }
    n.call(PCF, "POST /nnwdaf-eventssubscription/v1/subscriptions", 201, subscription)
    n.say("The clock moves 30 s, and the AMF's heartbeat says that its load went from 35% to 85%.")
    n.lab.advance(30)
    changes = {"/nfStatus": "REGISTERED", "/load": 85}
    heartbeat = [{"op": "replace", "path": path, "value": value} for path, value in changes.items()]
    n.call(AMF, f"PATCH {_NFS}/{AMF_ID}", 204, heartbeat)
    n.notified(_nf_event)
    n.say("The clock moves another 30 s.")
    n.lab.advance(30)
    n.notified(load)


def _monitoring(n: Narrator) -> None:
    def place(body: Any) -> str:
        [report] = body["monitoringEventReports"]
        return f"{report['externalId']} is in cell {report['locationInfo']['cellId']}"

    n.chapter("3. SCEF: monitoring events (TS 29.122)")
    n.say("A fleet tracker follows a UE.")
    subscription = {
        "externalId": UE,
        "monitoringType": "LOCATION_REPORTING",
        "locationType": "CURRENT_LOCATION",
        "accuracy": "CGI_ECGI",
        "maximumNumberOfReports": 100,
        "notificationDestination": n.sink.url,
        "supportedFeatures": "4",
    }
    n.call(TRACKER, f"POST /3gpp-monitoring-event/v1/{TRACKER}/subscriptions", 201, subscription)
    n.say("The lab API moves the UE.")
    n.lab.patch_ue(UE, cell=CELL)
    n.notified(place)


def _status(n: Narrator) -> None:
    def level(body: Any) -> str:
        return f"the congestion is {body['nsiValue']} of 31"

    n.chapter("4. SCEF: network status")
    n.say("The tracker asks how congested that cell is, and to hear when it passes 20.")
    subscription = {
        "locationArea": {"cellIds": [CELL]},
        "thresholdValues": [20],
        "timeDuration": (n.lab.now() + timedelta(days=1)).isoformat(),
        "notificationDestination": n.sink.url,
        "supportedFeatures": "0",
    }
    n.call(TRACKER, f"POST /3gpp-net-stat-report/v1/{TRACKER}/subscriptions", 201, subscription)
    n.notified(level)
    n.say("The lab API congests the cell.")
    n.lab.patch_cell(CELL, congestion=27)
    n.notified(level)


def _coverage(n: Narrator) -> None:
    def restricted(body: Any) -> str:
        plmns = (f"{plmn['mcc']}-{plmn['mnc']}" for plmn in body["restrictedPlmnIds"])
        return f"restricted in {', '.join(plmns)}"

    n.chapter("5. SCEF: enhanced coverage restriction")
    n.say("The tracker bars enhanced coverage in another network, and reads that back.")
    ue = {"scsAsId": TRACKER, "externalId": UE, "supportedFeatures": "0"}
    setting = {"restrictedPlmnIds": [{"mcc": "001", "mnc": "02"}]}
    n.call(TRACKER, "POST /3gpp-ecr-control/v1/configure", 200, ue | setting)
    n.call(TRACKER, "POST /3gpp-ecr-control/v1/query", 200, ue, restricted)


def _bench(n: Narrator) -> None:
    n.chapter("6. When things go wrong")
    n.say("An injected fault overloads discovery for one request. The SMF tries again.")
    n.lab.add_fault(api="/nnrf-disc/v1", count=1, status=503, cause="NF_CONGESTION", retryAfter=2)
    n.call(SMF, f"GET {_SEARCH}", 503, read=lambda body: str(body["cause"]))
    n.lab.advance(2)
    n.call(SMF, f"GET {_SEARCH}", 200, read=_found)
    n.say("The SMF registers with a mistake in its profile.")
    smf = _profile(SMF_ID, "SMF", sNssais=[{"sst": 1}, {"sst": 2, "sd": "1"}])
    n.call(SMF, f"PUT {_NFS}/{SMF_ID}", 400, smf, lambda body: str(body["detail"]))
    n.say("The AMF falls silent, and the clock moves ten minutes.")
    n.lab.advance(600)
    n.notified(_nf_event)
    n.say("The journal has a verdict on each client.")
    for verdict in n.lab.verdicts():
        style = {"pass": "green", "warn": "yellow", "fail": "red"}[verdict["verdict"]]
        n.show(verdict["verdict"], style, verdict["client"])
