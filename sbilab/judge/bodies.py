"""Checks the body of a request, a reply or a notification: media type, syntax and schema."""

from collections.abc import Callable, Mapping
from fnmatch import fnmatchcase
from http import HTTPStatus
from typing import Any

from sbilab.common import jsontext
from sbilab.common.jsontext import Json
from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, in_header, quoted
from sbilab.judge.handling import Handling, excused
from sbilab.judge.messages import any_json, media_type_in
from sbilab.judge.undescribed import Undescribed
from sbilab.judge.values import ValueCheck
from sbilab.openapi.document import Document
from sbilab.openapi.operations import is_json
from sbilab.openapi.schemas.media import RELATED, as_json, related_type
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.validation import Direction, Validator
from sbilab.openapi.schemas.violations import Violation, refusal_for

CONTENT_TYPE = in_header("Content-Type")

_JSON_PATCH = "application/json-patch+json"
_UNFINISHED = " (a body this large is checked up to its first violation, and is not repaired)"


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
        mocked: bool = False,
    ) -> None:
        self._document = document
        self._direction = direction
        self._limits = limits
        self._is_patch = is_patch
        self._schemas = {
            media_type.lower(): ValueCheck(
                document,
                schema,
                direction,
                mocked=mocked,
                is_merge_patch="merge-patch" in media_type,
            )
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
        handling: Handling,
        *,
        thorough: bool = True,
        is_excused: Callable[[Violation], bool] | None = None,
    ) -> Any:
        """The body as a JSON value, or None if it has none. `content` is decompressed.

        Unless it is `thorough`, it names only the first violation of the schema.
        """
        media_type = media_type_in(content_type)
        declared = self.declared_as(media_type) if media_type else None
        if declared is None and (content or media_type):
            declared = self._relabel(media_type, content, handling, thorough)
            # The wrong label has been reported, and is no reason to call the body wrong too.
            if declared is None and RELATED in self._schemas and (meant := related_type(content)):
                declared, content_type = RELATED, meant
        check = self._schemas[declared or self.media_types[0]]
        try:
            body = self.parse(content_type, content, declared)
        except Refusal as refusal:
            handling.refuse(refusal)
            return None
        is_request = self._direction == "request"
        # Before the check, since the value of a member that is ignored cannot matter.
        read_only = check.shape.strip_read_only(body) if is_request else []
        if read_only and not check.validator.is_valid(body):
            # They can be what tells the branches of a oneOf apart, as in an alarm notification.
            as_sent = self.parse(content_type, content, declared)
            if check.validator.is_valid(as_sent):
                body, read_only = as_sent, []
        try:
            violations = self._violations(check.validator, body, thorough)
            if is_excused:
                violations = [one for one in violations if not is_excused(one)]
            if violations:
                if thorough:
                    body, repairs = check.resolve(body, violations, handling)
                    handling.keep(repairs)
                else:
                    handling.refuse(refusal_for(violations, more=_UNFINISHED))
        finally:
            # Also for a refusal, which a misspelt name may explain.
            if is_request and handling.record and not _is_described(check.shape, body):
                concerns = _is_outside_values if declared == _JSON_PATCH else None
                Undescribed(self._document, concerns).search(check.shape, body).report(handling)
        if read_only:
            detail = "a read-only member belongs in responses only"
            handling.tolerate(Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *read_only))
        return body

    def parse(self, content_type: str, content: bytes, declared: str | None) -> Any:
        """A body whose media type is not `declared` is taken for JSON."""
        if not content:
            sender = "request" if self._direction == "request" else "message"
            raise Refusal(Cause.MANDATORY_IE_MISSING, f"the {sender} needs a body", "")
        if declared is not None:
            content = as_json(content, declared, content_type, self._schemas[declared].shape)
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

    def _relabel(
        self, media_type: str, content: bytes, handling: Handling, thorough: bool
    ) -> str | None:
        """Refuses a wrong media type, or returns the one that the content plainly has."""
        breach = self._wrong_media_type(media_type)
        meant = thorough and handling.repairs != "none" and self._media_type_of(content)
        if not meant:
            handling.refuse(breach)
        elif handling.excuses(breach, [excused(breach, f"the body was read as {meant}")]):
            return meant
        return None

    def _media_type_of(self, content: bytes) -> str | None:
        try:
            body = self.parse("", content, None)
        except Refusal:
            return None
        # A merge patch is no JSON Patch, and neither is a whole resource.
        is_json_patch = isinstance(body, list) or (isinstance(body, dict) and "op" in body)
        fitting = (
            one
            for one in self.media_types
            if is_json(one) and (not self._is_patch or (one == _JSON_PATCH) == is_json_patch)
        )
        return next(fitting, None) if isinstance(body, dict | list) else None

    def _wrong_media_type(self, media_type: str) -> Refusal:
        sent = quoted(media_type) if media_type else "missing"
        return Refusal(
            HTTPStatus.UNSUPPORTED_MEDIA_TYPE,
            f"Content-Type is {sent}; send {' or '.join(self.media_types)}",
            CONTENT_TYPE,
            headers={"Accept-Patch": ", ".join(self.media_types)} if self._is_patch else None,
        )


def _is_described(shape: Shape, body: Any) -> bool:
    """A short cut: the library sees this much faster than `Undescribed` does."""
    try:
        return shape.describes_all_of(body)
    except (ValueError, OverflowError):  # A number or a nesting beyond what it takes.
        return False


def _is_outside_values(json_pointer: str) -> bool:
    """The values of a JSON Patch have the schema of the resource, which only the rule knows."""
    return json_pointer.split("/")[2:3] != ["value"]


def _allowed_by_the_text(violation: Violation, reply: Any) -> bool:
    """Whether the standard's text makes an exception to its own schema."""
    # TS 29.510 Annex B: a profile that has only the NRF's changes needs no address.
    lacks_address = violation.missing and not violation.path and "fqdn" in violation.expected
    return lacks_address and reply.get("nfProfileChangesInd") is True
