"""NF discovery (TS 29.510 clauses 5.3.2.2.2 and 6.2.3.2.3.1)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from http import HTTPStatus
from typing import Any

import orjson

from sbilab.common.features import from_hex, to_hex
from sbilab.common.refusal import Cause, Refusal, in_query
from sbilab.nrf import filters, profiles, views
from sbilab.nrf.access import Claims, Requester, authorize
from sbilab.nrf.features import Discovery
from sbilab.nrf.filters import INFO_FILTERS, PROFILE_FILTERS, SERVICE_FILTERS, Search, passes
from sbilab.nrf.locality import Preference, demoted, worst_priority
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profiles import Json, any_slice, only, without
from sbilab.nrf.registry import Registry
from sbilab.openapi.apis import Api
from sbilab.runtime.service import Runtime

_CLAIMS = Claims(
    nf_type="requester-nf-type",
    instance_id="requester-nf-instance-id",
    fqdn="requester-nf-instance-fqdn",
    snssais="requester-snssais",
    plmn_snssais="requester-plmn-specific-snssai-list",
    plmns="requester-plmn-list",
    snpns="requester-snpn-list",
)
_SUPPORTED = frozenset(
    (
        *_CLAIMS,
        *(name for table in filters.FILTERS for name in table),
        *("target-nf-type", "requester-features", "preferred-locality", "ext-preferred-locality"),
        *("limit", "max-payload-size", "max-payload-size-ext"),
    )
)
# Many HTTP libraries write a list as `a%2Cb`, which is one item. No item of these has a comma.
_ENUMERATED_LISTS = ("service-names", "pdu-session-types", "nwdaf-event-list", "event-id-list")
_CLAUSE = "TS 29.510 clause 6.2.3.2.3.1"
_HIDDEN = ("SUSPENDED", "UNDISCOVERABLE")
_DEFAULT_KILO_OCTETS = 124
# Matches beyond this are not counted: judging them all would keep heartbeats waiting.
_MOST_COUNTED = 500


class Finder:
    def __init__(
        self, runtime: Runtime, policy: NrfPolicy, registry: Registry, served: Discovery
    ) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry
        self._served = served
        self._members = runtime.specs.members(Api.NF_DISCOVERY, "SearchResult")

    def search(self, given: Json, undeclared: Sequence[str]) -> Json:
        """The SearchResult. `undeclared` names parameters that the loaded release lacks."""
        query = self._usable(given, undeclared)
        audience = self._audience(query)
        with self._runtime.store.transaction():
            self._check_target(query, audience.requester)
            candidates = self._registry.candidates(filters.sought_terms(query))
        search = Search(query, self._policy.plmns)
        if "guami" in query:
            search = replace(search, guami_list=_guami_list(search, candidates))
        preference = Preference.of(
            query.get("preferred-locality"), query.get("ext-preferred-locality")
        )
        candidates.sort(
            key=lambda nf: (preference.rank(nf) if preference else 0, nf.get("priority", 0))
        )

        result: dict[str, Any] = {
            "validityPeriod": self._policy.discovery_validity,
            "nrfSupportedFeatures": to_hex(self._served),
        }
        if ignored := [name for name in dict.fromkeys((*given, *undeclared)) if name not in query]:
            result["ignoredQueryParams"] = ignored
        matches = self._matches(search, audience, candidates)
        return only(_filled(result, matches, query, preference), self._members)

    def _usable(self, given: Json, undeclared: Sequence[str]) -> Json:
        if "complex-query" in (*given, *undeclared):
            detail = "the feature Complex-Query is not supported"
            raise Refusal(Cause.INVALID_QUERY_PARAM, detail, in_query("complex-query"))
        query = {name: value for name, value in given.items() if name in _SUPPORTED}
        for name, values in only(query, _ENUMERATED_LISTS).items():
            query[name] = [part for value in values for part in value.split(",")]
            if query[name] != values:
                detail = "the commas between the items of a list must not be percent-encoded"
                cause, clause = Cause.OPTIONAL_QUERY_PARAM_INCORRECT, "TS 29.500 clause 5.2.10.2"
                self._runtime.tolerate(Refusal(cause, detail, in_query(name), clause=clause))
        names = query.get("service-names", ())
        if len(names) != 1:
            query.pop("supported-features", None)
        if len(query.get("required-features", names)) != len(names):
            detail = "required-features needs one entry for each of service-names"
            raise Refusal(
                Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, in_query("required-features")
            )
        return query

    def _audience(self, query: Json) -> views.Audience:
        agreed = self._served & from_hex(query.get("requester-features", ""))
        return views.Audience(
            Requester.of(query, _CLAIMS, self._policy),
            service_map=Discovery.SERVICE_MAP in agreed,
            inter_plmn_fqdn=self._runtime.specs.release >= 17,
            rule_sets=Discovery.ALLOWED_RULESET in agreed,
            canary=Discovery.CANARY_RELEASE in agreed,
        )

    def _check_target(self, query: Json, requester: Requester) -> None:
        if requester.barred_from(query["target-nf-type"], self._policy):
            detail = "this type of NF may not discover that type (setting nrf.allowed_nf_types)"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_query(_CLAIMS.nf_type))
        plmns = [profiles.plmn_key(plmn) for plmn in query.get("target-plmn-list", ())]
        if plmns and not any(map(self._registry.serves_network, plmns)):
            detail = "no such PLMN is served here (setting nrf.plmns), and nothing is forwarded"
            param = in_query("target-plmn-list")
            self._runtime.tolerate(Refusal(HTTPStatus.NOT_FOUND, detail, param, clause=_CLAUSE))

    def _matches(
        self, search: Search, audience: views.Audience, candidates: Sequence[Json]
    ) -> Iterator[Json]:
        for profile in candidates:
            if not _is_available(profile["nfStatus"], audience) or not _fits(search, profile):
                continue
            offered = _fitting_services(search, profile, audience)
            if offered is None:
                continue
            # Only the services sought decide whether the requester may have this NF.
            judged = profiles.with_services(profile, offered, as_map=True) if offered else profile
            access = authorize(judged, audience.requester, self._policy)
            if access.unsaid and self._policy.missing_requester_data == "reject":
                names = _CLAIMS.named(access.unsaid)
                detail = (
                    f"authorization needs {', '.join(names)} (setting nrf.missing_requester_data)"
                )
                raise Refusal(Cause.MANDATORY_QUERY_PARAM_MISSING, detail, *map(in_query, names))
            if access.verdict.allowed and (access.services or not _seeks_services(search)):
                usable = {
                    key: _narrowed(one, search)
                    for key, one in only(access.services, offered).items()
                }
                shown = views.view(_narrowed(profile, search), usable, audience)
                if "snpnList" not in shown:
                    shown["plmnList"] = profiles.plmn_list(profile, search.home)
                yield shown


def _is_available(status: str, audience: views.Audience) -> bool:
    return status not in _HIDDEN and audience.knows(status)


def _fits(search: Search, profile: Json) -> bool:
    return passes(PROFILE_FILTERS, search, profile, profile) and any(
        passes(INFO_FILTERS, search, profile, info) for info in profiles.infos(profile)
    )


def _seeks_services(search: Search) -> bool:
    return any(name in search.query for name in SERVICE_FILTERS)


def _fitting_services(
    search: Search, profile: Json, audience: views.Audience
) -> Mapping[str, Json] | None:
    """None if the search is about services and the NF has no such one."""
    wanted_slices = search.query.get("snssais")
    available = {
        key: service
        for key, service in profiles.services(profile).items()
        if _is_available(service["nfServiceStatus"], audience)
    }
    fitting = {
        key: service
        for key, service in available.items()
        if passes(SERVICE_FILTERS, search, profile, service)
        and (
            wanted_slices is None
            or any_slice(profiles.slices_of(profile, service, search.networks), wanted_slices)
        )
    }
    return None if not fitting and (available or _seeks_services(search)) else fitting


def _narrowed(holder: Json, search: Search) -> Json:
    """A profile or service with only those of its slices that were asked for."""
    if "snssais" not in search.query:
        return holder

    def common(served: Sequence[Json]) -> list[Json]:
        asked = (only(one, ("sst", "sd")) for one in search.query["snssais"])
        return [one for one in asked if any_slice(served, [one])]

    lists = {
        "sNssais": common(holder.get("sNssais", ())),
        "perPlmnSnssaiList": [
            {**entry, "sNssaiList": slices}
            for entry in holder.get("perPlmnSnssaiList", ())
            if (slices := common(entry["sNssaiList"]))
        ],
    }
    return {**without(holder, lists), **{name: left for name, left in lists.items() if left}}


def _guami_list(search: Search, candidates: Sequence[Json]) -> str:
    """Backups stand in once all the AMFs of the GUAMI have failed or gone (NOTE 1)."""
    by_guami = Search(only(search.query, ["guami"]), search.home)
    statuses = {amf["nfStatus"] for amf in candidates if _fits(by_guami, amf)}
    if not statuses.issubset(_HIDDEN):
        return "guamiList"
    return "backupInfoAmfFailure" if "SUSPENDED" in statuses else "backupInfoAmfRemoval"


def _filled(
    result: Json, matches: Iterator[Json], query: Json, preference: Preference | None
) -> Json:
    """The result with the first matches, as many as `limit` and the payload size allow."""
    flags = dict.fromkeys(("preferredLocalityMatchInd", "otherLocalityInd"), False)
    extras: dict[str, Any] = {"numNfInstComplete": _MOST_COUNTED}
    if preference:
        extras |= {"preferredSearch": flags, "alteredPriorityInd": False}
    kilo_octets = query.get(
        "max-payload-size-ext", query.get("max-payload-size", _DEFAULT_KILO_OCTETS)
    )
    room = kilo_octets * 1000 - len(orjson.dumps({**result, **extras, "nfInstances": []}))
    instances: list[Json] = []
    left_out, last_rank, penalty = 0, 0, 0
    for nf in matches:
        rank = preference.rank(nf) if preference else 0
        if instances and rank != last_rank:
            penalty = 1 + max(map(worst_priority, instances))
        last_rank = rank
        shown = demoted(nf, penalty)
        size = len(orjson.dumps(shown)) + 1
        if size > room or len(instances) == query.get("limit"):
            left_out += 1
            if len(instances) + left_out > _MOST_COUNTED:
                break
            continue
        instances.append(shown)
        room -= size
        if preference:
            elsewhere = rank == preference.elsewhere
            flags["otherLocalityInd" if elsewhere else "preferredLocalityMatchInd"] = True
            extras["alteredPriorityInd"] = penalty > 0
    total = extras["numNfInstComplete"] = len(instances) + left_out
    if not left_out or total > _MOST_COUNTED:
        del extras["numNfInstComplete"]
    return {**result, **extras, "nfInstances": instances}
