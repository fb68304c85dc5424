"""Whether a subscription or its renewal is accepted (TS 29.510 clauses 5.2.2.5 and 6.1.6.2.16)."""

from collections.abc import Container, Sequence
from typing import cast

from sbilab.common.patch import tokens
from sbilab.common.patterns import PatternCheck
from sbilab.common.peer import current_peer
from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.generated.nf_management import DateTime, PatchItem, SubscrCond, SubscriptionData
from sbilab.judge.conditions import not_one_condition
from sbilab.judge.usage import STORED
from sbilab.nrf.identity import check_certificate, check_requester, proof
from sbilab.nrf.json_objects import only, without
from sbilab.nrf.management.info_rules import report_flaws
from sbilab.nrf.management.validation import check_info_patterns
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.exposure import check_model_count
from sbilab.nrf.profile.identifiers import plmn_key
from sbilab.nrf.profile.infos import Info
from sbilab.nrf.registry import Registry
from sbilab.nrf.subscriptions.conditions import CONDITIONS
from sbilab.nrf.subscriptions.record import (
    CHANGED,
    Subscription,
    named_instances,
    target_network,
    target_nf_type,
    wants_profile_changes,
    watches_nfs,
)
from sbilab.nrf.subscriptions.subscriber import REQUESTER_NAMES, Subscriber
from sbilab.nrf.subscriptions.usage import POINTER_LISTS
from sbilab.nrf.tokens import COMPLETE_PROFILE_SCOPE
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

_API = Api.NF_MANAGEMENT
_CLAUSE = "TS 29.510 clause 6.1.6.2.16"
_COND = "/subscrCond"


def identify_condition(runtime: Runtime, data: SubscriptionData) -> str | None:
    """Which of CONDITIONS `subscrCond` is. It has to be exactly one (clause 6.1.6.2.35)."""
    if "subscrCond" not in data:
        return None
    cond, fitting = data["subscrCond"], []
    for name, condition in CONDITIONS.items():
        if condition.condition_type is None:
            if only(cond, condition.tests) and _conforms(runtime, name, cond):
                fitting.append(name)
        elif cond.get("conditionType") == condition.condition_type:
            runtime.specs.check(_API, name, cond, at=_COND)
            fitting.append(name)
    overridden = {other for name in fitting for other in CONDITIONS[name].overrides}
    meant = [name for name in fitting if name not in overridden]
    if len(meant) != 1:
        breach = not_one_condition(meant)
        if meant != ["NfTypeCond", "ServiceNameCond"]:
            raise breach
        # As the table of repairs does where a document's own schema excludes the two.
        yielding, staying = meant if cond.get("serviceName") else reversed(meant)
        [member] = CONDITIONS[yielding].tests
        runtime.findings.excuse(breach, f"{member} was left out")
        data["subscrCond"] = without(cond, [member])
        return staying
    # A member that can hold patterns has the same name and type in a condition as in an info.
    tested = cast(Info, only(cond, CONDITIONS[meant[0]].tests))
    check_info_patterns(PatternCheck(runtime.limits), tested, ("subscrCond",))
    report_flaws(runtime.findings, [(("subscrCond",), tested)])
    check_model_count(tested.get("mlAnalyticsList", ()), f"{_COND}/mlAnalyticsList")
    return meant[0]


def _conforms(runtime: Runtime, schema: str, cond: SubscrCond) -> bool:
    try:
        runtime.specs.check(_API, schema, cond)
    except Refusal:
        return False
    return True


def requested_validity_time(
    runtime: Runtime, patch: Sequence[PatchItem], known_members: Container[str]
) -> DateTime:
    """The time that a renewal asks for. It may change nothing else (clause 5.2.2.5.6)."""
    requested, clause = None, "TS 29.510 clause 5.2.2.5.6"
    runtime.findings.honour(_API, "PatchItem", patch, STORED)
    runtime.findings.note_discarded(patch, known_members)
    for index, item in enumerate(patch):
        at_path = pointer(index, "path")
        path = tokens(item["path"], at_path)
        if path and path[0] not in known_members:
            continue
        if path != ["validityTime"]:
            detail = "only the validityTime of a subscription can change"
            raise Refusal(Cause.MODIFICATION_NOT_ALLOWED, detail, at_path, clause=clause)
        if item["op"] not in ("replace", "add"):
            detail = "validityTime can only be replaced"
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, pointer(index, "op"), clause=clause)
        at_value = pointer(index, "value")
        requested = runtime.findings.check_value(_API, "DateTime", item.get("value"), at_value)
    if requested is None:
        detail = "the patch has to replace /validityTime"
        raise Refusal(Cause.MANDATORY_IE_MISSING, detail, "/validityTime", clause=clause)
    return str(requested)


