"""ECMA-262 patterns that clients send, matched in linear time."""

from collections.abc import Callable
from functools import lru_cache

import jsonschema_rs

from sbilab.common.limits import Limits
from sbilab.common.refusal import Cause, Refusal, quoted

# jsonschema-rs translates ECMA-262 for Rust's regex engine, which never backtracks.
_LINEAR = jsonschema_rs.RegexOptions(size_limit=1 << 18, dfa_size_limit=1 << 18)


@lru_cache(maxsize=1024)
def _compiled(pattern: str) -> Callable[[str], bool] | None:
    try:
        return jsonschema_rs.Draft4Validator({"pattern": pattern}, pattern_options=_LINEAR).is_valid
    except ValueError:
        return None


def check_pattern(pattern: str, limits: Limits, param: str) -> None:
    """Refuses a pattern that `search` and `fullmatch` could not run."""
    if len(pattern) > limits.pattern_length:
        detail = f"longer than {limits.pattern_length} characters (setting limits.pattern_length)"
    elif _compiled(pattern) is None:
        detail = "malformed, too large, or uses look-around or back-references"
    else:
        return
    raise Refusal(Cause.OPTIONAL_IE_INCORRECT, f"the pattern {quoted(pattern)} is {detail}", param)


def search(pattern: str, text: str, *, ignore_case: bool = False) -> bool:
    """Whether the pattern matches somewhere in the text. An unusable one matches nothing."""
    matches = _compiled(f"(?i:{pattern})" if ignore_case else pattern)
    return matches is not None and matches(text)


def fullmatch(pattern: str, text: str, *, ignore_case: bool = False) -> bool:
    return search(f"^(?:{pattern})$", text, ignore_case=ignore_case)
