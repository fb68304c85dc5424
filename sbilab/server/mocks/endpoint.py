"""One operation of a mock. `Prefer` or a stub answers first, then a handler, then the mock."""

import re
from collections.abc import Iterator
from dataclasses import replace
from http import HTTPStatus
from itertools import islice
from typing import Any

from sbilab.common.jsontext import Json, clone
from sbilab.common.refusal import Refusal, in_header, pointer, quoted
from sbilab.openapi.binding import Reply
from sbilab.openapi.lab_access import ServedCall
from sbilab.openapi.loading.mocks import Mock
from sbilab.openapi.operations import Operation, is_json
from sbilab.openapi.schemas.media import FORM, RELATED, readable
from sbilab.openapi.schemas.multipart import OCTETS, Multipart, Part
from sbilab.openapi.schemas.samples import NoSample
from sbilab.server.core import Core
from sbilab.server.http.messages import PROBLEM_JSON, Request
from sbilab.server.mocks.exchange import Answer, MockRequest
from sbilab.server.mocks.parts import as_message, given_parts
from sbilab.server.mocks.replies import Choice, unsupported
from sbilab.server.operations.endpoint import OperationEndpoint
from sbilab.server.operations.fault_injection import operation_name

# Says where a reply came from.
SOURCE_HEADER = "Sbilab-Mock-Source"

_PREFER = in_header("Prefer")
_MOST_NAMED = 10


