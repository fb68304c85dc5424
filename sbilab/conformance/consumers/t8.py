"""An SCS/AS that uses an SCEF (TS 29.122)."""

import json
from typing import Any, ClassVar
from urllib.parse import quote

from sbilab.common.jsontext import Json
from sbilab.conformance.exchange import Exchange, dig, feature_mask, features
from sbilab.conformance.flow import Filter, Flow, Subscription, without
from sbilab.conformance.listener import Inbox
from sbilab.conformance.results import Skip
from sbilab.conformance.suite import Suite
from sbilab.judge.messages import Message
from sbilab.openapi.apis import Api

# Each monitoring type's feature (table 5.3.4-1), and what its request needs (table 5.3.2.1.2-1).
TYPES: dict[str, tuple[str, Json]] = {
    "LOSS_OF_CONNECTIVITY": ("Loss_of_connectivity_notification", {}),
    "UE_REACHABILITY": ("Ue-reachability_notification", {"reachabilityType": "DATA"}),
    "LOCATION_REPORTING": (
        "Location_notification",
        {"locationType": "CURRENT_LOCATION", "accuracy": "CGI_ECGI"},
    ),
    "CHANGE_OF_IMSI_IMEI_ASSOCIATION": (
        "Change_of_IMSI_IMEI_association_notification",
        {"associationType": "IMEI"},
    ),
    "ROAMING_STATUS": ("Roaming_status_notification", {}),
    "COMMUNICATION_FAILURE": ("Communication_failure_notification", {}),
    "AVAILABILITY_AFTER_DDN_FAILURE": ("Availability_after_DDN_failure_notification", {}),
    "NUMBER_OF_UES_IN_AN_AREA": (
        "Number_of_UEs_in_an_area_notification",
        {"locationType": "LAST_KNOWN_LOCATION", "maximumNumberOfReports": 1},
    ),
    "PDN_CONNECTIVITY_STATUS": ("Pdn_connectivity_status", {}),
}
LOCATION = "LOCATION_REPORTING"
_OTHER_NUMBER = "the server's policy changed maximumNumberOfReports"


class T8SubscriptionFlow(Flow):
    """What the two T8 APIs with subscriptions share."""

    numbers: ClassVar[dict[str, int]]
    creation: ClassVar[str]

    @property
    def collection(self) -> str:
        return f"{self.api.root}/{quote(self.ids.scs_as_id, safe='')}/subscriptions"

    def subscription(self, inbox: Inbox, *offered: str, **members: Any) -> Json:
        """A valid request. A member that is None is left out."""
        body = {
            "notificationDestination": inbox.url,
            "supportedFeatures": feature_mask(*(self.numbers[name] for name in offered)),
        } | members
        return without(body, *(name for name, value in body.items() if value is None))

    def post(self, body: Any, **options: Any) -> Exchange:
        return self.send("POST", self.collection, body, **options)

    def subscribe(self, *needed: str, **members: Any) -> Subscription:
        inbox = self.inbox()
        body = self.subscription(inbox, *needed, **members)
        reply = self.post(body)
        path = self.resource(self.collection, reply, self.creation)
        agreed = features(reply.at("supportedFeatures"))
        if lacking := [name for name in needed if self.numbers[name] not in agreed]:
            raise Skip(f"the server does not advertise the feature {', '.join(lacking)}")
        return Subscription(path, inbox, body, reply)

    def read(self, subscription: Subscription) -> Exchange:
        return self.status(self.send("GET", subscription.path), 200)

    def gone(self, subscription: Subscription) -> None:
        # The resource may go just after its last notification was answered.
        self.poll(lambda: self.send("GET", subscription.path).status != 200, pause=0.5)
        self.status(self.send("GET", subscription.path), 404)


