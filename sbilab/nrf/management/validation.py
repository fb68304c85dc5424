"""The rules for a profile that its schema does not express (TS 29.510 clauses 6.1.6.2.2 and .3)."""

from collections.abc import Container, Iterable, Iterator, Mapping
from http import HTTPStatus
from typing import Any, Final, NamedTuple

import orjson

from sbilab.common.patterns import PatternCheck
from sbilab.common.refusal import Cause, Refusal, in_path, pointer, quoted
from sbilab.generated.nf_management import NFProfile, NFService, RuleSet, SharedData
from sbilab.nrf.management.info_rules import Infos, report_flaws
from sbilab.nrf.profile.authorization import AccessLists
from sbilab.nrf.profile.infos import INFO_LAYOUTS, Info, infos_with_paths
from sbilab.nrf.profile.services import SERVICE_MAP, Path, services_with_paths
from sbilab.runtime.runtime import Runtime

_SERVICE_CLAUSE = "TS 29.510 clause 6.1.6.2.3"
_RULE_CLAUSE = "TS 29.510 clause 6.1.6.2.121"
# The routing information lists every pair of them.
_MOST_SCP_DOMAINS = 256
_KINDS_OF_DATA: Final = ("sharedProfileData", "sharedServiceData")
_PATTERN_LISTS: Final = ("servedFqdnList", "addressDomains", "macAddrPatterns")
_IN_DATA: Path = ("sharedProfileData",)

_RuleSets = dict[Path, Mapping[str, RuleSet]]
# The form and the id of a service, which outlast a change of its place in the array.
_FlawKey = tuple[str | int, str]


class Forms(NamedTuple):
    """A profile with the values of its shared data, and with only the members of its NF."""

    whole: NFProfile
    own: NFProfile


def check_instance_id(runtime: Runtime, instance_id: str, profile: NFProfile) -> None:
    if profile["nfInstanceId"].lower() != instance_id:
        detail = "nfInstanceId is not the id in the URI"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, "/nfInstanceId")
    clause = "TS 29.510 clause 5.2.2.2.2"
    check_uuid_version(runtime, instance_id, "NF instance id", in_path("nfInstanceID"), clause)


def check_uuid_version(runtime: Runtime, uuid: str, name: str, param: str, clause: str) -> None:
    if uuid[14:15] != "4":
        detail = f"the {name} is not a version 4 UUID"
        runtime.findings.tolerate(
            Refusal(Cause.MANDATORY_IE_INCORRECT, detail, param, clause=clause)
        )


def check_size(runtime: Runtime, profile: NFProfile | SharedData) -> None:
    if len(orjson.dumps(profile)) > (most := runtime.limits.profile_bytes):
        detail = f"the profile is larger than {most} bytes (setting limits.profile_bytes)"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)


def check_profile(runtime: Runtime, profile: NFProfile, before: NFProfile | None = None) -> None:
    """Refuses a profile that the NRF cannot serve. `before` is given for a patch."""
    if not (before and _lacking_dnn_lists(before)):
        _check_dnn_lists(profile, ())
    if profile["nfType"] == "SCP" and len(profile.get("scpDomains", ())) > _MOST_SCP_DOMAINS:
        detail = f"this NRF takes at most {_MOST_SCP_DOMAINS} domains for one SCP"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail, "/scpDomains")
    check = PatternCheck(runtime.limits)
    _check_profile_patterns(check, profile, ())
    check_service_ids(profile)
    for path, service in services_with_paths(profile):
        _check_service_patterns(check, service, path)


def report_on_profile(runtime: Runtime, profile: Forms, before: Forms | None = None) -> None:
    """Reports the harmless breaches that the NF itself adds. `before` is given for a patch."""
    whole, own = profile
    whole_before, own_before = before or (None, None)
    is_new_info = "nrfInfo" in whole and not (whole_before and "nrfInfo" in whole_before)
    if is_new_info and whole["nfType"] == "NRF":
        detail = "it is stored, but requests go only to the NRFs of the setting nrf.peers"
        runtime.findings.note(detail, "/nrfInfo", clause="TS 29.510 clause 5.2.2.2.3")
    _note_rules(runtime, _rule_sets(own, ()), _rule_sets(own_before, ()))
    earlier = infos_with_paths(own_before) if own_before else ()
    report_flaws(runtime.findings, infos_with_paths(own), earlier)
    # Either the NF or its shared data may give the name.
    _report_services(runtime, _lacking_fqdns(whole), _lacking_fqdns(whole_before))
    _report_services(runtime, _repeated_versions(own, ()), _repeated_versions(own_before, ()))


