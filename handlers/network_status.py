"""ReportingNetworkStatus: TS 29.122 clause 5.9.3."""

from sbilab.generated import network_status as api
from sbilab.handlers._context import scef
from sbilab.sdk import Created, NoContent, Ok


@api.list_subscriptions
async def list_all(call: api.ListSubscriptionsCall, scs_as_id: str) -> api.ListSubscriptionsReply:
    return Ok(scef().network_status.all(scs_as_id))


@api.create_subscription
async def create(
    call: api.CreateSubscriptionCall, scs_as_id: str, body: api.NetworkStatusReportingSubscription
) -> api.CreateSubscriptionReply:
    created = scef().network_status.create(scs_as_id, body)
    return Created(created, location=created["self"])


@api.read_subscription
async def read(
    call: api.ReadSubscriptionCall, scs_as_id: str, subscription_id: str
) -> api.ReadSubscriptionReply:
    return Ok(scef().network_status.read(scs_as_id, subscription_id))


@api.replace_subscription
async def replace(
    call: api.ReplaceSubscriptionCall,
    scs_as_id: str,
    subscription_id: str,
    body: api.NetworkStatusReportingSubscription,
) -> api.ReplaceSubscriptionReply:
    return Ok(scef().network_status.replace(scs_as_id, subscription_id, body))


@api.modify_subscription
async def modify(
    call: api.ModifySubscriptionCall,
    scs_as_id: str,
    subscription_id: str,
    body: api.NetStatusRepSubsPatch,
) -> api.ModifySubscriptionReply:
    return Ok(scef().network_status.modify(scs_as_id, subscription_id, body))


@api.delete_subscription
async def delete(
    call: api.DeleteSubscriptionCall, scs_as_id: str, subscription_id: str
) -> api.DeleteSubscriptionReply:
    scef().network_status.delete(scs_as_id, subscription_id)
    return NoContent()
