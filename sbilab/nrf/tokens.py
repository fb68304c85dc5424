"""Who gets an access token for what (TS 29.510 clauses 5.4.2.2 and 6.3.5.2)."""

from collections.abc import Iterator, Mapping
from typing import Any

from sbilab.common.peer import current_peer
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.nrf.management.registry import Registry
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile import index_terms, profiles
from sbilab.nrf.profile.authorization import Claims, Requester, authorize, deciding_rule
from sbilab.nrf.profile.profiles import Json, plmn_key, snpn_key
from sbilab.runtime.runtime import Runtime

# TS 29.510 clause 6.1.8 and TS 29.520 clause 5.1.9.
READ_SCOPE, WRITE_SCOPE = "nnrf-nfm:nf-instances:read", "nnrf-nfm:nf-instance:write"
COMPLETE_PROFILE_SCOPE = "nnrf-nfm:subscriptions:subs-complete-profile"
TRANSFER_SCOPE = "nnwdaf-eventssubscription:transfer"

_CLAIMS = Claims(
    nf_type="nfType",
    instance_id="nfInstanceId",
    fqdn="requesterFqdn",
    snssais="requesterSnssaiList",
    plmn_snssais="",
    plmns="requesterPlmnList",
    snpns="requesterSnpnList",
)
_NRF_SCOPES = ("nnrf-nfm", "nnrf-disc", READ_SCOPE, WRITE_SCOPE)
# The claim that repeats each member of the request: clause 6.3.5.2.4.
_REPEATED: Mapping[str, str] = {
    "requesterPlmn": "consumerPlmnId",
    "targetPlmn": "producerPlmnId",
    "targetSnpn": "producerSnpnId",
    "targetSnssaiList": "producerSnssaiList",
    "targetNsiList": "producerNsiList",
    "targetNfSetId": "producerNfSetId",
    "targetNfServiceSetId": "producerNfServiceSetId",
    "sourceNfInstanceId": "sourceNfInstanceId",
}


class Denial(Exception):
    """An AccessTokenErr (clause 6.3.5.2.5)."""

    def __init__(self, error: str, detail: str) -> None:
        super().__init__(detail)
        self.error = error
        self.detail = detail


