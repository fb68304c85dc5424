"""Nnrf_NFManagement (TS 29.510 clause 6.1)."""

from sbilab.generated import nf_management as api
from sbilab.handlers._context import nrf
from sbilab.nrf.etags import conditional_reply, etag_of
from sbilab.nrf.management.operations import NfManagement
from sbilab.nrf.management.shared_data import SharedDataStore
from sbilab.sdk import Call, Created, NoContent, Ok


def _management(call: Call[object]) -> NfManagement:
    return nrf().management_for(call.headers)


def _shared(call: Call[object]) -> SharedDataStore:
    return nrf().shared_data_for(call.headers)


def _etag_header(etag: str | None) -> dict[str, str]:
    return {} if etag is None else {"ETag": etag}


@api.list_nf_instances
async def list_nf_instances(call: api.ListNfInstancesCall) -> api.ListNfInstancesReply:
    uris, etag = _management(call).list_instances(call.query)
    return conditional_reply(call.headers, uris, etag)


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
    profile, etag, location = _management(call).register(instance_id, body, call.headers)
    if location is None:
        return Ok(profile, headers=_etag_header(etag))
    return Created(profile, location=location, headers=_etag_header(etag))


@api.get_nf_instance
async def get_nf_instance(call: api.GetNfInstanceCall, instance_id: str) -> api.GetNfInstanceReply:
    profile, etag = _management(call).read(instance_id, call.query.get("requester-features", ""))
    if "requester-features" not in call.query:
        nrf().subscriptions.note_unnamed_features()
    return conditional_reply(call.headers, profile, etag)


@api.update_nf_instance
async def update_nf_instance(
    call: api.UpdateNfInstanceCall, instance_id: str, body: list[api.PatchItem]
) -> api.UpdateNfInstanceReply:
    profile, etag = _management(call).update(instance_id, body, call.headers)
    if profile is None:
        return NoContent(headers=_etag_header(etag))
    return Ok(profile, headers=_etag_header(etag))


@api.deregister_nf_instance
async def deregister_nf_instance(
    call: api.DeregisterNfInstanceCall, instance_id: str
) -> api.DeregisterNfInstanceReply:
    _management(call).deregister(instance_id, call.headers)
    return NoContent()


@api.list_shared_data
async def list_shared_data(call: api.ListSharedDataCall) -> api.ListSharedDataReply:
    found = _shared(call).read_several(call.query["shared-data-ids"])
    return conditional_reply(call.headers, found)


@api.register_shared_data
async def register_shared_data(
    call: api.RegisterSharedDataCall, data_id: str, body: api.SharedData
) -> api.RegisterSharedDataReply:
    data, location = _shared(call).register(data_id, body, call.headers)
    if location is None:
        return Ok(data, headers=_etag_header(etag_of(data)))
    return Created(data, location=location, headers=_etag_header(etag_of(data)))


@api.get_shared_data
async def get_shared_data(call: api.GetSharedDataCall, data_id: str) -> api.GetSharedDataReply:
    return conditional_reply(call.headers, _shared(call).require(data_id))


@api.update_shared_data
async def update_shared_data(
    call: api.UpdateSharedDataCall, data_id: str, body: list[api.PatchItem]
) -> api.UpdateSharedDataReply:
    data = _shared(call).update(data_id, body, call.headers)
    return NoContent(headers=_etag_header(etag_of(data)))


@api.deregister_shared_data
async def deregister_shared_data(
    call: api.DeregisterSharedDataCall, data_id: str
) -> api.DeregisterSharedDataReply:
    _shared(call).deregister(data_id, call.headers)
    return NoContent()


@api.create_subscription
async def create_subscription(
    call: api.CreateSubscriptionCall, body: api.SubscriptionData
) -> api.CreateSubscriptionReply:
    subscription, location = nrf().subscriptions.create(body, call.headers)
    return Created(subscription, location=location)


@api.update_subscription
async def update_subscription(
    call: api.UpdateSubscriptionCall, subscription_id: str, body: list[api.PatchItem]
) -> api.UpdateSubscriptionReply:
    subscription = nrf().subscriptions.renew(subscription_id, body, call.headers)
    return NoContent() if subscription is None else Ok(subscription)


@api.remove_subscription
async def remove_subscription(
    call: api.RemoveSubscriptionCall, subscription_id: str
) -> api.RemoveSubscriptionReply:
    nrf().subscriptions.remove(subscription_id, call.headers)
    return NoContent()
