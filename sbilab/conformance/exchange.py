"""An exchange as a case sees it, and helpers that read whatever a server may have sent."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sbilab.judge import messages
from sbilab.judge.messages import Message


@dataclass(eq=False)
class Exchange(messages.Exchange):
    # The server sent the request: it is a notification.
    incoming: bool = False

    @property
    def theirs(self) -> Message:
        """The server's half: its reply, or its notification."""
        return self.request if self.incoming else self.reply

    @property
    def body(self) -> Any:
        return self.theirs.json

    def header(self, name: str) -> str:
        return self.theirs.headers.get(name, "")

    def at(self, *path: str | int) -> Any:
        return dig(self.body, *path)

    def each(self, *path: str | int) -> list[Any]:
        return as_list(self.at(*path))


def dig(value: Any, *path: str | int) -> Any:
    """What lies at the path, or None. A server under test can send any shape."""
    for step in path:
        if isinstance(value, dict):
            value = value.get(step)
        elif isinstance(value, list) and isinstance(step, int) and step < len(value):
            value = value[step]
        else:
            return None
    return value


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def format_date_time(seconds: float) -> str:
    return datetime.fromtimestamp(int(seconds), UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def parse_date_time(text: Any) -> float | None:
    """The time of a date-time with an offset, or None."""
    try:
        parsed = datetime.fromisoformat(text.upper())
        return parsed.timestamp() if parsed.tzinfo else None
    except (AttributeError, ValueError, OverflowError):
        return None


def feature_mask(*features: int) -> str:
    """SupportedFeatures: feature n is bit n-1 (TS 29.571 clause 5.2.2)."""
    return f"{sum(1 << feature - 1 for feature in set(features)):X}"


def features(text: Any) -> set[int]:
    try:
        bits = int(text, 16)
    except (TypeError, ValueError):
        return set()
    return {number for number in range(1, 257) if bits >> number - 1 & 1}
