"""Entity tags and conditional requests (TS 29.510 clause 6.1.2.2.4; RFC 9110 clause 13)."""

import re
from collections.abc import Callable, Mapping
from hashlib import sha256
from http import HTTPStatus
from typing import TypeVar

from sbilab.common.refusal import Refusal, in_header
from sbilab.generated.nf_management import NFProfile
from sbilab.judge.messages import gzip_etag
from sbilab.nrf.json_objects import canonical, without
from sbilab.nrf.profile.services import with_service_form
from sbilab.nrf.profile.views import WRITE_ONLY
from sbilab.openapi.binding import NotModified, Ok

Body = TypeVar("Body")

_TAG = re.compile(r'(W/)?("[^"]*")')


def digest_of(value: object, digits: int) -> str:
    return sha256(canonical(value)).hexdigest()[:digits]


def etag_of(value: object) -> str:
    return f'"{digest_of(value, 16)}"'


def profile_etag(profile: NFProfile) -> str:
    """The tag is the same whether the services are in the array or in the map."""
    return etag_of(with_service_form(without(profile, WRITE_ONLY), as_map=False))


def check_preconditions(headers: Mapping[str, str], tag_of: Callable[[], str | None]) -> None:
    """For a request that changes a resource. `tag_of` gives None if there is none yet."""
    if "if-match" in headers and not _named(headers["if-match"], tag_of(), weak=False):
        detail = "the resource has changed or gone since that entity tag was given"
        raise Refusal(HTTPStatus.PRECONDITION_FAILED, detail, in_header("If-Match"))
    if "if-none-match" in headers and _named(headers["if-none-match"], tag_of(), weak=True):
        detail = "the resource exists, and If-None-Match names it"
        raise Refusal(HTTPStatus.PRECONDITION_FAILED, detail, in_header("If-None-Match"))


def conditional_reply(
    headers: Mapping[str, str], body: Body, tag: str | None = None, *, max_age: int | None = None
) -> Ok[Body] | NotModified:
    """The reply to a GET. Without `tag`, the body decides it."""
    sent = {"ETag": tag or etag_of(body)}
    if max_age is not None:
        sent["Cache-Control"] = f"max-age={max_age}"
    if "if-match" in headers:
        check_preconditions({"if-match": headers["if-match"]}, lambda: sent["ETag"])
    if held := _named(headers.get("if-none-match", ""), sent["ETag"], weak=True):
        return NotModified(headers={**sent, "ETag": held})
    return Ok(body, headers=sent)


def _named(precondition: str, tag: str | None, *, weak: bool) -> str | None:
    """The tag as the header lists it, which is that of the plain or of the compressed body."""
    if tag is None or not precondition:
        return None
    if precondition.strip() == "*":
        return tag
    forms = tag, gzip_etag(tag)
    listed = _TAG.findall(precondition)
    return next((one for prefix, one in listed if one in forms and (weak or not prefix)), None)