def check_service_ids(profile: NFProfile, at: Path = ()) -> None:
    seen: set[tuple[str | int, str]] = set()
    for path, service in services_with_paths(profile):
        form, service_id = path[0], service["serviceInstanceId"]
        if (form, service_id) in seen or (form == SERVICE_MAP and path[1] != service_id):
            why = "is not the key of its service" if form == SERVICE_MAP else "is used twice"
            detail = f"the serviceInstanceId {quoted(service_id)} {why}"
            param = pointer(*at, *path, "serviceInstanceId")
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, param, clause=_SERVICE_CLAUSE)
        seen.add((form, service_id))


def check_shared_data(runtime: Runtime, data: SharedData) -> None:
    """Refuses now what would otherwise be held against each NF that refers to the data."""
    check = PatternCheck(runtime.limits)
    if profile := data.get("sharedProfileData"):
        for typed in _of_each_type(profile):
            _check_profile_patterns(PatternCheck(runtime.limits), typed, _IN_DATA)
            _check_dnn_lists(typed, _IN_DATA)
        check_service_ids(profile, _IN_DATA)
        for path, service in services_with_paths(profile):
            _check_service_patterns(check, service, (*_IN_DATA, *path))
    if "sharedServiceData" in data:
        _check_service_patterns(check, data["sharedServiceData"], ("sharedServiceData",))


def report_on_shared_data(runtime: Runtime, data: SharedData, before: SharedData | None) -> None:
    """Its harmless breaches count against its sender alone. `before` is given for a patch."""
    profile = data.get("sharedProfileData")
    earlier = before.get("sharedProfileData") if before else None
    report_flaws(runtime.findings, _shared_infos(profile), _shared_infos(earlier))
    _note_rules(runtime, _shared_rule_sets(data), _shared_rule_sets(before) if before else {})
    _report_services(
        runtime, _repeated_versions(profile, _IN_DATA), _repeated_versions(earlier, _IN_DATA)
    )
    if addresses := [
        pointer(*_IN_DATA, name)
        for name in ("ipv4Addresses", "ipv6Addresses")
        if name in (profile or ()) and name not in (earlier or ())
    ]:
        detail = "shared data must not have addresses, and they are not passed on"
        clause = "TS 29.510 clause 6.1.6.2.2"
        runtime.findings.tolerate(
            Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *addresses, clause=clause)
        )
    for kind in _KINDS_OF_DATA:
        if kind in data and f"{kind}Id" in data[kind]:
            detail = "shared data cannot refer to more of its kind"
            runtime.findings.note(detail, pointer(kind, f"{kind}Id"))


def _of_each_type(shared: NFProfile) -> Iterator[NFProfile]:
    """An NF of any type may refer to shared data."""
    for nf_type in INFO_LAYOUTS:
        yield {**shared, "nfType": nf_type}


def _shared_infos(shared: NFProfile | None) -> Infos:
    return {
        (*_IN_DATA, *path): info
        for typed in (_of_each_type(shared) if shared else ())
        for path, info in infos_with_paths(typed)
    }.items()


def _shared_rule_sets(data: SharedData) -> _RuleSets:
    found = _rule_sets(data.get("sharedProfileData"), _IN_DATA)
    if (service := data.get("sharedServiceData")) and "allowedScopesRuleSet" in service:
        found["sharedServiceData", "allowedScopesRuleSet"] = service["allowedScopesRuleSet"]
    return found


def _check_profile_patterns(check: PatternCheck, profile: NFProfile, path: Path) -> None:
    _check_domains(check, profile, path)
    if "allowedRuleSet" in profile:
        _check_rules(check, profile["allowedRuleSet"], (*path, "allowedRuleSet"))
    for info_path, info in infos_with_paths(profile):
        if profile["nfType"] != "AF" and isinstance(info.get("sNssaiInfoList"), list):
            param = pointer(*path, *info_path, "sNssaiInfoList")
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, "sNssaiInfoList has to be a map", param)
        check_info_patterns(check, info, (*path, *info_path))


def _check_service_patterns(check: PatternCheck, service: NFService, path: Path) -> None:
    _check_domains(check, service, path)
    if "allowedScopesRuleSet" in service:
        _check_rules(check, service["allowedScopesRuleSet"], (*path, "allowedScopesRuleSet"))


