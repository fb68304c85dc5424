"""`sbilab demo`: a tour of every API. All that it prints of replies is read from real ones."""

import contextlib
import signal
import sys
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from rich.console import Console
from rich.text import Text

from sbilab.cli.terminal import fail
from sbilab.testing import Lab, LabError, LocalLab, Sink

AMF_ID = "4947a69a-f61b-4bc1-b9da-47c9c5d14b64"
SMF_ID = "9c1f6e52-7d30-4a8b-8e15-2b6d0c73a9e1"
AMF, SMF, PCF, TRACKER = f"AMF-{AMF_ID}", f"SMF-{SMF_ID}", "PCF", "fleet-tracker"
UE, CELL = "ue1@example.com", "00101000000005"

_NFS = "/nnrf-nfm/v1/nf-instances"
_SEARCH = "/nnrf-disc/v1/nf-instances?target-nf-type=AMF&requester-nf-type=SMF"

# Says in a few words what the body of a reply or a notification holds.
Describer = Callable[[Any], str]


def run(*, keep: bool) -> None:
    print("Starting a lab with a manual clock, and a receiver for its notifications…", flush=True)
    try:
        lab = LocalLab()
    except LabError as error:
        fail(error)
    with lab, Sink() as sink:
        try:
            _tour(DemoSession(lab, sink, pause=0.5 if sys.stdout.isatty() else 0))
        except (LabError, UnexpectedResult) as error:
            fail(error, 1)
        if not keep:
            print("\n`sbilab demo --keep` lets you look at all this in the console.")
            print("`sbilab serve` starts a lab of your own.")
            return
        print(f"\nThe console is waiting on {lab.url}/ until you press Ctrl-C.", flush=True)
        with contextlib.suppress(KeyboardInterrupt):
            signal.pause()


class UnexpectedResult(Exception):
    """The lab did not answer or notify as the demo expects."""


class DemoSession:
    """Sends the demo's requests, and prints them with their replies and notifications."""

    def __init__(self, lab: Lab, sink: Sink, pause: float) -> None:
        self.lab = lab
        self.sink = sink
        self._pause = pause
        self._console = Console(highlight=False, soft_wrap=True)

    def section(self, title: str) -> None:
        self._console.print(Text(f"\n{title}", "bold underline"))

    def narrate(self, text: str) -> None:
        time.sleep(self._pause)
        self._console.print(Text(text))

    def show(self, label: str, style: str, text: str) -> None:
        self._console.print(Text.assemble("  ", (label, style), " ", text))

    def call(
        self,
        client: str,
        line: str,
        status: int,
        body: Any = None,
        describe: Describer | None = None,
    ) -> None:
        method, path = line.split()
        media_type = "application/json-patch+json" if method == "PATCH" else "application/json"
        headers = {"User-Agent": client} | ({"Content-Type": media_type} if body else {})
        reply = self.lab.http.request(method, path, json=body, headers=headers)
        if reply.status_code != status:
            raise UnexpectedResult(f"{line} got {reply.status_code}, not {status}: {reply.text}")
        self._console.print(Text(f"  → {line}", "dim"))
        text = describe(reply.json()) if describe else reply.reason_phrase
        self.show(f"← {status}", "green" if reply.is_success else "red", text)

    def show_notifications(self, describe: Describer) -> None:
        self.lab.settle()
        bodies = self.sink.take()
        if not bodies:
            raise UnexpectedResult("a notification did not come")
        for body in bodies:
            self.show("⇠ notification", "cyan", describe(body))


def _tour(demo: DemoSession) -> None:
    for section in (
        _nrf,
        _nwdaf,
        _monitoring,
        _network_status,
        _coverage_restriction,
        _faults_and_verdicts,
    ):
        section(demo)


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


def _nrf(demo: DemoSession) -> None:
    demo.section("1. NRF: NF management and discovery (TS 29.510)")
    demo.narrate("An SMF asks to hear of AMFs.")
    subscription = {
        "nfStatusNotificationUri": demo.sink.url,
        "reqNfType": "SMF",
        "subscrCond": {"nfType": "AMF"},
    }
    demo.call(SMF, "POST /nnrf-nfm/v1/subscriptions", 201, subscription)
    demo.narrate("An AMF registers, and the SMF is told.")
    amf = _profile(AMF_ID, "AMF", heartBeatTimer=300, load=35)
    demo.call(AMF, f"PUT {_NFS}/{AMF_ID}", 201, amf, lambda b: f"heartbeat {b['heartBeatTimer']} s")
    demo.show_notifications(_nf_event)
    demo.narrate("The SMF discovers it.")
    demo.call(SMF, f"GET {_SEARCH}", 200, describe=_found)


