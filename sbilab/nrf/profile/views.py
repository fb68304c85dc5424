"""A profile as one consumer gets to see it (TS 29.510 clauses 5.2.2.6.2, 6.1.6.2.2, 6.1.6.2.3)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sbilab.nrf.profile import profiles
from sbilab.nrf.profile.authorization import ACCESS_LISTS, Requester, deciding_rule
from sbilab.nrf.profile.profiles import WRITE_ONLY, Json, without

CANARY = "CANARY_RELEASE"

_PER_TYPE, _PER_INSTANCE = "allowedOperationsPerNfType", "allowedOperationsPerNfInstance"
_RULES = "allowedScopesRuleSet"


@dataclass(frozen=True, slots=True)
class Audience:
    """A requester, and what its features let it be shown."""

    requester: Requester
    service_map: bool
    inter_plmn_fqdn: bool
    rule_sets: bool
    canary: bool
    complete: bool = False

    def knows(self, status: str) -> bool:
        return self.canary or status != CANARY


def view(profile: Json, usable: Mapping[str, Json], audience: Audience) -> dict[str, Any]:
    """The profile with the `usable` services only, and without the access lists."""
    shown = {key: one for key, one in usable.items() if audience.knows(one["nfServiceStatus"])}
    top = without(profile, WRITE_ONLY)
    if not audience.complete:
        top = _addressed(without(top, ACCESS_LISTS), profile, audience)
        shown = {key: _service_view(one, profile, audience) for key, one in shown.items()}
    return profiles.with_services(top, shown, as_map=audience.service_map)


def _service_view(service: Json, profile: Json, audience: Audience) -> dict[str, Any]:
    requester = audience.requester
    shown = without(service, (*ACCESS_LISTS, _PER_TYPE, _PER_INSTANCE, _RULES))
    if service.keys().isdisjoint((_PER_TYPE, _PER_INSTANCE, _RULES)):
        return _addressed(shown, profile, audience)
    # Of what is granted to consumers, each sees only its own part.
    own: dict[str, Json] = {
        _PER_TYPE: {k: v for k, v in service.get(_PER_TYPE, {}).items() if k == requester.nf_type},
        _PER_INSTANCE: {
            key.lower(): scopes
            for key, scopes in service.get(_PER_INSTANCE, {}).items()
            if key.lower() == requester.instance_id
        },
    }
    if audience.rule_sets and _RULES in service:
        key, _ = deciding_rule(service[_RULES], requester)
        own[_RULES] = {} if key is None else {key: service[_RULES][key]}
    shown.update((name, part) for name, part in own.items() if part)
    return _addressed(shown, profile, audience)


def _addressed(holder: dict[str, Any], profile: Json, audience: Audience) -> dict[str, Any]:
    """Another PLMN reaches a profile or service at its `interPlmnFqdn`, and knows it as `fqdn`."""
    if not audience.requester.foreign:
        return holder if audience.inter_plmn_fqdn else without(holder, ["interPlmnFqdn"])
    if "interPlmnFqdn" in holder:
        return {**without(holder, ["interPlmnFqdn"]), "fqdn": holder["interPlmnFqdn"]}
    # A service's inner name would take precedence over the profile's outer one.
    return without(holder, ["fqdn"]) if "interPlmnFqdn" in profile else holder
