"""Keeps the matches of searches that were cut short (TS 29.510 clauses 6.2.3.3 and 6.2.3.4)."""

from http import HTTPStatus
from math import ceil
from typing import TypedDict

from sbilab.common.peer import current_peer
from sbilab.common.refusal import Refusal, in_path, quoted
from sbilab.generated.nf_discovery import NFProfile, StoredSearchResult
from sbilab.nrf.etags import digest_of
from sbilab.nrf.peers import Peers
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

# Beyond this number, the oldest goes before its time.
_MOST_STORED = 50


class _StoredSearch(TypedDict):
    matches: list[NFProfile]
    # The ids of those that the search returned.
    returned: list[str]
    completeProfiles: bool
    # The NF that a token or certificate proved to be the searcher.
    searcher: str | None


class StoredSearches:
    def __init__(self, runtime: Runtime, validity: int, peers: Peers) -> None:
        self._peers = peers
        self._runtime = runtime
        self._validity = validity
        self._searches: Collection[_StoredSearch] = runtime.store.collection("nrf.searches")
        self._expiry = runtime.timers.kind("nrf.search", lambda key, _: self._remove(key))

    def store(self, matches: list[NFProfile], returned: list[NFProfile], *, complete: bool) -> str:
        """Returns the searchId. The same result gets the same id, and so the same entity tag."""
        search: _StoredSearch = {
            "matches": matches,
            "returned": [one["nfInstanceId"] for one in returned],
            "completeProfiles": complete,
            "searcher": current_peer.get().instance_id(),
        }
        key = digest_of(search, 32)
        with self._runtime.store.transaction():
            self._searches.delete(key)  # A search that is repeated counts as the newest.
            for oldest in self._searches.keys(limit=int(self._searches.count() >= _MOST_STORED)):
                self._remove(oldest)
            self._searches.add(key, search)
            self._expiry.set(key, self._runtime.clock.now() + self._validity)
        return key

    def read(self, key: str, *, whole: bool) -> tuple[StoredSearchResult, int]:
        """The result, and for how many seconds it is still valid."""
        self._peers.route_stored_search(key, "/complete" if whole else "")
        search, expiry = self._searches.get(key), self._expiry.due(key)
        if search is None or expiry is None:
            detail = f"no search is stored as {quoted(key)} (setting nrf.discovery_validity)"
            raise Refusal(HTTPStatus.NOT_FOUND, detail, in_path("searchId"))
        if search["searcher"] not in (None, current_peer.get().instance_id()):
            raise Refusal(HTTPStatus.FORBIDDEN, "the search is that of another NF")
        returned = set(search["returned"])
        profiles = [one for one in search["matches"] if whole or one["nfInstanceId"] in returned]
        result: StoredSearchResult = {"nfInstances": profiles}
        if search["completeProfiles"] and profiles:
            result = {"nfInstances": [], "completeNfInstances": profiles}
        return result, max(0, ceil(expiry - self._runtime.clock.now()))

    def _remove(self, key: str) -> None:
        self._searches.delete(key)
        self._expiry.cancel(key)
