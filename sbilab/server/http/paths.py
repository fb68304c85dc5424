"""The path of a request: its percent-encoding, and the prefix of the API root.

TS 29.501 clause 4.4.1.
"""

from collections.abc import Callable
from urllib.parse import quote, unquote_to_bytes


def encoded_path(raw_path: bytes) -> str:
    """Normalises the percent-encoding. The path stays encoded, so %2F stays inside its segment."""
    if raw_path.startswith((b"http://", b"https://")):  # RFC 9112 clause 3.2.2
        raw_path = b"/" + b"".join(raw_path.split(b"/", 3)[3:])
    if raw_path.isascii() and b"%" not in raw_path:
        return raw_path.decode()
    return "/".join(quote(unquote_to_bytes(segment), safe="=") for segment in raw_path.split(b"/"))


def root_of(path: str) -> str:
    """The first two segments, which are an API's name and version (TS 29.501 clause 4.4.1)."""
    return "/".join(path.split("/", 3)[:3])


def split_prefix(path: str, prefix: str, is_served: Callable[[str], bool]) -> tuple[str, str]:
    """The prefix as the request spells it, and the rest. The first is empty if it was not sent.

    A prefix such as /lab also begins paths that a proxy has already stripped. So it stays on if
    the path leads somewhere only with it.
    """
    wanted = prefix.split("/")
    segments = path.split("/", len(wanted))[: len(wanted)]
    if list(map(unquote_to_bytes, segments)) != list(map(unquote_to_bytes, wanted)):
        return "", path
    sent = "/".join(segments)
    rest = path.removeprefix(sent)
    return (sent, rest or "/") if is_served(rest) or not is_served(path) else ("", path)
