"""Compares the reply that creates a resource with its request."""

import re
from collections.abc import Iterator
from urllib.parse import unquote, urljoin

from sbilab.common.refusal import in_header, pointer, quoted
from sbilab.inspection.callbacks import split_uri
from sbilab.judge.contents import json_of
from sbilab.judge.findings import Finding
from sbilab.judge.judgement import ApiDocument
from sbilab.judge.messages import Exchange
from sbilab.openapi.operations import Operation

_FEATURES = ("supportedFeatures", "suppFeat", "supFeat", "suppFeatures", "suppFeats")
_HEXADECIMAL = re.compile("[0-9A-Fa-f]{0,200}")
_NAMED_FEATURES = 10


def creation_findings(
    exchange: Exchange, api: ApiDocument, operation: Operation, below: str
) -> Iterator[Finding]:
    """The status is 201. `below` is the request's path below the API's root."""
    yield from _misplaced(exchange, api, operation, below.rstrip("/"))
    yield from _not_offered(exchange)


def created_path(exchange: Exchange) -> str | None:
    if (location := exchange.reply.headers.get("location")) is None:
        return None
    # OAI leaves the scheme out, and that is not meant as a relative reference.
    if not location.startswith("/") and not re.match(r"[^/]*[.:][^/]*/", location):
        try:
            location = urljoin(exchange.url.partition("?")[0], location)
        except ValueError:
            return None
    return split_uri(location)[1]


def _misplaced(
    exchange: Exchange, api: ApiDocument, operation: Operation, below: str
) -> Iterator[Finding]:
    if (path := created_path(exchange)) is None:
        return
    path, below = unquote(path).lower(), unquote(below).lower()
    if operation.method == "PUT":
        wanted, is_right = "the resource that the PUT named", path.endswith(below)
    else:
        child = f"{operation.key[1].rstrip('/')}/{{}}"
        # A custom operation may create a resource anywhere.
        if not any(f"{other}/".startswith(f"{child}/") for _, other in api.document.operations):
            return
        wanted, is_right = "a resource of this collection", f"{below}/" in path
    if not is_right:
        reason = f"{quoted(exchange.reply.headers['location'])} is not the URI of {wanted}"
        detail = "Location does not name what was created"
        reasons = {in_header("Location"): reason}
        finding = Finding.about("warning", detail, reasons, "RFC 9110 clause 15.3.2")
        yield finding._replace(side="reply")


def _not_offered(exchange: Exchange) -> Iterator[Finding]:
    if b"Feat" not in exchange.reply.decoded or b'"sup' not in exchange.request.decoded:
        return
    asked, created = json_of(exchange.request), json_of(exchange.reply)
    if not (isinstance(asked, dict) and isinstance(created, dict)):
        return
    # The reply may use another of the names, so any of them can be the offer.
    offers = [asked[name] for name in _FEATURES if name in asked]
    for name in filter(created.__contains__, _FEATURES):
        masks = [created[name], *offers]
        # Without an offer the text does not say what to answer, and the schema judges a bad mask.
        if not offers or not all(isinstance(m, str) and _HEXADECIMAL.fullmatch(m) for m in masks):
            continue
        extra = int(masks[0] or "0", 16)
        for offer in offers:
            extra &= ~int(offer or "0", 16)
        if numbers := [str(bit + 1) for bit in range(extra.bit_length()) if extra >> bit & 1]:
            named = ", ".join(numbers[:_NAMED_FEATURES]) + ", …" * (len(numbers) > _NAMED_FEATURES)
            reason = f"{quoted(masks[0])} has what {quoted(offers[0])} lacks: feature {named}"
            detail = "the reply grants features that the request did not offer"
            finding = Finding.about(
                "error", detail, {pointer(name): reason}, "TS 29.500 clause 6.6.2"
            )
            yield finding._replace(side="reply")