class SubscriptionValidator:
    def __init__(self, runtime: Runtime, policy: NrfPolicy, registry: Registry) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry

    def check_permission(self, subscription: Subscription, subscriber: Subscriber) -> None:
        """This also holds for a subscription that goes on to another NRF."""
        data = subscription["data"]
        check_certificate(self._policy, data, REQUESTER_NAMES, pointer)
        self._check_token(data)
        audience = subscriber.audience
        check_requester(
            self._policy,
            self._registry,
            data,
            REQUESTER_NAMES,
            pointer,
            requester=audience.requester,
            complete=audience.complete,
        )
        self._check_policy(subscription, subscriber)

    def validate(self, subscription: Subscription, subscriber: Subscriber) -> None:
        self._check_members(subscription["data"])
        self._check_network(subscription)
        if self._policy.missing_requester_data == "reject" and watches_nfs(subscription["data"]):
            self._require_requester_data(subscription, subscriber)
        self._check_named_instances(subscription, subscriber)

    def _check_token(self, data: SubscriptionData) -> None:
        """The subscriber has to be the NF that its access token was issued to."""
        subject = proof(self._policy).subject
        if subject is None:
            return
        instance_id, wrong = subject.lower(), []
        if data.get("reqNfInstanceId", instance_id) != instance_id:
            wrong.append(REQUESTER_NAMES.instance_id)
        profile = self._registry.profile(instance_id)
        if profile and data.get("reqNfType", profile["nfType"]) != profile["nfType"]:
            wrong.append(REQUESTER_NAMES.nf_type)
        if wrong:
            detail = "the access token is that of another NF"
            raise Refusal(Cause.SUBSCRIPTION_NOT_ALLOWED, detail, *map(pointer, wrong))

    def _check_members(self, data: SubscriptionData) -> None:
        data["nfStatusNotificationUri"] = self._runtime.findings.callback_uri(
            data["nfStatusNotificationUri"], "/nfStatusNotificationUri"
        )
        if "notifCondition" in data:
            if not wants_profile_changes(data):
                detail = f"notifCondition needs {CHANGED} among reqNotifEvents"
                raise Refusal(
                    Cause.OPTIONAL_IE_INCORRECT, detail, "/notifCondition", clause=_CLAUSE
                )
            for name in POINTER_LISTS:
                if name in data["notifCondition"]:
                    for index, json_pointer in enumerate(data["notifCondition"][name]):
                        tokens(json_pointer, pointer("notifCondition", name, index))
        if "nid" in data and "plmnId" not in data:
            detail = "nid names an SNPN only together with plmnId"
            raise Refusal(Cause.MANDATORY_IE_MISSING, detail, "/plmnId", clause=_CLAUSE)
        if "reqNfType" not in data and self._runtime.specs.release > 15:
            detail = "a consumer has to give reqNfType"
            breach = Refusal(Cause.MANDATORY_IE_MISSING, detail, "/reqNfType", clause=_CLAUSE)
            self._runtime.findings.tolerate(breach)

    def _check_network(self, subscription: Subscription) -> None:
        """The NFs of another PLMN register with that PLMN's NRF (clause 5.2.2.5.3)."""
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
            " and no NRF is known for it (setting nrf.peers)"
        )
        refusal = Refusal(Cause.SUBSCRIPTION_NOT_ALLOWED, detail, "/plmnId", clause=_CLAUSE)
        if network or "hnrfUri" in data:
            raise refusal
        self._runtime.findings.tolerate(refusal)  # The NFs that it names may still register here.

    def _check_policy(self, subscription: Subscription, subscriber: Subscriber) -> None:
        policy, requester = self._policy, subscriber.audience.requester
        target_type = target_nf_type(subscription)
        by_token = COMPLETE_PROFILE_SCOPE in current_peer.get().scopes
        why_not = requester.why_not_complete(policy, by_token=by_token)
        is_to_all = subscription["condition"] is None and watches_nfs(subscription["data"])
        if requester.is_in_other_plmn and requester.nf_type == "SCP":
            detail, param = "an SCP cannot subscribe in another PLMN", "/reqPlmnList"
        elif is_to_all and not requester.is_among(policy.subscribe_to_all):
            detail = "this requester may not subscribe to all NFs (setting nrf.subscribe_to_all)"
            param = _COND
        elif subscriber.audience.complete and why_not:
            detail, param = why_not, "/completeProfileSubscription"
        elif target_type and requester.nf_type and requester.is_barred_from(target_type, policy):
            detail = "this type of NF may not watch that type (setting nrf.allowed_nf_types)"
            param = "/reqNfType"
        else:
            return
        raise Refusal(Cause.SUBSCRIPTION_NOT_ALLOWED, detail, param)

    def _require_requester_data(self, subscription: Subscription, subscriber: Subscriber) -> None:
        """Refuses a request that leaves out data which one of the covered NFs checks (NOTE 2)."""
        name, data = subscription["condition"], subscription["data"]
        missing = set() if "reqNfType" in data else {"nf_type"}
        if name is not None and target_nf_type(subscription) is not None:
            profiles = self._registry.candidates([CONDITIONS[name].terms(data["subscrCond"])])
        elif named := named_instances(subscription):
            profiles = list(filter(None, map(self._registry.profile, named)))
        else:
            profiles = self._registry.all_profiles()
        for profile in filter(subscriber.covers, profiles):
            missing |= subscriber.access(profile).missing
        if missing:
            raise REQUESTER_NAMES.refusal_for_missing(missing, Cause.MISSING_PARAMETER, pointer)

    def _check_named_instances(self, subscription: Subscription, subscriber: Subscriber) -> None:
        """Refuses a subscriber that every NF it names by id would refuse.

        Other conditions need no such check, because an NF that allows it may register later.
        """
        named = [self._registry.profile(one) for one in named_instances(subscription)]
        if named and all(one and subscriber.access(one).decision.is_final_refusal for one in named):
            detail = "the NF does not allow this requester to use it"
            raise Refusal(Cause.SUBSCRIPTION_NOT_ALLOWED, detail, _COND)
