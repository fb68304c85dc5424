"""Sends the callbacks of a kept resource, to the URIs that its client gave."""

import re
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any, NamedTuple
from urllib.parse import unquote

from sbilab.common.identifiers import require_http_uri
from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, quoted
from sbilab.common.times import format_time
from sbilab.network.network import Network
from sbilab.openapi.loading.bundle import plain_name
from sbilab.openapi.operations import Operation
from sbilab.openapi.schemas.samples import MADE_UP_URI, NoSample
from sbilab.openapi.schemas.validation import compiling
from sbilab.runtime.runtime import Runtime
from sbilab.server.mocks.api import MockedApi
from sbilab.server.mocks.known import Known, folded, gather, members_of
from sbilab.server.mocks.parts import as_message, given_parts
from sbilab.server.mocks.resources import Resource, key_of
from sbilab.server.mocks.values import Typed
from sbilab.server.operations.callback_outbox import CallbackOutbox

# Official files also leave out the $, the closing brace, or all but the member's name.
_EXPRESSION = re.compile(r"\{(?:\$?request\.body#)?/?([^}]*)\}?(.*)")
_CALLBACK_MEMBER = re.compile("notif|callback", re.IGNORECASE)
# The folded names of members by which a callback says which resource it is about, and when.
_LINKS = ("subscription", "transaction", "resourceuri", "resuri", "subscriptionuri", "evsubsuri")
# Those by which a client matches a callback to its own state, if it has sent them.
_CORRELATING = re.compile("corr(elation)?e?id$|^(notifid|supi|gpsi|externalid|msisdn)$")
_TIMES = ("timestamp", "timestampgen", "eventtime")


class Declared(NamedTuple):
    operation: Operation
    # None if the client gave none.
    uri: str | None


def callbacks_of(api: MockedApi, resource: Resource) -> dict[str, Declared]:
    """By name, those of the operations that write the resource."""
    layout, template = api.layout, resource["template"]
    writers = [layout.creator(template), *(layout.operation(m, template) for m in ("PUT", "PATCH"))]
    found: dict[str, Declared] = {}
    for writer in filter(None, writers):
        shape = api.mock.document.shapes.of(layout.request_schema(writer) or {})
        declared = [
            (*one, _EXPRESSION.fullmatch(one[1].path.strip())) for one in writer.callbacks()
        ]
        members = {folded(one[1].rpartition("/")[2]) for _, _, one in declared if one}
        for name, callback, expression in declared:
            if name not in found or found[name].uri is None:
                uri = None
                if expression:
                    path, suffix = expression[1].split("/"), expression[2]
                    # Only callbacks that add their own suffix can share a URI.
                    taken = set() if suffix else members
                    uri = _uri_at(resource["sent"], path, taken, is_described=bool(shape.at(path)))
                    if uri is not None and suffix:
                        uri = _with_suffix(uri, suffix)
                found[name] = Declared(callback, uri)
    return found


class CallbackSender:
    def __init__(self, runtime: Runtime, network: Network, outbox: CallbackOutbox) -> None:
        self._runtime = runtime
        self._network = network
        self._outbox = outbox

    def send(self, api: MockedApi, resource: Resource, given: Json) -> Json:
        """Queues the callback that the lab API was asked for, and returns what will be sent."""
        name, callback, uri = _choose(callbacks_of(api, resource), given.get("name"))
        contents = callback.definition.get("requestBody", {}).get("content") or {}
        schema = api.layout.request_schema(callback)
        if schema is None or callback.method != "POST":
            detail = f"a mock sends only a POST of JSON or multipart/related, and {name} is neither"
            raise Refusal(HTTPStatus.NOT_IMPLEMENTED, detail)
        with compiling("the callback cannot be sent"):
            if "body" in given:
                body = given["body"]
                api.callback_values.sampler(schema).validator.check(body, at="/body")
            else:
                body = self._made_up(api, resource, name, schema)
        parts = given_parts(given.get("parts", ()), body, contents)
        message, made_up_parts = as_message(body, contents, parts)
        self._outbox.send(
            api.mock,
            uri,
            message,
            name,
            client=resource["client"],
            subscription=unquote(resource["path"].rpartition("/")[2]),
            resource_key=key_of(resource["path"]),
        )
        made_up = ["body"] * ("body" not in given) + [f"part {one}" for one in made_up_parts]
        return {"resource": resource["url"], "name": name, "uri": uri, "body": body} | {
            "madeUp": made_up
        }

    def _made_up(self, api: MockedApi, resource: Resource, name: str, schema: Json) -> Any:
        known = gather(self._network, resource["variables"], [resource["sent"], resource["body"]])
        known.locate(resource["url"], resource["template"], resource["variables"])
        links = dict.fromkeys(_LINKS, resource["url"])
        known.offered |= links
        known.by_name |= links | dict.fromkeys(_TIMES, format_time(self._runtime.clock.now()))
        if isinstance(monitored := known.by_name.get("monitoredresourceuris"), list) and monitored:
            known.by_name["resourceid"] = monitored[0]  # TS 29.503 clause 6.1.5.2
        configurations = known.by_name.get("monitoringconfigurations")
        if isinstance(configurations, dict):
            # Their keys are the reference ids of the reports (TS 29.503 clause 6.4.6.2.2).
            for key in list(filter(re.compile("[0-9]{1,18}").fullmatch, configurations))[:1]:
                known.by_name["referenceid"] = int(key)
        sent = (folded(member) for member, _ in members_of(resource["sent"]))
        known.wanted = set(filter(_CORRELATING.search, sent)) & known.by_name.keys()
        written = api.layout.written_schema(resource["template"]) or {}
        _add_events(api, Typed(written, resource["sent"]), known)
        kept = Typed(api.layout.representation(resource["template"]) or {}, resource["body"])
        try:
            seed = f"{name} {resource['path']}"
            return api.callback_values.make(schema, seed, [kept], known, data=True)
        except NoSample as error:
            detail = f"no body was found that fits {name}, so give one: {error}"
            raise Refusal(HTTPStatus.BAD_REQUEST, detail, "/body") from None


