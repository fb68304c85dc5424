"""Finds the operation or callback of a captured exchange in one set of documents, and judges it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from sbilab.capture.exchanges import CapturedExchange
from sbilab.inspection.callbacks import Announcements, split_uri
from sbilab.inspection.catalogue import Catalogue, Place
from sbilab.inspection.repeats import RememberingJudge
from sbilab.judge.contents import json_of
from sbilab.judge.judge import Callback, described_members, members_of
from sbilab.judge.judgement import ApiDocument, Judgement
from sbilab.judge.messages import Exchange
from sbilab.openapi.operations import Operation

T = TypeVar("T")

# GET and POST are in HPACK's static table, so a whole header block does not lose them.
_CAN_BE_LOST = ("PUT", "PATCH", "DELETE")
_DISTINCTIVE_MEMBERS = 3
_NO_METHOD = "its method was lost, and cannot be inferred"
_MAY_BE_CALLBACK = "it fits no operation, and may be a notification to a URI announced earlier"


@dataclass(slots=True)
class Placement:
    """`judgement` is None if the exchange was not judged, and then `obstacle` says why."""

    place: Place
    judgement: Judgement | None = None
    obstacle: str = ""
    # What was inferred and not read: the "method" or the "callback".
    inferred: str = ""
    # Of a notification, the announced path that it went to. Of a request, those that it announced.
    callback_path: str | None = None
    announced: list[str] = field(default_factory=list)


class Placer:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._judge = RememberingJudge()
        self._announcements = Announcements()
        self._members: dict[int, frozenset[str]] = {}

    def judge(self, captured: CapturedExchange, exchange: Exchange) -> Placement:
        path = exchange.url.partition("?")[0]
        if not path:
            return Placement(Place("", ""), obstacle="its path was lost")
        place, method = self.catalogue.place(path), exchange.method
        for api, operation in place.operations:
            if operation.method == method:
                judgement = self._judge.call(exchange, api, operation, place.below)
                return self._placed(place, judgement, exchange)
        if placement := self._announced(place, path, captured, exchange):
            return placement
        if method == "POST" and not place.operations:
            return self._unannounced(place, exchange)
        if place.api is None:
            return Placement(place, obstacle=place.obstacle)
        # Its receiver refuses the method, or the bytes with the method were not captured.
        if not method and (exchange.status in (405, 501) or captured.request.cut_headers):
            return Placement(place, obstacle=_NO_METHOD)
        if not method:
            return self._without_method(place, exchange)
        if method in ("OPTIONS", "HEAD"):
            return Placement(place, obstacle=f"its document does not describe {method}")
        return self._no_such_operation(place, place.api, exchange)

    def _placed(
        self, place: Place, judgement: Judgement, exchange: Exchange, inferred: str = ""
    ) -> Placement:
        placement, api = Placement(place, judgement, inferred=inferred), judgement.api
        body = exchange.request.decoded
        if api and judgement.operation and b'"' in body:
            declared = self.catalogue.callbacks(api, judgement.operation)
            if declared or b":/" in body or b":\\/" in body:
                of_api = self.catalogue.callbacks(api)
                placement.announced = self._announcements.learn(body, declared, of_api)
        return placement

    def _no_such_operation(self, place: Place, api: ApiDocument, exchange: Exchange) -> Placement:
        as_sent = api._replace(root=place.root)
        return Placement(place, self._judge.call(exchange, as_sent, None, place.below))

    def _without_method(self, place: Place, exchange: Exchange) -> Placement:
        """The path, the presence of a body and then its members decide."""
        request, closest = exchange.request, [one.precedence for _, one in place.operations[:1]]
        candidates = [
            (api, operation)
            for api, operation in place.operations
            if operation.method in _CAN_BE_LOST
            and [operation.precedence] == closest
            and (bool(request.content) == bool(operation.bodies) or request.lost_content)
        ]

        def judged(candidate: tuple[ApiDocument, Operation]) -> Judgement:
            api, operation = candidate
            sent = Exchange(
                operation.method, exchange.url, "2", request, exchange.reply, exchange.status
            )
            return self._judge.call(sent, api, operation, place.below)

        if len(candidates) > 1:
            candidates = self._most_described(candidates, exchange, lambda one: one)
        judgements = list(map(judged, candidates))
        if len(judgements) > 1:
            judgements = list(filter(_has_valid_body, judgements))
        if len(judgements) != 1 or _has_other_kind_of_body(judgements[0]):
            return Placement(place, obstacle=_NO_METHOD)
        return self._placed(place, judgements[0], exchange, "method")

    def _announced(
        self, place: Place, path: str, captured: CapturedExchange, exchange: Exchange
    ) -> Placement | None:
        target = split_uri(exchange.request.headers.get("3gpp-sbi-target-apiroot", ""))[0]
        authorities = [target or (captured.authority or "").lower(), str(captured.server)]
        base, found = self._announcements.find(path, authorities)
        callbacks = [one.callback for one in found if one.callback]
        if fitting := [one for one in callbacks if exchange.method == one.operation.method]:
            described = self._most_described(fitting, exchange, _parts)
            # The same URI may have been given for another callback before the capture began.
            other = None if described else self._by_body(place, exchange)
            if other:
                return Placement(place, other, inferred="callback", callback_path=base)
            judgement = self._likeliest(described or fitting, exchange)
            obstacle = "" if judgement else "several callbacks share its URI, and none fits"
            return Placement(place, judgement, obstacle, callback_path=base)
        if not found or (place.api and exchange.method != "POST" and base != path.rstrip("/")):
            return None
        candidates = [callback for one in found for callback in one.candidates]
        judgement = self._by_body(place, exchange, candidates)
        obstacle = "it goes to an announced URI, but fits no callback that is known"
        if judgement is None:
            return Placement(place, obstacle=obstacle, callback_path=base)
        return Placement(place, judgement, inferred="callback", callback_path=base)

    def _unannounced(self, place: Place, exchange: Exchange) -> Placement:
        if judgement := self._by_body(place, exchange):
            return Placement(place, judgement, inferred="callback")
        if place.api is None:
            return Placement(place, obstacle=place.obstacle)
        # Its receiver says that the path is none of its own.
        cause = members_of(exchange.reply.json).get("cause") if exchange.status == 404 else None
        is_unknown = exchange.status == 404 and cause in (None, "RESOURCE_URI_STRUCTURE_NOT_FOUND")
        if is_unknown or exchange.status in (405, 501):
            return self._no_such_operation(place, place.api, exchange)
        return Placement(place, obstacle=_MAY_BE_CALLBACK)

    def _by_body(
        self, place: Place, exchange: Exchange, candidates: Sequence[Callback] = ()
    ) -> Judgement | None:
        """Judges by the callback that describes all of the body's members."""
        names = members_of(json_of(exchange.request)).keys()
        if exchange.method != "POST" or not names:
            return None

        def describing(apis: list[ApiDocument], more: Sequence[Callback] = ()) -> list[Callback]:
            every = (*more, *(one for api in apis for one in self.catalogue.callbacks(api)))
            posted = (one for one in every if one.operation.method == "POST")
            return [one for one in posted if names <= self._described(*_parts(one))]

        # Open5GS sends this header with the wrong requests, so it is only a hint.
        hint = exchange.request.headers.get("3gpp-sbi-callback", "").partition(";")[0].strip()
        hint = "Nnrf_NFManagement" if "nfInstanceUri" in names else hint
        near = (self.catalogue.titled(hint) if hint else []) + ([place.api] if place.api else [])
        if callbacks := describing(near, candidates):
            return self._likeliest(callbacks, exchange)
        # Only a body with several members is unlikely to be that of some other API.
        if len(names) < _DISTINCTIVE_MEMBERS:
            return None
        judgement = self._likeliest(describing(list(self.catalogue.loaded.values())), exchange)
        return judgement if judgement and _has_valid_body(judgement) else None

    def _likeliest(self, callbacks: list[Callback], exchange: Exchange) -> Judgement | None:
        distinct = {id(callback): callback for callback in callbacks}.values()
        judgements = [self._judge.callback(exchange, callback) for callback in distinct]
        if all(one.findings == judgements[0].findings for one in judgements[1:]):
            return next(iter(judgements), None)
        return next(filter(_has_valid_body, judgements), None)

    def _most_described(
        self,
        candidates: list[T],
        exchange: Exchange,
        parts: Callable[[T], tuple[ApiDocument, Operation]],
    ) -> list[T]:
        """Those that describe the most members of the body. It is empty if none describes any."""
        names = members_of(json_of(exchange.request)).keys()
        counts = [len(self._described(*parts(one)) & names) for one in candidates]
        return [one for one, n in zip(candidates, counts, strict=True) if n == max(counts) > 0]

    def _described(self, api: ApiDocument, operation: Operation) -> frozenset[str]:
        if (key := id(operation.definition)) not in self._members:
            self._members[key] = described_members(api, operation)
        return self._members[key]


def _parts(callback: Callback) -> tuple[ApiDocument, Operation]:
    return callback.api, callback.operation


def _has_valid_body(judgement: Judgement) -> bool:
    return "request" not in judgement.unjudged and not any(
        finding.level == "error" and finding.side == "request" and finding.status != 415
        for finding in judgement.findings
    )


def _has_other_kind_of_body(judgement: Judgement) -> bool:
    """Then the method may be one that the resource does not take, as a PUT in place of a PATCH."""
    return any(
        finding.level == "error" and finding.side == "request" and "" in finding.params
        for finding in judgement.findings
    )
