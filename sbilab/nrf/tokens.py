"""Decides which scopes an access token grants to an NF (TS 29.510 clauses 5.4.2.2 and 6.3.5.2)."""

from collections.abc import Iterator
from typing import Literal

from sbilab.common.peer import current_peer
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.nf_management import NFProfile, NFService
from sbilab.generated.nnrf_access_token import AccessTokenReq, GrantedClaims
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import index_terms
from sbilab.nrf.profile.authorization import authorize, deciding_rule
from sbilab.nrf.profile.identifiers import (
    any_served,
    in_nf_set,
    in_service_set,
    networks_of,
    plmn_key,
    snpn_key,
)
from sbilab.nrf.profile.requester import Requester, RequesterNames
from sbilab.nrf.profile.services import services_of
from sbilab.nrf.profile.slices import nf_serves_any_slice
from sbilab.nrf.registry import Registry
from sbilab.runtime.runtime import Runtime

# TS 29.510 clause 6.1.8 and TS 29.520 clause 5.1.9.
READ_SCOPE, WRITE_SCOPE = "nnrf-nfm:nf-instances:read", "nnrf-nfm:nf-instance:write"
COMPLETE_PROFILE_SCOPE = "nnrf-nfm:subscriptions:subs-complete-profile"
TRANSFER_SCOPE = "nnwdaf-eventssubscription:transfer"

REQUESTER_NAMES = RequesterNames(
    nf_type="nfType",
    instance_id="nfInstanceId",
    fqdn="requesterFqdn",
    snssais="requesterSnssaiList",
    plmn_snssais="",  # A token request has no such member.
    plmns="requesterPlmnList",
    snpns="requesterSnpnList",
)
_NRF_SCOPES = ("nnrf-nfm", "nnrf-disc", READ_SCOPE, WRITE_SCOPE)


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
    def __init__(self, runtime: Runtime, policy: NrfPolicy, registry: Registry) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry

    def grant(self, request: AccessTokenReq) -> GrantedClaims:
        """The claims of the token. It has those of the requested scopes that the NF may have."""
        instance = request.get("targetNfInstanceId", "").lower()
        if not instance and not ("nfType" in request and "targetNfType" in request):
            raise TokenDenied(
                "invalid_request", "give targetNfInstanceId, or nfType and targetNfType"
            )
        if "targetPlmn" in request and plmn_key(request["targetPlmn"]) not in self._policy.plmns:
            raise TokenDenied(
                "invalid_request", "targetPlmn is another PLMN; this NRF does not forward"
            )
        requester, requested = (
            self._requester(request),
            list(dict.fromkeys(request["scope"].split())),
        )
        if instance == self._runtime.instance_id("NRF") or (
            not instance and request["targetNfType"] == "NRF"
        ):
            granted = self._scopes_at_nrf(requester, requested)
        else:
            granted = self._scopes_at_producers(request, requester, requested)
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
            if "fqdn" in registered:
                completed.setdefault("requesterFqdn", registered["fqdn"])
            if "sNssais" in registered:
                completed.setdefault("requesterSnssaiList", [*registered["sNssais"]])
        certificate, names = current_peer.get().certificate, REQUESTER_NAMES
        if certificate and (
            wrong := certificate.contradicted(
                completed, instance_id=names.instance_id, nf_type=names.nf_type, fqdn=names.fqdn
            )
        ):
            raise TokenDenied(
                "invalid_client", f"the TLS certificate contradicts {', '.join(wrong)}"
            )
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
        if requester.is_among(self._policy.complete_profiles):
            allowed.append(COMPLETE_PROFILE_SCOPE)
        if granted := [scope for scope in requested if scope in allowed]:
            return granted
        raise TokenDenied(
            "invalid_scope", f"at the NRF this consumer can have {', '.join(allowed)}"
        )

    def _scopes_at_producers(
        self, request: AccessTokenReq, requester: Requester, requested: list[str]
    ) -> list[str]:
        # A registered NF must not be able to grant scopes at this NRF by listing its services.
        requested = [scope for scope in requested if not scope.startswith("nnrf-")]
        wanted = {scope.partition(":")[0] for scope in requested}
        allowed: set[str] = set()
        missing_fields: set[str] = set()
        refused = False
        for profile in self._targets(request, wanted):
            fitting = [
                key
                for key, service in services_of(profile).items()
                if service["serviceName"] in wanted and _in_service_set(service, request)
            ]
            if not fitting:
                continue
            access = authorize(profile, requester, self._policy)
            missing_fields |= access.missing
            for key in fitting:
                if key in access.services:
                    allowed.update(
                        self._scopes_of_service(profile, access.services[key], requester)
                    )
                else:
                    refused = True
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
            if profile and _is_target(profile, request):
                yield profile

    def _scopes_of_service(
        self, profile: NFProfile, service: NFService, requester: Requester
    ) -> list[str]:
        """The service's own scope, and those of the operations listed for the requester."""
        per_type = service.get("allowedOperationsPerNfType", {})
        by_type = [] if requester.nf_type is None else per_type.get(requester.nf_type, [])
        instances = service.get("allowedOperationsPerNfInstance", {})
        own = [listed for key, listed in instances.items() if key.lower() == requester.instance_id]
        if own and service.get("allowedOperationsPerNfInstanceOverrides"):
            by_type = []
        scopes = [service["serviceName"], *by_type, *(scope for one in own for scope in one)]
        rules = service.get("allowedScopesRuleSet", {})
        key, decision = deciding_rule(rules, requester)
        if key is not None:
            named = rules[key].get("scopes", [])
            scopes = (
                scopes + named if decision.allowed else [one for one in scopes if one not in named]
            )
        # Our NWDAF cannot list this scope in its profile, as that would shut out other NF types.
        ours = profile["nfInstanceId"] == self._runtime.instance_id("NWDAF")
        return [*scopes, TRANSFER_SCOPE] if ours and requester.nf_type == "NWDAF" else scopes


