"""Checks the query of a search, and reads its requester (TS 29.510 clause 6.2.3.2.3.1)."""

from collections.abc import Iterator, Mapping
from string import hexdigits
from typing import Any, Final

from sbilab.common.features import from_hex
from sbilab.common.refusal import Cause, Refusal, in_query, quoted
from sbilab.nrf.discovery.filters.row import NO_FEATURE, Query
from sbilab.nrf.discovery.filters.table import FILTERS, ONLY_IF_TRUE, applies
from sbilab.nrf.discovery.preferences import PREFERENCES
from sbilab.nrf.features import DISCOVERY_SINCE, served_in
from sbilab.nrf.features import DiscoveryFeature as Feature
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.exposure import ML_ANALYTICS_MEMBERS, check_model_count
from sbilab.nrf.profile.requester import Requester, RequesterNames
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from sbilab.runtime.runtime import Runtime

API, SEARCH = Api.NF_DISCOVERY, ("GET", "/nf-instances")
CLAUSE = "TS 29.510 clause 6.2.3.2.3.1"
REQUESTER_NAMES = RequesterNames(
    nf_type="requester-nf-type",
    instance_id="requester-nf-instance-id",
    fqdn="requester-nf-instance-fqdn",
    snssais="requester-snssais",
    plmn_snssais="requester-plmn-specific-snssai-list",
    plmns="requester-plmn-list",
    snpns="requester-snpn-list",
)
# The parameters that are no filters or preferences, each with its feature.
_OTHERS: Mapping[str, Feature] = {
    **dict.fromkeys(
        [*REQUESTER_NAMES, "requester-features", "hnrf-uri", "nrf-disc-uri"], NO_FEATURE
    ),
    **dict.fromkeys(["limit", "max-payload-size"], Feature.QUERY_PARAMS_EXT1),
    **dict.fromkeys(["max-payload-size-ext", REQUESTER_NAMES.snpns], Feature.QUERY_PARAMS_EXT2),
    REQUESTER_NAMES.plmn_snssais: Feature.QUERY_PARAMS_EXT3,
    "complex-query": Feature.COMPLEX_QUERY,
    "preferences-precedence": Feature.QUERY_SBIPROTOC17,
    **dict.fromkeys(
        ["additional-snssais", "nf-tai-list-ind", "complete-search-result"],
        Feature.QUERY_SBIPROTOC18,
    ),
    "complete-profile": Feature.COMPLETE_PROFILE_DISCOVERY,
}
SUPPORTED_PARAMETERS: Mapping[str, Feature] = {
    **_OTHERS,
    **{name: row.feature for name, row in FILTERS.items()},
    **{name: row.feature for name, row in PREFERENCES.items()},
}
# Each of these has a meaning only together with another.
NEEDS = {
    "additional-snssais": "snssais",
    "nf-tai-list-ind": "tai-list",
    "area-session-id": "mbs-session-id-list",
}
# NOTES 26 and 21 of the table.
_EITHER_OR = (
    ("target-nf-instance-id", "target-nf-instance-id-list"),
    ("pgw-ind", "preferred-pgw-ind"),
)
# Many HTTP libraries write a list as `a%2Cb`, which is one item. The items of these lists never
# contain a comma, so it is safe to split them. The judge does so only for an enumeration, which
# these are not in every document.
_SPLIT_AT_COMMAS: Final = ("service-names", "nwdaf-event-list", "event-id-list")


def supported_query(runtime: Runtime, given: Query) -> Query:
    """A copy without the parameters that will be ignored. Refuses a query that cannot be served."""
    # The official documents declare many more parameters than ours, and so than the type.
    supported: Any = {key: value for key, value in given.items() if key in SUPPORTED_PARAMETERS}
    query: Query = supported
    for name in _SPLIT_AT_COMMAS:
        if name in query and any("," in item for item in query[name]):
            query[name] = [part for item in query[name] for part in item.split(",")]
            detail = "the commas between the items of a list must not be percent-encoded"
            cause, clause = Cause.OPTIONAL_QUERY_PARAM_INCORRECT, "TS 29.500 clause 5.2.10.2"
            runtime.findings.tolerate(Refusal(cause, detail, in_query(name), clause=clause))
    service_names = query.get("service-names", ())
    if len(service_names) != 1 and query.pop("supported-features", None) is not None:
        detail = "it applies only together with exactly one of service-names, and was ignored"
        runtime.findings.note(detail, in_query("supported-features"), clause=CLAUSE)
    if len(query.get("required-features", service_names)) != len(service_names):
        detail = "required-features needs one entry for each of service-names"
        param = in_query("required-features")
        raise Refusal(Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, param, clause=CLAUSE)
    for detail, *names in _breaches(query):
        cause, params = Cause.OPTIONAL_QUERY_PARAM_INCORRECT, map(in_query, names)
        runtime.findings.tolerate(Refusal(cause, detail, *params, clause=CLAUSE))
    for name, needed in NEEDS.items():
        if name in supported and needed not in supported:
            runtime.findings.note(f"it applies only together with {needed}", in_query(name))
            del supported[name]
    if "ml-analytics-info-list" in query:
        models, param = query["ml-analytics-info-list"], in_query("ml-analytics-info-list")
        check_model_count(models, param)
        if unread := [name for one in models for name in one if name not in ML_ANALYTICS_MEMBERS]:
            runtime.findings.note(f"its member {quoted(unread[0])} is not compared", param)
    return query