class Tokens:
    def __init__(self, runtime: Runtime, policy: NrfPolicy, registry: Registry) -> None:
        self._runtime = runtime
        self._policy = policy
        self._registry = registry

    def grant(self, request: Json) -> dict[str, Any]:
        """The claims, but for issuer and expiry. Of the scopes asked for, those that are due."""
        instance = request.get("targetNfInstanceId", "").lower()
        if not instance and not ("nfType" in request and "targetNfType" in request):
            raise Denial("invalid_request", "give targetNfInstanceId, or nfType and targetNfType")
        if "targetPlmn" in request and plmn_key(request["targetPlmn"]) not in self._policy.plmns:
            raise Denial("invalid_request", "targetPlmn is another PLMN; this NRF does not forward")
        requester, asked = self._requester(request), list(dict.fromkeys(request["scope"].split()))
        if instance == self._runtime.instance_id("NRF") or (
            not instance and request["targetNfType"] == "NRF"
        ):
            granted = self._at_the_nrf(requester, asked)
        else:
            granted = self._at_producers(request, requester, asked)
        return {
            "sub": request["nfInstanceId"].lower(),
            "aud": [instance] if instance else request["targetNfType"],
            "scope": " ".join(granted),
            **{claim: request[name] for name, claim in _REPEATED.items() if name in request},
        }

    def _requester(self, request: Json) -> Requester:
        """What the request leaves out is taken from the consumer's profile, if it has one."""
        said = dict(request)
        if registered := self._registry.profile(request["nfInstanceId"].lower()):
            if said.setdefault("nfType", registered["nfType"]) != registered["nfType"]:
                detail = f"that instance is registered as {quoted(registered['nfType'])}"
                raise Denial("invalid_client", detail)
            for name, member in (("requesterFqdn", "fqdn"), ("requesterSnssaiList", "sNssais")):
                if member in registered:
                    said.setdefault(name, registered[member])
        certificate = current_peer.get().certificate
        if certificate and (
            wrong := certificate.contradicted(
                said, instance_id="nfInstanceId", nf_type="nfType", fqdn="requesterFqdn"
            )
        ):
            raise Denial("invalid_client", f"the TLS certificate contradicts {', '.join(wrong)}")
        if "requesterPlmn" in said:
            said.setdefault("requesterPlmnList", [said["requesterPlmn"]])
        return Requester.of(said, _CLAIMS, self._policy)

    def _at_the_nrf(self, requester: Requester, asked: list[str]) -> list[str]:
        """An NF needs this token in order to register, so it need not be registered."""
        due = [*_NRF_SCOPES]
        if requester.is_among(self._policy.complete_profiles):
            due.append(COMPLETE_PROFILE_SCOPE)
        if granted := [scope for scope in asked if scope in due]:
            return granted
        raise Denial("invalid_scope", f"at the NRF this consumer can have {', '.join(due)}")

    def _at_producers(self, request: Json, requester: Requester, asked: list[str]) -> list[str]:
        # No profile, whatever it offers, gives a scope at this NRF.
        asked = [scope for scope in asked if not scope.startswith("nnrf-")]
        wanted = {scope.partition(":")[0] for scope in asked}
        due: set[str] = set()
        unsaid: set[str] = set()
        offered = False
        for profile in self._targets(request, wanted):
            fitting = [
                key
                for key, service in profiles.services(profile).items()
                if service["serviceName"] in wanted and _in_service_set(service, request)
            ]
            if not fitting:
                continue
            access = authorize(profile, requester, self._policy)
            unsaid |= access.unsaid
            for key in fitting:
                if key in access.services:
                    due.update(self._scopes(profile, access.services[key], requester))
                else:
                    offered = True
            if due.issuperset(asked):
                break
        if granted := [scope for scope in asked if scope in due]:
            return granted
        if offered and (missing := [name for name in _CLAIMS.named(unsaid) if name]):
            detail = (
                "the target's profile restricts access by something that the request leaves out"
            )
            raise Refusal(Cause.MISSING_PARAMETER, detail, *map(pointer, missing), blameless=True)
        if offered:
            raise Denial("unauthorized_client", "the target's profile does not admit this consumer")
        raise Denial("invalid_scope", "no registered target offers these scopes to this consumer")

    def _targets(self, request: Json, services: set[str]) -> Iterator[Json]:
        if "targetNfInstanceId" in request:
            instance_ids = [request["targetNfInstanceId"].lower()]
        else:
            of_type = index_terms.of_type(
                request["targetNfType"], index_terms.exactly("service", services)
            )
            instance_ids = self._registry.instance_ids([of_type])
        for instance_id in instance_ids:
            profile = self._registry.profile(instance_id)
            if profile and _is_target(profile, request):
                yield profile

    def _scopes(self, profile: Json, service: Json, requester: Requester) -> list[str]:
        """The service's own scope, and those of the operations listed for the requester."""
        by_type = service.get("allowedOperationsPerNfType", {}).get(requester.nf_type, [])
        instances = service.get("allowedOperationsPerNfInstance", {})
        own = [listed for key, listed in instances.items() if key.lower() == requester.instance_id]
        if own and service.get("allowedOperationsPerNfInstanceOverrides"):
            by_type = []
        scopes = [service["serviceName"], *by_type, *(scope for one in own for scope in one)]
        rules = service.get("allowedScopesRuleSet", {})
        key, verdict = deciding_rule(rules, requester)
        if key is not None:
            named = rules[key].get("scopes", [])
            scopes = scopes + named if verdict.allowed else [s for s in scopes if s not in named]
        # Our NWDAF lists no operations, because that would shut every other NF type out.
        ours = profile["nfInstanceId"] == self._runtime.instance_id("NWDAF")
        return [*scopes, TRANSFER_SCOPE] if ours and requester.nf_type == "NWDAF" else scopes


def _is_target(profile: Json, request: Json) -> bool:
    snpn, nf_set = request.get("targetSnpn"), request.get("targetNfSetId")
    slices, nsis = request.get("targetSnssaiList", ()), request.get("targetNsiList", ())
    return (
        request.get("targetNfType", profile["nfType"]) == profile["nfType"]
        and (nf_set is None or profiles.in_nf_set(profile, nf_set))
        and (snpn is None or snpn_key(snpn) in profiles.networks(profile, ()))
        and all(profiles.serves_slices(profile, [one]) for one in slices)
        and all(profiles.any_listed(profile.get("nsiList"), [nsi]) for nsi in nsis)
    )


def _in_service_set(service: Json, request: Json) -> bool:
    wanted = request.get("targetNfServiceSetId")
    return wanted is None or profiles.in_service_set(service, wanted, or_equivalent=True)
