"""Faults for the proxy to plant, each with the case that has to catch it.

The first group is what users reported against other implementations.
"""

import json
import re
from urllib.parse import urlsplit

NF = r"/nnrf-nfm/v1/nf-instances/"
REGISTER, NF_PATCH = f"PUT {NF}", f"PATCH {NF}"
LIST = r"GET /nnrf-nfm/v1/nf-instances(\?|$)"
SUBSCRIBE = "POST /nnrf-nfm/v1/subscriptions$"
DISCOVER = "GET /nnrf-disc/"
ANALYTICS = "POST /nnwdaf-eventssubscription/v1/subscriptions$"
MONITOR = "POST /3gpp-monitoring-event/"
NOTIFY = "NOTIFY"


def when(pattern, spoil):
    """`spoil` takes over the calls that match."""
    return lambda call: spoil(call) if re.match(pattern, str(call)) else call.forward()


def request(pattern, change):
    """The lab, or for a notification the checker, sees another body than was sent."""

    def spoil(call):
        if call.request.body:
            call.request.body = change(call.request.body)
        call.forward()

    return when(pattern, spoil)


def reply(pattern, change):
    def spoil(call):
        call.forward()
        if call.reply.status < 300:
            call.reply.body = change(call.reply.body)

    return when(pattern, spoil)


def after(pattern, change):
    def spoil(call):
        call.forward()
        change(call)

    return when(pattern, spoil)


def answer(pattern, status, body=None, only=lambda call: True):
    return when(pattern, lambda call: call.answer(status, body) if only(call) else call.forward())


def ignoring(parameter):
    def spoil(call):
        call.target = re.sub(rf"(?<=[?&]){parameter}=[^&]*&?", "", call.target).rstrip("&?")
        call.forward()

    return when("GET", spoil)


def drop(*names):
    """Removes the members at any depth."""

    def change(value):
        if isinstance(value, dict):
            return {name: change(one) for name, one in value.items() if name not in names}
        return [change(one) for one in value] if isinstance(value, list) else value

    return change


def swap(old, new):
    return lambda body: json.loads(json.dumps(body).replace(old, new))


def sent(text):
    return lambda call: text in call.request.content.decode()


def set_status(old, new):
    def change(call):
        if call.reply.status == old:
            call.reply.status = new

    return change


def _cut_location(call):
    call.reply.headers["location"] = call.reply.headers["location"].rpartition("/")[0]


def _notify_the_nf_itself(call):
    call.proxy.lab.unjudged.post(urlsplit(call.request.body["nfInstanceUri"]).path, json={})
    call.answer(204)


def _renew_with_200(call):
    [operation] = call.request.body
    body = {"nfStatusNotificationUri": "http://a.invalid", "subscriptionId": "a"}
    call.answer(200, body | {"validityTime": operation["value"]})


def _only_http1(call):
    if call.version == "2" and not call.notification:
        raise ConnectionResetError
    call.forward()


def _long_timer(call):
    call.request.body["heartBeatTimer"] = 3600
    call.forward()
    call.reply.body["heartBeatTimer"] = 2


def _twice(call):
    call.forward()
    call.forward()


def _over_http1(call):
    call.version = "1.1"
    call.forward()


def _count_in_links(body):
    return {"_links": body["_links"] | {"totalItemCount": body["totalItemCount"]}}


def _one_by_one(call):
    body = call.request.body
    for report in body["monitoringEventReports"]:
        call.request.body = body | {"monitoringEventReports": [report]}
        call.forward()


def _not_atomic(call):
    for operation in list(call.request.body):
        call.request.body = [operation]
        call.forward()


