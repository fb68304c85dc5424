"""Decides which scopes an access token grants to an NF (TS 29.510 clauses 5.4.2.2 and 6.3.5.2)."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import Literal

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.nf_management import NFProfile, NFService
from sbilab.generated.nnrf_access_token import AccessTokenReq, GrantedClaims
from sbilab.nrf.identity import contradicted
from sbilab.nrf.origin import check_origin_header, unnamed_origin
from sbilab.nrf.peers import Peers, is_below
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import index_terms
from sbilab.nrf.profile.authorization import (
    authorize,
    decide_without_scope_rules,
    deciding_rule,
    is_allowed_by_lists,
)
from sbilab.nrf.profile.identifiers import (
    all_served,
    in_nf_set,
    in_service_set,
    networks_of,
    plmn_key,
    snpn_key,
)
from sbilab.nrf.profile.infos import Info, infos_of
from sbilab.nrf.profile.requester import Requester, RequesterNames
from sbilab.nrf.profile.services import services_of, with_services
from sbilab.nrf.profile.slices import declared_slices, served_among, served_slices
from sbilab.nrf.registry import Registry
from sbilab.runtime.runtime import Runtime

# TS 29.510 clause 6.1.8 and TS 29.520 clause 5.1.9.
READ_SCOPE, WRITE_SCOPE = "nnrf-nfm:nf-instances:read", "nnrf-nfm:nf-instance:write"
COMPLETE_PROFILE_SCOPE = "nnrf-nfm:subscriptions:subs-complete-profile"
COMPLETE_DISCOVERY_SCOPE = "nnrf-disc:nf-instances:read-complete-profile"
SHARED_READ_SCOPE, SHARED_WRITE_SCOPE = "nnrf-nfm:shared-data:read", "nnrf-nfm:shared-data:write"
SCP_READ_SCOPE, SCP_WRITE_SCOPE = "nnrf-disc:scp-domain:read", "nnrf-disc:scp-domain-subs:write"
TRANSFER_SCOPE = "nnwdaf-eventssubscription:transfer"
CONTEXT_SCOPE = "nnwdaf-analyticsinfo:contexttransfer"  # TS 29.520 clause 5.2.9

REQUESTER_NAMES = RequesterNames(
    nf_type="nfType",
    instance_id="nfInstanceId",
    fqdn="requesterFqdn",
    snssais="requesterSnssaiList",
    plmn_snssais="",  # A token request has no such member.
    plmns="requesterPlmnList",
    snpns="requesterSnpnList",
)
_ANALYTICS_LISTS = {"nnwdaf-eventssubscription": "nwdafEvents", "nnwdaf-analyticsinfo": "eventIds"}
_MODEL_PROVISION = "nnwdaf-mlmodelprovision"
_NRF_SCOPES = (
    *("nnrf-nfm", READ_SCOPE, WRITE_SCOPE, SHARED_READ_SCOPE, SHARED_WRITE_SCOPE),
    *("nnrf-disc", SCP_READ_SCOPE, SCP_WRITE_SCOPE),
)


TokenError = Literal[
    "invalid_request",
    "invalid_client",
    "unauthorized_client",
    "unsupported_grant_type",
    "invalid_scope",
]


class TokenDenied(Exception):
    """The request is answered with an AccessTokenErr (clause 6.3.5.2.5)."""

    def __init__(self, error: TokenError, detail: str) -> None:
        super().__init__(detail)
        self.error = error
        self.detail = detail


class Tokens:
    def __init__(
        self, runtime: Runtime, policy: NrfPolicy, registry: Registry, peers: Peers
    ) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry
        self._peers = peers

    def grant(self, request: AccessTokenReq, headers: Mapping[str, str]) -> GrantedClaims:
        """The claims of the token. It has those of the requested scopes that the NF may have."""
        instance = request.get("targetNfInstanceId", "").lower()
        if not instance and not ("nfType" in request and "targetNfType" in request):
            raise TokenDenied(
                "invalid_request", "give targetNfInstanceId, or nfType and targetNfType"
            )
        plmns, snpns = [*request.get("requesterPlmnList", ())], request.get("requesterSnpnList", ())
        if "requesterPlmn" in request:
            # The list decides on access, but the token names this one.
            if plmns and plmn_key(request["requesterPlmn"]) not in map(plmn_key, plmns):
                raise TokenDenied("invalid_request", "requesterPlmn is not in requesterPlmnList")
            plmns.append(request["requesterPlmn"])
        check_origin_header(self._runtime.findings, headers)
        plmn, snpn = unnamed_origin(
            self._policy, headers, plmns, snpns, self._registry.serves_network
        )
        if plmn:
            request = {**request, "requesterPlmn": plmn}
        if snpn:
            request = {**request, "requesterSnpnList": [snpn]}
        requester = self._requester(request)
        if instance != self._runtime.instance_id("NRF") and instance not in self._registry:
            self._peers.route_token_request(request)
        if "targetPlmn" in request and not self._registry.serves_network(
            plmn_key(request["targetPlmn"])
        ):
            detail = "targetPlmn is another PLMN, and no NRF is known for it (setting nrf.peers)"
            raise TokenDenied("invalid_request", detail)
        uri = request.get("hnrfAccessTokenUri")
        if uri is not None and not is_below(uri, self._runtime.api_root()):
            self._peers.note_unfollowed(uri, "/hnrfAccessTokenUri")
        if "sourceNfInstanceId" in request:
            detail = "the token names this NF, but only the consumer's own access was checked"
            self._runtime.findings.note(detail, "/sourceNfInstanceId")
        requested = list(dict.fromkeys(request["scope"].split()))
        if instance == self._runtime.instance_id("NRF") or (
            not instance and request["targetNfType"] == "NRF"
        ):
            granted = self._scopes_at_nrf(requester, requested)
        else:
            roles = [requester]
            if requester.plmns and requester.snpns and "requesterSnpnList" not in request:
                # Only its profile puts it in both, so it may be acting for either.
                roles.append(replace(requester, snpns=frozenset()))
                roles.append(replace(requester, plmns=frozenset()))
            granted = self._scopes_at_producers(request, roles, requested)
        claims: GrantedClaims = {
            "sub": request["nfInstanceId"].lower(),
            "aud": [instance] if instance else request["targetNfType"],
            "scope": " ".join(granted),
        }
        _copy_to_claims(request, claims)
        return claims

    def _requester(self, request: AccessTokenReq) -> Requester:
        """What the request leaves out is taken from the consumer's profile, if it has one."""
        completed = request.copy()
        if registered := self._registry.profile(request["nfInstanceId"].lower()):
            if completed.setdefault("nfType", registered["nfType"]) != registered["nfType"]:
                detail = f"that instance is registered as {quoted(registered['nfType'])}"
                raise TokenDenied("invalid_client", detail)
            _complete_from(registered, completed)
        wrong = contradicted(self._policy, completed, REQUESTER_NAMES)
        if "requesterFqdn" in wrong and "requesterFqdn" not in request:
            # The request did not claim the profile's FQDN, so that merely does not count.
            del completed["requesterFqdn"]
            wrong.remove("requesterFqdn")
        if wrong:
            detail = f"the TLS certificate contradicts {', '.join(wrong)}"
            raise TokenDenied("invalid_client", detail)
        if "requesterPlmn" in completed:
            completed.setdefault("requesterPlmnList", [completed["requesterPlmn"]])
        return Requester.of(
            self._policy,
            nf_type=completed.get("nfType"),
            instance_id=completed["nfInstanceId"],
            fqdn=completed.get("requesterFqdn"),
            snssais=completed.get("requesterSnssaiList", ()),
            plmn_snssais=(),
            plmns=completed.get("requesterPlmnList", ()),
            snpns=completed.get("requesterSnpnList", ()),
        )

    def _scopes_at_nrf(self, requester: Requester, requested: list[str]) -> list[str]:
        """An NF needs this token in order to register, so it need not be registered."""
        allowed = [*_NRF_SCOPES]
        if requester.why_not_complete(self._policy) is None:
            allowed += COMPLETE_PROFILE_SCOPE, COMPLETE_DISCOVERY_SCOPE
        if granted := [scope for scope in requested if scope in allowed]:
            return granted
        raise TokenDenied(
            "invalid_scope", f"at the NRF this consumer can have {', '.join(allowed)}"
        )

    def _scopes_at_producers(
        self, request: AccessTokenReq, roles: list[Requester], requested: list[str]
    ) -> list[str]:
        # A registered NF must not be able to grant scopes at this NRF by listing its services.
        # A token for another NRF gets here only if it names that instance as its audience.
        named = self._registry.profile(request.get("targetNfInstanceId", "").lower())
        if named is None or named["nfType"] != "NRF":
            requested = [scope for scope in requested if not scope.startswith("nnrf-")]
        wanted = {scope.partition(":")[0] for scope in requested}
        allowed: set[str] = set()
        missing_fields: set[str] = set()
        refused = False
        for profile in self._targets(request, wanted):
            fitting = {
                key: service
                for key, service in services_of(profile).items()
                if service["serviceName"] in wanted
                and _is_target_service(profile, service, request)
            }
            if not fitting:
                continue
            for requester in (role.towards(profile) for role in roles):
                # Only these services decide what the request lacks.
                access = authorize(
                    with_services(profile, fitting, as_map=True), requester, self._policy
                )
                missing_fields |= access.missing
                refused |= len(access.services) < len(fitting)
                for service in access.services.values():
                    allowed.update(self._scopes_of_service(profile, service, requester, requested))
            if allowed.issuperset(requested):
                break
        if granted := [scope for scope in requested if scope in allowed]:
            return granted
        if refused and (
            missing := [name for name in REQUESTER_NAMES.of_fields(missing_fields) if name]
        ):
            detail = (
                "the target's profile restricts access by something that the request leaves out"
            )
            raise Refusal(Cause.MISSING_PARAMETER, detail, *map(pointer, missing), blameless=True)
        if refused:
            raise TokenDenied(
                "unauthorized_client", "the target's profile does not admit this consumer"
            )
        raise TokenDenied(
            "invalid_scope", "no registered target offers these scopes to this consumer"
        )

    def _targets(self, request: AccessTokenReq, services: set[str]) -> Iterator[NFProfile]:
        if "targetNfInstanceId" in request:
            instance_ids = [request["targetNfInstanceId"].lower()]
        else:
            of_type = index_terms.of_type(
                request["targetNfType"], index_terms.exact("service", services)
            )
            instance_ids = self._registry.candidate_ids([of_type])
        for instance_id in instance_ids:
            profile = self._registry.profile(instance_id)
            if profile and _is_target(profile, request, self._policy.plmns):
                yield profile

    def _scopes_of_service(
        self, profile: NFProfile, service: NFService, requester: Requester, requested: list[str]
    ) -> list[str]:
        """The service's own scope, and those of the operations listed for the requester."""
        per_type = service.get("allowedOperationsPerNfType", {})
        by_type = [] if requester.nf_type is None else per_type.get(requester.nf_type, [])
        instances = service.get("allowedOperationsPerNfInstance", {})
        own = [listed for key, listed in instances.items() if key.lower() == requester.instance_id]
        if own and service.get("allowedOperationsPerNfInstanceOverrides"):
            by_type = []
        scopes = [service["serviceName"]]
        # A consumer that only a scope rule admits gets nothing from the lists (Annex C.3).
        if decide_without_scope_rules(profile, service, requester, self._policy).allowed:
            scopes += [*by_type, *chain(*own)]
        rules = service.get("allowedScopesRuleSet", {})
        key, decision = deciding_rule(rules, requester)
        if key is not None:
            # A rule without scopes is about all of the service (table 6.1.6.2.121-1).
            every = [one for one in requested if one.partition(":")[0] == service["serviceName"]]
            named = rules[key].get("scopes", every)
            if decision.allowed:
                scopes += named
            elif not is_allowed_by_lists(profile, service, requester, self._policy):
                scopes = [one for one in scopes if one not in named]
        # What one service lists must not open another, which has its own lists.
        others = {one["serviceName"] for one in services_of(profile).values()}
        others.discard(service["serviceName"])
        scopes = [one for one in scopes if one.partition(":")[0] not in others]
        # Our NWDAF cannot list these in its profile, as that would shut out other NF types.
        ours = profile["nfInstanceId"] == self._runtime.instance_id("NWDAF")
        for_nwdafs = [TRANSFER_SCOPE, CONTEXT_SCOPE]
        return scopes + for_nwdafs if ours and requester.nf_type == "NWDAF" else scopes


