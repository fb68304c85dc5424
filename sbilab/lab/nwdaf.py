"""The lab API for the NWDAF: supplied results, subscriptions, transfers and redirects."""

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time
from sbilab.generated.events_subscription import EventNotification
from sbilab.lab.bridge import on_loop
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.history.samples import NfUsage
from sbilab.nwdaf.subscriptions.stored import Redirect, Subscription, uri_of
from sbilab.nwdaf.transfers.source import HandoverRequest, HandoverResult
from sbilab.server.core import Core

NoContent = tuple[None, int]


def list_events() -> Json:
    events = on_loop(
        lambda core: [
            {
                "event": event,
                "computed": rule_for(event).compute is not None,
                "supplied": core.nwdaf.supplied.get(event) is not None,
            }
            for event in core.nwdaf.supplied.events
        ]
    )
    return {"total": len(events), "items": events}


def supply_result(event: str, body: Json) -> EventNotification:
    return on_loop(lambda core: core.nwdaf.supply(event, body))


def read_result(event: str) -> EventNotification:
    return on_loop(lambda core: core.nwdaf.supplied.require(event))["notification"]


def withdraw_result(event: str) -> NoContent:
    return on_loop(lambda core: core.nwdaf.withdraw(event)), 204


def measure_nf(nf_instance_id: str, body: NfUsage) -> NoContent:
    return on_loop(lambda core: core.nwdaf.measure_nf(nf_instance_id, body)), 204


def list_subscriptions(offset: int, limit: int) -> Json:
    total, found = on_loop(lambda core: core.nwdaf.subscriptions.page(offset, limit))
    return {"total": total, "items": list(map(_state, found))}


def read_subscription(subscription_id: str) -> Json:
    return _state(on_loop(lambda core: core.nwdaf.subscriptions.require(subscription_id)))


def hand_over(subscription_id: str, body: Json) -> HandoverResult:
    request = HandoverRequest(
        target=body["target"],
        prepare=body.get("prepare", False),
        permanent=body.get("redirectStatus", 308) == 308,
        target_nf_id=body.get("targetNfId"),
        consumer_id=body.get("consumerId"),
    )

    async def run(core: Core) -> HandoverResult:
        return await core.nwdaf.handovers.hand_over(subscription_id, request)

    return on_loop(run)


def terminate_subscription(subscription_id: str, body: Json) -> NoContent:
    cause = body["termCause"]
    return on_loop(lambda core: core.nwdaf.subscriptions.terminate(subscription_id, cause)), 204


def redirect_subscription(subscription_id: str, body: Json) -> NoContent:
    redirect = _redirect(body)
    return on_loop(lambda core: core.nwdaf.subscriptions.redirect(subscription_id, redirect)), 204


def stop_redirecting_subscription(subscription_id: str) -> NoContent:
    return on_loop(lambda core: core.nwdaf.subscriptions.redirect(subscription_id, None)), 204


def list_transfers(offset: int, limit: int) -> Json:
    total, found = on_loop(lambda core: core.nwdaf.transfers.page(offset, limit))
    items = [
        {"id": one["id"], "transfer": one["resource"], "expires": format_time(one["expires"])}
        | _redirect_member(one["redirect"])
        for one in found
    ]
    return {"total": total, "items": items}


def redirect_transfer(transfer_id: str, body: Json) -> NoContent:
    return on_loop(lambda core: core.nwdaf.transfers.redirect(transfer_id, _redirect(body))), 204


def stop_redirecting_transfer(transfer_id: str) -> NoContent:
    return on_loop(lambda core: core.nwdaf.transfers.redirect(transfer_id, None)), 204


def _state(subscription: Subscription) -> Json:
    state = {
        "id": subscription["id"],
        "uri": uri_of(subscription),
        "subscription": subscription["resource"],
        "storedReports": len(subscription["stored"]),
    }
    if subscription["oldId"] is not None:
        state["oldSubscriptionId"] = subscription["oldId"]
    return state | _redirect_member(subscription["redirect"])


def _redirect(body: Json) -> Redirect:
    permanent = body.get("status") == 308
    return Redirect(
        location=body["location"], permanent=permanent, targetNfId=body.get("targetNfId")
    )


def _redirect_member(redirect: Redirect | None) -> Json:
    if redirect is None:
        return {}
    shown = {"status": 308 if redirect["permanent"] else 307, "location": redirect["location"]}
    if redirect["targetNfId"]:
        shown["targetNfId"] = redirect["targetNfId"]
    return {"redirect": shown}