class MockEndpoint(OperationEndpoint):
    def __init__(self, core: Core, mock: Mock, operation: Operation) -> None:
        super().__init__(core, mock, readable(operation, mock.document.named))
        if operation.bodies and not self._operation.bodies:
            raise unsupported(f"it takes only {', '.join(operation.bodies)}")
        self._mocks = core.mocks
        self._mocked = core.mocks.api_of(mock)
        self._described = operation
        self._replies = self._mocked.replies(operation)
        self._name = operation_name(mock.root, operation)

    async def _reply(
        self, request: Request, call: ServedCall, variables: Json, body: tuple[Any, ...]
    ) -> Reply:
        asked = MockRequest(
            self._described,
            request.scope["path"],
            variables,
            call.query,
            call.headers,
            # A handler may change the body that it gets.
            clone(body[0]) if body else None,
            call.parts,
            _raw_body(request) if body else None,
        )
        try:
            if chosen := self._chosen_reply(asked):
                return chosen
            if self._handler and (reply := await self._handler(call, *variables.values(), *body)):
                self._follow(asked, reply)
                return Reply(reply.status, reply.body, headers=_labelled(reply.headers, "handler"))
            return self._own_reply(asked)
        except NoSample as error:
            raise unsupported(f"no value was found that fits its reply: {error}") from None

    def _own_reply(self, asked: MockRequest) -> Reply:
        try:
            answer = self._mocks.exchange(self._mocked, asked, Choice()).serve()
        except Refusal as refusal:
            kinds = self._replies.schemas(refusal.status)
            if refusal.status != HTTPStatus.NOT_FOUND or PROBLEM_JSON in kinds:
                raise
            # The client of such an operation reads its own error type, not ProblemDetails.
            self._runtime.findings.note(refusal.detail)
            exchange = self._mocks.exchange(self._mocked, asked, Choice(refusal.status))
            answer = replace(exchange.answer_only(refusal.detail), is_kept=True)
        return self._completed(asked, answer, Choice(), "kept" if answer.is_kept else "made-up")

    def _chosen_reply(self, asked: MockRequest) -> Reply | None:
        status = self._preferred_status(asked.headers.get("prefer", ""))
        if stub := self._mocks.stubs.use(self._name, asked, status):
            contents = self._replies.contents(stub.get("status", 0))
            parts = given_parts(stub.get("parts", ()), stub.get("body"), contents)
            choice = Choice(stub.get("status"), stub.get("body"), stub.get("headers", {}), parts)
            self._note_undescribed(stub.get("status", 0), stub.get("body"))
            source, why = f"stub {stub['id']}", f"chosen by stub {stub['id']} of the lab API"
        elif status is not None:
            choice, source, why = Choice(status), "prefer", "chosen by the header Prefer"
        else:
            return None
        if status is not None:
            applied = {"Preference-Applied": f"code={status}"}
            choice = replace(choice, headers={**choice.headers, **applied})
        self._runtime.findings.note(f"the reply was {why}")
        answer = self._take_effect(asked, choice)
        answer = answer or self._mocks.exchange(self._mocked, asked, choice).answer_only(why)
        return self._completed(asked, answer, choice, source)

    def _note_undescribed(self, status: int, body: Any) -> None:
        """Such members are lawful, so the stub was accepted. Mostly they are misspelt."""
        schemas = self._replies.schemas(status).values() if body else ()
        shape = self._mocked.mock.document.shapes.of(*schemas)
        if places := list(islice(_missing(body, shape.pruned(body)), _MOST_NAMED)):
            detail = (
                f"the document does not describe these members of the stub: {', '.join(places)}"
            )
            self._runtime.findings.note(detail)

    def _preferred_status(self, header: str) -> int | None:
        """RFC 7240. Other preferences are ignored, as it allows."""
        status = None
        for preference in filter(None, map(str.strip, re.split("[,;]", header))):
            name, _, value = (text.strip(' \t"') for text in preference.partition("="))
            if name.lower() != "code" or status is not None:
                detail = f"a mock reads only one code=…, and ignored {quoted(preference)}"
                self._runtime.findings.note(detail, _PREFER)
            elif re.fullmatch("[0-9]{3}", value):
                self._replies.check_status(status := int(value), _PREFER)
            else:
                detail = f"code has to be an HTTP status such as 404, not {quoted(value)}"
                raise Refusal(HTTPStatus.BAD_REQUEST, detail, _PREFER)
        return status

    def _follow(self, asked: MockRequest, reply: Reply) -> None:
        """Keeps up with a handler, so that the operations without one know its resources."""
        if asked.operation.method != "GET":
            is_multipart = isinstance(reply.body, Multipart)
            body: Any = reply.body
            value, parts = (body.json, body.parts) if is_multipart else (body, {})
            value = None if isinstance(value, bytes) else clone(value)
            self._take_effect(asked, Choice(reply.status, value, reply.headers, parts))

    def _take_effect(self, asked: MockRequest, choice: Choice) -> Answer | None:
        """A chosen success has the effect of one, where it can. No other reply has any."""
        if (choice.status or 200) >= HTTPStatus.MULTIPLE_CHOICES:
            return None
        try:
            return self._mocks.exchange(self._mocked, asked, choice).serve()
        except (Refusal, NoSample) as error:
            self._runtime.findings.note(f"the reply does not follow the kept resources: {error}")
            return None

    def _completed(self, asked: MockRequest, answer: Answer, choice: Choice, source: str) -> Reply:
        status, seed = answer.status, f"{asked.operation.method} {asked.path}"
        headers = self._replies.required_headers(status, seed)
        if answer.location:
            headers["location"] = answer.location
        body, made_up = None, list[str]()
        if isinstance(answer.body, Part):
            body, headers["content-type"] = answer.body.content, answer.body.content_type
        elif answer.body is not None:
            at_hand = {**answer.parts, **choice.parts}
            body, made_up = as_message(answer.body, self._replies.contents(status), at_hand)
            if kind := self._replies.media_type(status, answer.body):
                headers["content-type"] = OCTETS if "*" in kind else kind
        if made_up:
            self._runtime.findings.note(f"these binary parts are made up: {', '.join(made_up)}")
        headers |= {name.lower(): text for name, text in choice.headers.items()}
        return Reply(status, body, headers=_labelled(headers, source))


def _raw_body(request: Request) -> Part | None:
    content_type = request.headers.get("content-type", "")
    kind = content_type.partition(";")[0].strip().lower()
    is_structured = not kind or is_json(kind) or kind in (FORM, RELATED)
    return None if is_structured else Part(request.body or b"", content_type)


def _missing(whole: Any, pruned: Any, at: str = "") -> Iterator[str]:
    if isinstance(whole, dict | list):
        for key, item in whole.items() if isinstance(whole, dict) else enumerate(whole):
            if isinstance(whole, dict) and key not in pruned:
                yield at + pointer(key)
            else:
                yield from _missing(item, pruned[key], at + pointer(key))


def _labelled(headers: Any, source: str) -> dict[str, str]:
    return {**headers, SOURCE_HEADER: source}