def check_info_patterns(check: PatternCheck, info: Info, path: Path) -> None:
    """Refuses a pattern that the NRF cannot use. A schema must have checked all of `info`."""
    for name, value in info.items():
        if name in _PATTERN_LISTS and isinstance(value, list):
            _check_each(check, value, (*path, name))
        elif isinstance(value, dict | list):
            _check_ranges(check, value, (*path, name))


def _check_dnn_lists(profile: NFProfile, at: Path) -> None:
    if lacking := [pointer(*at) + one for one in _lacking_dnn_lists(profile)]:
        detail = "the DNNs have to be listed, as this NRF lacks the feature DNN-List-Optimization"
        clause = "TS 29.510 clauses 6.1.6.2.14 and 6.1.6.2.29"
        raise Refusal(Cause.MANDATORY_IE_MISSING, detail, *lacking, clause=clause)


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


def _check_ranges(check: PatternCheck, holder: dict[str, Any] | list[Any], path: Path) -> None:
    """Each kind of range has its pattern under the same name."""
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, dict | list):
            _check_ranges(check, value, (*path, key))
        elif key == "pattern" and isinstance(value, str):
            check(value, pointer(*path, key))


def _check_domains(check: PatternCheck, lists: AccessLists, path: Path) -> None:
    if "allowedNfDomains" in lists:
        _check_each(check, lists["allowedNfDomains"], (*path, "allowedNfDomains"))


def _check_rules(check: PatternCheck, rules: Mapping[str, RuleSet], path: Path) -> None:
    for key, rule in rules.items():
        _check_each(check, rule.get("nfDomains", ()), (*path, key, "nfDomains"))


def _note_rules(runtime: Runtime, rule_sets: _RuleSets, earlier: _RuleSets) -> None:
    """Says what the NRF makes of rules that table 6.1.6.2.121-1 excludes, unless it has before."""
    for path, rules in rule_sets.items():
        if rules == earlier.get(path):
            continue
        seen: set[int] = set()
        for key, rule in rules.items():
            if rule["priority"] in seen:
                detail = "a rule needs a priority of its own; of equal ones, the first counts"
                param = pointer(*path, key, "priority")
                runtime.findings.note(detail, param, clause=_RULE_CLAUSE)
            if "scopes" in rule and path[-1] == "allowedRuleSet":
                detail = "scopes count only in the rules of a service, so this rule is about all"
                param = pointer(*path, key, "scopes")
                runtime.findings.note(detail, param, clause=_RULE_CLAUSE)
            seen.add(rule["priority"])


def _rule_sets(profile: NFProfile | None, at: Path) -> _RuleSets:
    if profile is None:
        return {}
    found: _RuleSets = {
        (*at, *path, "allowedScopesRuleSet"): service["allowedScopesRuleSet"]
        for path, service in services_with_paths(profile)
        if "allowedScopesRuleSet" in service
    }
    if "allowedRuleSet" in profile:
        found[(*at, "allowedRuleSet")] = profile["allowedRuleSet"]
    return found


def _check_each(check: PatternCheck, patterns: Iterable[str], path: Path) -> None:
    for index, pattern in enumerate(patterns):
        check(pattern, pointer(*path, index))


def _report_services(
    runtime: Runtime, flaws: Mapping[_FlawKey, Refusal], earlier: Container[_FlawKey]
) -> None:
    for key, breach in flaws.items():
        if key not in earlier:
            runtime.findings.tolerate(breach)


def _lacking_fqdns(profile: NFProfile | None) -> dict[_FlawKey, Refusal]:
    if profile is None or "fqdn" in profile:
        return {}
    detail = "an https service needs an fqdn, its own or the NF's"
    return {
        (path[0], service["serviceInstanceId"]): Refusal(
            Cause.MANDATORY_IE_MISSING, detail, pointer(*path, "fqdn"), clause=_SERVICE_CLAUSE
        )
        for path, service in services_with_paths(profile)
        if service["scheme"] == "https" and "fqdn" not in service
    }


def _repeated_versions(profile: NFProfile | None, at: Path) -> dict[_FlawKey, Refusal]:
    found: dict[_FlawKey, Refusal] = {}
    for path, service in services_with_paths(profile) if profile else ():
        versions = service["versions"]
        if len(versions) > 1 and len({one["apiVersionInUri"] for one in versions}) < len(versions):
            detail = "two versions have the same apiVersionInUri"
            param = pointer(*at, *path, "versions")
            found[path[0], service["serviceInstanceId"]] = Refusal(
                Cause.MANDATORY_IE_INCORRECT, detail, param, clause=_SERVICE_CLAUSE
            )
    return found
