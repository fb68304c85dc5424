"""Nnrf_NFDiscovery (TS 29.510 clause 6.2)."""

from sbilab.generated import nf_discovery as api
from sbilab.handlers._context import nrf
from sbilab.nrf.etags import conditional_reply
from sbilab.sdk import Created, NoContent


@api.search_nf_instances
async def search_nf_instances(call: api.SearchNfInstancesCall) -> api.SearchNfInstancesReply:
    result = await nrf().discovery.search(call.query, call.unknown_query, call.headers)
    return conditional_reply(call.headers, result, max_age=result["validityPeriod"])


@api.get_stored_search
async def get_stored_search(
    call: api.GetStoredSearchCall, search_id: str
) -> api.GetStoredSearchReply:
    result, seconds = nrf().discovery.stored.read(search_id, whole=False)
    return conditional_reply(call.headers, result, max_age=seconds)


@api.get_complete_search
async def get_complete_search(
    call: api.GetCompleteSearchCall, search_id: str
) -> api.GetCompleteSearchReply:
    result, seconds = nrf().discovery.stored.read(search_id, whole=True)
    return conditional_reply(call.headers, result, max_age=seconds)


@api.get_scp_domain_routing
async def get_scp_domain_routing(call: api.GetScpDomainRoutingCall) -> api.GetScpDomainRoutingReply:
    routing = nrf().scp_domains_for(call.headers).read(local=call.query.get("local", False))
    return conditional_reply(call.headers, routing)


@api.subscribe_to_scp_domain_routing
async def subscribe_to_scp_domain_routing(
    call: api.SubscribeToScpDomainRoutingCall, body: api.ScpDomainRoutingInfoSubscription
) -> api.SubscribeToScpDomainRoutingReply:
    subscription, location = nrf().scp_domains_for(call.headers).subscribe(body)
    return Created(subscription, location=location)


@api.unsubscribe_from_scp_domain_routing
async def unsubscribe_from_scp_domain_routing(
    call: api.UnsubscribeFromScpDomainRoutingCall, subscription_id: str
) -> api.UnsubscribeFromScpDomainRoutingReply:
    nrf().scp_domains_for(call.headers).unsubscribe(subscription_id, call.headers)
    return NoContent()
