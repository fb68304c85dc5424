"""A made-up API of a UDM, with each kind of resource that official documents have."""

import json

from tests.support.releases import Release, holding, reference

ROOT = "/nudm-farm/v1"
SUPI = "imsi-001010000000002"
HERDS = f"{ROOT}/{SUPI}/herds"
RELATED, PROBLEM = "multipart/related", "application/problem+json"
MERGE, JSON_PATCH = "application/merge-patch+json", "application/json-patch+json"
TEXT, NUMBER, DONE = {"type": "string"}, {"type": "integer"}, {"description": ""}


def an(*required, **members):
    return {"type": "object", "properties": members} | ({"required": required} if required else {})


def many(schema):
    return {"type": "array", "items": schema}


def keyed(schema, description):
    return {"type": "object", "additionalProperties": schema, "description": description}


def of(name, kind="application/json"):
    return holding(reference(name), kind)


def with_parts(name, *, or_json=True):
    binary = {"type": "string", "format": "binary"}
    parts = an(jsonData=reference(name), binaryDataN1Message=binary, binaryDataN2Info=binary)
    encoding = {
        "binaryDataN1Message": {"contentType": "application/vnd.3gpp.5gnas"},
        "binaryDataN2Info": {"contentType": "application/vnd.3gpp.ngap"},
    }
    content = {RELATED: {"schema": parts, "encoding": encoding}}
    return {"description": "", "content": (of(name)["content"] if or_json else {}) | content}


def operation(body=None, callbacks=(), query=(), **replies):
    return {
        **({"requestBody": body} if body else {}),
        "parameters": [{"name": name, "in": "query", "schema": TEXT} for name in query],
        "responses": {status.lstrip("_"): reply for status, reply in replies.items()},
        "callbacks": {
            name: {uri: {"post": operation(sent, _204=DONE)}} for name, uri, sent in callbacks
        },
    }


def path(variables=(), **operations):
    declared = [
        {"name": name, "in": "path", "required": True, "schema": schema}
        for name, schema in dict(variables).items()
    ]
    return {"parameters": declared, **operations}


