"""The index terms by which a change of input finds the subscriptions that depend on it.

A term is a kind of input, such as `nf`, or one NF's or one UE's input, such as `nf:<id>`.
"""

from collections.abc import Iterator

from sbilab.generated.events_subscription import EventSubscription, NnwdafEventsSubscription
from sbilab.nwdaf.analytics.target_ues import is_one_ue
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.history.collector import Input
from sbilab.nwdaf.subscriptions.methods import method_of
from sbilab.nwdaf.subscriptions.stored import Subscription, active_events

# The collector announces these kinds of input with the SUPI of the UE.
_UE_INPUTS: tuple[Input, ...] = ("ue", "place", "session", "activity", "consent")
# The members of a request that name places, which are resolved to cells at each evaluation.
_AREAS = ("networkArea", "fineGranAreas", "location", "exptUeBehav")


def subscription_terms(subscription: Subscription) -> Iterator[str]:
    if subscription["oldId"] is not None:
        yield old_id_term(subscription["oldId"])
    if subscription["stored"]:  # the reports that are held back may name any UE
        yield "consent"
    for request, _ in active_events(subscription):
        yield from event_terms(subscription["resource"], request)


def event_terms(resource: NnwdafEventsSubscription, request: EventSubscription) -> list[str]:
    """The inputs whose change makes it necessary to evaluate the event again."""
    event, target = request["event"], request.get("tgtUe", {})
    kinds = ["consent"] if is_one_ue(target) else []
    if method_of(resource, request) != "PERIODIC":
        kinds += [supplied_input(event), *rule_for(event).inputs]
        # These two events depend on UEs only if they have such a target or filter.
        if (event == "NF_LOAD" and "supis" not in target) or (
            event == "NSI_LOAD_LEVEL" and "networkArea" not in request
        ):
            kinds = [kind for kind in kinds if kind not in ("ue", "session")]
        if "consent" not in kinds and ("ue" in kinds or "activity" in kinds):
            kinds.append("consent")
        if any(member in request for member in _AREAS):
            kinds.append("area")
    rule = rule_for(event)
    supis = target.get("supis") if rule.targets and not rule.reads_other_ues else None
    subjects: dict[str, list[str] | None] = dict.fromkeys(_UE_INPUTS, supis)
    if event == "NF_LOAD" and "nfSetIds" not in request:
        subjects["nf"] = [name.lower() for name in request.get("nfInstanceIds", ())]
    return [
        term
        for kind in kinds
        for term in [f"{kind}:{subject}" for subject in subjects.get(kind) or ()] or [kind]
    ]


def change_terms(kind: str, subject: str) -> set[str]:
    """A change concerns the subscriptions that have one of these terms."""
    return {kind, f"{kind}:{subject}"} if subject else {kind}


def supplied_input(event: str) -> str:
    """The supplied result of each event is a kind of input of its own."""
    return f"supplied {event}"


def old_id_term(old_id: str) -> str:
    """Finds a subscription by the id that it had before it was transferred here."""
    return f"was:{old_id}"
