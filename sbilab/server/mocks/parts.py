"""The binary parts of a mock's messages: each reference in the JSON gets one."""

import base64
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from http import HTTPStatus
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, pointer, quoted
from sbilab.openapi.operations import is_json
from sbilab.openapi.schemas.media import RELATED
from sbilab.openapi.schemas.multipart import OCTETS, Multipart, Part, references

_MADE_UP = b"mock"


def as_message(value: Any, contents: Json, at_hand: Mapping[str, Part]) -> tuple[Any, list[str]]:
    """The value, as a Multipart if it has to be one, and the ids of the parts that were made up.

    `contents` is the `content` of the reply or the request in the document.
    """
    if RELATED not in contents:
        return value, []
    needed = {content_id: name for name, content_id in references(value)}
    if not needed and any(map(is_json, contents)):
        return value, []
    encoding = (contents[RELATED] or {}).get("encoding") or {}
    parts = {
        content_id: at_hand.get(content_id) or Part(_MADE_UP, _media_type(name, encoding))
        for content_id, name in needed.items()
    }
    try:
        return Multipart(value, parts), [one for one in needed if one not in at_hand]
    except ValueError as error:
        raise Refusal(HTTPStatus.BAD_REQUEST, str(error)) from None


def given_parts(given: Sequence[Json], body: Any, contents: Json) -> dict[str, Part]:
    """The `parts` of a stub or a callback. Refuses those that could not be sent."""
    if given and RELATED not in contents:
        detail = f"the document does not allow {RELATED} here"
        raise Refusal(HTTPStatus.BAD_REQUEST, detail, "/parts")
    encoding = (contents.get(RELATED) or {}).get("encoding") or {}
    names, parts = {content_id: name for name, content_id in references(body)}, {}
    for index, one in enumerate(given):
        content_id = one["contentId"]
        if content_id not in names or content_id in parts:
            fault = "is repeated" if content_id in parts else "is not referred to in the body"
            detail = f"the contentId {quoted(content_id)} {fault}"
            raise Refusal(HTTPStatus.BAD_REQUEST, detail, pointer("parts", index, "contentId"))
        media_type = one.get("contentType") or _media_type(names[content_id], encoding)
        parts[content_id] = Part(base64.b64decode(one["base64"]), media_type)
    return parts


def to_stored(parts: Mapping[str, Part]) -> dict[str, list[str]]:
    return {
        content_id: [part.content_type, base64.b64encode(part.content).decode()]
        for content_id, part in parts.items()
    }


def from_stored(stored: Mapping[str, Sequence[str]]) -> dict[str, Part]:
    return {key: Part(base64.b64decode(text), kind) for key, (kind, text) in stored.items()}


def _media_type(member: str, encoding: Json) -> str:
    """That of the declared part whose name is most like the member's."""
    declared = {
        name.lower().removeprefix("binarydata"): str(one["contentType"]).partition(",")[0].strip()
        for name, one in encoding.items()
        if "contentType" in (one or {}) and not is_json(str(one["contentType"]))
    }
    wanted = member.lower().replace("ngap", "n2")

    def likeness(name: str) -> tuple[bool, float]:
        return name[:2] == wanted[:2], SequenceMatcher(None, name, wanted).ratio()

    return declared[max(declared, key=likeness)] if declared else OCTETS
