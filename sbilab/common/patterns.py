"""ECMA-262 patterns that clients send, matched in linear time."""

from collections.abc import Callable
from functools import lru_cache

import jsonschema_rs

from sbilab.common.limits import Limits
from sbilab.common.pattern_syntax import simplified
from sbilab.common.refusal import Cause, Refusal, quoted

# jsonschema-rs runs a pattern on Rust's regex engine, which never backtracks.
_LINEAR = jsonschema_rs.RegexOptions(size_limit=1 << 18, dfa_size_limit=1 << 18)


@lru_cache(maxsize=1024)
def _compiled(pattern: str) -> Callable[[str], bool] | None:
    try:
        plain, prepare = simplified(pattern)
        matches = jsonschema_rs.Draft4Validator(
            {"pattern": plain}, pattern_options=_LINEAR
        ).is_valid
    except ValueError:
        return None
    return lambda text: matches(prepare(text))


def check_pattern(pattern: str, limits: Limits, param: str) -> None:
    """Refuses a pattern that `search` and `fullmatch` could not run."""
    if len(pattern) > limits.pattern_length:
        detail = f"longer than {limits.pattern_length} characters (setting limits.pattern_length)"
    elif _compiled(pattern) is None:
        detail = "malformed, too large, or uses look-around or back-references"
    else:
        return
    raise Refusal(
        Cause.OPTIONAL_IE_INCORRECT,
        f"the pattern {quoted(pattern)} is {detail}",
        param,
        blameless=True,
    )


class PatternCheck:
    """Checks the patterns of one message, and limits their number, since each is compiled."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._seen: set[str] = set()

    def __call__(self, pattern: str, param: str) -> None:
        self._seen.add(pattern)
        if len(self._seen) > self._limits.patterns:
            detail = f"more than {self._limits.patterns} patterns (setting limits.patterns)"
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, param, blameless=True)
        check_pattern(pattern, self._limits, param)


def search(pattern: str, text: str) -> bool:
    """Whether the pattern matches somewhere in the text. An unusable one matches nothing."""
    matches = _compiled(pattern)
    return matches is not None and matches(text)


def fullmatch(pattern: str, text: str) -> bool:
    return search(f"^(?:{pattern})$", text)


def whole_text_matcher(pattern: str) -> Callable[[str], bool]:
    """`fullmatch` for many texts."""
    return _compiled(f"^(?:{pattern})$") or (lambda _: False)


def is_usable(pattern: str) -> bool:
    return _compiled(pattern) is not None
