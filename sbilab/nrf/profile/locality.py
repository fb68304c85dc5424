"""Ranks NFs by the localities that a consumer prefers (TS 29.510 table 6.2.3.2.3.1-1)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from sbilab.generated.nf_management import (
    LocalityDescription,
    NFProfile,
    NFService,
    PreferredLocalities,
)
from sbilab.nrf.profile.services import ProfileOrService, services_of, with_services

# Consumers prefer the NF with the lowest number.
_WORST_PRIORITY = 65_535


@dataclass(frozen=True, slots=True)
class LocalityPreference:
    locality: str | None
    # From the first choice to the last. Each choice may describe several localities.
    choices: Sequence[Sequence[LocalityDescription]]

    @classmethod
    def of(cls, locality: str | None, ranked: PreferredLocalities | None) -> Self | None:
        if locality is None and ranked is None:
            return None
        # The keys are "1", "2", ... "10". Sorting by length first puts them in numeric order.
        by_rank = sorted((ranked or {}).items(), key=lambda item: (len(item[0]), item[0]))
        return cls(locality, [descriptions for _, descriptions in by_rank])

    @property
    def rank_elsewhere(self) -> int:
        """The rank of an NF that is in none of the preferred localities."""
        return max(len(self.choices), 1)

    def rank(self, profile: NFProfile) -> int:
        """0 if the NF is in the locality of first choice, 1 for the second choice, and so on."""
        if self.locality is not None and profile.get("locality") == self.locality:
            return 0
        place = profile.get("extLocality", {})
        for rank, descriptions in enumerate(self.choices):
            if any(_is_in(place, description) for description in descriptions):
                return rank
        return self.rank_elsewhere


def _is_in(place: Mapping[str, str], description: LocalityDescription) -> bool:
    return place.get(description["localityType"]) == description["localityValue"] and all(
        place.get(item["localityType"]) == item["localityValue"]
        for item in description.get("addlLocDescrItems", ())
    )


def priorities(profile: NFProfile, services: Iterable[NFService]) -> set[int]:
    """Those of some of its services. A service's priority prevails over the profile's."""
    default = profile.get("priority", 0)
    return {one.get("priority", default) for one in services} or {default}


def worst_priority(profile: NFProfile) -> int:
    """The highest priority number of the NF and its services."""
    of_services = [service.get("priority", 0) for service in services_of(profile).values()]
    return int(max([profile.get("priority", 0), *of_services]))


def demoted(profile: NFProfile, by: int) -> NFProfile:
    """A copy with `by` added to its priority, and to that of each service that has its own."""
    if not by:
        return {**profile}
    services = {
        key: _with_priority_added(service, by) if "priority" in service else service
        for key, service in services_of(profile).items()
    }
    as_map = "nfServiceList" in profile
    return with_services(_with_priority_added(profile, by), services, as_map=as_map)


def _with_priority_added(original: ProfileOrService, by: int) -> ProfileOrService:
    return {**original, "priority": min(original.get("priority", 0) + by, _WORST_PRIORITY)}
