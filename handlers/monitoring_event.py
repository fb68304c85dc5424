"""MonitoringEvent: TS 29.122 clause 5.3.3."""

from sbilab.generated import monitoring_event as api
from sbilab.handlers._context import scef
from sbilab.scef.monitoring.operations import ImmediateReports
from sbilab.sdk import Created, NoContent, Ok


@api.list_subscriptions
async def list_all(call: api.ListSubscriptionsCall, scs_as_id: str) -> api.ListSubscriptionsReply:
    return Ok(scef().monitoring.all(scs_as_id, call.query))


@api.create_subscription
async def create(
    call: api.CreateSubscriptionCall, scs_as_id: str, body: api.MonitoringEventSubscription
) -> api.CreateSubscriptionReply:
    created = scef().monitoring.create(scs_as_id, body)
    if isinstance(created, ImmediateReports):
        return Ok(created.reports)
    return Created(created, location=created["self"])


@api.read_subscription
async def read(
    call: api.ReadSubscriptionCall, scs_as_id: str, subscription_id: str
) -> api.ReadSubscriptionReply:
    return Ok(scef().monitoring.read(scs_as_id, subscription_id))


@api.replace_subscription
async def replace(
    call: api.ReplaceSubscriptionCall,
    scs_as_id: str,
    subscription_id: str,
    body: api.MonitoringEventSubscription,
) -> api.ReplaceSubscriptionReply:
    return Ok(scef().monitoring.replace(scs_as_id, subscription_id, body))


@api.modify_subscription
async def modify(
    call: api.ModifySubscriptionCall,
    scs_as_id: str,
    subscription_id: str,
    body: list[api.PatchItem],
) -> api.ModifySubscriptionReply:
    scef().monitoring.modify(scs_as_id, subscription_id, body)
    return NoContent()


@api.delete_subscription
async def delete(
    call: api.DeleteSubscriptionCall, scs_as_id: str, subscription_id: str
) -> api.DeleteSubscriptionReply:
    reports = scef().monitoring.delete(scs_as_id, subscription_id)
    return Ok(reports) if reports else NoContent()
