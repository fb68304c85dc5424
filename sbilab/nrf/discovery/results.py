"""Fills a SearchResult with the best matches that it has room for (TS 29.510 clause 6.2.6.2.2)."""

import orjson

from sbilab.generated.nf_discovery import NFProfile, SearchNfInstancesQuery, SearchResult
from sbilab.nrf.profile.locality import LocalityPreference, demoted, worst_priority

_DEFAULT_KILO_OCTETS = 124
# Once the result is full, matches are counted up to this number, which bounds a search's cost.
_MOST_COUNTED = 500


class SearchResultBuilder:
    """Adds matches to `result`, which has to come with an empty `nfInstances`."""

    def __init__(
        self,
        result: SearchResult,
        query: SearchNfInstancesQuery,
        preference: LocalityPreference | None,
        most_bytes: int,
    ) -> None:
        self._result = result
        self._instances = result["nfInstances"]
        self._preference = preference
        self._limit = query.get("limit")
        if preference:
            result["preferredSearch"] = {
                "preferredLocalityMatchInd": False,
                "otherLocalityInd": False,
            }
            result["alteredPriorityInd"] = False
        kilo_octets = query.get(
            "max-payload-size-ext", query.get("max-payload-size", _DEFAULT_KILO_OCTETS)
        )
        empty: SearchResult = {**result, "numNfInstComplete": _MOST_COUNTED}
        self._bytes_left = min(kilo_octets * 1000, most_bytes) - len(orjson.dumps(empty))
        self._matches = self._last_rank = 0
        # What is added to an NF's priority, to put it behind all NFs in better localities.
        self._priority_offset = 0

    @property
    def is_finished(self) -> bool:
        """Whether a match was left out, and there are too many matches to go on counting."""
        return self._matches > max(len(self._instances), _MOST_COUNTED)

    def add(self, match: NFProfile) -> None:
        """Add the best match first. A match for which there is no room is only counted."""
        self._matches += 1
        if len(self._instances) == self._limit:
            return
        rank = self._preference.rank(match) if self._preference else 0
        if self._instances and rank != self._last_rank:
            self._priority_offset = 1 + max(map(worst_priority, self._instances))
        self._last_rank = rank
        shown = demoted(match, self._priority_offset)
        size = len(orjson.dumps(shown)) + 1
        if size > self._bytes_left:
            return
        self._instances.append(shown)
        self._bytes_left -= size
        if self._preference:
            if rank == self._preference.rank_elsewhere:
                self._result["preferredSearch"]["otherLocalityInd"] = True
            else:
                self._result["preferredSearch"]["preferredLocalityMatchInd"] = True
            self._result["alteredPriorityInd"] = self._priority_offset > 0

    def build(self) -> SearchResult:
        if len(self._instances) < self._matches <= _MOST_COUNTED:
            self._result["numNfInstComplete"] = self._matches
        return self._result
