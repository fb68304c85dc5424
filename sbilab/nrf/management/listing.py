"""Lists the URIs of the registered NFs (TS 29.510 clauses 5.2.2.8 and 6.1.3.2.3.1)."""

from typing import Final
from urllib.parse import urlencode

from sbilab.common.refusal import Cause, Refusal, in_query
from sbilab.generated.nf_management import LinksValueSchema, ListNfInstancesQuery, UriList
from sbilab.nrf.etags import etag_of
from sbilab.nrf.registry import Registry, instance_uri
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

_API = Api.NF_MANAGEMENT
_CLAUSE = "TS 29.510 clause 6.1.3.2.3.1"
_PAGING: Final = ("page-number", "page-size")


def list_instances(
    runtime: Runtime, registry: Registry, query: ListNfInstancesQuery
) -> tuple[UriList, str]:
    """The list, in the order of registration, and its entity tag."""
    _check_paging(query)
    limit = query.get("page-size", query.get("limit"))
    offset = (query.get("page-number", 1) - 1) * (limit or 0)
    with runtime.store.transaction():
        instance_ids, total = registry.page(query.get("nf-type"), offset, limit)
        etag = etag_of(registry.list_revision())
    root = runtime.api_root()
    own_uri = f"{root}{_API.root}/nf-instances?{urlencode(query)}".removesuffix("?")
    links: dict[str, LinksValueSchema] = {"self": {"href": own_uri}}
    if instance_ids:
        links["item"] = [{"href": instance_uri(root, one)} for one in instance_ids]
    uris: UriList = {"_links": links}
    if runtime.specs.describes(_API, "UriList", "totalItemCount"):
        uris["totalItemCount"] = total
    return uris, etag


def _check_paging(query: ListNfInstancesQuery) -> None:
    given = [name for name in _PAGING if name in query]
    if len(given) == 1:
        absent = next(name for name in _PAGING if name not in query)
        detail = f"{given[0]} needs {absent}"
        raise Refusal(Cause.MANDATORY_QUERY_PARAM_MISSING, detail, in_query(absent), clause=_CLAUSE)
    if given and "limit" in query:
        detail = "limit does not go together with page-number and page-size"
        raise Refusal(
            Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, in_query("limit"), clause=_CLAUSE
        )
