"""The `[nrf]` settings: what TS 29.510 leaves to the operator."""

import contextlib
from collections.abc import Mapping
from typing import Annotated, Literal, Self
from uuid import UUID

import orjson
from pydantic import AfterValidator, Field, JsonValue, PositiveFloat, PositiveInt, model_validator

from sbilab.common.limits import HttpRoot, Limits, Section
from sbilab.common.patterns import check_pattern
from sbilab.common.refusal import Refusal

_NETWORK = r"^[0-9]{3}-[0-9]{2,3}(-[0-9A-Fa-f]{11})?$"


def _valid_pattern(pattern: str) -> str:
    try:
        check_pattern(pattern, Limits(), "fqdn")
    except Refusal as refusal:
        raise ValueError(refusal.detail) from None
    return pattern


def _valid_json(members: dict[str, JsonValue]) -> dict[str, JsonValue]:
    with contextlib.suppress(orjson.JSONEncodeError):
        if orjson.loads(orjson.dumps(members)) == members:
            return members
    raise ValueError("has a value that JSON cannot hold, such as nan or a number over 64 bits")


class Consumers(Section):
    """The NFs that have this type and an FQDN that matches. A field left out matches every NF."""

    nf_type: str | None = None
    fqdn: Annotated[str, AfterValidator(_valid_pattern)] | None = None


class PeerNrf(Section):
    """Another NRF. It holds the NFs of these networks that have these types."""

    # Its apiRoot.
    uri: HttpRoot
    # Each is MCC-MNC, or MCC-MNC-NID for an SNPN. Without any, it is in our own PLMN.
    networks: tuple[Annotated[str, Field(pattern=_NETWORK), AfterValidator(str.lower)], ...] = ()
    # Without any, it holds every type of `networks`.
    nf_types: tuple[str, ...] = ()
    action: Literal["forward", "redirect"] = "forward"
    # Where we get the access token for what we forward to it.
    token_uri: HttpRoot | None = None


class NrfPolicy(Section):
    plmns: tuple[Annotated[str, Field(pattern=r"^[0-9]{3}-[0-9]{2,3}$")], ...] = Field(
        default=("001-01",), min_length=1
    )

    # Added to the customInfo of each NF that registers. free5GC reads `oauth2` from the reply.
    custom_info: Annotated[dict[str, JsonValue], AfterValidator(_valid_json)] = Field(default={})

    # Clause 5.2.2.3.2; all in seconds.
    heartbeat_timer: PositiveInt = 60
    min_heartbeat_timer: PositiveInt = 1
    max_heartbeat_timer: PositiveInt = 86_400
    heartbeat_grace: PositiveFloat = 5
    remove_suspended_after: PositiveFloat | None = None

    # Clauses 5.2.2.5 and 6.1.6.2.16.
    subscription_validity: PositiveInt = 86_400
    max_subscription_validity: PositiveInt = 30 * 86_400
    subscribe_to_all: tuple[Consumers, ...] = (Consumers(),)
    complete_profiles: tuple[Consumers, ...] = (Consumers(nf_type="SCP"),)
    missing_requester_data: Literal["restrict", "reject"] = "restrict"
    load_granularity: int = Field(default=1, ge=1, le=100)
    notify_with: Literal["changes", "profile"] = "changes"

    # Clause 6.2.3.2.3.1.
    discovery_validity: PositiveInt = 60
    preferences: Literal["rank", "filter"] = "rank"
    allowed_nf_types: dict[str, tuple[str, ...]] = Field(default_factory=dict)

    peers: tuple[PeerNrf, ...] = ()
    bind_identity: bool = False
    # The instance ids of the SCPs and NRFs that may act for other NFs.
    intermediaries: tuple[UUID, ...] = ()

    def at_home_in(self, plmn: Mapping[str, str] | None) -> Self:
        """These settings with the scenario's home PLMN as `plmns`, unless that was set."""
        if plmn is None or "plmns" in self.model_fields_set:
            return self
        return self.model_copy(update={"plmns": (f"{plmn['mcc']}-{plmn['mnc']}",)})

    @model_validator(mode="after")
    def _defaults_lie_within_bounds(self) -> Self:
        if not self.min_heartbeat_timer <= self.heartbeat_timer <= self.max_heartbeat_timer:
            raise ValueError("heartbeat_timer is outside min_heartbeat_timer..max_heartbeat_timer")
        if self.subscription_validity > self.max_subscription_validity:
            raise ValueError("subscription_validity is above max_subscription_validity")
        return self
