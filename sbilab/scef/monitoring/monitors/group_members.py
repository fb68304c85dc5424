"""Which UEs a group subscription monitors: the group, plus added UEs, less excluded ones.

TS 29.122 clause 4.4.2.2.2.3.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.scef.lookup import find_ue, require_ue
from sbilab.scef.monitoring.model import ADDED, EXCLUDED, StoredSubscription, UeLists


class MemberChanges(NamedTuple):
    """What a PATCH does to the monitored UEs. The strings are external ids."""

    staying: list[str]
    added: list[Ue]
    excluded: list[str]


def read_members(
    network: Network, subscription: StoredSubscription, earlier: Subscription | None
) -> list[Ue]:
    """The group as the network has it now, with the request's additions and exclusions."""
    request = subscription["resource"]
    members = {ue["externalId"]: ue for ue in network.ues.in_group(subscription["target"]["group"])}
    members |= {ue["externalId"]: ue for ue, _ in _listed_ues(network, ADDED, request, earlier)}
    excluded = [ue for ue, _ in _listed_ues(network, EXCLUDED, request, earlier)]
    for member in excluded:
        members.pop(member["externalId"], None)
    _remove_from_lists(request, ADDED, excluded)
    return list(members.values())


def patch_members(
    network: Network,
    subscription: StoredSubscription,
    earlier: Subscription,
    monitored: Iterable[str],
) -> MemberChanges:
    """Applies what a PATCH has done to the lists to the UEs that are `monitored` so far."""
    request, members = subscription["resource"], dict.fromkeys(monitored)
    added = {
        ue["externalId"]: ue
        for ue, at in _listed_ues(network, ADDED, request, earlier)
        if at and ue["externalId"] not in members
    }
    excluded = {}
    for ue, at in _listed_ues(network, EXCLUDED, request, earlier):
        if at:
            if not is_listed(earlier, ADDED, ue):  # such a UE may have failed to be configured
                _require_member(subscription, ue, at, {*members, *added})
            excluded[ue["externalId"]] = ue
            added.pop(ue["externalId"], None)
    _remove_from_lists(request, ADDED, excluded.values())
    _remove_from_lists(request, EXCLUDED, added.values())
    # The resource says whom it monitors, so taking a UE off a list undoes what listing it did.
    group = subscription["target"]["group"]
    for ue in _unlisted_ues(network, EXCLUDED, request, earlier):
        if group in ue["groups"] and ue["externalId"] not in members:
            added[ue["externalId"]] = ue
    for ue in _unlisted_ues(network, ADDED, request, earlier):
        if group not in ue["groups"]:
            excluded[ue["externalId"]] = ue
    if _may_drop_an_old_number(network, request, earlier, {*members, *added}):
        for ue in map(network.ues.require, members):
            if group not in ue["groups"] and not is_listed(request, ADDED, ue):
                excluded[ue["externalId"]] = ue
    staying = [key for key in members if key not in excluded]
    return MemberChanges(staying, list(added.values()), list(excluded))


def is_listed(request: Subscription, lists: UeLists, ue: Ue) -> bool:
    return any(ue.get(name) in request.get(member, ()) for member, name in lists.items())


def forget_added(request: Subscription, ue: Ue) -> None:
    _remove_from_lists(request, ADDED, [ue])


def _may_drop_an_old_number(
    network: Network, request: Subscription, earlier: Subscription, members: set[str]
) -> bool:
    """Whether a number that is taken off addedMsisdns may be one that its UE no longer has."""
    listed = request.get("addedMsisdns", ())
    dropped = set(earlier.get("addedMsisdns", ())).difference(listed)
    if not all(map(network.ues.by_msisdn, dropped)):
        return True
    # Another UE may have got the number. Then no number that stays can stand for the first UE.
    holders = map(network.ues.by_msisdn, listed)
    return bool(dropped) and all(ue and ue["externalId"] in members for ue in holders)


def _unlisted_ues(
    network: Network, lists: UeLists, request: Subscription, earlier: Subscription
) -> list[Ue]:
    """The UEs that were on the lists earlier, and are on none of them now."""
    still = {ue["externalId"] for ue, _ in _listed_ues(network, lists, request, request)}
    before = _listed_ues(network, lists, earlier, earlier)
    return [ue for ue, _ in before if ue["externalId"] not in still]


def _listed_ues(
    network: Network, lists: UeLists, request: Subscription, earlier: Subscription | None
) -> Iterator[tuple[Ue, str | None]]:
    """The UEs on the request's lists.

    A UE that was not listed `earlier` must exist, and comes with its JSON Pointer. One that was
    comes with None, or is skipped if the network no longer has it.
    """
    for member, identifier in lists.items():
        known = set(earlier.get(member, ()) if earlier else ())
        for index, value in enumerate(request.get(member, ())):
            at = pointer(member, index)
            if value not in known:
                yield require_ue(network, identifier, value, at), at
            elif ue := find_ue(network, identifier, value):
                yield ue, None


def _require_member(subscription: StoredSubscription, ue: Ue, at: str, members: set[str]) -> None:
    if ue["externalId"] not in members and subscription["target"]["group"] not in ue["groups"]:
        detail = f"{quoted(ue['externalId'])} is not a member of the group"
        raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, at, blameless=True)


def _remove_from_lists(request: Subscription, lists: UeLists, ues: Iterable[Ue]) -> None:
    """Keeps a UE from being both added and excluded, so that a client can ask for either again."""
    removed = {(identifier, ue.get(identifier)) for ue in ues for identifier in lists.values()}
    for member, identifier in lists.items():
        listed = request.pop(member, ())
        if left := [value for value in listed if (identifier, value) not in removed]:
            request[member] = left
