"""Whether a subscription is accepted (TS 29.510 clauses 5.2.2.5.2 and 6.1.6.2.16)."""

from sbilab.common.identifiers import require_http_uri
from sbilab.common.patch import tokens
from sbilab.common.patterns import PatternCheck
from sbilab.common.peer import current_peer
from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.nrf.management import validation
from sbilab.nrf.management.registry import Registry
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.profiles import Json, only, plmn_key
from sbilab.nrf.subscriptions import identity
from sbilab.nrf.subscriptions.conditions import CONDITIONS
from sbilab.nrf.subscriptions.notifications import (
    CHANGED,
    CLAIMS,
    Subscriber,
    Subscription,
    named_instances,
    target_network,
)
from sbilab.nrf.tokens import COMPLETE_PROFILE_SCOPE
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

_CLAUSE = "TS 29.510 clause 6.1.6.2.16"
_COND = "/subscrCond"


def checked_condition(runtime: Runtime, data: Json) -> str | None:
    """Which condition `subscrCond` is. It has to be exactly one (clause 6.1.6.2.35)."""
    if "subscrCond" not in data:
        return None
    cond, fitting = data["subscrCond"], []
    for name, condition in CONDITIONS.items():
        declared = condition.condition_type is not None
        if cond.get("conditionType") == condition.condition_type and declared:
            runtime.specs.check(Api.NF_MANAGEMENT, name, cond, at=_COND)
            fitting.append(name)
        elif not declared and only(cond, condition.tests) and _fits(runtime, name, cond):
            fitting.append(name)
    resembled = {other for name in fitting for other in CONDITIONS[name].resembles}
    meant = [name for name in fitting if name not in resembled]
    if len(meant) != 1:
        detail = f"subscrCond has to be one condition; it is {' and '.join(meant) or 'none'}"
        raise Refusal(Cause.INVALID_MSG_FORMAT, detail, _COND, clause="TS 29.510 clause 6.1.6.2.35")
    members = only(cond, CONDITIONS[meant[0]].tests)
    validation.check_patterns(PatternCheck(runtime.limits), members, ("subscrCond",))
    return meant[0]


def _fits(runtime: Runtime, schema: str, cond: Json) -> bool:
    try:
        runtime.specs.check(Api.NF_MANAGEMENT, schema, cond)
    except Refusal:
        return False
    return True


class Admission:
    def __init__(self, runtime: Runtime, policy: NrfPolicy, registry: Registry) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry

    def admit(self, subscription: Subscription, subscriber: Subscriber) -> None:
        identity.check_subscriber(subscription["data"], self._registry)
        self._check_data(subscription["data"])
        self._check_network(subscription)
        self._check_policy(subscription, subscriber)
        if self._policy.missing_requester_data == "reject":
            self._require_claims(subscription, subscriber)
        # A set may come to hold NFs that admit the subscriber. One that is refused by every NF
        # it names would wait in vain.
        named = [self._registry.profile(one) for one in named_instances(subscription)]
        if named and all(one and subscriber.access(one).verdict.is_final_refusal for one in named):
            detail = "the NF does not allow this requester to use it"
            raise Refusal(Cause.SUBSCRIPTION_NOT_ALLOWED, detail, _COND)

    def _check_data(self, data: Json) -> None:
        require_http_uri(data["nfStatusNotificationUri"], "/nfStatusNotificationUri")
        validation.refuse_shared_data(data, "sharedDataIds")
        if "notifCondition" in data and CHANGED not in data.get("reqNotifEvents", [CHANGED]):
            detail = f"notifCondition needs {CHANGED} among reqNotifEvents"
            clause = "TS 29.510 clause 6.1.6.2.16"
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, "/notifCondition", clause=clause)
        lists = only(
            data.get("notifCondition", {}), ("monitoredAttributes", "unmonitoredAttributes")
        )
        for name, pointers in lists.items():
            for index, one in enumerate(pointers):
                tokens(one, pointer("notifCondition", name, index))
        if "nid" in data and "plmnId" not in data:
            detail = "nid names an SNPN only together with plmnId"
            clause = "TS 29.510 clause 6.1.6.2.16"
            raise Refusal(Cause.MANDATORY_IE_MISSING, detail, "/plmnId", clause=clause)
        if "reqNfType" not in data and self._runtime.specs.release > 15:
            detail = "a consumer has to give reqNfType"
            breach = Refusal(Cause.MANDATORY_IE_MISSING, detail, "/reqNfType", clause=_CLAUSE)
            self._runtime.tolerate(breach)

    def _check_network(self, subscription: Subscription) -> None:
        """Another PLMN's NFs are with that PLMN's NRF (clause 5.2.2.5.3)."""
        data = subscription["data"]
        if "plmnId" not in data or self._registry.serves_network(plmn := plmn_key(data["plmnId"])):
            return
        if network := target_network(subscription):
            is_here = self._registry.serves_network(network)
        else:
            is_here = any(map(self._registry.profile, named_instances(subscription)))
        if is_here:
            return
        detail = (
            f"{plmn} is not a PLMN of this NRF (setting nrf.plmns),"
            " which does not forward to the NRF of another"
        )
        refusal = Refusal(Cause.SUBSCRIPTION_NOT_ALLOWED, detail, "/plmnId", clause=_CLAUSE)
        if network or "hnrfUri" in data:
            raise refusal
        self._runtime.tolerate(refusal)  # the NFs named may yet register here

    def _check_policy(self, subscription: Subscription, subscriber: Subscriber) -> None:
        policy, requester = self._policy, subscriber.audience.requester
        name, data = subscription["condition"], subscription["data"]
        target_type = name and CONDITIONS[name].about(data["subscrCond"])
        by_token = COMPLETE_PROFILE_SCOPE in current_peer.get().scopes
        may_see_all = by_token or requester.is_among(policy.complete_profiles)
        if requester.foreign and requester.nf_type == "SCP":
            detail, param = "an SCP cannot subscribe in another PLMN", "/reqPlmnList"
        elif name is None and not requester.is_among(policy.subscribe_to_all):
            detail = "this requester may not subscribe to all NFs (setting nrf.subscribe_to_all)"
            param = _COND
        elif subscriber.audience.complete and not may_see_all:
            detail = "this requester may not see complete profiles (setting nrf.complete_profiles)"
            param = "/completeProfileSubscription"
        elif target_type and requester.nf_type and requester.barred_from(target_type, policy):
            detail = "this type of NF may not watch that type (setting nrf.allowed_nf_types)"
            param = "/reqNfType"
        else:
            return
        raise Refusal(Cause.SUBSCRIPTION_NOT_ALLOWED, detail, param)

    def _require_claims(self, subscription: Subscription, subscriber: Subscriber) -> None:
        """NOTE 2: refuses a request that lacks what some NF in its set would check."""
        name, data = subscription["condition"], subscription["data"]
        unsaid = set() if "reqNfType" in data else {"nf_type"}
        if name is not None and CONDITIONS[name].about(data["subscrCond"]) is not None:
            members = self._registry.candidates([CONDITIONS[name].terms(data["subscrCond"])])
        elif named := named_instances(subscription):
            members = list(filter(None, map(self._registry.profile, named)))
        else:
            members = self._registry.everyone()
        for profile in filter(subscriber.watches, members):
            unsaid |= subscriber.access(profile).unsaid
        if unsaid:
            raise CLAIMS.demand(unsaid, Cause.MISSING_PARAMETER, pointer)