NOT_FOUND = of("ProblemDetails", PROBLEM)
PATCHES = {"content": of("Any", MERGE)["content"] | holding(many({}), JSON_PATCH)["content"]}
UE, HERD = {"supi": TEXT}, {"supi": TEXT, "herdId": TEXT}
PATHS = {
    "/{supi}/herds": path(
        UE,
        get=operation(query=["name", "colour"], _200=holding(many(reference("Herd")))),
        delete=operation(query=["name", "sale-uri"], _204=DONE),
        post=operation(
            of("Herd"),
            [
                ("onMoved", "{$request.body#/notifUri}/moved", of("Moved")),
                ("onSold", "{request.body#/sale/saleUri}", with_parts("Payload", or_json=False)),
            ],
            _201=of("Herd"),
            _403=NOT_FOUND,
        ),
    ),
    "/{supi}/herds/{herdId}": path(
        HERD,
        get=operation(_200=of("Herd"), _404=NOT_FOUND, _307=DONE),
        put=operation(of("Herd"), _200=of("Herd")),
        patch=operation(PATCHES, _200=of("Herd")),
        delete=operation(_200=of("Moved"), _204=DONE),
    ),
    "/{supi}/herds/{herdId}/cows/{number}": path(
        HERD | {"number": NUMBER},
        get=operation(_200=of("Cow")),
        put=operation(of("Cow"), _201=of("Cow"), _204=DONE),
        patch=operation(PATCHES, _200=of("PatchResult"), _204=DONE),
        delete=operation(_204=DONE),
    ),
    "/{supi}/data": path(UE, get=operation(_200=of("Data"), default=DONE)),
    "/contexts": path(
        post=operation(
            with_parts("Context"),
            # As in some official files, the expression names a member that the schema lacks.
            [("status", "{$request.body#/notificationUri}", of("Moved"))],
            _201=with_parts("Decision"),
        )
    ),
    "/contexts/{ref}": path({"ref": NUMBER}, get=operation(_200=of("Control"))),
    "/contexts/{ref}/modify": path(
        {"ref": NUMBER}, post=operation(of("Any"), _200=with_parts("Decision"), _404=of("Failure"))
    ),
    "/contexts/{ref}/release": path({"ref": NUMBER}, post=operation(_204=DONE)),
    "/locate": path(
        post=operation(of("Herd"), [("found", "{$request.body#/notifUri}", of("Moved"))], _204=DONE)
    ),
    "/payload": path(get=operation(_200=with_parts("Payload", or_json=False))),
    "/relay": path(post=operation(with_parts("Any"), _200=with_parts("Any"), _201=of("Any"))),
    "/watches": path(
        post=operation(
            of("WatchRequest"),
            [
                ("onEvent", "{$request.body#/watch/notifUri}", of("Events")),
                ("onOther", "{$request.body#/otherUri}", of("Events")),
            ],
            _201=of("WatchCreated"),
        )
    ),
    "/watches/{herdWatchId}": path(
        {"herdWatchId": TEXT}, patch=operation(PATCHES, _200=of("WatchRequest"))
    ),
    "/orders/{id}": path(
        {"id": TEXT}, put=operation(of("Order"), _204=DONE), get=operation(_200=of("Orders"))
    ),
    "/mascot": path(get=operation(_200=of("Mascot"))),
    "/photo": path(
        put=operation(holding(TEXT, "*/*"), _204=DONE), get=operation(_200=holding(TEXT, "*/*"))
    ),
    "/alarms": path(post=operation(of("Alarm"), _204=DONE)),
    "/letters": path(post=operation(of("Herd"), _201=of("Herd"))),
    "/letters/{id}": path({"id": TEXT}, get=operation(_200=of("Herd"))),
}
BINARY = reference("RefToBinaryData")
TYPES = {
    "Any": {"type": "object"},
    "Supi": {"type": "string", "pattern": "^(imsi-[0-9]{5,15}|.+)$"},
    "Gpsi": {"type": "string", "pattern": "^(msisdn-[0-9]{5,15}|.+)$"},
    "FarmEvent": {"type": "string", "enum": ["BORN", "STRAYED"]},
    "RefToBinaryData": an("contentId", contentId=TEXT),
    "ProblemDetails": an(status=NUMBER, detail=TEXT, cause=TEXT),
    "Failure": an("error", error=reference("ProblemDetails")),
    "PatchResult": an("report", report=many(TEXT)),
    "Herd": an(
        "name",
        name=TEXT,
        self=TEXT,
        herdId=TEXT,
        size={"type": "integer", "maximum": 99},
        secret=TEXT | {"writeOnly": True},
        notifUri=TEXT,
        notifId=TEXT,
        events=many(reference("FarmEvent")),
        sale=an(saleUri=TEXT),
    ),
    "Cow": an(name=TEXT, mcc=TEXT, age=NUMBER, isCalf={"type": "boolean"}),
    "Moved": an(
        "reports",
        resourceUri=TEXT,
        notifId=TEXT,
        extra=TEXT,
        reports=many(
            an(
                *("event", "who", "timeStamp"),
                event=reference("FarmEvent"),
                who=reference("Supi"),
                timeStamp={"type": "string", "format": "date-time"},
            )
        ),
    ),
    "Data": an(
        *("who", "ueIpv4Addr", "serverIpv4Addr", "serverIpv6Addr", "portalUrl", "rules", "byDnn"),
        who=reference("Gpsi"),
        **dict.fromkeys(("ueIpv4Addr", "serverIpv4Addr", "serverIpv6Addr", "portalUrl"), TEXT),
        rules=keyed(an(ruleId=TEXT), "The key of the map is the ruleId attribute."),
        byDnn=keyed(an("smfId", smfId=TEXT), "A map (list of key-value pairs) where DNN is key."),
        pei=TEXT,
        unneeded=TEXT,
    ),
    "Context": an(sessionId=NUMBER, ratType=TEXT, statusCallbackUri=TEXT, n1Msg=BINARY),
    "Decision": an("quota", quota=NUMBER, sessionId=NUMBER, n1Msg=BINARY, n2Info=BINARY),
    "Control": an("context", "policy", context=reference("Context"), policy=reference("Decision")),
    "Watch": an(
        notifUri=TEXT, notifyCorrelationId=TEXT, supi=TEXT, events=many(reference("FarmEvent"))
    ),
    "WatchRequest": an("watch", watch=reference("Watch")),
    "WatchCreated": an("newHerdWatchId", newHerdWatchId=TEXT, watchId=TEXT),
    "Events": an(
        notifyCorrelationId=TEXT,
        extra=an(note=TEXT),
        reportList=many(an(type=reference("FarmEvent"), supi=TEXT, note=TEXT)),
    ),
    "Mascot": {"oneOf": [reference("PetGoat"), reference("PetOldDog")]},
    "Species": {"type": "string", "enum": ["OLD_DOG", "GOAT"]},
    "PetGoat": an("kind", "horns", kind=reference("Species"), horns=NUMBER),
    "PetOldDog": an("kind", "tricks", kind=reference("Species"), tricks=NUMBER),
    "Order": an(buyer=TEXT, cow=reference("Cow")),
    "Orders": an(cows=many(reference("Cow"))),
    "Alarm": {"oneOf": [an("why", why=reference("Why")), an("count", count=NUMBER)]},
    "Why": {"oneOf": [TEXT | {"readOnly": True}, NUMBER | {"readOnly": True}]},
    "Payload": an("n2Info", n2Info=BINARY),
}

