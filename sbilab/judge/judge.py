"""Judges a whole exchange: finds its operation or callback, and checks both of its messages."""

from collections.abc import Iterable, Mapping
from functools import cache
from http import HTTPStatus
from typing import Any, NamedTuple

from sbilab.common.jsontext import Json
from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, in_header, quoted
from sbilab.judge.bodies import BodyCheck
from sbilab.judge.conditions import ConditionCheck
from sbilab.judge.contents import IsExcused, echo_of_request, judge_content
from sbilab.judge.findings import Finding, Side
from sbilab.judge.judgement import ApiDocument as ApiDocument
from sbilab.judge.judgement import Judgement as Judgement
from sbilab.judge.messages import Exchange, Message
from sbilab.judge.requests import RequestCheck, no_such_operation
from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.openapi.schemas.media import readable, readable_schemas
from sbilab.openapi.schemas.validation import compiling
from sbilab.openapi.specs import Specs

# The method of an exchange that was a WebSocket frame (TS 29.122 clause 5.2.5.4).
FRAME = "FRAME"

_PROBLEM_JSON = "application/problem+json"


class Callback(NamedTuple):
    api: ApiDocument
    name: str
    operation: Operation


class _Reply(NamedTuple):
    """What a document says of the replies with one status."""

    schemas: dict[str, Json]
    headers: list[str]