def _copy_to_claims(request: AccessTokenReq, claims: GrantedClaims) -> None:
    """The token repeats these members of the request (clause 6.3.5.2.4)."""
    if "requesterPlmn" in request:
        claims["consumerPlmnId"] = request["requesterPlmn"]
    if len(snpns := request.get("requesterSnpnList", [])) == 1:
        claims["consumerSnpnId"] = snpns[0]
    if "analyticsIds" in request:
        claims["analyticsIdList"] = request["analyticsIds"]
    if "targetPlmn" in request:
        claims["producerPlmnId"] = request["targetPlmn"]
    if "targetSnpn" in request:
        claims["producerSnpnId"] = request["targetSnpn"]
    if "targetSnssaiList" in request:
        claims["producerSnssaiList"] = request["targetSnssaiList"]
    if "targetNsiList" in request:
        claims["producerNsiList"] = request["targetNsiList"]
    if "targetNfSetId" in request and "targetNfInstanceId" not in request:
        claims["producerNfSetId"] = request["targetNfSetId"]
    if "targetNfServiceSetId" in request:
        claims["producerNfServiceSetId"] = request["targetNfServiceSetId"]
    if "sourceNfInstanceId" in request:
        claims["sourceNfInstanceId"] = request["sourceNfInstanceId"]


