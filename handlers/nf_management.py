"""Nnrf_NFManagement (TS 29.510 clause 6.1)."""

from sbilab.generated import nf_management as api
from sbilab.handlers._context import nrf
from sbilab.nrf.function import ORIGIN_HEADER
from sbilab.nrf.management.operations import NfManagement
from sbilab.sdk import Call, Created, NoContent, Ok


def _management(call: Call[object]) -> NfManagement:
    return nrf().management_for(call.headers.get(ORIGIN_HEADER.lower()))


def _etag_header(etag: str | None) -> dict[str, str]:
    return {} if etag is None else {"ETag": etag}


@api.list_nf_instances
async def list_nf_instances(call: api.ListNfInstancesCall) -> api.ListNfInstancesReply:
    uris, etag = _management(call).list_instances(call.query)
    return Ok(uris, headers=_etag_header(etag))


@api.get_options
async def get_options(call: api.GetOptionsCall) -> api.GetOptionsReply:
    options = nrf().options()
    if options is None:
        # Release 15 has only a 200 without a body, which the types of Release 18 cannot express.
        return Ok(None)  # type: ignore[arg-type]
    return Ok(options)


@api.register_nf_instance
async def register_nf_instance(
    call: api.RegisterNfInstanceCall, instance_id: str, body: api.NFProfile
) -> api.RegisterNfInstanceReply:
    profile, etag, location = _management(call).register(instance_id, body)
    if location is None:
        return Ok(profile, headers=_etag_header(etag))
    return Created(profile, location=location, headers=_etag_header(etag))


@api.get_nf_instance
async def get_nf_instance(call: api.GetNfInstanceCall, instance_id: str) -> api.GetNfInstanceReply:
    profile, etag = _management(call).read(instance_id, call.query.get("requester-features", ""))
    if "requester-features" not in call.query:
        nrf().subscriptions.note_unnamed_features()
    return Ok(profile, headers=_etag_header(etag))


@api.update_nf_instance
async def update_nf_instance(
    call: api.UpdateNfInstanceCall, instance_id: str, body: list[api.PatchItem]
) -> api.UpdateNfInstanceReply:
    profile, etag = _management(call).update(instance_id, body, call.headers.get("if-match"))
    if profile is None:
        return NoContent(headers=_etag_header(etag))
    return Ok(profile, headers=_etag_header(etag))


@api.deregister_nf_instance
async def deregister_nf_instance(
    call: api.DeregisterNfInstanceCall, instance_id: str
) -> api.DeregisterNfInstanceReply:
    _management(call).deregister(instance_id)
    return NoContent()


@api.create_subscription
async def create_subscription(
    call: api.CreateSubscriptionCall, body: api.SubscriptionData
) -> api.CreateSubscriptionReply:
    subscription, location = nrf().subscriptions.create(body)
    return Created(subscription, location=location)


@api.update_subscription
async def update_subscription(
    call: api.UpdateSubscriptionCall, subscription_id: str, body: list[api.PatchItem]
) -> api.UpdateSubscriptionReply:
    subscription = nrf().subscriptions.renew(subscription_id, body)
    return NoContent() if subscription is None else Ok(subscription)


@api.remove_subscription
async def remove_subscription(
    call: api.RemoveSubscriptionCall, subscription_id: str
) -> api.RemoveSubscriptionReply:
    nrf().subscriptions.remove(subscription_id)
    return NoContent()