class Judge:
    """`limits` are those of a receiver that is going to act on the messages."""

    def __init__(self, apis: Iterable[ApiDocument], limits: Limits | None = None) -> None:
        self._apis = list(apis)
        self._limits = limits
        # Compiled on first use: one API can have two hundred operations.
        self._request_checks: dict[int, RequestCheck] = {}
        self._body_checks: dict[tuple[str, str], BodyCheck] = {}
        self._replies: dict[tuple[int, int], tuple[_Reply, BodyCheck | None]] = {}
        self._condition_check = cache(ConditionCheck)
        self._callbacks = cache(self._find_callbacks)

    @classmethod
    def of(cls, specs: Specs, limits: Limits | None = None) -> "Judge":
        """Judges by all the documents of a set, mocked ones included."""
        served = [ApiDocument(api.title, api.root, one) for api, one in specs.documents.items()]
        mocked = [ApiDocument(mock.title, mock.root, mock.document) for mock in specs.mocks]
        return cls(served + mocked, limits)

    def exchange(self, exchange: Exchange) -> Judgement:
        """Judges a call of an operation, and its reply. An apiRoot may have a path of its own."""
        target = exchange.url.partition("?")[0]
        path = "/" + "".join(target.split("/", 3)[3:]) if target[:1] != "/" else target
        api, operation, below = self._place(exchange.method, path)
        if api is None:
            return Judgement(findings=[Finding("note", f"no document describes {quoted(path)}")])
        return self.call(exchange, api, operation, below)

    def call(
        self, exchange: Exchange, api: ApiDocument, operation: Operation | None, below: str
    ) -> Judgement:
        """Judges an exchange that the caller has placed. `below` is its path below the root."""
        judgement = Judgement(api, operation)
        if operation is None:
            refusal = no_such_operation(api.root, api.document, exchange.method, api.root + below)
            judgement.findings.append(Finding.of(refusal)._replace(level="error"))
        else:
            with judgement.recording("request"):
                query = exchange.url.partition("?")[2]
                self._request(judgement, api, operation, exchange.request, below, query)
        with judgement.recording("reply"):
            self._reply(judgement, api, exchange)
        return judgement

    def callback(self, exchange: Exchange, callback: Callback) -> Judgement:
        """Judges a notification whose callback the caller knows, and its reply."""
        api, name, operation = callback
        judgement, request = Judgement(api, operation, name), exchange.request
        with judgement.recording("request"):
            if operation.bodies and (request.content or _may_need_body(operation, request)):
                self._body(judgement, "request", api, operation.bodies, request)
        with judgement.recording("reply"):
            self._reply(judgement, api, exchange)
        return judgement

    def notification(self, exchange: Exchange, title: str | None = None) -> Judgement:
        """Judges the request of a callback of the API with that title, or else of any API."""
        judgement, request = Judgement(), exchange.request
        if exchange.method not in ("POST", FRAME):
            detail = f"a notification is a POST, not {quoted(exchange.method)}"
            judgement.findings.append(Finding.of(Refusal(HTTPStatus.METHOD_NOT_ALLOWED, detail)))
        with judgement.recording("request"):
            callback = self._identify(judgement, request, title)
            # A producer sends it, so it has the members of a reply.
            self._body(judgement, "request", callback.api, callback.operation.bodies, request)
        return judgement

    def _place(self, method: str, path: str) -> tuple[ApiDocument | None, Operation | None, str]:
        """The API, the operation, and the path below the API's root."""
        found: tuple[ApiDocument | None, Operation | None, str] = (None, None, path)
        # Some documents share a root, and some have none.
        for api in sorted(self._apis, key=lambda one: -len(one.root)):
            start = f"{path}/".find(f"{api.root}/")
            if start < 0:
                continue
            below = path[start + len(api.root) :]
            operations = api.document.operations.values()
            if fitting := [one for one in operations if one.method == method and one.fits(below)]:
                return api, min(fitting, key=lambda one: one.precedence), below
            if found[0] is None and api.root:
                found = (api, None, below)
        return found

    def _request(
        self,
        judgement: Judgement,
        api: ApiDocument,
        operation: Operation,
        request: Message,
        path: str,
        query: str,
    ) -> None:
        if id(operation) not in self._request_checks:
            with compiling():
                as_json = readable(operation, api.document.named)
                check = RequestCheck(api.document, as_json, self._limits)
            self._request_checks[id(operation)] = check
        check = self._request_checks[id(operation)]
        handling = judgement.handling("request")
        check.variables(operation.segments_of(path), handling)
        _, unknown = check.query(query.encode(), handling)
        are_all = not request.lost_headers
        check.headers(request.headers, handling, are_all=are_all)
        if check.body and (request.content or _may_need_body(operation, request)):
            judge_content(judgement, "request", operation.bodies, check.body, request)
            if api.title == Api.NF_MANAGEMENT.title and b'"subscrCond"' in request.decoded:
                self._condition(judgement, api, request)
        check.harmless_breaches(api.root, unknown, request.headers, handling, are_all=are_all)

    def _condition(self, judgement: Judgement, api: ApiDocument, request: Message) -> None:
        with compiling():
            check = self._condition_check(api.document)
        if "request" in judgement.checked and (breach := check.breach(request.json)):
            judgement.recorder("request")(breach)

    def _reply(self, judgement: Judgement, api: ApiDocument, exchange: Exchange) -> None:
        reply, status = exchange.reply, exchange.status
        declared, check = self._declared_reply(api, judgement.operation, status)
        for name in () if reply.lost_headers else declared.headers:
            if name.lower() not in reply.headers:
                detail = f"a reply with status {status} needs the header {name}"
                judgement.recorder("reply")(
                    Refusal(Cause.MANDATORY_IE_MISSING, detail, in_header(name))
                )
        # Only a success has to have its body.
        if check and (exchange.ok or reply.content or reply.lost_content):
            is_echo: IsExcused = None
            if status < 400:
                is_echo = echo_of_request(judgement, is_patch=exchange.method == "PATCH")
            judge_content(judgement, "reply", declared.schemas, check, reply, is_echo)

    def _declared_reply(
        self, api: ApiDocument, operation: Operation | None, status: int
    ) -> tuple[_Reply, BodyCheck | None]:
        key = (id(operation.definition if operation else api.document), status)
        if key not in self._replies:
            schemas = operation.replies.get(str(status), {}) if operation else {}
            if status >= 400:
                # Any error can be a plain ProblemDetails (TS 29.500 clause 5.2.7.1).
                known = "ProblemDetails" in api.document.named
                problem = {_PROBLEM_JSON: {"$ref": "ProblemDetails"} if known else {}}
                schemas = problem | schemas | problem
            with compiling():
                headers = operation.required_headers(str(status)) if operation else []
            check = self._body_check(api, schemas) if schemas else None
            self._replies[key] = _Reply(schemas, headers), check
        return self._replies[key]

    def _body(
        self,
        judgement: Judgement,
        side: Side,
        api: ApiDocument,
        schemas: Mapping[str, Json],
        message: Message,
    ) -> None:
        judge_content(judgement, side, schemas, self._body_check(api, schemas), message)

    def _body_check(self, api: ApiDocument, schemas: Mapping[str, Json]) -> BodyCheck:
        key = (api.title, repr(schemas))
        if key not in self._body_checks:
            with compiling():
                as_json = readable_schemas(schemas, api.document.named)
                self._body_checks[key] = BodyCheck(api.document, as_json, "reply", self._limits)
        return self._body_checks[key]

    def _find_callbacks(self, title: str | None) -> list[Callback]:
        return [
            callback
            for api in self._apis
            for operation in api.document.operations.values()
            for callback in callbacks_of(api, operation)
            if callback.operation.bodies and title in (None, api.title)
        ]

    def _identify(self, judgement: Judgement, request: Message, title: str | None) -> Callback:
        """The callback that describes most of the body. If the API is known, one always does."""
        callbacks = self._callbacks(title)
        unknown = Refusal(Cause.INVALID_MSG_FORMAT, "this is no notification of a known API")
        if not callbacks:
            raise unknown
        try:
            body = self._parse(callbacks, request)
        except Refusal:
            if title is None:
                raise
            body = None  # the check of the body says what is wrong with it
        best = max(callbacks, key=lambda callback: _members_described(callback, body))
        if title is None and not _members_described(best, body):
            raise unknown
        judgement.api, judgement.operation = best.api, best.operation
        # The two T8 notifications share their one required member, and a test has no other.
        is_test = isinstance(body, dict) and list(body) == ["subscription"]
        is_test = is_test and isinstance(body["subscription"], str)
        judgement.callback = "T8 TestNotification" if is_test and title is None else best.name
        return best

    def _parse(self, callbacks: list[Callback], request: Message) -> Any:
        declaring = (one for one in callbacks if request.media_type in one.operation.bodies)
        callback = next(declaring, callbacks[0])
        check = self._body_check(callback.api, callback.operation.bodies)
        content_type = request.headers.get("content-type", "")
        return check.parse(content_type, request.decoded, check.declared_as(request.media_type))


def callbacks_of(api: ApiDocument, operation: Operation) -> list[Callback]:
    return [Callback(api, f"{api.title} {name}", one) for name, one in operation.callbacks()]


def _may_need_body(operation: Operation, request: Message) -> bool:
    """In OpenAPI a body is optional unless the document says otherwise."""
    return request.lost_content or bool(operation.definition["requestBody"].get("required"))


def members_of(body: Any) -> Json:
    """Array or not, the members count: a bare object in place of an array is a common mistake."""
    first = body[0] if isinstance(body, list) and body else body
    return first if isinstance(first, dict) else {}


def described_members(api: ApiDocument, operation: Operation) -> frozenset[str]:
    """The names that the request's body, or each element of it, can have."""
    schemas = readable_schemas(operation.bodies, api.document.named).values()
    shapes = map(api.document.shapes.of, schemas)
    return frozenset(name for one in shapes for name in (one.elements or one).members)


def _members_described(callback: Callback, body: Any) -> int:
    return len(described_members(callback.api, callback.operation) & members_of(body).keys())
