"""Checks the body of a request, a reply or a notification: media type, syntax and schema."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from http import HTTPStatus
from typing import Any

from sbilab.common import jsontext
from sbilab.common.jsontext import Json
from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, in_header, quoted
from sbilab.judge.findings import OnBreach, stop_at
from sbilab.judge.messages import any_json, media_type_in
from sbilab.openapi.document import Document
from sbilab.openapi.schemas.media import as_json
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.validation import Direction, Validator, Violation, refusal_for

CONTENT_TYPE = in_header("Content-Type")

_ADDRESSES = ("/fqdn", "/ipv4Addresses", "/ipv6Addresses")


class BodyCheck:
    """`schemas` has one for each media type, in the form that `media.readable` gives them.

    A receiver has `limits` on the JSON that it takes. Without them, any JSON text is read.
    """

    def __init__(
        self,
        document: Document,
        schemas: Mapping[str, Json],
        direction: Direction,
        limits: Limits | None,
        *,
        is_patch: bool = False,
    ) -> None:
        self._direction = direction
        self._limits = limits
        self._is_patch = is_patch
        self._schemas: dict[str, tuple[Validator, Shape]] = {
            media_type.lower(): (document.validator(schema, direction), document.shapes.of(schema))
            for media_type, schema in schemas.items()
        }
        self.media_types = list(self._schemas)

    def declared_as(self, media_type: str) -> str | None:
        """The declared media type that fits, which can have a wildcard."""
        if media_type in self._schemas:
            return media_type
        narrowest_first = sorted(self._schemas, key=lambda one: one.count("*"))
        return next((one for one in narrowest_first if fnmatchcase(media_type, one)), None)

    def read(
        self,
        content_type: str,
        content: bytes,
        tolerate: OnBreach,
        refuse: OnBreach = stop_at,
        *,
        thorough: bool = True,
    ) -> Any:
        """The body as a JSON value, or None if it has none. `content` is decompressed.

        Unless it is `thorough`, it names only the first violation of the schema.
        """
        media_type = media_type_in(content_type)
        declared = self.declared_as(media_type) if media_type else None
        if declared is None and (content or media_type):
            refuse(self._wrong_media_type(media_type))
        validator, shape = self._schemas[declared or self.media_types[0]]
        try:
            body = self.parse(content_type, content, declared)
        except Refusal as refusal:
            refuse(refusal)
            return None
        if violations := self._violations(validator, body, thorough):
            refuse(refusal_for(violations))
        if self._direction == "request" and (ignored := shape.strip_read_only(body)):
            detail = "a read-only member belongs in responses only"
            tolerate(Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *ignored))
        return body

    def parse(self, content_type: str, content: bytes, declared: str | None) -> Any:
        """A body whose media type is not `declared` is taken for JSON."""
        if not content:
            sender = "request" if self._direction == "request" else "message"
            raise Refusal(Cause.MANDATORY_IE_MISSING, f"the {sender} needs a body", "")
        if declared is not None:
            content = as_json(content, declared, content_type, self._schemas[declared][1])
        if self._limits is not None:
            return jsontext.parse(content, self._limits)
        try:
            return any_json(content)
        except ValueError as error:
            raise Refusal(Cause.INVALID_MSG_FORMAT, str(error)) from None

    def _violations(self, validator: Validator, body: Any, thorough: bool) -> list[Violation]:
        violations = validator.violations(body, thorough=thorough)
        if violations and self._direction == "reply":
            return [one for one in violations if not _allowed_by_the_text(one, body)]
        return violations

    def _wrong_media_type(self, media_type: str) -> Refusal:
        sent = quoted(media_type) if media_type else "missing"
        return Refusal(
            HTTPStatus.UNSUPPORTED_MEDIA_TYPE,
            f"Content-Type is {sent}; send {' or '.join(self.media_types)}",
            CONTENT_TYPE,
            headers={"Accept-Patch": ", ".join(self.media_types)} if self._is_patch else None,
        )


def _allowed_by_the_text(violation: Violation, reply: Any) -> bool:
    """Whether the standard's text makes an exception to its own schema."""
    # TS 29.510 Annex B: a profile that has only the NRF's changes needs no address.
    return violation.pointer in _ADDRESSES and reply.get("nfProfileChangesInd") is True