REPORTED = {
    "nrf-notify-target": (when(NOTIFY, _notify_the_nf_itself), "nrf.notify.registered"),
    "nrf-cond-nftype": (
        reply(SUBSCRIBE, lambda body: body | {"subscrCond": body["subscrCond"] | {"nsiList": []}}),
        "nrf.subscribe.created",
    ),
    "nrf-list-optional-query": (
        answer(LIST, 400, only=lambda call: "limit" not in call.target),
        "nrf.list.all",
    ),
    "nrf-list-item-key": (reply(LIST, swap('"item"', '"items"')), "nrf.list.all"),
    "nrf-missing-status": (
        request(REGISTER, lambda body: {"nfStatus": "REGISTERED"} | body),
        "nrf.register.no-status",
    ),
    "nrf-heartbeat-timeout": (when(REGISTER, _long_timer), "nrf.heartbeat.suspension"),
    "nrf-default-heartbeat": (
        reply(REGISTER, drop("heartBeatTimer")),
        "nrf.register.heartbeat-timer",
    ),
    "nrf-notify-instance-uri": (
        request(NOTIFY, lambda body: body | {"nfInstanceUri": "http://127.0.0.1:9/notify"}),
        "nrf.notify.instance-uri",
    ),
    "nrf-sub-location": (after(SUBSCRIBE, _cut_location), "nrf.subscribe.location"),
    "nrf-sub-validity-format": (
        reply(SUBSCRIBE, lambda body: body | {"validityTime": "2099-01-01 00:00"}),
        "nrf.subscribe.validity-time",
    ),
    "nrf-sub-renew": (when("PATCH .*/subscriptions/", _renew_with_200), "nrf.renew.answer"),
    "nrf-http-versions": (_only_http1, "nrf.http.http2"),
    "nwdaf-notify-array": (request(NOTIFY, lambda body: body[0]), "nwdaf.notify.array"),
    "t8-one-time-location": (
        answer(MONITOR, 500, only=sent("LAST_KNOWN_LOCATION")),
        "monitoring.create.one-time",
    ),
    "t8-needs-a-bound": (
        request(MONITOR, lambda body: {"maximumNumberOfReports": 9} | body),
        "monitoring.create.no-limit",
    ),
    "t8-feature-request": (answer(NOTIFY, 204), "monitoring.event.reachability"),
    "tool-readonly-required": (
        answer(SUBSCRIBE, 400, only=lambda call: "subscriptionId" not in call.request.body),
        "nrf.subscribe.created",
    ),
    "tool-json-query-param": (answer("GET .*ip-addrs", 500), "monitoring.read.by-address"),
    "tool-recursive-schema": (
        answer(REGISTER, 500, only=sent("selectionConditions")),
        "nrf.register.selection-conditions",
    ),
    "tool-yaml-tabs": (answer("POST /3gpp-ecr-control/", 500), "ecr.query.answer"),
}

