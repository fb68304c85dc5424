"""What counts as a callback URI."""

from urllib.parse import urlsplit

from sbilab.common.refusal import Cause, Refusal, quoted


def require_http_uri(uri: str, at: str) -> None:
    """Refuses a mandatory callback that could never be dialled. `at` is its JSON Pointer."""
    try:
        parts = urlsplit(uri)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    # urlsplit passes over white space and control characters without a word.
    if not usable or not uri.isprintable() or " " in uri:
        detail = f"{quoted(uri)} is not an absolute http or https URI"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, at)
