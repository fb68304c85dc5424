"""Decides whether a message's body can be judged, and as which media type."""

import re
from collections.abc import Callable, Mapping

from sbilab.common.jsontext import Json
from sbilab.common.refusal import quoted
from sbilab.judge.bodies import BodyCheck
from sbilab.judge.findings import MOST_FINDINGS, Finding, Side
from sbilab.judge.judgement import Judgement
from sbilab.judge.messages import MOST_BYTES, Message
from sbilab.openapi.operations import is_json
from sbilab.openapi.schemas.media import BOUNDARY, FORM, RELATED, related_type
from sbilab.openapi.schemas.violations import Violation

IsExcused = Callable[[Violation], bool] | None

_READ_CODINGS = ("", "identity", "gzip", "x-gzip")
_FORM = re.compile(rb"[\w.-]+=[!-~]*")


def judge_content(
    judgement: Judgement,
    side: Side,
    declared: Mapping[str, Json],
    check: BodyCheck | None,
    message: Message,
    is_excused: IsExcused = None,
) -> None:
    media_type = message.media_type
    if message.lost_content:
        judgement.unjudged[side] = "its body was not captured whole"
    elif (
        check is None
        or not check.media_types
        or (media_type in declared and check.declared_as(media_type) is None)
    ):
        _cannot_read(judgement, side, " or ".join(declared))
    elif message.content and message.coding not in _READ_CODINGS:
        _cannot_read(judgement, side, f"the content coding {quoted(message.coding)}")
    elif message.coding and len(message.decoded) >= MOST_BYTES > len(message.content):
        _cannot_read(judgement, side, f"more than {MOST_BYTES:,} bytes of unpacked content")
    elif message.lost_headers and message.content and "content-type" not in message.headers:
        _judge_unlabelled(judgement, side, check, message.decoded, is_excused)
    else:
        judgement.checked[side] = check.media_types
        content_type, handling = message.headers.get("content-type", ""), judgement.handling(side)
        check.read(content_type, message.decoded, handling, is_excused=is_excused)


def echo_of_request(judgement: Judgement, is_patch: bool) -> IsExcused:
    """Tells the violations of a reply that may only repeat the request's. They are no new breach.

    Call it when the request has been judged.
    """
    if "request" in judgement.unjudged:

        def may_be_echo(_: Violation) -> bool:
            judgement.unjudged["reply"] = "its faults may repeat a request that was not judged"
            return True

        return may_be_echo
    # A wrong label does not count.
    faults = [
        finding.params or ("",)
        for finding in judgement.findings
        if finding.level == "error" and all(param[:1] in ("", "/") for param in finding.params)
    ]
    if not faults:
        return None
    members = {_member(param) for params in faults for param in params}
    is_all = is_patch or "" in members or any(len(params) >= MOST_FINDINGS for params in faults)

    def is_echo(violation: Violation) -> bool:
        repeats = is_all or not members.isdisjoint(map(_member, violation.params))
        judgement.has_echo |= repeats
        return repeats

    return is_echo


def json_of(message: Message) -> object:
    """The JSON of a body or of its first part, whatever its label says. None if it has none."""
    if message.lost_content or not (boundary := BOUNDARY.match(message.decoded)):
        return None if message.lost_content else message.json
    first = message.decoded[boundary.end() :].partition(b"\n--" + boundary[1])[0]
    return Message(content=re.split(rb"\n\r?\n", first, maxsplit=1)[-1]).json


def _member(json_pointer: str) -> str:
    return "/".join(json_pointer.split("/", 2)[:2])


def _cannot_read(judgement: Judgement, side: Side, what: str) -> None:
    judgement.unjudged[side] = f"sbilab cannot read {what}"
    detail = f"the body was not judged, since {judgement.unjudged[side]}"
    judgement.findings.append(Finding("note", detail, side=side))


def _judge_unlabelled(
    judgement: Judgement, side: Side, check: BodyCheck, content: bytes, is_excused: IsExcused
) -> None:
    """Its Content-Type was lost. Only what holds for each type that it can have had is reported."""
    if multipart := related_type(content):
        labels = [multipart] * (RELATED in check.media_types)
    elif _FORM.fullmatch(content):
        labels = [FORM] * (FORM in check.media_types)
    else:
        labels = list(filter(is_json, check.media_types))
    results = []
    for label in labels:
        trial = Judgement()
        check.read(label, content, trial.handling(side), is_excused=is_excused)
        results.append(trial.findings)
    agree = bool(results) and all(findings == results[0] for findings in results)
    # What has no JSON at all may have had a content coding.
    if agree and all(finding.params for finding in results[0]):
        judgement.findings += results[0]
    elif not any(all(one.level == "note" for one in findings) for findings in results):
        judgement.unjudged[side] = "its Content-Type was lost, and its body does not tell"
        return
    judgement.checked[side] = check.media_types
