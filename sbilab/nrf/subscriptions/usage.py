"""What the NRF honours of a subscription, and why one may never be notified.

TS 29.510 clauses 6.1.6.2.16 and 6.1.6.2.35.
"""

from collections.abc import Mapping
from typing import Final

from sbilab.common.patch import tokens
from sbilab.common.refusal import pointer
from sbilab.common.spelling import near_name
from sbilab.generated.nf_management import NotifCondition, SubscriptionData
from sbilab.judge.usage import HONOURED, OTHERS, Ignored, Usage
from sbilab.nrf.peers import NO_SUCH_PEER, is_below
from sbilab.nrf.profile.exposure import ML_ANALYTICS_MEMBERS
from sbilab.nrf.profile.requester import COMPLETE_IN_OWN_SNPN
from sbilab.nrf.subscriptions.conditions import CONDITIONS
from sbilab.nrf.subscriptions.record import (
    CHANGED,
    DEREGISTERED,
    REGISTERED,
    SHARED_DATA_CHANGED,
    Subscription,
    named_instances,
    watches_nfs,
)
from sbilab.nrf.subscriptions.subscriber import REQUESTER_NAMES, Subscriber
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

_API = Api.NF_MANAGEMENT
POINTER_LISTS: Final = ("monitoredAttributes", "unmonitoredAttributes")

SUBSCRIPTION_MEMBERS = (
    *("nfStatusNotificationUri", "subscriptionId", "validityTime", "requesterFeatures"),
    *("plmnId", "nid", "servingScope", "onboardingCapability", "hnrfUri", "sharedDataIds"),
    *("reqNotifEvents", "notifCondition", "completeProfileSubscription"),
    *("preferredLocality", "extPreferredLocality", *REQUESTER_NAMES),
)
_ABOUT_NFS = (
    *("subscrCond", "servingScope", "onboardingCapability"),
    *("preferredLocality", "extPreferredLocality"),
)


def declare_usage(runtime: Runtime, subscription: Subscription, subscriber: Subscriber) -> None:
    data, name = subscription["data"], subscription["condition"]
    usage: dict[str, Usage] = dict.fromkeys(SUBSCRIPTION_MEMBERS, HONOURED)
    if not is_below(data.get("hnrfUri", ""), runtime.api_root()):
        usage["hnrfUri"] = Ignored(NO_SUCH_PEER)
    if name is not None:
        usage["subscrCond"] = _condition_usage(name)
    requester = subscriber.audience.requester
    events = data.get("reqNotifEvents")
    if events is not None and SHARED_DATA_CHANGED not in events:
        usage["sharedDataIds"] = Ignored(f"needs {SHARED_DATA_CHANGED} among reqNotifEvents")
    if requester.foreign:
        usage["sharedDataIds"] = Ignored("is ignored for a requester in another PLMN")
    if requester.is_in_other_plmn:
        usage[REQUESTER_NAMES.fqdn] = usage["sharedDataIds"]
    if named_instances(subscription) and "nid" in data:
        usage["nid"] = Ignored("does not narrow a subscription that names NFs by their ids")
    if not watches_nfs(data):
        unused = Ignored("is about NFs, but reqNotifEvents asks only for changes of shared data")
        usage |= dict.fromkeys(_ABOUT_NFS, unused)
    runtime.findings.honour(_API, "SubscriptionData", data, usage)
    if requester.foreign and subscriber.audience.complete:
        runtime.findings.note(COMPLETE_IN_OWN_SNPN, "/completeProfileSubscription")
    if name == "NetworkSliceCond" and not data["subscrCond"].get("snssaiList"):
        runtime.findings.note("an empty list of slices matches no NF", "/subscrCond/snssaiList")
    if not watches_nfs(data) and "sharedDataIds" not in data:
        detail = f"nothing will be notified, because {SHARED_DATA_CHANGED} needs sharedDataIds"
        runtime.findings.note(detail, "/reqNotifEvents")
    _note_unknown_events(runtime, data)
    _note_unknown_attributes(runtime, data.get("notifCondition", {}))


def _condition_usage(name: str) -> Mapping[str, Usage]:
    """A member of another condition is lawful, but that condition was not written in full."""
    usage: dict[str, Usage] = dict.fromkeys(CONDITIONS[name].tests, HONOURED)
    if CONDITIONS[name].condition_type:
        usage["conditionType"] = HONOURED
    if name == "NfServiceSetCond":
        usage["nfSetId"] = HONOURED
    if "mlAnalyticsList" in usage:
        usage["mlAnalyticsList"] = dict.fromkeys(ML_ANALYTICS_MEMBERS, HONOURED)
    usage[OTHERS] = Ignored(f"is no part of {name}, the only condition that subscrCond fits")
    return usage


def _note_unknown_events(runtime: Runtime, data: SubscriptionData) -> None:
    events = enumerate(data.get("reqNotifEvents", ()))
    sent = (REGISTERED, CHANGED, DEREGISTERED, SHARED_DATA_CHANGED)
    if unknown := [pointer("reqNotifEvents", index) for index, one in events if one not in sent]:
        runtime.findings.note(f"this NRF notifies only {', '.join(sent)}", *unknown)


def _note_unknown_attributes(runtime: Runtime, condition: NotifCondition) -> None:
    members = tuple(sorted(runtime.specs.members(_API, "NFProfile")))
    unknown = {
        pointer("notifCondition", name, index): path[0]
        for name in POINTER_LISTS
        if name in condition
        for index, json_pointer in enumerate(condition[name])
        if (path := tokens(json_pointer, ""))
        and path[0] not in members
        # A subscriber may monitor these too (clause 5.2.2.5.2).
        and not path[0].startswith("vendorSpecific-")
    }
    if unknown:
        near = near_name(next(iter(unknown.values())), members)
        detail = "this pointer selects no member that NFProfile defines"
        detail += f"; did you mean /{near}?" if near else ""
        reasons = dict.fromkeys(unknown, "NFProfile defines no such member")
        runtime.findings.note_each(detail, reasons | {next(iter(unknown)): detail})
