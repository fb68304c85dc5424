"""NF discovery (TS 29.510 clauses 5.3.2.2.2 and 6.2.3.2.3.1)."""

import asyncio
from collections.abc import AsyncGenerator, Mapping, Sequence
from contextlib import aclosing
from dataclasses import replace
from http import HTTPStatus
from typing import Any

from sbilab.common.features import to_hex
from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import Cause, Refusal, in_query
from sbilab.nrf.discovery import filters
from sbilab.nrf.discovery.filters import (
    INFO_FILTERS,
    PROFILE_FILTERS,
    SERVICE_FILTERS,
    Search,
    passes,
)
from sbilab.nrf.discovery.locality import Preference
from sbilab.nrf.discovery.results import Result
from sbilab.nrf.features import Discovery, agreed
from sbilab.nrf.management.registry import Registry
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import profiles, views
from sbilab.nrf.profile.authorization import Claims, Requester, authorize
from sbilab.nrf.profile.profiles import Json, any_slice, only, without
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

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
        *("requester-features", "preferred-locality", "ext-preferred-locality"),
        *("limit", "max-payload-size", "max-payload-size-ext"),
    )
)
# Many HTTP libraries write a list as `a%2Cb`, which is one item. No item of these has a comma.
_ENUMERATED_LISTS = ("service-names", "pdu-session-types", "nwdaf-event-list", "event-id-list")
_CLAUSE = "TS 29.510 clause 6.2.3.2.3.1"
_HIDDEN = ("SUSPENDED", "UNDISCOVERABLE")
# A search lets other requests in after this many NFs: a late heartbeat reply makes an NF give up.
_NFS_PER_TURN = 25


