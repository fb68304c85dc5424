"""What a user's handler can reach beyond its JSON: binary parts, the outbox and the network.

sbilab.sdk exports the functions and `Network`, so their signatures must stay compatible.
"""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from sbilab.openapi.binding import Call, Reply
from sbilab.openapi.schemas.multipart import Multipart, Part

R = TypeVar("R", bound=Reply)


class Network(Protocol):
    """The simulated network, to read. Each result is a copy, as the lab API shows it."""

    def ue(self, identity: str) -> dict[str, Any] | None:
        """The UE with this SUPI, GPSI, external id, MSISDN, IP address or MAC address."""

    def ues(self, *, offset: int = 0, limit: int = 100) -> list[dict[str, Any]]: ...

    def sessions(self, identity: str) -> list[dict[str, Any]]:
        """The PDU sessions of a UE. There are none for an unknown UE."""

    def cell(self, cell_id: str) -> dict[str, Any] | None: ...


@dataclass(slots=True)
class ServedCall(Call[Any]):
    """The call that a running lab gives to a user's handler."""

    parts: Mapping[str, Part]
    network: Network
    # Takes the URI, the body and the callback's name.
    notify: Callable[[str, object, str], None]


def parts_of(call: Call[Any]) -> Mapping[str, Part]:
    """The binary parts of a multipart/related request, by Content-Id."""
    return _served(call).parts


def with_parts(reply: R, parts: Mapping[str, Part]) -> R:
    """The reply as multipart/related: its JSON, and then these parts, by Content-Id."""
    result = copy(reply)
    result.body = Multipart(reply.body, dict(parts))
    return result


def notify(
    call: Call[Any],
    uri: str,
    body: object,
    *,
    name: str = "notify",
    parts: Mapping[str, Part] | None = None,
) -> None:
    """Queues a POST to `uri`, which goes out after the reply to this call.

    `name` is that of the callback in the document. With `parts`, it is sent as multipart/related.
    """
    _served(call).notify(uri, body if parts is None else Multipart(body, parts), name)


def network_of(call: Call[Any]) -> Network:
    return _served(call).network


def _served(call: Call[Any]) -> ServedCall:
    if not isinstance(call, ServedCall):
        raise TypeError("this needs the call that a running lab gave to the handler")
    return call