def _complete_from(registered: NFProfile, request: AccessTokenReq) -> None:
    if "fqdn" in registered:
        request.setdefault("requesterFqdn", registered["fqdn"])
    if slices := declared_slices(registered):
        request.setdefault("requesterSnssaiList", [*slices])
    if request.keys().isdisjoint(("requesterPlmn", "requesterPlmnList", "requesterSnpnList")):
        if "plmnList" in registered:
            request["requesterPlmnList"] = registered["plmnList"]
        if "snpnList" in registered:
            request["requesterSnpnList"] = registered["snpnList"]


def _target_networks(request: AccessTokenReq) -> list[str]:
    plmns = [plmn_key(request["targetPlmn"])] if "targetPlmn" in request else []
    return plmns + ([snpn_key(request["targetSnpn"])] if "targetSnpn" in request else [])


def _is_target(profile: NFProfile, request: AccessTokenReq, home_plmns: Collection[str]) -> bool:
    nf_set = request.get("targetNfSetId")
    return (
        request.get("targetNfType", profile["nfType"]) == profile["nfType"]
        and (nf_set is None or in_nf_set(profile, nf_set))
        and networks_of(profile, home_plmns).issuperset(_target_networks(request))
        and all_served(profile.get("nsiList"), request.get("targetNsiList", ()))
    )


