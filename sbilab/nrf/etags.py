"""Strong entity tags (TS 29.510 clauses 6.1.2.2.4 and 6.2.2.2; RFC 9110 clause 13.1)."""

import re
from hashlib import sha256

from sbilab.generated.nf_management import NFProfile
from sbilab.nrf.json_objects import canonical, without
from sbilab.nrf.profile.services import with_service_form
from sbilab.nrf.profile.views import WRITE_ONLY

_TAG = re.compile(r'(W/)?("[^"]*")')


def etag_of(value: object) -> str:
    return f'"{sha256(canonical(value)).hexdigest()[:16]}"'


def profile_etag(profile: NFProfile) -> str:
    """The tag is the same whether the services are in the array or in the map."""
    return etag_of(with_service_form(without(profile, WRITE_ONLY), as_map=False))


def matches_etag(precondition: str, tag: str, *, weak: bool) -> bool:
    """Whether an If-Match or If-None-Match header names the tag. Set `weak` for the latter."""
    return precondition.strip() == "*" or any(
        listed == tag and (weak or not prefix) for prefix, listed in _TAG.findall(precondition)
    )