HANDLERS = """
from sbilab.sdk import *

def handles(method, path):
    return Signature("Npets", method, path)

@handles("POST", "/relay")
async def relay(call, body):
    parts = {key: Part(one.content[::-1], one.content_type) for key, one in parts_of(call).items()}
    if "uri" in body:
        notify(call, body["uri"], {"n": 1}, name="first")
        notify(call, body["uri"], body, name="first", parts=parts)
    if "ue" in body:
        network = network_of(call)
        ue = network.ue(body["ue"])
        cell = ue and network.cell(ue["cell"])
        sessions, count = network.sessions(body["ue"]), len(network.ues(offset=15))
        return Ok({"ue": ue, "cell": cell, "sessions": sessions, "count": count})
    if "raw" in body:
        return Reply(200, b"\\xff--b", headers={"Content-Type": "multipart/related; boundary=b"})
    return with_parts(Ok(body), parts)

@handles("POST", "/letters")
async def write(call, body):
    return Created(body | {"size": 7}, location=call.url + "/first")
"""


def write_farm(folder):
    """Returns the settings of a lab that serves it."""
    release = Release()
    release.api |= {"servers": [{"url": "{apiRoot}" + ROOT}], "paths": PATHS}
    release.types = TYPES
    release.write(folder / "set")
    (folder / "handlers").mkdir()
    (folder / "handlers/mine.py").write_text(HANDLERS)
    return {"mock": [str(folder / "set/Npets")], "handlers": folder / "handlers"}


def multipart(value, **parts):
    """The arguments of httpx for such a request."""
    content = b"--b\r\nContent-Type: application/json\r\n\r\n" + json.dumps(value).encode()
    for name, data in parts.items():
        head = (
            f"\r\n--b\r\nContent-Type: application/vnd.3gpp.5gnas\r\nContent-Id: <{name}>\r\n\r\n"
        )
        content += head.encode() + data
    return {
        "content": content + b"\r\n--b--\r\n",
        "headers": {"Content-Type": f"{RELATED}; boundary=b"},
    }


def notes(lab):
    """Those on the last request, with what each names."""
    findings = lab.journal("request")[-1]["findings"]
    return {one["detail"]: one.get("params", []) for one in findings if one["level"] == "note"}
