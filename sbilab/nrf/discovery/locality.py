"""Preferred localities (TS 29.510 table 6.2.3.2.3.1-1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from sbilab.nrf.profile import profiles
from sbilab.nrf.profile.profiles import SERVICE_MAP, Json

_WORST_PRIORITY = 65_535


@dataclass(frozen=True, slots=True)
class Preference:
    locality: str | None
    choices: Sequence[Sequence[Json]]

    @classmethod
    def of(cls, locality: str | None, ranked: Json | None) -> Self | None:
        if locality is None and ranked is None:
            return None
        # The keys are "1", "2", ... "10": by length first, they sort as numbers.
        by_rank = sorted((ranked or {}).items(), key=lambda item: (len(item[0]), item[0]))
        return cls(locality, [descriptions for _, descriptions in by_rank])

    @property
    def elsewhere(self) -> int:
        """The rank of an NF that is in none of the localities."""
        return max(len(self.choices), 1)

    def rank(self, profile: Json) -> int:
        """0 for the first choice."""
        if self.locality is not None and profile.get("locality") == self.locality:
            return 0
        place = profile.get("extLocality", {})
        for rank, descriptions in enumerate(self.choices):
            if any(_is_in(place, description) for description in descriptions):
                return rank
        return self.elsewhere


def _is_in(place: Json, description: Json) -> bool:
    items = (description, *description.get("addlLocDescrItems", ()))
    return all(place.get(item["localityType"]) == item["localityValue"] for item in items)


def worst_priority(profile: Json) -> int:
    holders = (profile, *profiles.services(profile).values())
    return max(int(holder.get("priority", 0)) for holder in holders)


def demoted(profile: Json, by: int) -> dict[str, Any]:
    """A service's priority takes precedence over the profile's, so it moves too."""
    if not by:
        return dict(profile)

    def lower(holder: Json) -> Json:
        return {**holder, "priority": min(holder.get("priority", 0) + by, _WORST_PRIORITY)}

    offered = {
        key: lower(service) if "priority" in service else service
        for key, service in profiles.services(profile).items()
    }
    return profiles.with_services(lower(profile), offered, as_map=SERVICE_MAP in profile)
