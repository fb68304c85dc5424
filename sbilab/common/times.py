"""RFC 3339 date-times on the wire, seconds since the epoch inside."""

import calendar
import re
from datetime import datetime, timedelta

_DATE_TIME = re.compile(
    r"(\d{4})-(\d\d)-(\d\d)[Tt](\d\d):(\d\d):(\d\d)(\.\d+)?(?:[Zz]|([+-])(\d\d):(\d\d))", re.ASCII
)
_EPOCH = datetime(1970, 1, 1)  # noqa: DTZ001 (UTC; without a zone it is written twice as fast)
_FIRST, _LAST = -62_135_596_800, 253_402_300_799  # years 1 to 9999
_FOUR_CENTURIES = 146_097 * 86_400


def parse_time(text: str) -> float:
    """Reads whatever the format `date-time` admits; datetime takes no year 0 or leap second."""
    match = _DATE_TIME.fullmatch(text)
    if match is None:
        raise ValueError(f"not an RFC 3339 date-time: {text!r}")
    year, *rest = map(int, match.groups()[:6])
    fraction, sign, hours, minutes = match.groups()[6:]
    seconds = calendar.timegm((year or 400, *rest)) - (0 if year else _FOUR_CENTURIES)
    if sign:
        seconds -= int(sign + hours) * 3600 + int(sign + minutes) * 60
    return seconds + float(fraction or 0)


def format_time(seconds: float) -> str:
    """In UTC, with a fraction only where there is one."""
    return (_EPOCH + timedelta(0, min(max(seconds, _FIRST), _LAST))).isoformat() + "Z"
