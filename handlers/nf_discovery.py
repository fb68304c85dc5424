"""Nnrf_NFDiscovery (TS 29.510 clause 6.2)."""

from typing import cast

from sbilab.generated import nf_discovery as api
from sbilab.handlers._context import nrf
from sbilab.nrf.etags import lists_tag, tag_of
from sbilab.sdk import NotModified, Ok


@api.search_nf_instances
async def search_nf_instances(call: api.SearchNfInstancesCall) -> api.SearchNfInstancesReply:
    result = cast(api.SearchResult, await nrf().finder.search(call.query, call.unknown_query))
    headers = {"ETag": tag_of(result), "Cache-Control": f"max-age={result['validityPeriod']}"}
    if lists_tag(call.headers.get("if-none-match", ""), headers["ETag"], weak=True):
        return NotModified(headers=headers)
    return Ok(result, headers=headers)
