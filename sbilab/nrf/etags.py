"""Strong entity tags (TS 29.510 clauses 6.1.2.2.4 and 6.2.2.2; RFC 9110 clause 13.1)."""

import re
from hashlib import sha256

from sbilab.nrf.profile import profiles
from sbilab.nrf.profile.profiles import WRITE_ONLY, Json
from sbilab.nrf.subscriptions.changes import canonical

_TAG = re.compile(r'(W/)?("[^"]*")')


def tag_of(value: object) -> str:
    return f'"{sha256(canonical(value)).hexdigest()[:16]}"'


def profile_tag(profile: Json) -> str:
    """The same in whichever form the services are held."""
    return tag_of(profiles.in_form(profiles.without(profile, WRITE_ONLY), as_map=False))


def lists_tag(precondition: str, tag: str, *, weak: bool) -> bool:
    """Whether the value of If-Match or If-None-Match names the tag. Only the latter is `weak`."""
    return precondition.strip() == "*" or any(
        listed == tag and (weak or not prefix) for prefix, listed in _TAG.findall(precondition)
    )
