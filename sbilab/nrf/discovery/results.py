"""A SearchResult, filled with the best matches that fit (TS 29.510 clause 6.2.6.2.2)."""

from typing import Any

import orjson

from sbilab.nrf.discovery.locality import Preference, demoted, worst_priority
from sbilab.nrf.profile.profiles import Json

_DEFAULT_KILO_OCTETS = 124
# A search whose result is full ends here, so its cost does not grow with the matches.
_MOST_COUNTED = 500
_IN_LOCALITY, _ELSEWHERE = "preferredLocalityMatchInd", "otherLocalityInd"


class Result:
    """`head` has the members that do not depend on the matches."""

    def __init__(
        self, head: Json, query: Json, preference: Preference | None, most_bytes: int
    ) -> None:
        self._preference = preference
        self._limit = query.get("limit")
        self._instances: list[Json] = []
        self._members: dict[str, Any] = {**head, "nfInstances": self._instances}
        if preference:
            flags = {_IN_LOCALITY: False, _ELSEWHERE: False}
            self._members |= {"preferredSearch": flags, "alteredPriorityInd": False}
        kilo_octets = query.get(
            "max-payload-size-ext", query.get("max-payload-size", _DEFAULT_KILO_OCTETS)
        )
        empty = orjson.dumps({**self._members, "numNfInstComplete": _MOST_COUNTED})
        self._room = min(kilo_octets * 1000, most_bytes) - len(empty)
        self._matches = self._last_rank = self._penalty = 0

    @property
    def is_finished(self) -> bool:
        """Something was left out, and the matches are too many to count."""
        return self._matches > max(len(self._instances), _MOST_COUNTED)

    def add(self, match: Json) -> None:
        """Matches come best first. One that `limit` or the size leaves no room for is counted."""
        self._matches += 1
        if len(self._instances) == self._limit:
            return
        rank = self._preference.rank(match) if self._preference else 0
        if self._instances and rank != self._last_rank:
            self._penalty = 1 + max(map(worst_priority, self._instances))
        self._last_rank = rank
        shown = demoted(match, self._penalty)
        size = len(orjson.dumps(shown)) + 1
        if size > self._room:
            return
        self._instances.append(shown)
        self._room -= size
        if self._preference:
            flag = _ELSEWHERE if rank == self._preference.elsewhere else _IN_LOCALITY
            self._members["preferredSearch"][flag] = True
            self._members["alteredPriorityInd"] = self._penalty > 0

    def document(self) -> Json:
        if len(self._instances) < self._matches <= _MOST_COUNTED:
            return {**self._members, "numNfInstComplete": self._matches}
        return self._members
