"""What the prose asks of a profile beyond its schema (TS 29.510 clauses 6.1.6.2.2, 6.1.6.2.3)."""

from collections.abc import Iterable, Iterator
from http import HTTPStatus
from typing import Any

import orjson

from sbilab.common.patterns import PatternCheck
from sbilab.common.refusal import Cause, Refusal, in_path, pointer, quoted
from sbilab.nrf.profile import profiles
from sbilab.nrf.profile.profiles import SERVICE_ARRAY, SERVICE_MAP, Json
from sbilab.runtime.runtime import Runtime

Path = tuple[str | int, ...]

_PATTERN_LISTS = ("allowedNfDomains", "nfDomains", "servedFqdnList")
_RANGE_LISTS = (
    *("supiRanges", "supiRangeList", "gpsiRanges", "gpsiRangeList"),
    "externalGroupIdentifiersRanges",
)


def placed_services(profile: Json) -> Iterator[tuple[Path, Any]]:
    for index, service in enumerate(profile.get(SERVICE_ARRAY, ())):
        yield (SERVICE_ARRAY, index), service
    for key, service in profile.get(SERVICE_MAP, {}).items():
        yield (SERVICE_MAP, key), service


def check_instance_id(runtime: Runtime, instance_id: str, profile: Json) -> None:
    if profile["nfInstanceId"].lower() != instance_id:
        detail = "nfInstanceId is not the id in the URI"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, "/nfInstanceId")
    if instance_id[14] != "4":
        detail, param = "the NF instance id is not a version 4 UUID", in_path("nfInstanceID")
        clause = "TS 29.510 clause 5.2.2.2.2"
        runtime.tolerate(Refusal(Cause.MANDATORY_IE_INCORRECT, detail, param, clause=clause))


def check_size(runtime: Runtime, profile: Json) -> None:
    if len(orjson.dumps(profile)) > (most := runtime.limits.profile_bytes):
        detail = f"the profile is larger than {most} bytes (setting limits.profile_bytes)"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, detail)


def check_profile(runtime: Runtime, profile: Json) -> None:
    check_size(runtime, profile)
    refuse_shared_data(profile, "sharedProfileDataId")
    check = PatternCheck(runtime.limits)
    _check_access_patterns(check, profile, "allowedRuleSet", ())
    for info_path, info in profiles.placed_infos(profile):
        check_patterns(check, info, info_path)
    seen: set[tuple[str | int, str]] = set()
    for path, service in placed_services(profile):
        form, service_id = path[0], service["serviceInstanceId"]
        if (form, service_id) in seen or (form == SERVICE_MAP and path[1] != service_id):
            why = "is not the key of its service" if form == SERVICE_MAP else "is used twice"
            detail = f"the serviceInstanceId {quoted(service_id)} {why}"
            clause = "TS 29.510 clause 6.1.6.2.3"
            raise Refusal(
                Cause.MANDATORY_IE_INCORRECT,
                detail,
                pointer(*path, "serviceInstanceId"),
                clause=clause,
            )
        seen.add((form, service_id))
        refuse_shared_data(service, "sharedServiceDataId", path)
        _check_access_patterns(check, service, "allowedScopesRuleSet", path)
        _check_service(runtime, profile, service, path)


def refuse_shared_data(holder: Json, member: str, path: Path = ()) -> None:
    if member in holder:
        detail = "this NRF holds no shared data, and does not advertise the Shared-Data features"
        raise Refusal(Cause.SHARED_DATA_NOT_CONFIGURED, detail, pointer(*path, member))


def check_patterns(check: PatternCheck, holder: Json, path: Path) -> None:
    """Refuses a pattern that would never match. `holder` has only members that a schema checked."""
    for name, ranges in profiles.only(holder, _RANGE_LISTS).items():
        _check_ranges(check, ranges, (*path, name))
    for index, area in enumerate(holder.get("taiRangeList", ())):
        _check_ranges(check, area["tacRangeList"], (*path, "taiRangeList", index, "tacRangeList"))
    for name, patterns in profiles.only(holder, _PATTERN_LISTS).items():
        for index, pattern in enumerate(patterns):
            check(pattern, pointer(*path, name, index))


def _check_ranges(check: PatternCheck, ranges: Iterable[Json], path: Path) -> None:
    for index, range_ in enumerate(ranges):
        if "pattern" in range_:
            check(range_["pattern"], pointer(*path, index, "pattern"))


def _check_access_patterns(check: PatternCheck, holder: Json, rule_set: str, path: Path) -> None:
    if "allowedNfDomains" in holder:
        check_patterns(check, profiles.only(holder, ["allowedNfDomains"]), path)
    for key, rule in holder.get(rule_set, {}).items():
        check_patterns(check, profiles.only(rule, ["nfDomains"]), (*path, rule_set, key))


def _check_service(runtime: Runtime, profile: Json, service: Json, path: Path) -> None:
    clause = "TS 29.510 clause 6.1.6.2.3"
    if service["scheme"] == "https" and "fqdn" not in service and "fqdn" not in profile:
        detail, param = (
            "an https service needs an fqdn, its own or the NF's",
            pointer(*path, "fqdn"),
        )
        runtime.tolerate(Refusal(Cause.MANDATORY_IE_MISSING, detail, param, clause=clause))
    versions = service["versions"]
    if len(versions) > 1 and len({one["apiVersionInUri"] for one in versions}) < len(versions):
        detail, param = "two versions have the same apiVersionInUri", pointer(*path, "versions")
        runtime.tolerate(Refusal(Cause.MANDATORY_IE_INCORRECT, detail, param, clause=clause))