def _copy_to_claims(request: AccessTokenReq, claims: GrantedClaims) -> None:
    """The token repeats these members of the request (clause 6.3.5.2.4)."""
    if "requesterPlmn" in request:
        claims["consumerPlmnId"] = request["requesterPlmn"]
    if "targetPlmn" in request:
        claims["producerPlmnId"] = request["targetPlmn"]
    if "targetSnpn" in request:
        claims["producerSnpnId"] = request["targetSnpn"]
    if "targetSnssaiList" in request:
        claims["producerSnssaiList"] = request["targetSnssaiList"]
    if "targetNsiList" in request:
        claims["producerNsiList"] = request["targetNsiList"]
    if "targetNfSetId" in request:
        claims["producerNfSetId"] = request["targetNfSetId"]
    if "targetNfServiceSetId" in request:
        claims["producerNfServiceSetId"] = request["targetNfServiceSetId"]
    if "sourceNfInstanceId" in request:
        claims["sourceNfInstanceId"] = request["sourceNfInstanceId"]


def _is_target(profile: NFProfile, request: AccessTokenReq) -> bool:
    snpn, nf_set = request.get("targetSnpn"), request.get("targetNfSetId")
    slices, nsis = request.get("targetSnssaiList", ()), request.get("targetNsiList", ())
    return (
        request.get("targetNfType", profile["nfType"]) == profile["nfType"]
        and (nf_set is None or in_nf_set(profile, nf_set))
        and (snpn is None or snpn_key(snpn) in networks_of(profile, ()))
        and all(nf_serves_any_slice(profile, [one]) for one in slices)
        and all(any_served(profile.get("nsiList"), [nsi]) for nsi in nsis)
    )


def _in_service_set(service: NFService, request: AccessTokenReq) -> bool:
    wanted = request.get("targetNfServiceSetId")
    return wanted is None or in_service_set(service, wanted, or_equivalent=True)
