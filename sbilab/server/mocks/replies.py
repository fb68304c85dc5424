"""The replies that one operation's document allows: their statuses, bodies and headers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from http import HTTPStatus
from http.client import responses
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal
from sbilab.openapi.document import Document
from sbilab.openapi.operations import Operation, is_json
from sbilab.openapi.schemas.media import RELATED, readable_schemas
from sbilab.openapi.schemas.multipart import Part
from sbilab.server.http.messages import PROBLEM_JSON
from sbilab.server.mocks.known import Known
from sbilab.server.mocks.values import Typed, Values

UNSUPPORTED = "this operation cannot be mocked"

_PREFERRED = (201, 200, 202, 204, 303, 302)
_WITHOUT_BODY = (204, 304)


@dataclass(frozen=True)
class Choice:
    """What a stub, `Prefer` or a handler has decided of a reply. The mock supplies the rest."""

    status: int | None = None
    body: Any = None
    headers: Mapping[str, str] = field(default_factory=dict)
    parts: Mapping[str, Part] = field(default_factory=dict)

    def header(self, name: str) -> str | None:
        return next((text for key, text in self.headers.items() if key.lower() == name), None)


def unsupported(reason: str) -> Refusal:
    return Refusal(HTTPStatus.NOT_IMPLEMENTED, f"{UNSUPPORTED}: {reason}")


class Replies:
    def __init__(self, document: Document, values: Values, operation: Operation) -> None:
        self._named = document.named
        self._values = values
        self._declared: Json = operation.definition.get("responses", {})
        self._schemas = operation.replies

    def lists(self, status: int) -> bool:
        return self._key(status) is not None

    def check_status(self, status: int, param: str) -> None:
        """Refuses a status that a tester has chosen, unless the mock can give it."""
        if not self.lists(status):
            listed = ", ".join(self._declared).replace("default", "any other error")
            detail = f"the operation does not answer {status}; its document lists {listed}"
            raise Refusal(HTTPStatus.BAD_REQUEST, detail, param)
        if not self._can_give(status):
            detail = f"a mock cannot send the {', '.join(self.contents(status))} of this {status}"
            raise Refusal(HTTPStatus.BAD_REQUEST, detail, param)

    def success(self, *rather: int) -> int:
        """The status of a request that succeeds. Those named come first, if they are listed."""
        in_range = (200,) if "2XX" in self._declared else ()
        listed = [one for one in (*rather, *_PREFERRED) if str(one) in self._declared]
        for status in filter(self._can_give, (*listed, *in_range)):
            return status
        if listed:
            raise unsupported(f"its reply is {', '.join(self.contents(listed[0]))}")
        raise unsupported("it lists no successful reply")

    def contents(self, status: int) -> Json:
        return self._response(status).get("content") or {}

    def allows(self, status: int, content_type: str) -> bool:
        kind = content_type.partition(";")[0].strip().lower()
        return any(fnmatchcase(kind, one.lower()) for one in self.contents(status))

    def schemas(self, status: int) -> dict[str, Json]:
        """The schema of the body, or of its JSON part, for each media type. JSON comes first."""
        if status in _WITHOUT_BODY:
            return {}
        schemas = readable_schemas(self._schemas.get(self._key(status) or "", {}), self._named)
        if schemas.get(RELATED) == {}:
            del schemas[RELATED]  # the document does not describe its parts
        if not schemas and status >= HTTPStatus.BAD_REQUEST:
            return {PROBLEM_JSON: {"type": "object"}}  # TS 29.500 clause 5.2.7.1
        return dict(
            sorted(schemas.items(), key=lambda one: (not is_json(one[0]), one[0] != RELATED))
        )

    def schema(self, status: int) -> Json | None:
        return next(iter(self.schemas(status).values()), None)

    def media_type(self, status: int, body: Any) -> str | None:
        """The first declared one that the body fits."""
        schemas = self.schemas(status)
        return next((kind for kind in schemas if self._values.fits(schemas[kind], body)), None)

    def body(
        self, status: int, seed: str, sources: Sequence[Typed], known: Known, *, data: bool = False
    ) -> Any:
        for kind, schema in self.schemas(status).items():
            if is_json(kind) or kind == RELATED:
                return self._values.make(schema, seed, sources, known, data=data)
            texts = [one.value for one in sources if isinstance(one.value, str)]
            return texts[0] if texts else "mock"
        return None

    def error_body(self, status: int, seed: str, known: Known, why: str) -> Any:
        problem = {"title": responses.get(status, "Error"), "status": status, "detail": why}
        schema = self.schema(status)
        if schema is None or (
            self.schemas(status).keys() == {PROBLEM_JSON} and (self._values.fits(schema, problem))
        ):
            return problem
        known.by_type["ProblemDetails"] = problem
        return self.body(status, seed, [], known)

    def header_schemas(self, status: int) -> dict[str, Json]:
        """By lower-case name."""
        declared = self._response(status).get("headers") or {}
        return {name.lower(): (one or {}).get("schema", {}) for name, one in declared.items()}

    def required_headers(self, status: int, seed: str) -> dict[str, str]:
        return {
            name.lower(): str(self._values.sampler(one.get("schema", {})).sample(seed))
            for name, one in (self._response(status).get("headers") or {}).items()
            if (one or {}).get("required")
        }

    def _can_give(self, status: int) -> bool:
        return bool(status in _WITHOUT_BODY or self.schemas(status) or not self.contents(status))

    def _response(self, status: int) -> Json:
        return self._declared.get(self._key(status) or "") or {}

    def _key(self, status: int) -> str | None:
        keys = [str(status), f"{status // 100}XX", *["default"] * (400 <= status < 600)]
        return next((key for key in keys if key in self._declared and 200 <= status < 600), None)
