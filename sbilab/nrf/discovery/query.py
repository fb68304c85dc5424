"""Checks the query of a search, and reads its requester (TS 29.510 clause 6.2.3.2.3.1)."""

from collections.abc import Sequence
from typing import Any, Final

from sbilab.common.refusal import Cause, Refusal, in_query
from sbilab.nrf.discovery.filters import INFO_FILTERS, PROFILE_FILTERS, SERVICE_FILTERS, Query
from sbilab.nrf.policy import NrfPolicy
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
# contain a comma, so it is safe to split them.
_SPLIT_AT_COMMAS: Final = (
    "service-names",
    "pdu-session-types",
    "nwdaf-event-list",
    "event-id-list",
)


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
    if len(service_names) != 1:
        query.pop("supported-features", None)
    if len(query.get("required-features", service_names)) != len(service_names):
        detail = "required-features needs one entry for each of service-names"
        param = in_query("required-features")
        raise Refusal(Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, param, clause=CLAUSE)
    return query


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