def _add_events(api: MockedApi, sent: Typed, known: Known) -> None:
    """A report is of the first event that was subscribed to, whatever its member is called."""
    nodes = [([sent.schema], sent.value)]
    for schemas, node in nodes:
        variant = api.callback_values.variant(schemas, node)
        if isinstance(node, dict):
            nodes += [(variant.members.get(key, variant.values), one) for key, one in node.items()]
        elif isinstance(node, list):
            nodes += [(variant.all("items"), one) for one in node[:1]]
        elif variant.enum and variant.names and "Event" in variant.names[0]:
            known.by_type.setdefault(kind := plain_name(variant.names[0]), node)
            known.events.add(kind)


def _choose(callbacks: dict[str, Declared], name: str | None) -> tuple[str, Operation, str]:
    usable = [key for key, one in callbacks.items() if one.uri is not None]
    if not callbacks:
        raise _bad("the document declares no callback for this resource", "/resource")
    if name is None and len(usable) > 1:
        raise _bad(f"the resource has several callbacks; name one of {', '.join(usable)}", "/name")
    name = next(iter(usable or callbacks)) if name is None else name
    if name not in callbacks:
        raise _bad(f"{quoted(name)} is none of its callbacks: {', '.join(callbacks)}", "/name")
    operation, uri = callbacks[name]
    if uri is None:
        detail = f"the client gave no URI for {name}, which goes to {operation.path}"
        raise Refusal(HTTPStatus.CONFLICT, detail, "/resource")
    try:
        require_http_uri(uri, "/resource")
    except Refusal as refusal:
        detail = f"{name} cannot be sent: {refusal.detail}"
        raise Refusal(HTTPStatus.CONFLICT, detail, "/resource") from None
    return name, operation, uri


def _uri_at(sent: Any, path: list[str], taken: set[str], *, is_described: bool) -> str | None:
    """Many official expressions name a member that the schema lacks, or has elsewhere.

    `taken` has the folded names of the members that belong to other callbacks.
    """
    texts = list(_texts(sent, ()))
    found = [text for at, text in texts if list(at) == path]
    if not found and not is_described:
        found = [text for at, text in texts if at and folded(at[-1]) == folded(path[-1])]
        free = [(at[-1], text) for at, text in texts if at and folded(at[-1]) not in taken]
        others = {text for name, text in free if _CALLBACK_MEMBER.search(name) and "://" in text}
        found = found or (list(others) if len(others) == 1 else [])
    # A patch can copy a made-up URI to where the client's was.
    return next((text for text in found if not text.startswith(MADE_UP_URI)), None)


def _texts(node: Any, at: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(node, str):
        yield at, node
    elif isinstance(node, dict | list):
        for key, item in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _texts(item, (*at, str(key)))


def _with_suffix(uri: str, suffix: str) -> str:
    base, mark, query = uri.partition("?")
    return base.rstrip("/") + suffix + mark + query


def _bad(detail: str, param: str) -> Refusal:
    return Refusal(HTTPStatus.BAD_REQUEST, detail, param)