def _nwdaf(demo: DemoSession) -> None:
    def load(body: Any) -> str:
        [info] = body[0]["eventNotifications"][0]["nfLoadLevelInfos"]
        return f"the {info['nfType']}'s load averaged {info['nfLoadLevelAverage']}%"

    demo.section("2. NWDAF: analytics (TS 29.520)")
    demo.narrate("A PCF wants one report on the load of AMFs, in a minute.")
    subscription = {
        "notificationURI": demo.sink.url,
        "supportedFeatures": "40",
        "eventSubscriptions": [{"event": "NF_LOAD", "tgtUe": {"anyUe": True}, "nfTypes": ["AMF"]}],
        "evtReq": {"notifMethod": "PERIODIC", "repPeriod": 60, "maxReportNbr": 1},
    }
    demo.call(PCF, "POST /nnwdaf-eventssubscription/v1/subscriptions", 201, subscription)
    demo.narrate(
        "The clock moves 30 s, and the AMF's heartbeat says that its load went from 35% to 85%."
    )
    demo.lab.advance(30)
    changes = {"/nfStatus": "REGISTERED", "/load": 85}
    heartbeat = [{"op": "replace", "path": path, "value": value} for path, value in changes.items()]
    demo.call(AMF, f"PATCH {_NFS}/{AMF_ID}", 204, heartbeat)
    demo.show_notifications(_nf_event)
    demo.narrate("The clock moves another 30 s.")
    demo.lab.advance(30)
    demo.show_notifications(load)


def _monitoring(demo: DemoSession) -> None:
    def place(body: Any) -> str:
        [report] = body["monitoringEventReports"]
        return f"{report['externalId']} is in cell {report['locationInfo']['cellId']}"

    demo.section("3. SCEF: monitoring events (TS 29.122)")
    demo.narrate("A fleet tracker follows a UE.")
    subscription = {
        "externalId": UE,
        "monitoringType": "LOCATION_REPORTING",
        "locationType": "CURRENT_LOCATION",
        "accuracy": "CGI_ECGI",
        "maximumNumberOfReports": 100,
        "notificationDestination": demo.sink.url,
        "supportedFeatures": "4",
    }
    demo.call(TRACKER, f"POST /3gpp-monitoring-event/v1/{TRACKER}/subscriptions", 201, subscription)
    demo.narrate("The lab API moves the UE.")
    demo.lab.patch_ue(UE, cell=CELL)
    demo.show_notifications(place)


def _network_status(demo: DemoSession) -> None:
    def level(body: Any) -> str:
        return f"the congestion is {body['nsiValue']} of 31"

    demo.section("4. SCEF: network status")
    demo.narrate("The tracker asks how congested that cell is, and to hear when it passes 20.")
    subscription = {
        "locationArea": {"cellIds": [CELL]},
        "thresholdValues": [20],
        "timeDuration": (demo.lab.now() + timedelta(days=1)).isoformat(),
        "notificationDestination": demo.sink.url,
        "supportedFeatures": "0",
    }
    demo.call(TRACKER, f"POST /3gpp-net-stat-report/v1/{TRACKER}/subscriptions", 201, subscription)
    demo.show_notifications(level)
    demo.narrate("The lab API congests the cell.")
    demo.lab.patch_cell(CELL, congestion=27)
    demo.show_notifications(level)


def _coverage_restriction(demo: DemoSession) -> None:
    def restricted(body: Any) -> str:
        plmns = (f"{plmn['mcc']}-{plmn['mnc']}" for plmn in body["restrictedPlmnIds"])
        return f"restricted in {', '.join(plmns)}"

    demo.section("5. SCEF: enhanced coverage restriction")
    demo.narrate("The tracker bars enhanced coverage in another network, and reads that back.")
    ue = {"scsAsId": TRACKER, "externalId": UE, "supportedFeatures": "0"}
    setting = {"restrictedPlmnIds": [{"mcc": "001", "mnc": "02"}]}
    demo.call(TRACKER, "POST /3gpp-ecr-control/v1/configure", 200, ue | setting)
    demo.call(TRACKER, "POST /3gpp-ecr-control/v1/query", 200, ue, restricted)


def _faults_and_verdicts(demo: DemoSession) -> None:
    demo.section("6. When things go wrong")
    demo.narrate("An injected fault overloads discovery for one request. The SMF tries again.")
    demo.lab.add_fault(
        api="/nnrf-disc/v1", count=1, status=503, cause="NF_CONGESTION", retryAfter=2
    )
    demo.call(SMF, f"GET {_SEARCH}", 503, describe=lambda body: str(body["cause"]))
    demo.lab.advance(2)
    demo.call(SMF, f"GET {_SEARCH}", 200, describe=_found)
    demo.narrate("The SMF registers with a mistake in its profile.")
    smf = _profile(SMF_ID, "SMF", sNssais=[{"sst": 1}, {"sst": 2, "sd": "1"}])
    demo.call(SMF, f"PUT {_NFS}/{SMF_ID}", 400, smf, lambda body: str(body["detail"]))
    demo.narrate("The AMF falls silent, and the clock moves ten minutes.")
    demo.lab.advance(600)
    demo.show_notifications(_nf_event)
    demo.narrate("The journal has a verdict on each client.")
    for result in demo.lab.verdicts():
        style = {"pass": "green", "warn": "yellow", "fail": "red"}[result["verdict"]]
        demo.show(result["verdict"], style, result["client"])
