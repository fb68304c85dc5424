"""Judges a whole exchange: finds its operation or callback, and checks both of its messages."""

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from http import HTTPStatus
from typing import Any, NamedTuple

from sbilab.common.jsontext import Json
from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, quoted
from sbilab.judge.bodies import BodyCheck
from sbilab.judge.findings import Finding, OnBreach, Side
from sbilab.judge.handling import Handling
from sbilab.judge.messages import Exchange, Message
from sbilab.judge.requests import RequestCheck, no_such_operation
from sbilab.openapi.document import Document
from sbilab.openapi.operations import Operation
from sbilab.openapi.schemas.media import readable, readable_schemas
from sbilab.openapi.schemas.validation import compiling
from sbilab.openapi.specs import Specs

# The method of an exchange that was a WebSocket frame (TS 29.122 clause 5.2.5.4).
FRAME = "FRAME"

_PROBLEM_JSON = "application/problem+json"


class ApiDocument(NamedTuple):
    title: str
    # The path at which the API begins, such as /nnrf-nfm/v1.
    root: str
    document: Document


class _Callback(NamedTuple):
    api: ApiDocument
    name: str
    operation: Operation


@dataclass
class Judgement:
    api: ApiDocument | None = None
    operation: Operation | None = None
    # Of a notification, as in "Nnrf_NFManagement onNFStatusEvent".
    callback: str | None = None
    findings: list[Finding] = field(default_factory=list)
    # The sides whose body was checked, each with the media types that it may have.
    checked: dict[Side, list[str]] = field(default_factory=dict)

    def recorder(self, side: Side, *, served: bool = False) -> OnBreach:
        return lambda breach: self.findings.append(Finding.of(breach, served=served, side=side))

    def handling(self, side: Side) -> Handling:
        """It records everything and repairs nothing, so each check goes on to its end."""

        def note(finding: Finding) -> None:
            self.findings.append(finding._replace(side=side))

        return Handling(self.recorder(side), self.recorder(side, served=True), note)

    @contextlib.contextmanager
    def recording(self, side: Side) -> Iterator[None]:
        """Records the refusal that ends the checks of one side."""
        try:
            yield
        except Refusal as refusal:
            self.recorder(side)(refusal)


class Judge:
    """`limits` are those of a receiver that is going to act on the messages."""

    def __init__(self, apis: Iterable[ApiDocument], limits: Limits | None = None) -> None:
        self._apis = list(apis)
        self._limits = limits
        # Compiled on first use: one API can have two hundred operations.
        self._request_checks: dict[int, RequestCheck] = {}
        self._body_checks: dict[tuple[str, str], BodyCheck] = {}
        self._callbacks = cache(self._find_callbacks)

    @classmethod
    def of(cls, specs: Specs, limits: Limits | None = None) -> "Judge":
        """Judges by all the documents of a set, mocked ones included."""
        served = [ApiDocument(api.title, api.root, one) for api, one in specs.documents.items()]
        mocked = [ApiDocument(mock.title, mock.root, mock.document) for mock in specs.mocks]
        return cls(served + mocked, limits)

    def exchange(self, exchange: Exchange) -> Judgement:
        """Judges a call of an operation, and its reply. An apiRoot may have a path of its own."""
        target, _, query = exchange.url.partition("?")
        path = "/" + "".join(target.split("/", 3)[3:]) if target[:1] != "/" else target
        api, operation, below = self._place(exchange.method, path)
        judgement = Judgement(api, operation)
        if api is None:
            judgement.findings.append(Finding("note", f"no document describes {quoted(path)}"))
            return judgement
        if operation is None:
            refusal = no_such_operation(api.root, api.document, exchange.method, api.root + below)
            judgement.findings.append(Finding.of(refusal))
        else:
            with judgement.recording("request"):
                self._request(judgement, api, operation, exchange.request, below, query)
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
        check.headers(request.headers, handling)
        if operation.bodies and (request.content or check.needs_body):
            _read(judgement, "request", operation.bodies, check.body, request)
        check.harmless_breaches(api.root, unknown, request.headers, handling)

    def _reply(self, judgement: Judgement, api: ApiDocument, exchange: Exchange) -> None:
        operation, reply = judgement.operation, exchange.reply
        declared = operation.replies.get(str(exchange.status), {}) if operation else {}
        if exchange.status >= 400:
            if reply.content:
                # Any error can be a plain ProblemDetails (TS 29.500 clause 5.2.7.1).
                known = "ProblemDetails" in api.document.named
                problem = {_PROBLEM_JSON: {"$ref": "ProblemDetails"} if known else {}}
                self._body(judgement, "reply", api, problem | declared | problem, reply)
        # Only a success has to have its body. The echo of an invalid body is no second breach.
        elif declared and (exchange.ok or reply.content) and not _has_invalid_body(judgement):
            self._body(judgement, "reply", api, declared, reply)

    def _body(
        self,
        judgement: Judgement,
        side: Side,
        api: ApiDocument,
        schemas: Mapping[str, Json],
        message: Message,
    ) -> None:
        _read(judgement, side, schemas, self._body_check(api, schemas), message)

    def _body_check(self, api: ApiDocument, schemas: Mapping[str, Json]) -> BodyCheck:
        key = (api.title, repr(schemas))
        if key not in self._body_checks:
            with compiling():
                as_json = readable_schemas(schemas, api.document.named)
                self._body_checks[key] = BodyCheck(api.document, as_json, "reply", self._limits)
        return self._body_checks[key]

    def _find_callbacks(self, title: str | None) -> list[_Callback]:
        return [
            _Callback(api, f"{api.title} {name}", callback)
            for api in self._apis
            for operation in api.document.operations.values()
            for name, callback in operation.callbacks()
            if callback.bodies and title in (None, api.title)
        ]

    def _identify(self, judgement: Judgement, request: Message, title: str | None) -> _Callback:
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

    def _parse(self, callbacks: list[_Callback], request: Message) -> Any:
        declaring = (one for one in callbacks if request.media_type in one.operation.bodies)
        callback = next(declaring, callbacks[0])
        check = self._body_check(callback.api, callback.operation.bodies)
        content_type = request.headers.get("content-type", "")
        return check.parse(content_type, request.decoded, check.declared_as(request.media_type))


def _read(
    judgement: Judgement,
    side: Side,
    declared: Mapping[str, Json],
    check: BodyCheck | None,
    message: Message,
) -> None:
    media_type = message.media_type
    if (
        check is None
        or not check.media_types
        or (media_type in declared and check.declared_as(media_type) is None)
    ):
        detail = f"the body was not judged, since sbilab cannot read {' or '.join(declared)}"
        judgement.findings.append(Finding("note", detail, side=side))
        return
    judgement.checked[side] = check.media_types
    check.read(message.headers.get("content-type", ""), message.decoded, judgement.handling(side))


def _has_invalid_body(judgement: Judgement) -> bool:
    """Whether the request's body breaks its schema or is no JSON. A wrong label does not count."""
    return any(
        finding.level == "error" and all(param[:1] in ("", "/") for param in finding.params)
        for finding in judgement.findings
    )


def _members_described(callback: _Callback, body: Any) -> int:
    # Array or not, the members count: a bare object in place of an array is a common mistake.
    first = body[0] if isinstance(body, list) and body else body
    if not isinstance(first, dict):
        return 0
    document = callback.api.document
    schemas = readable_schemas(callback.operation.bodies, document.named).values()
    shapes = map(document.shapes.of, schemas)
    return max((len((one.elements or one).members.keys() & first) for one in shapes), default=0)