def _breaches(query: Query) -> Iterator[tuple[str, ...]]:
    """What the table forbids but a search can serve: each reason, and then its parameters."""
    for pair in _EITHER_OR:
        if all(name in query for name in pair):
            yield f"only one of {' and '.join(pair)} may be given", *pair
    if "home-pub-key-id" in query and "routing-indicator" not in query:
        yield "it may be given only together with routing-indicator", "home-pub-key-id"
    if query.get("a2x-support-ind") is False:  # The schemas of the other such flags say so.
        yield "it must not be false, and is ignored", "a2x-support-ind"
    preferred = query.get("preferred-features", {})
    required = zip(query.get("service-names", ()), query.get("required-features", ()), strict=False)
    if any(from_hex(mask) & from_hex(preferred.get(name, "")) for name, mask in required):
        detail = "a feature must not be both required and preferred"  # NOTE 24.
        yield detail, "required-features", "preferred-features"


def served_features(specs: Specs) -> Feature:
    """Those of the release whose parameters and operations the loaded document declares."""
    served, document = served_in(specs.release, DISCOVERY_SINCE), specs.documents.get(API)
    search = document and document.operations.get(SEARCH)
    declared = {one.name for one in search.parameters} if search else set()
    lacking = [feature for name, feature in SUPPORTED_PARAMETERS.items() if name not in declared]
    if not specs.has_operation(API, "GET", "/scp-domain-routing-info"):
        lacking.append(Feature.SCPDRI)
    return Feature(sum(one for one in served if not any(one in each for each in lacking)))


def effective_query(runtime: Runtime, query: Query, requester: Requester) -> Query:
    """A copy without the parameters that are served, but cannot change this search's result."""
    effective: Any = {**query}
    nf_type = query["target-nf-type"]
    for name in query:
        row = FILTERS.get(name) or PREFERENCES.get(name)
        if row and not applies(row.members, nf_type):
            detail = f"it does not narrow a search for the NF type {quoted(nf_type)}"
            runtime.findings.note(detail, in_query(name), clause=CLAUSE)
            del effective[name]
        elif effective[name] is False and name in ONLY_IF_TRUE:
            del effective[name]
    for name, needed in NEEDS.items():
        if needed not in effective:
            effective.pop(name, None)
    if unknown := [
        one for one in query.get("preferences-precedence", ()) if one not in PREFERENCES
    ]:
        detail = f"{quoted(unknown[0])} is no preference that this NRF knows"
        runtime.findings.note(detail, in_query("preferences-precedence"))
    if requester.is_in_other_plmn and REQUESTER_NAMES.fqdn in query:
        detail = "it is ignored for a requester in another PLMN"
        runtime.findings.note(detail, in_query(REQUESTER_NAMES.fqdn), clause=CLAUSE)
    if not set(effective.get("required-pfcp-features", "")).issubset(hexdigits):
        detail = "it is not hexadecimal, so no UPF that names its features matches"
        runtime.findings.note(detail, in_query("required-pfcp-features"), clause=CLAUSE)
    if "max-payload-size" in query and "max-payload-size-ext" in query:
        runtime.findings.note("max-payload-size-ext was used instead", in_query("max-payload-size"))
    result: Query = effective
    return result


def requester_of(query: Query, policy: NrfPolicy) -> Requester:
    return Requester.of(
        policy,
        nf_type=query.get("requester-nf-type"),
        instance_id=query.get("requester-nf-instance-id"),
        fqdn=query.get("requester-nf-instance-fqdn"),
        snssais=query.get("requester-snssais", ()),
        plmn_snssais=query.get("requester-plmn-specific-snssai-list", ()),
        plmns=query.get("requester-plmn-list", ()),
        snpns=query.get("requester-snpn-list", ()),
    )
