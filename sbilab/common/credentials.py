"""Hides credentials in what the journal and the log show."""

import re

HIDDEN = "***"

_SECRET_HEADER = re.compile(r"authorization|cookie|credential|token|secret|password|api-?key", re.I)
_SCHEME = re.compile(r"(?:Bearer|Basic|Digest) ", re.I)
_NAME = r"(?:(?:access|refresh|id)_token|client_(?:secret|assertion)|password|api_?key)"
# Plain, escaped in JSON, or percent-encoded in a query or a form.
_SLASH = r"(?:\\?/|%2F)"
_SECRETS = [
    re.compile(pattern, re.I)
    for pattern in (
        rf"(t8-notifications{_SLASH})[\w-]+",
        # A message may have cut the URI short before its "@".
        r"(:\\?/\\?/)[^/\s\"?#]+(?=@|\\u0040|…)",
        r"(%3A%2F%2F)(?:(?!%2F|%22|[&\s]).)+(?=%40)",
        rf"(\"{_NAME}\"\s*:\s*\")(?:[^\"\\]|\\.)+",
        rf"((?<![\w-]){_NAME}=)[^&\s\"']+",
    )
]


def hide(text: str) -> str:
    """Without WebSocket tokens, the userinfo of URIs, and OAuth 2.0's tokens and secrets."""
    for secret in _SECRETS:
        text = secret.sub(rf"\g<1>{HIDDEN}", text)
    return text


def hide_header(name: str, value: str) -> str:
    if not _SECRET_HEADER.search(name):
        return hide(value)
    scheme = _SCHEME.match(value)
    return (scheme[0] if scheme else "") + HIDDEN
