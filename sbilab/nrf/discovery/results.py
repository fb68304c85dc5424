"""Fills a SearchResult with the best matches that it has room for (TS 29.510 clause 6.2.6.2.2)."""

import orjson

from sbilab.generated.nf_discovery import NFProfile, SearchNfInstancesQuery
from sbilab.nrf.discovery.preferences import Standing
from sbilab.nrf.profile.locality import demoted, worst_priority

_DEFAULT_KILO_OCTETS = 124
# Once the result is full, matches are gathered up to this number, which bounds a search's cost.
MOST_COUNTED = 500


class Matches:
    """`returned` go into the result, and `all` into a stored search. Add the best first."""

    def __init__(self, query: SearchNfInstancesQuery, envelope_bytes: int, most_bytes: int) -> None:
        kilo_octets = query.get(
            "max-payload-size-ext", query.get("max-payload-size", _DEFAULT_KILO_OCTETS)
        )
        self._limit = query.get("limit")
        self._wants_all = query.get("complete-search-result", False)
        self._bytes_left = min(kilo_octets * 1000, most_bytes) - envelope_bytes
        self._bytes_left_for_all = most_bytes
        self.all: list[NFProfile] = []
        self.returned: list[NFProfile] = []
        self.standings: list[Standing] = []
        self.is_complete = True
        self.has_altered_priorities = False
        self._last: Standing | None = None
        # What is added to an NF's priority, to put it behind all NFs that rank better.
        self._priority_offset = 0

    def add(self, match: NFProfile, standing: Standing) -> bool:
        """Returns False if no further match is wanted."""
        if self._last is not None and standing != self._last:
            if standing.choice != self._last.choice:
                return False
            self._priority_offset = 1 + max(map(worst_priority, self.all))
        self._last = standing
        shown = demoted(match, self._priority_offset)
        size = len(orjson.dumps(shown)) + 1
        self.all.append(shown)
        self._bytes_left_for_all -= size
        if len(self.returned) != self._limit and size <= self._bytes_left:
            self.returned.append(shown)
            self.standings.append(standing)
            self._bytes_left -= size
            self.has_altered_priorities = self._priority_offset > 0
        too_many = len(self.all) > max(len(self.returned), MOST_COUNTED) and not self._wants_all
        self.is_complete = not too_many and self._bytes_left_for_all >= 0
        return self.is_complete
