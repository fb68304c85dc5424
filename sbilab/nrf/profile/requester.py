"""What a consumer says about itself in a search, a subscription or a token request.

TS 29.510 clauses 6.2.3.2.3.1, 6.1.6.2.16 and 6.3.5.2.2.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from sbilab.common.pattern_syntax import lower_case
from sbilab.common.patterns import search
from sbilab.common.refusal import Cause, Refusal
from sbilab.generated.nf_management import NFProfile, PlmnId, PlmnIdNid, PlmnSnssai, Snssai
from sbilab.nrf.policy import Consumers, NrfPolicy
from sbilab.nrf.profile.identifiers import fqdn_key, plmn_key, snpn_key

COMPLETE_IN_OWN_SNPN = "only the profiles of the requester's SNPNs are complete (setting nrf.plmns)"


@dataclass(frozen=True, slots=True)
class Requester:
    """Ids, names and networks are in the spelling in which they are compared."""

    nf_type: str | None
    instance_id: str | None
    fqdn: str | None
    snssais: Sequence[Snssai]
    plmn_snssais: Sequence[PlmnSnssai]
    plmns: frozenset[str]
    snpns: frozenset[str]
    # None of its PLMNs is one of this NRF. If it names only SNPNs, their PLMN ids count.
    foreign: bool

    @classmethod
    def of(
        cls,
        policy: NrfPolicy,
        *,
        nf_type: str | None,
        instance_id: str | None,
        fqdn: str | None,
        snssais: Sequence[Snssai],
        plmn_snssais: Sequence[PlmnSnssai],
        plmns: Iterable[PlmnId],
        snpns: Sequence[PlmnIdNid],
    ) -> Self:
        plmn_keys, snpn_keys = frozenset(map(plmn_key, plmns)), frozenset(map(snpn_key, snpns))
        plmn_ids = plmn_keys or frozenset(map(plmn_key, snpns))
        foreign = bool(plmn_ids) and plmn_ids.isdisjoint(policy.plmns)
        return cls(
            nf_type=nf_type,
            instance_id=instance_id and instance_id.lower(),
            fqdn=None if (foreign and plmn_keys) or fqdn is None else fqdn_key(fqdn),
            snssais=snssais,
            plmn_snssais=plmn_snssais,
            # A requester that names no network is in the PLMNs of the NRF.
            plmns=plmn_keys if plmn_keys or snpn_keys else frozenset(policy.plmns),
            snpns=snpn_keys,
            foreign=foreign,
        )

    @property
    def is_in_other_plmn(self) -> bool:
        """It is foreign to every NF. One that names only SNPNs is not so to the NFs of these."""
        return self.foreign and bool(self.plmns)

    def towards(self, profile: NFProfile) -> Self:
        """The requester as that NF sees it. An SNPN need not have one of the NRF's PLMN ids."""
        if not self.foreign or self.plmns:
            return self
        return replace(
            self, foreign=self.snpns.isdisjoint(map(snpn_key, profile.get("snpnList", ())))
        )

    def is_in_domain(self, pattern: str) -> bool:
        return self.fqdn is not None and search(lower_case(pattern), self.fqdn)

    def is_among(self, consumers: Iterable[Consumers]) -> bool:
        return any(
            one.nf_type in (None, self.nf_type)
            and (one.fqdn is None or self.is_in_domain(one.fqdn))
            for one in consumers
        )

    def why_not_complete(self, policy: NrfPolicy, *, by_token: bool = False) -> str | None:
        """Why it may not see complete profiles, which no access list hides. None if it may."""
        if self.is_in_other_plmn:
            return "complete profiles are not shown to another PLMN (setting nrf.plmns)"
        if by_token or self.is_among(policy.complete_profiles):
            return None
        return "this requester may not see complete profiles (setting nrf.complete_profiles)"

    def is_barred_from(self, nf_type: str, policy: NrfPolicy) -> bool:
        """Whether the setting `nrf.allowed_nf_types` keeps it from all NFs of that type."""
        allowed = policy.allowed_nf_types.get(nf_type)
        return allowed is not None and self.nf_type not in allowed


class RequesterNames(NamedTuple):
    """The name that one API gives to each field of a Requester, for use in refusals."""

    nf_type: str
    instance_id: str
    fqdn: str
    snssais: str
    plmn_snssais: str
    plmns: str
    snpns: str

    def of_fields(self, fields: Collection[str]) -> list[str]:
        return [name for field, name in self._asdict().items() if field in fields]

    def refusal_for_missing(
        self, fields: Collection[str], cause: Cause, as_param: Callable[[str], str]
    ) -> Refusal:
        """`as_param` turns a name into the `param` of an InvalidParam."""
        names = self.of_fields(fields)
        detail = f"authorization needs {', '.join(names)} (setting nrf.missing_requester_data)"
        return Refusal(cause, detail, *map(as_param, names), blameless=True)
