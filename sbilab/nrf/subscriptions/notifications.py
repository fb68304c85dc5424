"""What one subscriber is told of one change (TS 29.510 clauses 5.2.2.6.2 and 6.1.6.2.17)."""

from typing import Any, TypedDict

from sbilab.nrf.discovery.locality import Preference, demoted
from sbilab.nrf.features import Management, agreed
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import profiles, views
from sbilab.nrf.profile.authorization import (
    Access,
    Claims,
    Requester,
    Verdict,
    authorize,
    unheeded_identity,
)
from sbilab.nrf.profile.profiles import Json
from sbilab.nrf.subscriptions import changes
from sbilab.nrf.subscriptions.conditions import CONDITIONS

CLAIMS = Claims(
    nf_type="reqNfType",
    instance_id="reqNfInstanceId",
    fqdn="reqNfFqdn",
    snssais="reqSnssais",
    plmn_snssais="reqPerPlmnSnssais",
    plmns="reqPlmnList",
    snpns="reqSnpnList",
)
REGISTERED, CHANGED, DEREGISTERED = "NF_REGISTERED", "NF_PROFILE_CHANGED", "NF_DEREGISTERED"

_PERSONAL = ("subscriptionId", "nfStatusNotificationUri", "validityTime")
_ONBOARDING = ("amfOnboardingCapability", "smfOnboardingCapability", "smfUPRPCapability")
# A notification is about one NF, so there are no other priorities to stay below.
_PRIORITY_PER_RANK = 10_000


class Subscription(TypedDict):
    # The SubscriptionData, with its write-only members.
    data: dict[str, Any]
    # The key in CONDITIONS of its subscrCond.
    condition: str | None
    # The root under which its client reached the NRF.
    apiRoot: str
    # Its validityTime, in seconds.
    expiry: float


def named_instances(subscription: Subscription) -> list[str]:
    """The NFs that the condition names by id."""
    cond = subscription["data"].get("subscrCond", {})
    if subscription["condition"] == "NfInstanceIdCond":
        return [cond["nfInstanceId"]]
    return cond["nfInstanceIdList"] if subscription["condition"] == "NfInstanceIdListCond" else []


def target_network(subscription: Subscription) -> str | None:
    """It is no filter where NFs are named by id (clause 6.1.6.2.16 NOTE 7)."""
    data = subscription["data"]
    if "plmnId" not in data or named_instances(subscription):
        return None
    return profiles.network_key(data["plmnId"], data.get("nid"))


class Bulletin:
    """The news of one change. It is worked out once for all subscribers that are alike."""

    def __init__(
        self, old: Json | None, new: Json | None, policy: NrfPolicy, served: Management
    ) -> None:
        self._change = old, new
        self._terms = policy, served
        self._irrelevant = (*_PERSONAL, *unheeded_identity(CLAIMS, old, new))
        self._news: dict[bytes, Json | None] = {}

    def news_for(self, subscription: Subscription) -> Json | None:
        kind = changes.canonical(profiles.without(subscription["data"], self._irrelevant))
        if kind not in self._news:
            self._news[kind] = Subscriber(subscription, *self._terms).news(*self._change)
        return self._news[kind]


class Subscriber:
    def __init__(self, subscription: Subscription, policy: NrfPolicy, served: Management) -> None:
        self._subscription = subscription
        self._data = data = subscription["data"]
        self._policy = policy
        features = agreed(data.get("requesterFeatures", ""), served)
        complete = Management.COMPLETE_PROFILE_SUBSCRIPTION in served
        self.audience = views.Audience(
            Requester.of(data, CLAIMS, policy),
            service_map=Management.SERVICE_MAP in features,
            inter_plmn_fqdn=Management.INTER_PLMN_FQDN in features,
            rule_sets=Management.ALLOWED_RULESET in features,
            canary=Management.CANARY_RELEASE in features,
            complete=complete and data.get("completeProfileSubscription", False),
        )
        self._preference = Preference.of(
            data.get("preferredLocality"), data.get("extPreferredLocality")
        )

    def access(self, profile: Json) -> Access:
        requester, nf_type = self.audience.requester, profile["nfType"]
        if requester.foreign and nf_type in ("SEPP", "SCP"):
            return Access(Verdict(False))  # clause 5.2.2.1
        if self.audience.complete and not requester.barred_from(nf_type, self._policy):
            # An SCP applies the access lists itself, for the consumers behind it.
            return Access(Verdict(True), profiles.services(profile))
        return authorize(profile, requester, self._policy)

    def watches(self, profile: Json) -> bool:
        """Whether the NF is in the set that was subscribed to."""
        data, name = self._data, self._subscription["condition"]
        network = target_network(self._subscription)
        if network and network not in profiles.networks(profile, self._policy.plmns):
            return False
        if not profiles.any_listed(data.get("servingScope"), profile.get("servingScope", ())):
            return False
        if data.get("onboardingCapability") and not any(
            info.get(flag) for info in profiles.infos(profile) for flag in _ONBOARDING
        ):
            return False
        within = None if network is None else [network]
        return name is None or CONDITIONS[name].matches(data["subscrCond"], profile, within)

    def news(self, old: Json | None, new: Json | None) -> dict[str, Any] | None:
        """The members of a NotificationData that say what happened; None if nothing is due."""
        # An NF in a status that the subscriber does not know is not there for it.
        old, new = (
            one if one and self.audience.knows(one["nfStatus"]) else None for one in (old, new)
        )
        before, after = self._view(old), self._view(new)
        # The views decide, so a service that the subscriber may not use meets no condition.
        news: dict[str, Any] | None = None
        if after is not None and self.watches(after):
            if old is None:
                news = {"event": REGISTERED, **self._whole(after)}
            elif before is None or not self.watches(before):
                news = {"event": CHANGED, "conditionEvent": "NF_ADDED", **self._whole(after)}
            else:
                news = self._changed(before, after)
        elif before is not None and self.watches(before):
            news = {"event": DEREGISTERED} if new is None else self._removed(before, after)
        wanted = self._data.get("reqNotifEvents")
        return news if news and profiles.any_listed(wanted, [news["event"]]) else None

    def _view(self, profile: Json | None) -> Json | None:
        if profile is None or not (access := self.access(profile)).verdict.allowed:
            return None
        shown = views.view(profile, access.services, self.audience)
        if self._preference is None:
            return shown
        return demoted(shown, self._preference.rank(profile) * _PRIORITY_PER_RANK)

    def _whole(self, shown: Json) -> Json:
        return {"completeNfProfile" if self.audience.complete else "nfProfile": shown}

    def _changed(self, before: Json, after: Json) -> dict[str, Any] | None:
        differences = list(changes.differences(before, after))
        monitored = changes.monitored(differences, self._data.get("notifCondition"))
        if not monitored:
            return None
        if self._policy.notify_with == "profile":
            return {"event": CHANGED, **self._whole(after)}
        return {"event": CHANGED, "profileChanges": [change.item() for change in monitored]}

    def _removed(self, before: Json, after: Json | None) -> dict[str, Any]:
        """Reveals as little as it can. One who lost access learns nothing of the new profile."""
        news = {"event": CHANGED, "conditionEvent": "NF_REMOVED"}
        if after is None:
            return {**news, "nfProfile": profiles.skeleton(before)}
        items = [change.item() for change in changes.differences(before, after)]
        return {**news, "profileChanges": items}