def _analytics_of(info: Info, service: NFService) -> list[str] | None:
    """None stands for all, which a service has if its own list is left out (clause 6.1.6.2.45)."""
    own_list = _ANALYTICS_LISTS.get(service["serviceName"])
    if own_list and own_list not in info:
        return None
    of_models = [one.get("mlAnalyticsIds", ()) for one in info.get("mlAnalyticsList", ())]
    if of_models and service["serviceName"] == _MODEL_PROVISION:
        # A model that names no analytics is for all (clause 6.1.6.2.84).
        return [*chain(*of_models)] if all(of_models) else None
    named = [*info.get("nwdafEvents", ()), *info.get("eventIds", ()), *chain(*of_models)]
    return named or None


def _is_target_service(profile: NFProfile, service: NFService, request: AccessTokenReq) -> bool:
    service_set, wanted = request.get("targetNfServiceSetId"), request.get("targetSnssaiList", ())
    if service_set is not None and not in_service_set(service, service_set, or_equivalent=True):
        return False
    if "analyticsIds" in request:
        infos = [*infos_of(profile)]
        if service["serviceName"] == _MODEL_PROVISION:
            infos = [info for info in infos if "mlAnalyticsList" in info] or infos
        # As in a search, the infos may serve the list together.
        by_info = [_analytics_of(info, service) for info in infos]
        if all(by_info) and not all_served(
            [*chain(*filter(None, by_info))], request["analyticsIds"]
        ):
            return False
    served = served_slices(profile, service, _target_networks(request) or None) if wanted else None
    return served is None or len(served_among(served, wanted)) == len(wanted)
