"""Nnrf_NFDiscovery (TS 29.510 clause 6.2)."""

from sbilab.generated import nf_discovery as api
from sbilab.handlers._context import nrf
from sbilab.nrf.etags import etag_of, matches_etag
from sbilab.sdk import NotModified, Ok


@api.search_nf_instances
async def search_nf_instances(call: api.SearchNfInstancesCall) -> api.SearchNfInstancesReply:
    result = await nrf().discovery.search(call.query, call.unknown_query)
    headers = {"ETag": etag_of(result), "Cache-Control": f"max-age={result['validityPeriod']}"}
    if matches_etag(call.headers.get("if-none-match", ""), headers["ETag"], weak=True):
        return NotModified(headers=headers)
    return Ok(result, headers=headers)