class MonitoringFlow(T8SubscriptionFlow):
    api = Api.MONITORING_EVENT
    creation = "TS 29.122 clause 4.4.2.2.2.2"
    # Table 5.3.4-1
    numbers: ClassVar = {
        "Loss_of_connectivity_notification": 1,
        "Ue-reachability_notification": 2,
        "Location_notification": 3,
        "Change_of_IMSI_IMEI_association_notification": 4,
        "Roaming_status_notification": 5,
        "Communication_failure_notification": 6,
        "Availability_after_DDN_failure_notification": 7,
        "Number_of_UEs_in_an_area_notification": 8,
        "Notification_websocket": 9,
        "Notification_test_event": 10,
        "Subscription_modification": 11,
        "Pdn_connectivity_status": 13,
        "Partial_group_modification": 20,
        "enNB": 24,
        "Subscription_Patch": 28,
    }

    def subscription(self, inbox: Inbox, *offered: str, **members: Any) -> Json:
        kind = members.get("monitoringType") or LOCATION
        feature, needed = TYPES.get(kind, TYPES[LOCATION])
        usual = {"monitoringType": kind, "maximumNumberOfReports": 10}
        if "externalGroupId" not in members:
            usual["externalId"] = self.ids.external_id
        return super().subscription(inbox, feature, *offered, **(usual | needed | members))

    def post(self, body: Any, **options: Any) -> Exchange:
        reply = super().post(body, **options)
        kind = dig(body, "monitoringType")
        if reply.at("cause") == "EVENT_UNSUPPORTED" and kind in TYPES:
            raise Skip(f"the server does not support {kind}")
        # Policy may lower the number to 1, and a one-time request can be answered by its report.
        reported = reply.at("monitoringType") and not reply.at("notificationDestination")
        asked = dig(body, "maximumNumberOfReports")
        if reply.status == 200 and reported and isinstance(asked, int) and asked > 1:
            raise Skip(_OTHER_NUMBER)
        return reply

    def watch(self, kind: str = LOCATION, *needed: str, **members: Any) -> Subscription:
        """Subscribes, and puts aside any report on the state that the UE is already in."""
        subscription = self.subscribe(*needed, monitoringType=kind, **members)
        # Policy may move the number into its range (clause 4.4.2.2.1). A flow that asks for few
        # counts them, and the others need the first report, two more and the subscription alive.
        asked = subscription.body["maximumNumberOfReports"]
        granted = subscription.reply.at("maximumNumberOfReports")
        if isinstance(granted, int) and granted != asked and min(asked, granted) < 4:
            raise Skip(_OTHER_NUMBER)
        # A failure is no state, and a group's guard time may be running.
        if kind != "COMMUNICATION_FAILURE":
            self.discard_due(subscription.inbox)
        return subscription

    def watch_group(self, *needed: str, **members: Any) -> Subscription:
        for member in self.ids.group_members:
            self.attach(member)
        members = {"externalGroupId": self.ids.group} | members
        return self.watch("COMMUNICATION_FAILURE", *needed, **members)

    def attach(self, ue: str | None = None) -> None:
        """The state that the flows start from."""
        ue = ue or self.ids.external_id
        self.network(f"{ue} is at home in cell {self.ids.cells[0]}, and reachable").change_ue(
            ue, registered=True, reachable=True, cell=self.ids.cells[0], servingPlmn=self.ids.home
        )

    def change(self, happening: str, **facts: Any) -> None:
        ue = self.ids.external_id
        self.network(f"{ue} {happening}").change_ue(ue, **facts)

    def move(self, cell: int, ue: str | None = None) -> None:
        ue, name = ue or self.ids.external_id, self.ids.cells[cell]
        self.network(f"{ue} moves to cell {name}").change_ue(ue, cell=name)

    def fail(self, ue: str | None = None, failure: str = "COMMUNICATION_FAILURE") -> None:
        ue = ue or self.ids.external_id
        self.network(f"{ue} has a {failure}").fail_ue(ue, failure)

    def report(self, inbox: Inbox, kind: str = LOCATION, within: float = 0) -> Any:
        note = self.receive(inbox, f"a {kind} report", reporting(kind), within)
        return reports(note, kind)[-1]

    def reported_at_all(self, kind: str = LOCATION) -> None:
        """The control of a case that expects silence: a live subscription gets its report."""
        with self.control("a live subscription gets no report either"):
            inbox = self.watch(kind).inbox
            if kind == LOCATION:
                self.move(1)
                self.move(0)
            else:
                self.fail()
            self.report(inbox, kind)

    def no_report(self, inbox: Inbox, why: str) -> None:
        self.silence(inbox, f"with a report {why}", reports)


