"""Who may use an NF and its services. Subscriptions and discovery both ask here.

TS 29.510 clauses 6.1.6.2.2 and 6.1.6.2.3, and Annex C.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple, Self

import orjson

from sbilab.common.patterns import search
from sbilab.common.refusal import Cause, Refusal
from sbilab.nrf.policy import Consumers, NrfPolicy
from sbilab.nrf.profile import profiles
from sbilab.nrf.profile.patterns import lower_case
from sbilab.nrf.profile.profiles import Json, fqdn_key, lowered, plmn_key, snpn_key


class Claims(NamedTuple):
    """What an API calls each thing that a requester says about itself."""

    nf_type: str
    instance_id: str
    fqdn: str
    snssais: str
    plmn_snssais: str
    plmns: str
    snpns: str

    def named(self, fields: Collection[str]) -> list[str]:
        return [name for field_, name in self._asdict().items() if field_ in fields]

    def demand(self, fields: Collection[str], cause: Cause, place: Callable[[str], str]) -> Refusal:
        """The refusal of a request that lacks these. `place` makes a name an invalid parameter."""
        names = self.named(fields)
        detail = f"authorization needs {', '.join(names)} (setting nrf.missing_requester_data)"
        return Refusal(cause, detail, *map(place, names), blameless=True)


@dataclass(frozen=True, slots=True)
class Requester:
    nf_type: str | None
    instance_id: str | None
    fqdn: str | None
    snssais: Sequence[Json]
    plmn_snssais: Sequence[Json]
    plmns: frozenset[str]
    snpns: frozenset[str]
    foreign: bool

    @classmethod
    def of(cls, request: Json, names: Claims, policy: NrfPolicy) -> Self:
        plmns = frozenset(map(plmn_key, request.get(names.plmns, ())))
        snpns = frozenset(map(snpn_key, request.get(names.snpns, ())))
        foreign = bool(plmns) and plmns.isdisjoint(policy.plmns)
        instance_id, fqdn = request.get(names.instance_id), request.get(names.fqdn)
        return cls(
            nf_type=request.get(names.nf_type),
            instance_id=instance_id and instance_id.lower(),
            fqdn=None if foreign or fqdn is None else fqdn_key(fqdn),
            snssais=request.get(names.snssais, ()),
            plmn_snssais=request.get(names.plmn_snssais, ()),
            # Only a requester from elsewhere has to name its network.
            plmns=plmns if plmns or snpns else frozenset(policy.plmns),
            snpns=snpns,
            foreign=foreign,
        )

    def is_among(self, consumers: Iterable[Consumers]) -> bool:
        return any(
            one.nf_type in (None, self.nf_type)
            and (one.fqdn is None or _domain([one.fqdn], self, {}) is Fit.YES)
            for one in consumers
        )

    def barred_from(self, nf_type: str, policy: NrfPolicy) -> bool:
        allowed = policy.allowed_nf_types.get(nf_type)
        return allowed is not None and self.nf_type not in allowed


class Fit(Enum):
    YES = auto()
    NO = auto()
    UNSAID = auto()  # the requester did not give what the check needs
    UNCONCERNED = auto()  # the list is not about requesters of this kind

    @classmethod
    def of(cls, listed: bool) -> "Fit":
        return cls.YES if listed else cls.NO


def _nf_type(listed: Any, requester: Requester, _: Json) -> Fit:
    return Fit.UNSAID if requester.nf_type is None else Fit.of(requester.nf_type in listed)


def _instance(listed: Any, requester: Requester, _: Json) -> Fit:
    if requester.instance_id is None:
        return Fit.UNSAID
    return Fit.of(requester.instance_id in lowered(listed))


def _domain(patterns: Any, requester: Requester, _: Json) -> Fit:
    if requester.foreign:
        return Fit.UNCONCERNED  # the patterns name domains within the PLMN of the NRF
    if (fqdn := requester.fqdn) is None:
        return Fit.UNSAID
    return Fit.of(any(search(lower_case(pattern), fqdn) for pattern in patterns))


def _slice(listed: Any, requester: Requester, plmn_lists: Json) -> Fit:
    if not requester.snssais and not requester.plmn_snssais:
        return Fit.UNSAID
    # A slice given per PLMN counts only in a PLMN that is allowed.
    plmns = plmn_lists.get("allowedPlmns")
    allowed = None if plmns is None else set(map(plmn_key, plmns))
    claimed = [*requester.snssais]
    for entry in requester.plmn_snssais:
        if profiles.any_listed(allowed, [plmn_key(entry["plmnId"])]):
            claimed += entry["sNssaiList"]
    return Fit.of(profiles.any_slice(listed, claimed))


def _plmn(listed: Any, requester: Requester, _: Json) -> Fit:
    if not requester.plmns:
        return Fit.UNCONCERNED
    return Fit.of(not requester.plmns.isdisjoint(map(plmn_key, listed)))


def _snpn(listed: Any, requester: Requester, _: Json) -> Fit:
    if not requester.snpns:
        return Fit.UNCONCERNED
    return Fit.of(not requester.snpns.isdisjoint(map(snpn_key, listed)))


Check = Callable[[Any, Requester, Json], Fit]

# By attribute: the check, and the field of Claims that it needs.
_LISTS: Mapping[str, tuple[Check, str]] = {
    "allowedNfTypes": (_nf_type, "nf_type"),
    "allowedNfDomains": (_domain, "fqdn"),
    "allowedNssais": (_slice, "snssais"),
    "allowedPlmns": (_plmn, "plmns"),
    "allowedSnpns": (_snpn, "snpns"),
}
_OPERATIONS: Mapping[str, tuple[Check, str]] = {
    "allowedOperationsPerNfType": (_nf_type, "nf_type"),
    "allowedOperationsPerNfInstance": (_instance, "instance_id"),
}
_CRITERIA: Mapping[str, tuple[Check, str]] = {
    "nfTypes": (_nf_type, "nf_type"),
    "nfInstances": (_instance, "instance_id"),
    "nfDomains": (_domain, "fqdn"),
    "nssais": (_slice, "snssais"),
    "plmns": (_plmn, "plmns"),
    "snpns": (_snpn, "snpns"),
}
ACCESS_LISTS = (*_LISTS, "allowedRuleSet")
_IDENTITY = frozenset(("instance_id", "fqdn"))


@dataclass(frozen=True, slots=True)
class Verdict:
    """A refusal with `unsaid` claims might have gone the other way, had they been made."""

    allowed: bool
    unsaid: frozenset[str] = frozenset()

    @property
    def is_final_refusal(self) -> bool:
        return not self.allowed and not self.unsaid

    def __and__(self, other: "Verdict") -> "Verdict":
        if self is _ALLOWED:
            return other
        if self.is_final_refusal or other.is_final_refusal:
            return _REFUSED
        return Verdict(self.allowed and other.allowed, self.unsaid | other.unsaid)

    def __or__(self, other: "Verdict") -> "Verdict":
        if self.allowed or other.allowed:
            return _ALLOWED
        return Verdict(False, self.unsaid | other.unsaid)


_ALLOWED, _REFUSED = Verdict(True), Verdict(False)


@dataclass(frozen=True, slots=True)
class Access:
    verdict: Verdict
    services: Mapping[str, Json] = field(default_factory=dict)
    # What any of the services would have needed to know.
    unsaid: frozenset[str] = frozenset()


def authorize(profile: Json, requester: Requester, policy: NrfPolicy) -> Access:
    """An NF that is used through its services is open to whoever may use one of them."""
    if requester.barred_from(profile["nfType"], policy):
        unsaid = frozenset(["nf_type"] if requester.nf_type is None else [])
        return Access(Verdict(False, unsaid), unsaid=unsaid)
    offered = profiles.services(profile)
    verdicts = {key: _judge(profile, one, requester, policy) for key, one in offered.items()}
    # An SCP uses no service itself, so a profile that names SCPs is open to one all the same.
    relays = requester.nf_type == "SCP" and "SCP" in profile.get("allowedNfTypes", ())
    directly = relays or profiles.is_used_directly(profile)
    overall = _judge(profile, {}, requester, policy) if directly else _REFUSED
    unsaid = overall.unsaid
    for verdict in verdicts.values():
        overall, unsaid = overall | verdict, unsaid | verdict.unsaid
    return Access(overall, {key: offered[key] for key in offered if verdicts[key].allowed}, unsaid)


def unheeded_identity(names: Claims, *versions: Json | None) -> list[str]:
    """Of the claims that name one requester, those that nothing in these profiles could judge."""
    text = orjson.dumps(versions)
    heeded = {
        claim
        for checks in (_LISTS, _OPERATIONS, _CRITERIA)
        for attribute, (_, claim) in checks.items()
        if claim in _IDENTITY and attribute.encode() in text
    }
    return names.named(_IDENTITY - heeded)


def deciding_rule(rules: Json, requester: Requester) -> tuple[str | None, Verdict]:
    """The key of the first rule that fits the requester, and its verdict. None fitting denies."""
    unsaid: frozenset[str] = frozenset()
    for key, rule in sorted(rules.items(), key=lambda item: item[1]["priority"]):
        fit = _ALLOWED
        for verdict in _verdicts(_CRITERIA, rule, requester, unconcerned=_REFUSED):
            fit &= verdict
        allows = rule["action"] == "ALLOW"
        if fit.allowed:
            return key, _ALLOWED if allows else Verdict(False, unsaid)
        unsaid |= fit.unsaid
        if fit.unsaid and not allows:
            break  # saying less must not get a requester past a denial
    return None, Verdict(False, unsaid)


def _judge(profile: Json, service: Json, requester: Requester, policy: NrfPolicy) -> Verdict:
    own = _own_lists(profile, service, policy)
    lists = {**profiles.only(profile, _LISTS), **own}
    by_lists = _by_lists({"allowedSnpns": profile.get("snpnList", ()), **lists}, requester)
    if "allowedScopesRuleSet" in service:
        by_rules = _by_scope_rules(service, requester)
    elif "allowedRuleSet" in profile:
        # The profile's rules open no service that restricts itself.
        by_rules = deciding_rule(profile["allowedRuleSet"], requester)[1] & _by_lists(
            own, requester
        )
    else:
        return by_lists
    return by_rules | by_lists if lists else by_rules


def _by_scope_rules(service: Json, requester: Requester) -> Verdict:
    """Denying some of its operations does not deny the service (clause 6.1.6.2.121)."""
    rules, name = service["allowedScopesRuleSet"], service["serviceName"]
    key, verdict = deciding_rule(rules, requester)
    return verdict if key is None or name in rules[key].get("scopes", [name]) else _ALLOWED


def _own_lists(profile: Json, service: Json, policy: NrfPolicy) -> dict[str, Any]:
    """A service's lists of networks include those of its NF without saying so."""
    own = profiles.only(service, (*_LISTS, *_OPERATIONS))
    if "allowedPlmns" in own:
        own["allowedPlmns"] = own["allowedPlmns"] + profiles.plmn_list(profile, policy.plmns)
    if "allowedSnpns" in own:
        own["allowedSnpns"] = own["allowedSnpns"] + profile.get("snpnList", [])
    return own


def _by_lists(lists: Json, requester: Requester) -> Verdict:
    """Every list must admit the requester; of the two maps of operations, one must."""
    by_operations = _verdicts(_OPERATIONS, lists, requester, unconcerned=_ALLOWED)
    verdict = _REFUSED if by_operations else _ALLOWED
    for one in by_operations:
        verdict |= one
    for one in _verdicts(_LISTS, lists, requester, unconcerned=_ALLOWED):
        verdict &= one
    return verdict


def _verdicts(
    checks: Mapping[str, tuple[Check, str]],
    lists: Json,
    requester: Requester,
    *,
    unconcerned: Verdict,
) -> list[Verdict]:
    known = profiles.only(lists, checks)
    verdicts = []
    for name, listed in known.items():
        check, claim = checks[name]
        match check(listed, requester, known):
            case Fit.UNSAID:
                verdicts.append(Verdict(False, frozenset([claim])))
            case Fit.UNCONCERNED:
                verdicts.append(unconcerned)
            case fit:
                verdicts.append(_ALLOWED if fit is Fit.YES else _REFUSED)
    return verdicts
