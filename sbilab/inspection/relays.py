"""Links the legs of an exchange that an SCP or a SEPP relays, so that a fault is blamed once."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from sbilab.capture.exchanges import CapturedExchange, Endpoint
from sbilab.inspection.callbacks import split_uri
from sbilab.inspection.judged import Judged, fault_key
from sbilab.inspection.recent import Recent
from sbilab.judge.findings import Finding

_MOST_WAITING, _MOST_WAITING_BYTES = 2_000, 32 * 2**20
# How long a request without a reply may still be passed on.
_LONGEST_RELAY = 5.0
_MOST_COMPARED = 64
_TARGET, _DISCOVERY = "3gpp-sbi-target-apiroot", "3gpp-sbi-discovery-"


def linked(exchanges: Iterable[Judged]) -> Iterator[Judged]:
    """Yields each exchange once the legs that lie within it have been linked to it."""
    waiting: deque[Judged] = deque()
    by_path: dict[str, deque[Judged]] = {}
    relays: Recent[Endpoint, None] = Recent()
    size = 0
    for new in exchanges:
        while waiting and (
            len(waiting) > _MOST_WAITING
            or size > _MOST_WAITING_BYTES
            or not _is_open(waiting[0].captured, new.captured)
        ):
            old = waiting.popleft()
            size -= _size(old)
            same = by_path[key := _key(old)]
            same.popleft()
            if not same:
                del by_path[key]
            yield old
            # Its next leg still refers to it. Without the cycle, no collection is needed.
            old.outbound = None
        same = by_path.setdefault(_key(new), deque())
        if same and new.path and (outer := _outer_leg(new, same, relays)):
            relays.put(outer.captured.server, None)
            new.inbound, outer.outbound = outer, new
        same.append(new)
        waiting.append(new)
        size += _size(new)
    yield from waiting


def origin(leg: Judged, finding: Finding) -> Judged:
    """The leg on which the fault entered. It is the relay's own if the leg before lacks it."""
    side = finding.side
    while before := leg.inbound if side == "request" else leg.outbound:
        message = before.exchange.request if side == "request" else before.exchange.reply
        is_about_header = any(param.startswith("header: ") for param in finding.params)
        is_unseen = side in before.unjudged or (is_about_header and message.lost_headers)
        if side == "reply" and before.exchange.status != leg.exchange.status:
            # A relay makes errors of its own, above all when its target does not answer.
            is_unseen = not before.exchange.status and leg.exchange.status < 400
        if not (is_unseen or has_fault(before, finding)):
            break
        leg = before
    return leg


def has_fault(leg: Judged, finding: Finding) -> bool:
    return fault_key(finding) in map(fault_key, leg.findings)


def is_for_a_relay(captured: CapturedExchange) -> bool:
    """Whether the request names a target other than its receiver (TS 29.500 clause 6.10.2.4)."""
    if not (target := split_uri(captured.request.headers.get(_TARGET, ""))[0]):
        return False
    own = ((captured.authority or "").lower(), str(captured.server), captured.server.host)
    return target not in own


def _key(leg: Judged) -> str:
    """A relay may change the start of the path, which belongs to the apiRoot."""
    place = leg.placement.place
    return place.root + place.below if place.api else leg.path.rpartition("/")[2]


def _size(leg: Judged) -> int:
    """A message keeps its unpacked content too, which can be a thousand times as large."""
    return len(leg.exchange.request.decoded) + len(leg.exchange.reply.decoded)


def _is_open(outer: CapturedExchange, inner: CapturedExchange) -> bool:
    if outer.connection is None or inner.connection is None:
        return False
    if outer.reply:
        return inner.request.frames[0] < outer.reply.frames[0]
    return inner.request.time - outer.request.time < _LONGEST_RELAY


def _outer_leg(
    inner: Judged, same_path: deque[Judged], relays: Recent[Endpoint, None]
) -> Judged | None:
    candidates = [
        outer
        for outer in islice(reversed(same_path), _MOST_COMPARED)
        if outer.captured.server != inner.captured.server
        and _may_relay(outer, inner, outer.captured.server in relays)
    ]
    if len(candidates) < 2:
        return candidates[0] if candidates else None
    authorities = ((inner.captured.authority or "").lower(), str(inner.captured.server))

    def fit(outer: Judged) -> tuple[bool, ...]:
        ours, theirs = outer.exchange, inner.exchange
        return (
            outer.outbound is None,
            split_uri(ours.request.headers.get(_TARGET, ""))[0] in authorities,
            ours.url.partition("?")[2] == theirs.url.partition("?")[2],
            ours.reply.content == theirs.reply.content,
        )

    return max(reversed(candidates), key=fit)


def _may_relay(outer: Judged, inner: Judged, has_relayed: bool) -> bool:
    one, two = outer.captured, inner.captured
    sent, passed = one.request, two.request
    agents = {sent.headers.get("user-agent"), passed.headers.get("user-agent")} - {None}
    is_same = (
        _is_open(one, two)
        # A relay tries another target only when the first has failed.
        and not (outer.outbound and outer.outbound.exchange.ok)
        and (outer.method == inner.method or not (outer.method and inner.method))
        and (sent.content == passed.content or sent.lost_content or passed.lost_content)
    )
    if not is_same or (one.reply and two.reply and two.reply.frames[0] > one.reply.frames[0]):
        return False
    if two.client.host == one.server.host != one.client.host:
        return True
    # On loopback all clients have one address, so the headers have to tell.
    if two.client.host != one.client.host or len(agents) > 1:
        return is_for_a_relay(one) and two.client.host != one.client.host
    is_addressed = is_for_a_relay(one) or any(name.startswith(_DISCOVERY) for name in sent.headers)
    # A producer sends one notification to many, and that looks the same.
    judgement = outer.placement.judgement
    is_call = bool(judgement and not judgement.callback)
    return (
        is_addressed or "via" in passed.headers or (sent.lost_headers and (is_call or has_relayed))
    )
