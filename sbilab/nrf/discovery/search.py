"""Runs a search over the registered NFs (TS 29.510 clauses 5.3.2.2.2 and 6.2.3.2.3.1)."""

import asyncio
from collections.abc import AsyncGenerator, Iterator, Mapping, Sequence
from contextlib import aclosing, contextmanager
from dataclasses import replace
from functools import cache, partial
from http import HTTPStatus

import orjson

from sbilab.common.features import negotiate, to_hex
from sbilab.common.peer import current_peer
from sbilab.common.refusal import Cause, Refusal, in_query
from sbilab.generated.nf_discovery import NFProfile, SearchResult
from sbilab.nrf.discovery.complex_query import ComplexQuery
from sbilab.nrf.discovery.filters.access import NAMING_PARAMETERS, is_dedicated_to_others
from sbilab.nrf.discovery.filters.row import GuamiList, Query, Search
from sbilab.nrf.discovery.filters.table import FILTERS, applies, lookup_terms, unserved_by
from sbilab.nrf.discovery.matching import (
    HIDDEN_STATUSES,
    best_priority,
    matches,
    matches_with_services,
    matching_infos,
    matching_view,
    with_undecided_services,
    with_usable_services,
)
from sbilab.nrf.discovery.preferences import FIRST, SECOND_CHOICES, Ranking, Standing
from sbilab.nrf.discovery.query import (
    API,
    CLAUSE,
    REQUESTER_NAMES,
    SEARCH,
    effective_query,
    requester_of,
    supported_query,
)
from sbilab.nrf.discovery.results import MOST_COUNTED, Matches
from sbilab.nrf.discovery.stored_searches import StoredSearches
from sbilab.nrf.features import DiscoveryFeature
from sbilab.nrf.identity import check_requester
from sbilab.nrf.json_objects import only, without
from sbilab.nrf.origin import check_origin_header, unnamed_origin
from sbilab.nrf.peers import Peers, foreign_uri_parameters
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.authorization import ALLOWED, Decision
from sbilab.nrf.profile.identifiers import plmn_key
from sbilab.nrf.profile.infos import infos_of
from sbilab.nrf.profile.requester import COMPLETE_IN_OWN_SNPN, Requester
from sbilab.nrf.profile.views import Audience
from sbilab.nrf.registry import Registration, Registry, as_registered
from sbilab.nrf.tokens import COMPLETE_DISCOVERY_SCOPE
from sbilab.openapi.apis import Api
from sbilab.openapi.schemas.validation import Validator
from sbilab.runtime.runtime import Runtime

# A search lets other requests run after this many NFs, so that heartbeats are answered in time.
_NFS_PER_TURN = 25

# The parameters that find the AMFs of a GUAMI, whatever else the search asks for.
GUAMI_PARAMETERS = ("target-nf-type", "guami")
# Even a complete profile has it only for a requester with the feature Allowed-ruleset.
_RULE_SET = ("allowedRuleSet",)


