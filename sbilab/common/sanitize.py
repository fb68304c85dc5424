"""Makes other people's text safe to show: hides credentials, and escapes control characters."""

import re
from typing import Any

HIDDEN = "***"

_SECRET_HEADER = re.compile(r"authorization|cookie|credential|token|secret|password|api-?key", re.I)
_SCHEME = re.compile(r"(?:Bearer|Basic|Digest) ", re.I)
# A subscriber's keys, what is derived from them, and the expected answers to a challenge.
_SUBSCRIBER_KEY = (
    r"k(?:ausf|seaf|amf|asme|akma|af|nrp|c|i|gnb|Aiotf|nrProSe|slp)?|[ci]k(?:Prime)?"
    r"|t?opc?(?:Value)?|nh|m[st]k|sres|du[cis]k|(?:5g|[cu]p)?Pruk|(?:uicc|me)KeyMaterial"
    r"|h?x?res(?:Star)?|enc\w{1,20}Key|(?:permanent|secret|shared|ciphering)?Key(?:Val|Value|Info)?"
)
_CREDENTIAL = r"(?:access|refresh|id)_?token|client_(?:secret|assertion)|password|api_?key"
_SECRET_NAME = rf"(?:{_CREDENTIAL}|{_SUBSCRIBER_KEY}|token|onboardingSecret)"
# A slash: plain, escaped in JSON, or percent-encoded in a query or a form.
_SLASH = r"(?:\\?/|%2F)"
# A text with none of these has no secret, so the slower patterns are skipped.
_SECRET_MARKER = re.compile(r"@|%40|\\u0040|…|t8-|token|client_|password|key")
_SECRET_PATTERNS = [
    re.compile(pattern, re.I)
    for pattern in (
        rf"(t8-notifications{_SLASH})[\w-]+",
        # A message may have cut the URI short before its "@".
        r"(:\\?/\\?/)[^/\s\"?#]+(?=@|\\u0040|…)",
        r"(%3A%2F%2F)(?:(?!%2F|%22|[&\s]).)+(?=%40)",
        rf"((?<![\w-])(?:{_CREDENTIAL})=)(?:[^&\s\"'\\]|\\[^\"])+",
    )
]
_SECRET_MEMBER = re.compile(
    # The quotes are escaped if a sender has encoded its JSON twice.
    rf'("{_SECRET_NAME}\\*"\s*:\s*\\*")(?:[^"\\]|\\.)+'
    # In a patch or a notification of a change, a key stands apart from its name.
    # OAI's UDR repeats the permanent key as its protectionParameterId.
    r'|("(?:(?:new|orig)?value|protectionParameterId)\\*"\s*:\s*\\*")'
    r'(?:[0-9a-f]{32}){1,2}(?![^"\\])',
    re.I,
)


def hide(text: str) -> str:
    """Masks WebSocket and OAuth 2.0 tokens, the userinfo of URIs, and subscribers' keys."""
    if '"' in text:
        text = _SECRET_MEMBER.sub(rf"\g<1>\g<2>{HIDDEN}", text)
    if _SECRET_MARKER.search(text.lower()):
        for secret in _SECRET_PATTERNS:
            text = secret.sub(rf"\g<1>{HIDDEN}", text)
    return text


def hide_in_json(value: Any) -> Any:
    """Applies `hide` to each string in a JSON value."""
    if isinstance(value, dict):
        return {name: hide_in_json(member) for name, member in value.items()}
    if isinstance(value, list):
        return [hide_in_json(item) for item in value]
    return hide(value) if isinstance(value, str) else value


def is_secret_name(name: str) -> bool:
    """Whether a member or a parameter of this name holds a credential."""
    return re.fullmatch(_SECRET_NAME, name, re.I) is not None


def hide_header(name: str, value: str) -> str:
    if not _SECRET_HEADER.search(name):
        return hide(value)
    scheme = _SCHEME.match(value)
    return (scheme[0] if scheme else "") + HIDDEN


def printable(text: str) -> str:
    """Escapes control characters, which act on a terminal and which XML 1.0 cannot hold."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
