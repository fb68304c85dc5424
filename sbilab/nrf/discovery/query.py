"""Checks the query of a search, and reads its requester (TS 29.510 clause 6.2.3.2.3.1)."""

from collections.abc import Sequence
from typing import Any, Final

from sbilab.common.refusal import Cause, Refusal, in_query, quoted
from sbilab.nrf.discovery.filters import (
    INFO_FILTERS,
    PROFILE_FILTERS,
    SERVICE_FILTERS,
    TESTED_MEMBERS,
    Query,
)
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.infos import INFO_LAYOUTS
from sbilab.nrf.profile.requester import Requester, RequesterNames
from sbilab.runtime.runtime import Runtime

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
SUPPORTED_PARAMETERS = frozenset(
    (
        *REQUESTER_NAMES,
        *PROFILE_FILTERS,
        *INFO_FILTERS,
        *SERVICE_FILTERS,
        *("requester-features", "preferred-locality", "ext-preferred-locality"),
        *("limit", "max-payload-size", "max-payload-size-ext"),
    )
)
# Many HTTP libraries write a list as `a%2Cb`, which is one item. The items of these lists never
# contain a comma, so it is safe to split them. The judge does so only for an enumeration, which
# these are not in every document.
_SPLIT_AT_COMMAS: Final = ("service-names", "nwdaf-event-list", "event-id-list")


def supported_query(runtime: Runtime, given: Query, undeclared: Sequence[str]) -> Query:
    """A copy without the parameters that will be ignored. Refuses a query that cannot be served."""
    if "complex-query" in (*given, *undeclared):
        detail, param = "the feature Complex-Query is not supported", in_query("complex-query")
        raise Refusal(Cause.INVALID_QUERY_PARAM, detail, param, clause=CLAUSE, blameless=True)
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
    return query


def note_without_effect(runtime: Runtime, query: Query, requester: Requester) -> None:
    """Notes the parameters that are served, but cannot change the result of this search."""
    layout = INFO_LAYOUTS.get(query["target-nf-type"])
    idle = [
        in_query(name)
        for name in query
        if name in TESTED_MEMBERS
        and not (layout and any(member in layout.members for member in TESTED_MEMBERS[name]))
    ]
    if idle:
        detail = (
            f"it does not narrow a search for NFs of the type {quoted(query['target-nf-type'])}"
        )
        runtime.findings.note(detail, *idle, clause=CLAUSE)
    if requester.foreign and REQUESTER_NAMES.fqdn in query:
        detail = "it is ignored for a requester in another PLMN"
        runtime.findings.note(detail, in_query(REQUESTER_NAMES.fqdn), clause=CLAUSE)
    if "max-payload-size" in query and "max-payload-size-ext" in query:
        runtime.findings.note("max-payload-size-ext was used instead", in_query("max-payload-size"))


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
