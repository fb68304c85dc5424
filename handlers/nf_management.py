"""Nnrf_NFManagement (TS 29.510 clause 6.1)."""

from typing import cast

from sbilab.generated import nf_management as api
from sbilab.handlers._context import nrf
from sbilab.nrf.function import ORIGIN_HEADER
from sbilab.nrf.management.registry import Registry
from sbilab.sdk import Call, Created, NoContent, Ok


def _registry(call: Call[object]) -> Registry:
    return nrf().registry_for(call.headers.get(ORIGIN_HEADER.lower()))


def _tagged(tag: str | None) -> dict[str, str]:
    return {} if tag is None else {"ETag": tag}


@api.list_nf_instances
async def list_nf_instances(call: api.ListNfInstancesCall) -> api.ListNfInstancesReply:
    uris, tag = _registry(call).listing(call.query)
    return Ok(cast(api.UriList, uris), headers=_tagged(tag))


@api.get_options
async def get_options(call: api.GetOptionsCall) -> api.GetOptionsReply:
    return Ok(cast(api.OptionsResponse, nrf().options()))


@api.register_nf_instance
async def register_nf_instance(
    call: api.RegisterNfInstanceCall, instance_id: str, body: api.NFProfile
) -> api.RegisterNfInstanceReply:
    outcome = _registry(call).register(instance_id, body)
    profile, headers = cast(api.NFProfile, outcome.profile), _tagged(outcome.tag)
    if outcome.location is None:
        return Ok(profile, headers=headers)
    return Created(profile, location=outcome.location, headers=headers)


@api.get_nf_instance
async def get_nf_instance(call: api.GetNfInstanceCall, instance_id: str) -> api.GetNfInstanceReply:
    profile, tag = _registry(call).read(instance_id, call.query.get("requester-features", ""))
    return Ok(cast(api.NFProfile, profile), headers=_tagged(tag))


@api.update_nf_instance
async def update_nf_instance(
    call: api.UpdateNfInstanceCall, instance_id: str, body: list[api.PatchItem]
) -> api.UpdateNfInstanceReply:
    outcome = _registry(call).update(instance_id, body, call.headers.get("if-match"))
    if outcome.profile is None:
        return NoContent(headers=_tagged(outcome.tag))
    return Ok(cast(api.NFProfile, outcome.profile), headers=_tagged(outcome.tag))


@api.deregister_nf_instance
async def deregister_nf_instance(
    call: api.DeregisterNfInstanceCall, instance_id: str
) -> api.DeregisterNfInstanceReply:
    _registry(call).deregister(instance_id)
    return NoContent()


@api.create_subscription
async def create_subscription(
    call: api.CreateSubscriptionCall, body: api.SubscriptionData
) -> api.CreateSubscriptionReply:
    subscription, location = nrf().subscriptions.create(body)
    return Created(cast(api.SubscriptionData, subscription), location=location)


@api.update_subscription
async def update_subscription(
    call: api.UpdateSubscriptionCall, subscription_id: str, body: list[api.PatchItem]
) -> api.UpdateSubscriptionReply:
    subscription = nrf().subscriptions.renew(subscription_id, body)
    return NoContent() if subscription is None else Ok(cast(api.SubscriptionData, subscription))


@api.remove_subscription
async def remove_subscription(
    call: api.RemoveSubscriptionCall, subscription_id: str
) -> api.RemoveSubscriptionReply:
    nrf().subscriptions.remove(subscription_id)
    return NoContent()
