"""The request being served, as far as the runtime needs to know it."""

from contextvars import ContextVar
from dataclasses import dataclass, field

from sbilab.common.refusal import Refusal


@dataclass(slots=True)
class RequestContext:
    api_root: str
    # From 3gpp-Sbi-Notif-Accepted-Encoding; None without that header.
    gzip_notifications: bool | None = None
    # Who is asking and for what, as the journal names them.
    client: str = ""
    operation: str = ""
    api: str | None = None
    mock: str | None = None
    # The breaches that were tolerated. The journal's entry gets a finding for each.
    breaches: list[Refusal] = field(default_factory=list)
    # The id of an injected fault, and what it did.
    fault: tuple[int, str] | None = None
    # Outbox channels that stay silent until the reply has gone out.
    opened_channels: list[int] = field(default_factory=list)


current_context: ContextVar[RequestContext | None] = ContextVar("request context", default=None)
