"""The `[limits]` settings, and the base of every settings section."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    PositiveFloat,
    PositiveInt,
    field_validator,
)


class Section(BaseModel):
    """A table of the settings file. An unknown key is an error, so a misspelling is noticed."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @field_validator("*", mode="wrap")
    @classmethod
    def _no_boolean_for_a_number(cls, given: Any, validate: Callable[[Any], Any]) -> Any:
        value = validate(given)
        if isinstance(given, bool) and not isinstance(value, bool):
            raise ValueError("give a number, not true or false")
        return value


def _http_root(uri: str) -> str:
    parts = urlsplit(uri)
    is_plain = uri.isascii() and uri.isprintable() and not (parts.query or parts.fragment)
    if (
        parts.scheme not in ("http", "https")
        or not parts.hostname
        or parts.port == 0
        or not is_plain
    ):
        raise ValueError("give an http or https URI without a query")
    return uri.rstrip("/")


# A setting that names another server.
HttpRoot = Annotated[str, AfterValidator(_http_root)]


def describe_setting_error(error: Mapping[str, Any]) -> str:
    """Rewords one of pydantic's errors for someone who is editing a settings file."""
    if error["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
        return "no such setting"
    cause = str(error["msg"]).removeprefix("Value error, ")
    return cause.replace("Input should", "should").replace("valid tuple", "list")


class Limits(Section):
    # The first three are those of TS 29.501 clause 6.2.
    body_bytes: PositiveInt = 16_000_000
    nesting: PositiveInt = 32
    leaves: PositiveInt = 2048 * 1024
    buffered_bytes: PositiveInt = 128_000_000
    body_seconds: PositiveFloat = 30
    # The JSON values in one body. Each takes time on the event loop, which delays heartbeats.
    values: PositiveInt = 50_000
    # No larger profile fits in a discovery result (TS 29.510 table 6.2.3.2.3.1-1).
    profile_bytes: PositiveInt = 2_000_000
    requests_per_second: PositiveInt | None = None
    patch_operations: PositiveInt = 1_000
    pattern_length: PositiveInt = 1_000
    patterns: PositiveInt = 500
    resources: PositiveInt = 1_000_000
    queued_notifications: PositiveInt = 1_000
    journal_entries: PositiveInt = 10_000
    journal_bytes: PositiveInt = 64_000_000
    journal_body_bytes: PositiveInt = 128_000
    timers_per_advance: PositiveInt = 500_000