class Finder:
    def __init__(
        self, runtime: Runtime, policy: NrfPolicy, registry: Registry, served: Discovery
    ) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry
        self._served = served
        self._members = runtime.specs.members(Api.NF_DISCOVERY, "SearchResult")
        self._turn = asyncio.Lock()

    async def search(self, given: Json, undeclared: Sequence[str]) -> Json:
        """The SearchResult. `undeclared` names parameters that the loaded release lacks.

        It only reads, and holds no transaction: each NF is judged as it is when its turn comes.
        """
        query = self._usable(given, undeclared)
        audience = self._audience(query)
        self._check_target(query, audience.requester)
        search = Search(query, self._policy.plmns)
        if "guami" in query:
            search = replace(search, guami_list=self._guami_list(search))
        preference = Preference.of(
            query.get("preferred-locality"), query.get("ext-preferred-locality")
        )
        head: dict[str, Any] = {
            "validityPeriod": self._policy.discovery_validity,
            "nrfSupportedFeatures": to_hex(self._served),
        }
        if ignored := [name for name in dict.fromkeys((*given, *undeclared)) if name not in query]:
            head["ignoredQueryParams"] = ignored
        result = Result(head, query, preference, self._runtime.limits.body_bytes)
        async with aclosing(self._best_first(query, preference)) as candidates:
            async for profile in candidates:
                if match := self._shown(search, audience, profile):
                    result.add(match)
                if result.is_finished:
                    break
        return only(result.document(), self._members)

    async def _best_first(
        self, query: Json, preference: Preference | None
    ) -> AsyncGenerator[Json, None]:
        """By locality, priority and id. An NF that none can come before need not wait."""
        waiting: list[tuple[int, int, str]] = []
        instance_ids = self._registry.instance_ids(filters.sought_terms(query))
        for count, instance_id in enumerate(instance_ids, 1):
            if profile := await self._read(instance_id, count):
                place = preference.rank(profile) if preference else 0, profile.get("priority", 0)
                if any(place):
                    waiting.append((*place, instance_id))
                else:
                    yield profile
        for count, (_, _, instance_id) in enumerate(sorted(waiting), 1):
            if profile := await self._read(instance_id, count):
                yield profile

    async def _read(self, instance_id: str, count: int) -> Json | None:
        if count % _NFS_PER_TURN == 0:
            # Long searches queue here, so that many at once delay others no more than one does.
            async with self._turn:
                await asyncio.sleep(0)
        return self._registry.profile(instance_id)

    def _usable(self, given: Json, undeclared: Sequence[str]) -> Json:
        if "complex-query" in (*given, *undeclared):
            detail = "the feature Complex-Query is not supported"
            raise Refusal(
                Cause.INVALID_QUERY_PARAM,
                detail,
                in_query("complex-query"),
                clause="TS 29.510 clause 6.2.3.2.3.1",
                blameless=True,
            )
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
            clause = "TS 29.510 clause 6.2.3.2.3.1"
            raise Refusal(
                Cause.OPTIONAL_QUERY_PARAM_INCORRECT,
                detail,
                in_query("required-features"),
                clause=clause,
            )
        return query

    def _audience(self, query: Json) -> views.Audience:
        features = agreed(query.get("requester-features", ""), self._served)
        return views.Audience(
            Requester.of(query, _CLAIMS, self._policy),
            service_map=Discovery.SERVICE_MAP in features,
            inter_plmn_fqdn=self._runtime.specs.release >= 17,
            rule_sets=Discovery.ALLOWED_RULESET in features,
            canary=Discovery.CANARY_RELEASE in features,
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

    def _guami_list(self, search: Search) -> str:
        """Backups stand in once all the AMFs of the GUAMI have failed or gone (NOTE 1).

        That does not depend on what else is asked of them.
        """
        by_guami = Search(only(search.query, ("target-nf-type", "guami")), search.home)
        amfs = self._registry.candidates(filters.sought_terms(by_guami.query))
        statuses = {amf["nfStatus"] for amf in amfs if _fits(by_guami, amf)}
        if not statuses.issubset(_HIDDEN):
            return "guamiList"
        return "backupInfoAmfFailure" if "SUSPENDED" in statuses else "backupInfoAmfRemoval"

    def _shown(self, search: Search, audience: views.Audience, profile: Json) -> Json | None:
        """The NF as the requester gets it. None if it is no match, or not open to the requester."""
        if not _is_available(profile["nfStatus"], audience) or not _fits(search, profile):
            return None
        offered = _fitting_services(search, profile, audience)
        if offered is None:
            return None
        # Only the services sought decide whether the requester may have this NF.
        judged = profiles.with_services(profile, offered, as_map=True) if offered else profile
        access = authorize(judged, audience.requester, self._policy)
        if access.unsaid and self._policy.missing_requester_data == "reject":
            raise _CLAIMS.demand(access.unsaid, Cause.MANDATORY_QUERY_PARAM_MISSING, in_query)
        if not access.verdict.allowed or (_seeks_services(search) and not access.services):
            return None
        usable = only(access.services, offered)
        shown = views.view(
            _narrowed(profile, search),
            {key: _narrowed(one, search) for key, one in usable.items()},
            audience,
        )
        if "snpnList" not in shown:
            shown["plmnList"] = profiles.plmn_list(profile, search.home)
        return shown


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
    """None if the NF is of no use without one of them, and has none."""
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
    needs_one = _seeks_services(search) or (available and not profiles.is_used_directly(profile))
    return None if needs_one and not fitting else fitting


def _narrowed(holder: Json, search: Search) -> Json:
    """A profile or service with only those of its slices that were asked for."""
    if "snssais" not in search.query:
        return holder
    asked = {snssai_key(one): only(one, ("sst", "sd")) for one in search.query["snssais"]}

    def common(served: Sequence[Json]) -> list[Json]:
        return [one for one in asked.values() if any_slice(served, [one])]

    lists = {
        "sNssais": common(holder.get("sNssais", ())),
        "perPlmnSnssaiList": [
            {**entry, "sNssaiList": slices}
            for entry in holder.get("perPlmnSnssaiList", ())
            if (slices := common(entry["sNssaiList"]))
        ],
    }
    return {**without(holder, lists), **{name: left for name, left in lists.items() if left}}
