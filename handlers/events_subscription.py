"""Nnwdaf_EventsSubscription (TS 29.520 clause 5.1)."""

from typing import cast

from sbilab.generated import events_subscription as api
from sbilab.handlers._context import nwdaf
from sbilab.nwdaf.transfers.target import Outcome
from sbilab.sdk import Created, NoContent, Ok


@api.create_subscription
async def create_subscription(
    call: api.CreateSubscriptionCall, body: api.NnwdafEventsSubscription
) -> api.CreateSubscriptionReply:
    uri, created = nwdaf().subscriptions.create(dict(body))
    return Created(cast(api.NnwdafEventsSubscription, created), location=uri)


@api.replace_subscription
async def replace_subscription(
    call: api.ReplaceSubscriptionCall, subscription_id: str, body: api.NnwdafEventsSubscription
) -> api.ReplaceSubscriptionReply:
    replaced = nwdaf().subscriptions.replace(subscription_id, dict(body))
    return Ok(cast(api.NnwdafEventsSubscription, replaced))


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
    outcome = nwdaf().transfers.create(dict(body))
    if outcome.representation is None:
        return NoContent(headers=_producer(outcome))
    transfer = cast(api.AnalyticsSubscriptionsTransfer, outcome.representation)
    return Created(transfer, location=outcome.uri, headers=_producer(outcome))


@api.replace_transfer
async def replace_transfer(
    call: api.ReplaceTransferCall, transfer_id: str, body: api.AnalyticsSubscriptionsTransfer
) -> api.ReplaceTransferReply:
    outcome = nwdaf().transfers.replace(transfer_id, dict(body))
    if outcome.representation is None:
        return NoContent(headers=_producer(outcome))
    transfer = cast(api.AnalyticsSubscriptionsTransfer, outcome.representation)
    return Ok(transfer, headers=_producer(outcome))


@api.delete_transfer
async def delete_transfer(
    call: api.DeleteTransferCall, transfer_id: str
) -> api.DeleteTransferReply:
    nwdaf().transfers.cancel(transfer_id)
    return NoContent()


def _producer(outcome: Outcome) -> dict[str, str]:
    """A transfer's body has no place for the target's id (TS 29.500 clause 5.2.3.2.8)."""
    return {"3gpp-Sbi-Producer-Id": f"nfinst={outcome.nf_instance_id}"}