OTHERS = {
    "post-on-a-subscription": (
        answer("POST /nnrf-nfm/v1/subscriptions/", 200, {"subscriptionId": "a"}),
        "nrf.http.method-not-allowed",
    ),
    "empty-list-is-204": (
        after("GET .*/subscriptions$", lambda call: call.reply.body or call.answer(204)),
        "monitoring.read.all",
    ),
    "patch-not-applied": (answer(NF_PATCH, 204), "nrf.patch.applied"),
    "patch-not-atomic": (when(NF_PATCH, _not_atomic), "nrf.patch.atomic"),
    "if-match-ignored": (
        when(NF_PATCH, lambda call: (call.request.headers.pop("if-match"), call.forward())),
        "nrf.patch.if-match",
    ),
    "replacement-is-201": (after(REGISTER, set_status(200, 201)), "nrf.replace.ok"),
    "type-info-dropped": (request(REGISTER, drop("nwdafInfo")), "nrf.read.type-info"),
    "count-inside-links": (reply(LIST, _count_in_links), "nrf.list.count"),
    "limit-ignored": (ignoring("limit"), "nrf.list.limit"),
    "id-with-hyphens": (
        reply(SUBSCRIBE, lambda body: body | {"subscriptionId": "a-b-c"}),
        "nrf.schema.create-subscription",
    ),
    "error-as-plain-json": (
        after("DELETE", lambda call: call.reply.headers.update({"content-type": "text/json"})),
        "nrf.schema.errors",
    ),
    "error-without-cause": (
        after("DELETE", lambda call: call.answer(404)),
        "nrf.http.unknown-subscription-cause",
    ),
    "requested-events-ignored": (
        request(SUBSCRIBE, drop("reqNotifEvents")),
        "nrf.notify.requested-events",
    ),
    "notif-condition-ignored": (request(SUBSCRIBE, drop("notifCondition")), "nrf.notify.monitored"),
    "serving-scope-ignored": (request(SUBSCRIBE, drop("servingScope")), "nrf.match.serving-scope"),
    "group-ignored": (request(SUBSCRIBE, drop("nfGroupId")), "nrf.match.group"),
    "allowed-domains-ignored": (
        request(REGISTER, drop("allowedNfDomains")),
        "nrf.match.requester-domain",
    ),
    "allowed-plmns-ignored": (request(REGISTER, drop("allowedPlmns")), "nrf.match.requester-plmn"),
    "subscription-never-expires": (
        when(
            SUBSCRIBE,
            lambda call: (
                asked := call.request.body.pop("validityTime"),
                call.forward(),
                call.reply.body.update(validityTime=asked),
            ),
        ),
        "nrf.subscribe.expiry",
    ),
    "renewal-forgotten": (answer("PATCH .*/subscriptions/", 204), "nrf.renew.extends"),
    "notified-twice": (when(NOTIFY, _twice), "nrf.notify.registered"),
    "notified-over-http1": (when(NOTIFY, _over_http1), "nrf.http.http2-notification"),
    "no-condition-event": (request(NOTIFY, drop("conditionEvent")), "nrf.notify.added"),
    "authorization-leaks": (
        request(NOTIFY, swap('"nfType"', '"allowedNfTypes": ["AMF"], "nfType"')),
        "nrf.notify.hides-authorization",
    ),
    "suspension-is-deregistration": (
        request(NOTIFY, swap("NF_PROFILE_CHANGED", "NF_DEREGISTERED")),
        "nrf.heartbeat.suspension",
    ),
    "suspended-nf-discovered": (
        request(REGISTER, swap("SUSPENDED", "REGISTERED")),
        "nrf.discover.suspended",
    ),
    "slice-filter-ignored": (ignoring("snssais"), "nrf.discover.snssais"),
    "wrong-max-age": (
        after(DISCOVER, lambda call: call.reply.headers.update({"cache-control": "max-age=1"})),
        "nrf.discover.max-age",
    ),
    "report-limit-ignored": (request(ANALYTICS, drop("maxReportNbr")), "nwdaf.notify.report-limit"),
    "period-halved": (
        request(ANALYTICS, swap('"repPeriod": 2', '"repPeriod": 1')),
        "nwdaf.notify.period",
    ),
    "muting-ignored": (request(ANALYTICS, drop("notifFlag")), "nwdaf.notify.muted"),
    "threshold-out-of-reach": (answer(NOTIFY, 204), "nwdaf.notify.threshold"),
    "past-and-future-served": (
        request(ANALYTICS, drop("extraReportReq")),
        "nwdaf.subscribe.past-and-future",
    ),
    "all-features-claimed": (
        reply(ANALYTICS, lambda body: body | {"supportedFeatures": "FFFF"}),
        "nwdaf.subscribe.features",
    ),
    "transfer-without-old-id": (
        request(NOTIFY, drop("oldSubscriptionId")),
        "nwdaf.transfer.notified",
    ),
    "notification-off-schema": (
        request(NOTIFY, swap('"loadLevelInformation"', '"level"')),
        "nwdaf.schema.notifications",
    ),
    "no-self": (reply(MONITOR, drop("self")), "monitoring.create.self"),
    "no-cancellation": (request(NOTIFY, drop("cancelInd")), "monitoring.end.report-limit"),
    "expiry-ignored": (request(MONITOR, drop("monitorExpireTime")), "monitoring.end.expiry"),
    "guard-time-ignored": (when(NOTIFY, _one_by_one), "monitoring.group.guard-time"),
    "interval-ignored": (
        request(MONITOR, drop("minimumReportInterval")),
        "monitoring.event.location-interval",
    ),
    "roaming-never-true": (request(NOTIFY, drop("roamingStatus")), "monitoring.event.roaming"),
    "features-not-checked": (
        request(MONITOR, lambda body: body | {"supportedFeatures": "14"}),
        "monitoring.create.feature-mismatch",
    ),
    "no-test-notification": (answer(NOTIFY, 204), "network-status.test.sent"),
    "both-forms-of-status": (
        request(NOTIFY, lambda body: body | {"nsiValue": 0, "nsiType": "LOW"}),
        "network-status.notify.one-time",
    ),
    "restriction-not-stored": (
        answer("POST .*/configure", 200, {"supportedFeatures": "0"}),
        "ecr.configure.restricted",
    ),
}

FAULTS = REPORTED | OTHERS
# A result on the form of messages needs a case that causes them.
TRAFFIC = {
    "nrf.schema.create-subscription": "nrf.subscribe.created",
    "nrf.schema.errors": "nrf.deregister.unknown",
    "nwdaf.schema.notifications": "nwdaf.notify.array",
}
