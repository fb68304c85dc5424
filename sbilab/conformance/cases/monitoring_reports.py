"""Reporting monitoring events: TS 29.122 clauses 4.4.2.3 and 5.3.2.3.2. All need a driver."""

from typing import Any

from sbilab.conformance.consumers.t8 import LOCATION, MonitoringFlow, monitoring, reports
from sbilab.conformance.exchange import as_list, dig, parse_date_time
from sbilab.conformance.flow import Subscription, add
from sbilab.conformance.results import Skip

REPORT = "5.3.2.3.2"
FAILURE = "COMMUNICATION_FAILURE"


def _cancelled(t: MonitoringFlow, subscription: Subscription, last: Any) -> None:
    """The indication may come with the last report, or after it."""
    if dig(last, "cancelInd") is not True:
        t.receive(subscription.inbox, "cancelInd true", lambda note: note.at("cancelInd") is True)
    t.gone(subscription)


def _granted(subscription: Subscription, member: str) -> Any:
    """Policy may move a parameter into its range; the flow then no longer fits."""
    if subscription.reply.at(member) not in (None, subscription.body[member]):
        raise Skip(f"the server's policy changed {member}")
    return subscription.body[member]


@monitoring.shall("notify.subscription", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """A notification has the URI of its subscription, and its report names the UE."""
    t.attach()
    subscription = t.watch()
    t.move(1)
    report = t.report(subscription.inbox)
    t.equal("subscription", t.last and t.last.at("subscription"), subscription.reply.at("self"))
    named = dig(report, "externalId") == t.ids.external_id or dig(report, "msisdn") == t.ids.msisdn
    t.expect(named, "the UE's externalId or msisdn", report)


@monitoring.shall("notify.other-ue", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """What happens to another UE is not reported."""
    t.attach()
    t.attach(t.ids.other_external_id)
    inbox = t.watch().inbox
    t.move(1, t.ids.other_external_id)
    t.no_report(inbox, "on another UE")
    with t.control("the UE's own move is not reported either"):
        t.move(1)
        t.report(inbox)


@monitoring.shall("notify.other-event", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """An event of another type is not reported."""
    t.attach()
    inbox = t.watch("LOSS_OF_CONNECTIVITY").inbox
    t.move(1)
    t.no_report(inbox, "on a UE that only moved")
    with t.control("the UE's detachment is not reported either"):
        t.change("detaches", registered=False)
        t.report(inbox, "LOSS_OF_CONNECTIVITY")


@monitoring.shall("event.location", REPORT)
def _(t: MonitoringFlow) -> None:
    """Each change of cell is reported, with the new location."""
    t.attach()
    inbox = t.watch().inbox
    seen = []
    for cell in (1, 0):
        t.move(cell)
        seen.append(dig(t.report(inbox), "locationInfo"))
        t.expect(seen[-1], "locationInfo", None)
    t.expect(seen[0] != seen[1], "another location after the second move", seen[1])


@monitoring.shall("event.location-interval", "5.3.2.1.2", since=16)
def _(t: MonitoringFlow) -> None:
    """No location is reported within minimumReportInterval of the last."""
    t.attach()
    subscription = t.watch(minimumReportInterval=(interval := 5 + int(t.waits.quiet)))
    _granted(subscription, "minimumReportInterval")
    t.move(1)
    t.report(subscription.inbox, within=interval)
    t.move(0)
    t.no_report(subscription.inbox, "within the interval")


@monitoring.shall("event.loss-of-connectivity", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """A UE that detaches is reported as lost."""
    t.attach()
    inbox = t.watch("LOSS_OF_CONNECTIVITY").inbox
    t.change("detaches", registered=False)
    t.report(inbox, "LOSS_OF_CONNECTIVITY")


@monitoring.shall("event.detection-time", "5.3.2.1.2")
def _(t: MonitoringFlow) -> None:
    """A silent UE is reported as lost within maximumDetectionTime."""
    t.attach()
    subscription = t.watch("LOSS_OF_CONNECTIVITY", maximumDetectionTime=5)
    granted = subscription.reply.at("maximumDetectionTime")
    t.change("falls silent", reachable=False)
    limit = granted if isinstance(granted, int) else 5
    t.report(subscription.inbox, "LOSS_OF_CONNECTIVITY", within=limit + t.waits.slack)


@monitoring.shall("event.reachability", REPORT)
def _(t: MonitoringFlow) -> None:
    """A UE that becomes reachable is reported, with reachabilityType."""
    t.attach()
    t.change("cannot be reached", reachable=False)
    inbox = t.subscribe(monitoringType="UE_REACHABILITY").inbox
    t.no_report(inbox, "while the UE cannot be reached")
    t.change("becomes reachable", reachable=True)
    kind = dig(t.report(inbox, "UE_REACHABILITY"), "reachabilityType")
    t.equal("reachabilityType", kind, "DATA")


@monitoring.shall("event.idle-status", REPORT)
def _(t: MonitoringFlow) -> None:
    """With idleStatusIndication, a UE that goes idle is reported with idleStatusInfo."""
    t.attach()
    t.change("cannot be reached", reachable=False, idle=False)
    inbox = t.inbox()
    asked = t.post(
        t.subscription(inbox, monitoringType="UE_REACHABILITY", idleStatusIndication=True)
    )
    if asked.status == 403:
        raise Skip("the network does not support the idle status indication")
    t.given(asked, t.creation)
    t.change("becomes reachable", reachable=True)
    t.change("goes idle", idle=True)
    t.receive(inbox, "idleStatusInfo", lambda note: dig(reports(note)[-1:], 0, "idleStatusInfo"))


@monitoring.shall("event.imei", REPORT)
def _(t: MonitoringFlow) -> None:
    """A new IMEI is reported, with imeiChange."""
    t.attach()
    t.change("has one IMEI", imei="00440000000001")
    inbox = t.watch(kind := "CHANGE_OF_IMSI_IMEI_ASSOCIATION").inbox
    t.change("has another IMEI", imei="00440000000002")
    t.equal("imeiChange", dig(t.report(inbox, kind), "imeiChange"), "IMEI")


@monitoring.shall("event.roaming", REPORT)
def _(t: MonitoringFlow) -> None:
    """roamingStatus is true abroad, and false or absent at home."""
    t.attach()
    inbox = t.watch("ROAMING_STATUS").inbox
    t.change("roams", servingPlmn=t.ids.visited)
    t.equal("roamingStatus", dig(t.report(inbox, "ROAMING_STATUS"), "roamingStatus"), True)
    t.change("comes home", servingPlmn=t.ids.home)
    status = dig(t.report(inbox, "ROAMING_STATUS"), "roamingStatus")
    t.expect(not status, "roamingStatus false or absent", status)


@monitoring.shall("event.roaming-plmn", REPORT)
def _(t: MonitoringFlow) -> None:
    """With plmnIndication, a roaming report has the serving PLMN."""
    t.attach()
    inbox = t.watch("ROAMING_STATUS", plmnIndication=True).inbox
    t.change("roams", servingPlmn=t.ids.visited)
    t.equal("plmnId", dig(t.report(inbox, "ROAMING_STATUS"), "plmnId"), t.ids.visited)


@monitoring.shall("event.communication-failure", REPORT)
def _(t: MonitoringFlow) -> None:
    """A communication failure is reported, with failureCause."""
    t.attach()
    inbox = t.watch(FAILURE).inbox
    t.fail()
    report = t.report(inbox, FAILURE)
    t.expect(dig(report, "failureCause") is not None, "failureCause", report)


@monitoring.shall("event.availability", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """A UE that is heard again after a failed downlink delivery is reported as available."""
    t.attach()
    inbox = t.watch(kind := "AVAILABILITY_AFTER_DDN_FAILURE").inbox
    t.change("cannot be reached", reachable=False)
    t.fail(failure="DDN_FAILURE")
    t.no_report(inbox, "before the UE is heard")
    t.change("becomes reachable", reachable=True)
    t.report(inbox, kind)


@monitoring.shall("event.pdn-connection", REPORT, since=16)
def _(t: MonitoringFlow) -> None:
    """A new PDN connection is reported, in pdnConnInfoList."""
    t.attach()
    inbox = t.watch(kind := "PDN_CONNECTIVITY_STATUS").inbox
    t.network(f"{t.ids.external_id} opens a session").open_session(t.ids.external_id)
    found = [dig(one, "status") for one in as_list(dig(t.report(inbox, kind), "pdnConnInfoList"))]
    t.expect("CREATED" in found, "a connection with the status CREATED", found)


@monitoring.shall("event.additional-types", "5.3.2.1.2", since=18)
def _(t: MonitoringFlow) -> None:
    """The types in addnMonTypes are reported too."""
    t.attach()
    needed = ("enNB", "Communication_failure_notification")
    inbox = t.watch(LOCATION, *needed, addnMonTypes=[FAILURE]).inbox
    t.fail()
    t.report(inbox, FAILURE)


@monitoring.shall("end.one-time", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """A one-time subscription is cancelled and deleted with its report."""
    t.attach()
    subscription = t.watch(FAILURE, maximumNumberOfReports=1)
    t.fail()
    _cancelled(t, subscription, t.receive(subscription.inbox, "the report", reports).body)


@monitoring.shall("end.report-limit", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """With the last of its reports a subscription is cancelled and deleted, and not before."""
    t.attach()
    subscription = t.watch(FAILURE, maximumNumberOfReports=2)
    t.fail()
    early = t.receive(subscription.inbox, "the first report", reports).at("cancelInd")
    t.expect(not early, "no cancelInd with the first report", early)
    t.read(subscription)

    t.fail()
    _cancelled(t, subscription, t.receive(subscription.inbox, "the second report", reports).body)
    t.fail()
    t.no_report(subscription.inbox, "beyond maximumNumberOfReports")


@monitoring.shall("end.expired", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """Nothing is reported after monitorExpireTime."""
    t.attach()
    subscription = t.subscribe(monitoringType=FAILURE, monitorExpireTime=(asked := t.time_in(3)))
    t.wait_past(subscription.reply.at("monitorExpireTime") or asked)
    t.fail()
    t.no_report(subscription.inbox, "after the expiry")
    t.reported_at_all(FAILURE)


@monitoring.shall("end.deleted", "4.4.2.2.1")
def _(t: MonitoringFlow) -> None:
    """Nothing is reported after DELETE."""
    t.attach()
    subscription = t.watch()
    t.given(t.send("DELETE", subscription.path), "TS 29.122 clause 4.4.2.2.2.2")
    t.move(1)
    t.no_report(subscription.inbox, "after the deletion")
    t.reported_at_all()


@monitoring.shall("group.member-report", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """Without a guard time a member's report comes at once, with its identity and eventTime."""
    inbox = t.watch_group().inbox
    t.fail(member := t.ids.group_members[1])
    report = t.report(inbox, FAILURE)
    named = dig(report, "externalId") == member or dig(report, "msisdn")
    t.expect(named, f"externalId {member}, or its msisdn", report)
    t.expect(parse_date_time(dig(report, "eventTime")), "an eventTime", report)


@monitoring.shall("group.guard-time", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """With a guard time, the members' reports are held and come together."""
    subscription = t.watch_group(groupReportGuardTime=(guard := 6 + int(t.waits.quiet)))
    _granted(subscription, "groupReportGuardTime")
    for member in t.ids.group_members[:2]:
        t.fail(member)
    note = t.receive(subscription.inbox, "the held reports", reports, guard + t.waits.slack)
    t.equal("the number of reports", len(reports(note)), 2)


@monitoring.shall("group.held-until-expiry", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """Reports that are held when the subscription expires are sent."""
    for member in t.ids.group_members:
        t.attach(member)
    subscription = t.subscribe(
        monitoringType=FAILURE,
        externalGroupId=t.ids.group,
        groupReportGuardTime=600,
        monitorExpireTime=(asked := t.time_in(5)),
    )
    t.fail(t.ids.group_members[0])
    t.wait_past(subscription.reply.at("monitorExpireTime") or asked)
    t.report(subscription.inbox, FAILURE)


@monitoring.shall("group.complete", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """A group's subscription ends when each member has used up its reports."""
    subscription = t.watch_group(maximumNumberOfReports=1)
    for member in t.ids.group_members:
        t.read(subscription)
        t.fail(member)
        last = t.receive(subscription.inbox, f"the report on {member}", reports)
    _cancelled(t, subscription, last.body)


@monitoring.shall("group.exclusion", "4.4.2.2.2.3", since=17)
def _(t: MonitoringFlow) -> None:
    """A member that PATCH excludes is no longer reported, and the others still are."""
    subscription = t.watch_group("Partial_group_modification")
    excluded, kept = t.ids.group_members[:2]
    t.status(t.patch(subscription.path, add("/excludedExternalIds", [excluded])), 204)
    t.fail(excluded)
    t.no_report(subscription.inbox, "on the excluded member")
    t.fail(kept)
    t.report(subscription.inbox, FAILURE)


@monitoring.shall("group.addition", "4.4.2.2.2.3", since=17)
def _(t: MonitoringFlow) -> None:
    """A UE that PATCH adds to the group is reported."""
    t.attach(added := t.ids.other_external_id)
    subscription = t.watch_group("Partial_group_modification")
    t.status(t.patch(subscription.path, add("/addedExternalIds", [added])), 204)
    t.fail(added)
    t.report(subscription.inbox, FAILURE)
