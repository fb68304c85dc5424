"""What a TLS certificate and an access token prove about the sender of the current request."""

from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

from sbilab.common.refusal import Refusal, quoted


@dataclass(frozen=True, slots=True)
class Certificate:
    """What a verified TLS client certificate says about an NF. An empty set is not checked."""

    instance_ids: frozenset[str]
    nf_types: frozenset[str]
    fqdns: frozenset[str]

    def contradicted(
        self, request: Mapping[str, Any], *, instance_id: str, nf_type: str, fqdn: str
    ) -> list[str]:
        """The names of those members of `request` whose values the certificate contradicts.

        Each API has its own names for the three members, so the caller gives them.
        """
        certified = {instance_id: self.instance_ids, nf_type: self.nf_types, fqdn: self.fqdns}
        return [
            member
            for member, values in certified.items()
            if values
            and member in request
            and request[member].lower().removesuffix(".") not in map(str.lower, values)
        ]


@dataclass(frozen=True, slots=True)
class Peer:
    certificate: Certificate | None = None
    # The subject and the scopes of a verified access token.
    subject: str | None = None
    scopes: frozenset[str] = frozenset()

    def instance_ids(self) -> frozenset[str]:
        """The NF instance ids that the token or, without one, the certificate proves."""
        if self.subject is not None:
            return frozenset([self.subject.lower()])
        return frozenset(map(str.lower, self.certificate.instance_ids if self.certificate else ()))

    def instance_id(self) -> str | None:
        """One of those ids, always the same."""
        return min(self.instance_ids(), default=None)

    def scs_as_id(self, claimed: str | None) -> str:
        """The SCS/AS that sent a T8 request. An id in the body has to agree with the token."""
        if self.subject is not None and claimed not in (None, self.subject):
            detail = f"the token is that of the SCS/AS {quoted(self.subject)}"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, "/scsAsId")
        return self.subject or claimed or ""


current_peer = ContextVar("peer", default=Peer())  # noqa: B039 (it is frozen)
