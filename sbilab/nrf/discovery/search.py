"""Runs a search over the registered NFs (TS 29.510 clauses 5.3.2.2.2 and 6.2.3.2.3.1)."""

import asyncio
from collections.abc import AsyncGenerator, Sequence
from contextlib import aclosing
from dataclasses import replace
from functools import partial
from http import HTTPStatus

from sbilab.common.features import negotiate, to_hex
from sbilab.common.refusal import Refusal, in_query
from sbilab.generated.nf_discovery import SearchResult
from sbilab.nrf.discovery.filters import GuamiList, Query, Search, lookup_terms
from sbilab.nrf.discovery.matching import HIDDEN_STATUSES, matches, matching_view
from sbilab.nrf.discovery.query import (
    CLAUSE,
    REQUESTER_NAMES,
    note_without_effect,
    requester_of,
    supported_query,
)
from sbilab.nrf.discovery.results import SearchResultBuilder
from sbilab.nrf.features import DiscoveryFeature
from sbilab.nrf.json_objects import only
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.identifiers import plmn_key
from sbilab.nrf.profile.locality import LocalityPreference
from sbilab.nrf.profile.requester import Requester
from sbilab.nrf.profile.views import Audience
from sbilab.nrf.registry import Registration, Registry, as_registered
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

# A search lets other requests run after this many NFs, so that heartbeats are answered in time.
_NFS_PER_TURN = 25

# The parameters that find the AMFs of a GUAMI, whatever else the search asks for.
GUAMI_PARAMETERS = ("target-nf-type", "guami")


class NfDiscovery:
    def __init__(
        self, runtime: Runtime, policy: NrfPolicy, registry: Registry, served: DiscoveryFeature
    ) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry
        self._served = served
        self._result_members = runtime.specs.members(Api.NF_DISCOVERY, "SearchResult")
        self._turn = asyncio.Lock()

    async def search(self, given: Query, undeclared: Sequence[str]) -> SearchResult:
        """`undeclared` names the parameters of the request that the loaded release does not have.

        A search holds no transaction, so it sees each NF as it is at the moment of reading it.
        """
        query = supported_query(self._runtime, given, undeclared)
        audience = self._audience(query)
        self._check_target(query, audience.requester)
        note_without_effect(self._runtime, query, audience.requester)
        search = Search(query, self._policy.plmns)
        if "guami" in query:
            search = replace(search, guami_list=self._guami_list(search))
        preference = LocalityPreference.of(
            query.get("preferred-locality"), query.get("ext-preferred-locality")
        )
        result: SearchResult = {
            "validityPeriod": self._policy.discovery_validity,
            "nrfSupportedFeatures": to_hex(self._served),
            "nfInstances": [],
        }
        if ignored := [name for name in dict.fromkeys((*given, *undeclared)) if name not in query]:
            result["ignoredQueryParams"] = ignored
        builder = SearchResultBuilder(result, query, preference, self._runtime.limits.body_bytes)
        view = partial(matching_view, search, audience=audience, policy=self._policy)
        async with aclosing(self._best_first(query, preference)) as candidates:
            async for registration in candidates:
                if match := as_registered(registration, view):
                    builder.add(match)
                if builder.is_finished:
                    break
        return only(builder.build(), self._result_members)

    async def _best_first(
        self, query: Query, preference: LocalityPreference | None
    ) -> AsyncGenerator[Registration, None]:
        """The candidates, ordered by locality, priority and id.

        An NF with the best locality and priority is yielded at once, so that the search can end
        early. The others are sorted, and read again.
        """
        deferred: list[tuple[int, int, str]] = []
        instance_ids = self._registry.candidate_ids(lookup_terms(query))
        for count, instance_id in enumerate(instance_ids, 1):
            if registration := await self._read(instance_id, count):
                profile = registration["profile"]
                order = preference.rank(profile) if preference else 0, profile.get("priority", 0)
                if any(order):
                    deferred.append((*order, instance_id))
                else:
                    yield registration
        for count, (_, _, instance_id) in enumerate(sorted(deferred), 1):
            if registration := await self._read(instance_id, count):
                yield registration

    async def _read(self, instance_id: str, count: int) -> Registration | None:
        if count % _NFS_PER_TURN == 0:
            # Long searches take turns, so that many of them delay other requests no more than one.
            async with self._turn:
                await asyncio.sleep(0)
        return self._registry.get(instance_id)

    def _audience(self, query: Query) -> Audience:
        features = negotiate(query.get("requester-features", ""), self._served)
        return Audience(
            requester_of(query, self._policy),
            service_map=DiscoveryFeature.SERVICE_MAP in features,
            inter_plmn_fqdn=self._runtime.specs.release >= 17,
            rule_sets=DiscoveryFeature.ALLOWED_RULESET in features,
            canary=DiscoveryFeature.CANARY_RELEASE in features,
        )

    def _check_target(self, query: Query, requester: Requester) -> None:
        if requester.is_barred_from(query["target-nf-type"], self._policy):
            detail = "this type of NF may not discover that type (setting nrf.allowed_nf_types)"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_query(REQUESTER_NAMES.nf_type))
        plmns = [plmn_key(plmn) for plmn in query.get("target-plmn-list", ())]
        if plmns and not any(map(self._registry.serves_network, plmns)):
            detail = "no such PLMN is served here (setting nrf.plmns), and nothing is forwarded"
            param = in_query("target-plmn-list")
            self._runtime.findings.tolerate(
                Refusal(HTTPStatus.NOT_FOUND, detail, param, clause=CLAUSE)
            )

    def _guami_list(self, search: Search) -> GuamiList:
        """If all AMFs of the GUAMI have failed or are gone, their backups are sought (NOTE 1)."""
        by_guami = Search(only(search.query, GUAMI_PARAMETERS), search.home_plmns)
        amfs = self._registry.candidates(lookup_terms(by_guami.query))
        statuses = {amf["nfStatus"] for amf in amfs if matches(by_guami, amf)}
        if not statuses.issubset(HIDDEN_STATUSES):
            return "guamiList"
        return "backupInfoAmfFailure" if "SUSPENDED" in statuses else "backupInfoAmfRemoval"
