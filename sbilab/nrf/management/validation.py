"""The rules for a profile that its schema does not express (TS 29.510 clauses 6.1.6.2.2 and .3)."""

from collections.abc import Container, Iterable, Mapping
from http import HTTPStatus
from typing import Final

import orjson

from sbilab.common.patterns import PatternCheck
from sbilab.common.refusal import Cause, Refusal, in_path, pointer, quoted
from sbilab.generated.nf_management import NFProfile, NFService, RuleSet
from sbilab.nrf.profile.authorization import AccessLists
from sbilab.nrf.profile.infos import Info, infos_with_paths
from sbilab.nrf.profile.ranges import Range
from sbilab.nrf.profile.services import SERVICE_MAP, Path, services_with_paths
from sbilab.runtime.runtime import Runtime

_SERVICE_CLAUSE = "TS 29.510 clause 6.1.6.2.3"
_RANGE_LISTS: Final = (
    "supiRanges",
    "supiRangeList",
    "gpsiRanges",
    "gpsiRangeList",
    "externalGroupIdentifiersRanges",
)


def check_instance_id(runtime: Runtime, instance_id: str, profile: NFProfile) -> None:
    if profile["nfInstanceId"].lower() != instance_id:
        detail = "nfInstanceId is not the id in the URI"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, "/nfInstanceId")
    if instance_id[14] != "4":
        detail, param = "the NF instance id is not a version 4 UUID", in_path("nfInstanceID")
        clause = "TS 29.510 clause 5.2.2.2.2"
        runtime.findings.tolerate(
            Refusal(Cause.MANDATORY_IE_INCORRECT, detail, param, clause=clause)
        )


def check_size(runtime: Runtime, profile: NFProfile) -> None:
    if len(orjson.dumps(profile)) > (most := runtime.limits.profile_bytes):
        detail = f"the profile is larger than {most} bytes (setting limits.profile_bytes)"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)


def check_profile(runtime: Runtime, profile: NFProfile, before: NFProfile | None = None) -> None:
    """`before` is given for a patch."""
    check_size(runtime, profile)
    if (lacking := _lacking_dnn_lists(profile)) and not (before and _lacking_dnn_lists(before)):
        detail = "the DNNs have to be listed, as this NRF lacks the feature DNN-List-Optimization"
        clause = "TS 29.510 clauses 6.1.6.2.14 and 6.1.6.2.29"
        raise Refusal(Cause.MANDATORY_IE_MISSING, detail, *lacking, clause=clause)
    refuse_shared_data(profile, "sharedProfileDataId")
    check = PatternCheck(runtime.limits)
    _check_domains(check, profile, ())
    if "allowedRuleSet" in profile:
        _check_rules(check, profile["allowedRuleSet"], ("allowedRuleSet",))
    for info_path, info in infos_with_paths(profile):
        check_info_patterns(check, info, info_path)
    seen: set[tuple[str | int, str]] = set()
    for path, service in services_with_paths(profile):
        form, service_id = path[0], service["serviceInstanceId"]
        if (form, service_id) in seen or (form == SERVICE_MAP and path[1] != service_id):
            why = "is not the key of its service" if form == SERVICE_MAP else "is used twice"
            detail = f"the serviceInstanceId {quoted(service_id)} {why}"
            param = pointer(*path, "serviceInstanceId")
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, param, clause=_SERVICE_CLAUSE)
        seen.add((form, service_id))
        refuse_shared_data(service, "sharedServiceDataId", path)
        _check_domains(check, service, path)
        if "allowedScopesRuleSet" in service:
            _check_rules(check, service["allowedScopesRuleSet"], (*path, "allowedScopesRuleSet"))
        _check_service(runtime, profile, service, path)


def refuse_shared_data(sent: Container[str], member: str, path: Path = ()) -> None:
    """Our documents and types leave the members for shared data out, as it is not served."""
    if member in sent:
        detail = "this NRF holds no shared data, and does not advertise the Shared-Data features"
        raise Refusal(Cause.SHARED_DATA_NOT_CONFIGURED, detail, pointer(*path, member))


def check_info_patterns(check: PatternCheck, info: Info, path: Path) -> None:
    """Refuses a pattern that the NRF cannot use. A schema must have checked all of `info`."""
    for name in _RANGE_LISTS:
        if name in info:
            _check_ranges(check, info[name], (*path, name))
    for index, area in enumerate(info.get("taiRangeList", ())):
        _check_ranges(check, area["tacRangeList"], (*path, "taiRangeList", index, "tacRangeList"))
    if "servedFqdnList" in info:
        _check_each(check, info["servedFqdnList"], (*path, "servedFqdnList"))


def _lacking_dnn_lists(profile: NFProfile) -> list[str]:
    """The JSON Pointers of the lists in whose place an SMF or a UPF has given only an id."""
    lacking = []
    for path, info in infos_with_paths(profile) if profile["nfType"] in ("SMF", "UPF") else ():
        for index, of_smf in enumerate(info.get("sNssaiSmfInfoList", ())):
            if "dnnSmfInfoList" not in of_smf:
                lacking.append(pointer(*path, "sNssaiSmfInfoList", index, "dnnSmfInfoList"))
        for index, of_upf in enumerate(info.get("sNssaiUpfInfoList", ())):
            if "dnnUpfInfoList" not in of_upf:
                lacking.append(pointer(*path, "sNssaiUpfInfoList", index, "dnnUpfInfoList"))
    return lacking


def _check_ranges(check: PatternCheck, ranges: Iterable[Range], path: Path) -> None:
    for index, range_ in enumerate(ranges):
        if "pattern" in range_:
            check(range_["pattern"], pointer(*path, index, "pattern"))


def _check_domains(check: PatternCheck, lists: AccessLists, path: Path) -> None:
    if "allowedNfDomains" in lists:
        _check_each(check, lists["allowedNfDomains"], (*path, "allowedNfDomains"))


def _check_rules(check: PatternCheck, rules: Mapping[str, RuleSet], path: Path) -> None:
    for key, rule in rules.items():
        _check_each(check, rule.get("nfDomains", ()), (*path, key, "nfDomains"))


def _check_each(check: PatternCheck, patterns: Iterable[str], path: Path) -> None:
    for index, pattern in enumerate(patterns):
        check(pattern, pointer(*path, index))


def _check_service(runtime: Runtime, profile: NFProfile, service: NFService, path: Path) -> None:
    clause = _SERVICE_CLAUSE
    if service["scheme"] == "https" and "fqdn" not in service and "fqdn" not in profile:
        detail = "an https service needs an fqdn, its own or the NF's"
        param = pointer(*path, "fqdn")
        runtime.findings.tolerate(Refusal(Cause.MANDATORY_IE_MISSING, detail, param, clause=clause))
    versions = service["versions"]
    if len(versions) > 1 and len({one["apiVersionInUri"] for one in versions}) < len(versions):
        detail, param = "two versions have the same apiVersionInUri", pointer(*path, "versions")
        runtime.findings.tolerate(
            Refusal(Cause.MANDATORY_IE_INCORRECT, detail, param, clause=clause)
        )