class NfDiscovery:
    def __init__(
        self,
        runtime: Runtime,
        policy: NrfPolicy,
        registry: Registry,
        peers: Peers,
        served: DiscoveryFeature,
    ) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry
        self._served = served
        self._peers = peers
        self._result_members = runtime.specs.members(API, "SearchResult")
        self._indicators = runtime.specs.members(API, "PreferredSearch")
        self._validator_of = cache(self._new_validator)
        self.stored = StoredSearches(runtime, policy.discovery_validity, peers)
        self._turn = asyncio.Lock()

    async def search(
        self, given: Query, undeclared: Sequence[str], headers: Mapping[str, str]
    ) -> SearchResult:
        """`undeclared` names the parameters of the request that the loaded release does not have.

        A search holds no transaction, so it sees each NF as it is at the moment of reading it.
        """
        if "complex-query" in undeclared:
            detail, param = "the feature Complex-Query is not supported", in_query("complex-query")
            raise Refusal(Cause.INVALID_QUERY_PARAM, detail, param, clause=CLAUSE, blameless=True)
        supported = supported_query(self._runtime, given)
        plmns, snpns = given.get("requester-plmn-list", ()), given.get("requester-snpn-list", ())
        check_origin_header(self._runtime.findings, headers)
        plmn, snpn = unnamed_origin(
            self._policy, headers, plmns, snpns, self._registry.serves_network
        )
        if plmn:
            supported["requester-plmn-list"] = [plmn]
        if snpn:
            supported["requester-snpn-list"] = [snpn]
        requester = requester_of(supported, self._policy)
        check_requester(
            self._policy,
            self._registry,
            supported,
            REQUESTER_NAMES,
            in_query,
            requester=requester,
            complete=supported.get("complete-profile", False),
        )
        audience = self._audience(supported, requester)
        if requester.is_barred_from(supported["target-nf-type"], self._policy):
            detail = "this type of NF may not discover that type (setting nrf.allowed_nf_types)"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_query(REQUESTER_NAMES.nf_type))
        if requester.is_in_other_plmn and len(supported.get("target-plmn-list", ())) > 1:
            detail = (
                "only the first counts, as the requester is in another PLMN (setting nrf.plmns)"
            )
            self._runtime.findings.note(detail, in_query("target-plmn-list"), clause=CLAUSE)
            supported["target-plmn-list"] = supported["target-plmn-list"][:1]
        self._peers.route_search(supported)
        if foreign := foreign_uri_parameters(supported, self._runtime.api_root()):
            for name, uri in only(supported, foreign).items():
                self._peers.note_unfollowed(str(uri), in_query(name))
            supported = without(supported, foreign)
        self._check_network(supported)
        query = effective_query(self._runtime, supported, requester)
        search = Search(query, self._policy.plmns, cache(self._registry.serves_network))
        if "guami" in query:
            search = replace(search, guami_list=self._guami_list(search))
        ranking = Ranking(search, only_best=self._policy.preferences == "filter")
        result: SearchResult = {
            "validityPeriod": self._policy.discovery_validity,
            "nrfSupportedFeatures": to_hex(self._served),
            "nfInstances": [],
        }
        if ignored := [
            name for name in dict.fromkeys((*given, *undeclared)) if name not in supported
        ]:
            result["ignoredQueryParams"] = ignored
        self._describe(result, search, ranking, Matches(query, 0, 0))
        # Room is kept for what a result that is cut short has in addition.
        largest: SearchResult = {**result, "numNfInstComplete": MOST_COUNTED, "searchId": "0" * 32}
        envelope_bytes = len(orjson.dumps(largest)) + audience.complete * len(
            ',"completeNfInstances":[]'
        )
        found = Matches(query, envelope_bytes, self._runtime.limits.body_bytes)
        await self._find(search, audience, ranking, found)
        self._describe(result, search, ranking, found)
        if found.returned:
            result["completeNfInstances" if audience.complete else "nfInstances"] = found.returned
        if found.is_complete and len(found.returned) < len(found.all):
            result["numNfInstComplete"] = len(found.all)
            if "searchId" in self._result_members:
                result["searchId"] = self.stored.store(
                    found.all, found.returned, complete=audience.complete
                )
        elif not found.is_complete and "complete-search-result" in query:
            detail = "the matches are too large to be stored (setting limits.body_bytes)"
            self._runtime.findings.note(detail, in_query("complete-search-result"))
        return only(result, self._result_members)

    async def _find(
        self, search: Search, audience: Audience, ranking: Ranking, found: Matches
    ) -> None:
        complex_query, has_lost_rules = None, False
        if "complex-query" in search.query:
            complex_query = ComplexQuery(search, self._validator_of)
            if names := ", ".join(sorted(complex_query.names.intersection(SECOND_CHOICES))):
                detail = f"in an atom, NFs that are only a second choice also match {names}"
                self._runtime.findings.note(detail, in_query("complex-query"), clause=CLAUSE)
        view = partial(matching_view, search, audience=audience, policy=self._policy)
        client_types, has_dedicated = _client_types(search.query, complex_query), False
        async with aclosing(self._best_first(search, audience, ranking)) as candidates:
            async for registration, standing in candidates:
                with self._skipping_if_invalid(profile := registration["profile"]):
                    by_atoms = self._by_atoms(complex_query, profile, audience)
                    if by_atoms.is_final_refusal or not (
                        match := as_registered(registration, view)
                    ):
                        continue
                    if client_types is not None and is_dedicated_to_others(profile, client_types):
                        has_dedicated = True
                        continue
                    if by_atoms.missing:
                        cause = Cause.MANDATORY_QUERY_PARAM_MISSING
                        raise REQUESTER_NAMES.refusal_for_missing(by_atoms.missing, cause, in_query)
                    if "allowedRuleSet" in match and not audience.rule_sets:
                        match, has_lost_rules = without(match, _RULE_SET), True
                    if not found.add(match, standing):
                        break
        if has_dedicated:
            detail = "an NF with servingClientTypes was left out, as the search names none of them"
            clause = "TS 29.510 clauses 6.1.6.2.46 and 6.1.6.2.47"
            self._runtime.findings.note(detail, in_query("client-type"), clause=clause)
        if has_lost_rules:
            detail = "allowedRuleSet was left out, as the feature Allowed-ruleset is not named"
            clause = "TS 29.510 clause 6.2.6.2.3"
            self._runtime.findings.note(detail, in_query("requester-features"), clause=clause)

    def _by_atoms(
        self, complex_query: ComplexQuery | None, profile: NFProfile, audience: Audience
    ) -> Decision:
        """Under "reject" it is left open if it depends on a service that needs more data."""
        if complex_query is None:
            return ALLOWED
        by_atom = partial(matches_with_services, audience=audience)
        forms, missing = [with_usable_services(profile, audience, self._policy)], set[str]()
        if self._policy.missing_requester_data == "reject":
            with_more, missing = with_undecided_services(profile, audience, self._policy)
            forms += [with_more] if missing else []
        if complex_query.holds(forms, by_atom):
            return ALLOWED
        may_hold = missing and complex_query.holds(forms, by_atom, any)
        return Decision(False, frozenset(missing if may_hold else ()))

    def _describe(
        self, result: SearchResult, search: Search, ranking: Ranking, found: Matches
    ) -> None:
        """Adds what the result says of the preferences and of the TAIs that were asked for."""
        if ranking.has_preferences:
            result["preferredSearch"] = only(ranking.indicators(found.standings), self._indicators)
            result["alteredPriorityInd"] = found.has_altered_priorities
        if "nf-tai-list-ind" in search.query:
            unserved = search.query["tai-list"]
            for profile in filter(
                None, (self._registry.profile(one["nfInstanceId"]) for one in found.returned)
            ):
                infos = matching_infos(search, profile)
                unserved = [*unserved_by("tai-list", unserved, search, profile, infos)]
            result.pop("searchResultInfo", None)
            if unserved:
                result["searchResultInfo"] = {"unsatisfiedTaiList": unserved}

    async def _best_first(
        self, search: Search, audience: Audience, ranking: Ranking
    ) -> AsyncGenerator[tuple[Registration, Standing], None]:
        """The candidates, ordered by standing, priority and id.

        An NF with the best standing and priority is yielded at once, so that the search can end
        early. The others are sorted, and read again.
        """
        deferred: list[tuple[Standing, tuple[int, int], str]] = []
        instance_ids = self._registry.candidate_ids(lookup_terms(search.query))
        for count, instance_id in enumerate(instance_ids, 1):
            if (registration := await self._read(instance_id, count)) is None:
                continue
            profile = registration["profile"]
            standing = (
                self._standing(search, audience, ranking, profile) if ranking.is_needed else FIRST
            )
            if standing is None:
                continue
            try:
                priority = self._priority(search, audience, ranking, profile)
            except (AttributeError, LookupError, TypeError):
                priority = 0, 0  # It fails again when it is matched, and is dealt with there.
            if any(priority) or any(standing.choice) or any(standing.ranks):
                deferred.append((standing, priority, instance_id))
            else:
                yield registration, standing
        for count, (standing, _, instance_id) in enumerate(sorted(deferred), 1):
            if registration := await self._read(instance_id, count):
                yield registration, standing

    def _priority(
        self, search: Search, audience: Audience, ranking: Ranking, profile: NFProfile
    ) -> tuple[int, int]:
        """That of an info decides only among NFs of equal priority (table 6.1.6.2.2-1)."""
        priority = best_priority(search, profile, audience, self._policy)
        if (
            applies("priority", profile["nfType"])
            and any("priority" in info for info in infos_of(profile))
            and (infos := matching_infos(search, profile))
        ):
            return priority, ranking.info_priority(profile, infos, priority)
        return priority, priority

    def _standing(
        self, search: Search, audience: Audience, ranking: Ranking, profile: NFProfile
    ) -> Standing | None:
        """None if no info of the NF matches."""
        with self._skipping_if_invalid(profile):
            infos = matching_infos(search, profile)
            if infos and ranking.reads_services:
                profile = with_usable_services(profile, audience, self._policy)
            return ranking.standing(profile, infos) if infos else None
        return None

    @contextmanager
    def _skipping_if_invalid(self, profile: NFProfile) -> Iterator[None]:
        """An older store can have anything in a member that its documents did not describe."""
        try:
            yield
        except (AttributeError, LookupError, TypeError) as error:
            try:
                self._runtime.specs.check(Api.NF_MANAGEMENT, "NFProfile", profile)
            except Refusal as invalid:
                detail = f"the NF {profile['nfInstanceId']} was left out, as its profile is invalid"
                self._runtime.findings.note(f"{detail}: {invalid.detail}")
            else:
                raise error

    def _new_validator(self, name: str) -> Validator | None:
        """For the values of a query parameter, if the loaded document has it."""
        document = self._runtime.specs.documents[API]
        declared = (one for one in document.operations[SEARCH].parameters if one.name == name)
        return next((document.validator(one.schema) for one in declared), None)

    async def _read(self, instance_id: str, count: int) -> Registration | None:
        if count % _NFS_PER_TURN == 0:
            # Long searches take turns, so that many of them delay other requests no more than one.
            async with self._turn:
                await asyncio.sleep(0)
        return self._registry.get(instance_id)

    def _audience(self, query: Query, requester: Requester) -> Audience:
        features = negotiate(query.get("requester-features", ""), self._served)
        complete = query.get("complete-profile", False)
        by_token = COMPLETE_DISCOVERY_SCOPE in current_peer.get().scopes
        if complete and (detail := requester.why_not_complete(self._policy, by_token=by_token)):
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_query("complete-profile"))
        if complete and requester.foreign:
            self._runtime.findings.note(COMPLETE_IN_OWN_SNPN, in_query("complete-profile"))
        return Audience(
            requester,
            complete=complete,
            service_map=DiscoveryFeature.SERVICE_MAP in features,
            inter_plmn_fqdn=self._runtime.specs.release >= 17,
            rule_sets=DiscoveryFeature.ALLOWED_RULESET in features,
            canary=DiscoveryFeature.CANARY_RELEASE in features,
        )

    def _check_network(self, query: Query) -> None:
        plmns = [plmn_key(plmn) for plmn in query.get("target-plmn-list", ())]
        if plmns and not any(map(self._registry.serves_network, plmns)):
            detail = "no such PLMN is served here or by a peer (settings nrf.plmns and nrf.peers)"
            param = in_query("target-plmn-list")
            self._runtime.findings.tolerate(
                Refusal(HTTPStatus.NOT_FOUND, detail, param, clause=CLAUSE)
            )

    def _guami_list(self, search: Search) -> GuamiList:
        """If all AMFs of the GUAMI have failed or are gone, their backups are sought (NOTE 1)."""
        by_guami = replace(search, query=only(search.query, GUAMI_PARAMETERS))
        amfs = self._registry.candidates(lookup_terms(by_guami.query))
        statuses = {amf["nfStatus"] for amf in amfs if matches(by_guami, amf)}
        if not statuses.issubset(HIDDEN_STATUSES):
            return "guamiList"
        return "backupInfoAmfFailure" if "SUSPENDED" in statuses else "backupInfoAmfRemoval"


def _client_types(query: Query, complex_query: ComplexQuery | None) -> list[str] | None:
    """Those that the search is for. None if it may find an NF that is dedicated to any."""
    if not applies(FILTERS["client-type"].members, query["target-nf-type"]):
        return None
    atoms = complex_query.wanted if complex_query else ()
    given = [*query.items(), *((one["attr"], one["value"]) for one in atoms)]
    if any(name in NAMING_PARAMETERS for name, _ in given):
        return None
    return [str(value) for name, value in given if name == "client-type"]
