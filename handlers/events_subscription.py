"""Nnwdaf_EventsSubscription (TS 29.520 clause 5.1)."""

from sbilab.generated import events_subscription as api
from sbilab.handlers._context import nwdaf
from sbilab.nwdaf.transfers.target import TransferResult
from sbilab.sdk import Created, NoContent, Ok


@api.create_subscription
async def create_subscription(
    call: api.CreateSubscriptionCall, body: api.NnwdafEventsSubscription
) -> api.CreateSubscriptionReply:
    uri, created = nwdaf().subscriptions.create(body)
    return Created(created, location=uri)


@api.replace_subscription
async def replace_subscription(
    call: api.ReplaceSubscriptionCall, subscription_id: str, body: api.NnwdafEventsSubscription
) -> api.ReplaceSubscriptionReply:
    return Ok(nwdaf().subscriptions.replace(subscription_id, body))


@api.delete_subscription
async def delete_subscription(
    call: api.DeleteSubscriptionCall, subscription_id: str
) -> api.DeleteSubscriptionReply:
    nwdaf().subscriptions.delete(subscription_id)
    return NoContent()


@api.create_transfer
async def create_transfer(
    call: api.CreateTransferCall, body: api.AnalyticsSubscriptionsTransfer
) -> api.CreateTransferReply:
    result = nwdaf().transfers.create(body)
    if result.representation is None:
        return NoContent(headers=_producer_header(result))
    return Created(result.representation, location=result.uri, headers=_producer_header(result))


@api.replace_transfer
async def replace_transfer(
    call: api.ReplaceTransferCall, transfer_id: str, body: api.AnalyticsSubscriptionsTransfer
) -> api.ReplaceTransferReply:
    result = nwdaf().transfers.replace(transfer_id, body)
    if result.representation is None:
        return NoContent(headers=_producer_header(result))
    return Ok(result.representation, headers=_producer_header(result))


@api.delete_transfer
async def delete_transfer(
    call: api.DeleteTransferCall, transfer_id: str
) -> api.DeleteTransferReply:
    nwdaf().transfers.cancel(transfer_id)
    return NoContent()


def _producer_header(result: TransferResult) -> dict[str, str]:
    """Names this NWDAF, for which the body has no member (TS 29.500 clause 5.2.3.2.8)."""
    return {"3gpp-Sbi-Producer-Id": f"nfinst={result.nf_instance_id}"}