class NetworkStatusFlow(T8SubscriptionFlow):
    api = Api.NETWORK_STATUS
    creation = "TS 29.122 clause 4.4.8.2"
    # Table 5.9.4-1
    numbers: ClassVar = {
        "Notification_websocket": 1,
        "Notification_test_event": 2,
        "PatchUpdate": 3,
    }

    def subscription(self, inbox: Inbox, *offered: str, **members: Any) -> Json:
        usual = {"locationArea": self.area(0), "timeDuration": self.time_in(600)}
        return super().subscription(inbox, *offered, **(usual | members))

    def area(self, cell: int) -> Json:
        return {"cellIds": [self.ids.cells[cell]]}

    def congest(self, level: int, cell: int = 0) -> None:
        name = self.ids.cells[cell]
        self.network(f"cell {name} has congestion level {level}").congest(name, level)

    def watch(self, **members: Any) -> Subscription:
        """Subscribes to an uncongested cell, and puts aside the report on that."""
        self.congest(0)
        subscription = self.subscribe(**members)
        self.discard_due(subscription.inbox)
        return subscription

    def report(self, inbox: Inbox) -> Exchange:
        return self.receive(inbox, "the network status, as nsiValue or nsiType", has_status)

    def reported_at_all(self) -> None:
        """The control of a case that expects silence: a live subscription gets its report."""
        with self.control("a live subscription gets no report either"):
            inbox = self.watch(thresholdValues=[20]).inbox
            self.congest(20)
            self.report(inbox)


class EcrFlow(Flow):
    api = Api.ECR_CONTROL
    _saved = False

    def request(self, **members: Any) -> Json:
        ue = {} if "msisdn" in members else {"externalId": self.ids.external_id}
        return {"supportedFeatures": "0", "scsAsId": self.ids.scs_as_id} | ue | members

    def query(self, body: Any = None) -> Exchange:
        return self.send("POST", f"{self.api.root}/query", body or self.request())

    def configure(self, body: Any) -> Exchange:
        self.save()
        return self.send("POST", f"{self.api.root}/configure", body)

    def save(self) -> None:
        """Has the UE's present setting put back after the case."""
        if self._saved:
            return
        before = self.given(
            self.query(self.request(supportedFeatures="1")), "TS 29.122 clause 4.4.11"
        )
        names = ("restrictedPlmnIds", "allowedPlmnIds", "ecrDataWbs")
        setting = {name: before.at(name) for name in names if before.at(name) is not None}
        if "allowedPlmnIds" not in setting:
            setting.setdefault("restrictedPlmnIds", [])
        if 1 in features(before.at("supportedFeatures")):
            setting = {"supportedFeatures": "1", "ecrDataWbs": []} | setting
        content = json.dumps(self.request(**setting)).encode()
        message = Message({"content-type": "application/json"}, content)
        self.created.undo(
            f"the coverage restriction of {self.ids.external_id}",
            lambda: self.target.client.send("POST", f"{self.api.root}/configure", message),
        )
        self._saved = True


monitoring = Suite("monitoring", "TS 29.122", MonitoringFlow)
network_status = Suite("network-status", "TS 29.122", NetworkStatusFlow)
ecr = Suite("ecr", "TS 29.122", EcrFlow)


def reports(note: Exchange, kind: str | None = None) -> list[Any]:
    found = note.each("monitoringEventReports")
    return [one for one in found if kind in (None, dig(one, "monitoringType"))]


def reporting(kind: str) -> Filter:
    return lambda note: reports(note, kind)


def has_status(note: Exchange) -> bool:
    return note.at("nsiValue") is not None or note.at("nsiType") is not None
