"""The settings of `sbilab serve`: flags, then SBILAB_* variables, then a TOML file."""

import difflib
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import unquote, urlsplit

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PositiveInt,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_settings import (
    BaseSettings,
    EnvSettingsSource,
    NoDecode,
    PydanticBaseSettingsSource,
    SettingsConfigDict,
    SettingsError,
)

from sbilab.common.files import FileError, read_toml
from sbilab.common.limits import HttpRoot, Limits, Section, describe_setting_error
from sbilab.common.patch import merge_patch
from sbilab.nrf.policy import NrfPolicy
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.openapi.loading import sets
from sbilab.runtime.delivery.sender import DeliveryPolicy
from sbilab.runtime.outbound.address_rule import parse_destination
from sbilab.runtime.runtime import Dialect
from sbilab.runtime.store.database import MEMORY, is_postgres
from sbilab.runtime.tls import TlsPolicy
from sbilab.scef.policy import ScefPolicy

AUTHORITY = re.compile(r"(?:[A-Za-z0-9._-]{1,253}|\[[0-9A-Fa-f:.]{2,45}\])(?::[0-9]{1,5})?")
_URL = re.compile(rf"https?://{AUTHORITY.pattern}(?:/[A-Za-z0-9._~%-]+)*")
# The settings that are paths, by section. In a settings file they are relative to that file.
_PATH_SETTINGS = {
    "": ("handlers", "scenario", "store"),
    "tls": ("certificate", "key", "ca"),
    "oauth2": ("signing_key", "trusted_keys"),
}


class SettingError(Exception):
    """The lab cannot start as it is set up. The message names the setting and the cause."""


def _check_url(text: str) -> str:
    if not _URL.fullmatch(text := text.rstrip("/")):
        raise ValueError(f"{text!r} is not a URL such as http://lab.example:8000")
    return text


def _check_api_root(text: str) -> str:
    path = urlsplit(text := _check_url(text)).path
    if re.search("%(?![0-9A-Fa-f]{2})", path):
        raise ValueError(f"in {path!r}, a % needs two hex digits after it; % itself is %25")
    if {".", ".."} & set(map(unquote, path.split("/"))):
        raise ValueError(f"{path!r} has a segment . or .., which clients would remove")
    return text


def _split_at_commas(value: Any) -> Any:
    return [item for item in value.split(",") if item.strip()] if isinstance(value, str) else value


def _check_destination(text: str) -> str:
    parse_destination(text)
    return text


def _check_store(location: str) -> str:
    if is_postgres(location) and re.match(r"\w+://[^/?]*/[^?]*@", location):
        raise ValueError("a / in the password has to be written %2F")
    if re.search(r"://|\b(host|dbname|password)=", location) and not is_postgres(location):
        raise ValueError("give `memory`, a file, or a URL that starts with postgresql://")
    return location


def _check_workers(workers: int, info: ValidationInfo) -> int:
    if workers > 1 and not is_postgres(info.data.get("store", "")):
        raise ValueError("a SQLite store has one owner; several need --store postgresql://…")
    if workers > 1 and info.data.get("engine") == "granian":
        raise ValueError("Granian runs one worker; start several replicas, or use gunicorn")
    return workers


def _check_tolerant(tolerant: bool, info: ValidationInfo) -> bool:
    if tolerant and info.data.get("strict"):
        raise ValueError("it serves what --strict refuses, so choose one of the two")
    return tolerant


def _check_register_with(value: str) -> str:
    return value if value in ("own", "none") else _check_url(value)


class OAuthPolicy(Section):
    """The `[oauth2]` settings (TS 29.500 clause 6.7.3)."""

    tokens: Literal["off", "optional", "required"] = "off"
    operation_scopes: bool = False
    token_lifetime: Annotated[int, Field(gt=0, le=10**9)] = 3600
    algorithm: Literal["ES256", "RS256", "RS512"] = "ES256"
    # A private key in PEM. Without it, the lab makes a key for ES256 and keeps it in the store.
    signing_key: Path | None = None
    trusted_keys: tuple[Path, ...] = ()
    # Where our functions get tokens for their requests to another NRF or NWDAF.
    token_uri: HttpRoot | None = None
    # The secret of each SCS/AS.
    clients: dict[str, Annotated[str, Field(min_length=8)]] = Field(default={}, repr=False)

    @model_validator(mode="after")
    def _check_complete(self) -> Self:
        if self.algorithm != "ES256" and self.signing_key is None:
            raise ValueError(f"algorithm {self.algorithm} needs signing_key, an RSA key in PEM")
        return self


def _check_tls(tls: TlsPolicy, info: ValidationInfo) -> TlsPolicy:
    if tls.client_certificates != "off" and info.data.get("engine") == "granian":
        raise ValueError("client_certificates needs gunicorn: Granian does not pass them on")
    return tls


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="SBILAB_", env_nested_delimiter="__", extra="forbid", frozen=True
    )

    host: Annotated[str, Field(min_length=1)] = "127.0.0.1"
    port: Annotated[int, Field(ge=0, le=65535)] = 8000
    api_root: Annotated[str, AfterValidator(_check_api_root)] | None = None
    specs: Path | None = None
    allow_dangling_refs: bool = False
    mock: Annotated[list[str], NoDecode, BeforeValidator(_split_at_commas)] = []
    register_mocks: bool = False
    handlers: Path | None = None
    dialect: Dialect | None = None
    strict: bool = False
    tolerant: Annotated[bool, AfterValidator(_check_tolerant)] = False
    allow_single_label_fqdn: bool = False
    store: Annotated[str, Field(min_length=1), AfterValidator(_check_store)] = "sbilab.db"
    store_fsync: bool = False
    scenario: Path | None = None
    clock: Literal["real", "manual"] = "real"
    engine: Literal["gunicorn", "granian"] = "gunicorn"
    workers: Annotated[PositiveInt, AfterValidator(_check_workers)] = 1
    keep_alive: PositiveInt = 3600
    allow_callbacks: Annotated[
        list[Annotated[str, AfterValidator(_check_destination)]] | None,
        NoDecode,
        BeforeValidator(_split_at_commas),
    ] = None
    lab_token: Annotated[str, Field(pattern=r"^[A-Za-z0-9._~+/-]{8,}=*$")] | None = None
    log_format: Literal["text", "json"] = "text"
    register_with: Annotated[str, AfterValidator(_check_register_with)] = "own"

    limits: Limits = Limits()
    tls: Annotated[TlsPolicy, AfterValidator(_check_tls)] = TlsPolicy()
    oauth2: OAuthPolicy = OAuthPolicy()
    delivery: DeliveryPolicy = DeliveryPolicy()
    nrf: NrfPolicy = NrfPolicy()
    nwdaf: NwdafPolicy = NwdafPolicy()
    scef: ScefPolicy = ScefPolicy()

    @property
    def api_prefix(self) -> str:
        """The path of `api_root`, or nothing (TS 29.501 clause 4.4.1)."""
        return urlsplit(self.api_root or "").path

    @classmethod
    def settings_customise_sources(
        cls, *_: Any, **sources: Any
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        # load_settings merges the sources itself, so that it can say where a bad value came from.
        return (sources["init_settings"],)


def load_settings(flags: Mapping[str, Any], config: Path | None) -> Settings:
    given = {name: value for name, value in flags.items() if value is not None}
    try:
        environment = EnvSettingsSource(Settings)()
    except SettingsError as error:
        raise SettingError(f"an SBILAB_* variable is not valid JSON: {error}") from None
    _refuse_misspelt_variables()
    file = {} if config is None else _read_config(config)
    try:
        return Settings(**merge_patch(merge_patch(file, environment), given))
    except ValidationError as error:
        messages = []
        for invalid in error.errors():
            keys = [key for key in invalid["loc"] if isinstance(key, str)]
            if keys[0] in given:
                place = "--" + keys[0].replace("_", "-")
            elif _has_key_path(environment, keys):
                place = "SBILAB_" + "__".join(keys).upper()
            else:
                place = f"{config}: {'.'.join(keys)}"
            messages.append(f"{place}: {describe_setting_error(invalid)}")
        raise SettingError("\n".join(messages)) from None


def _refuse_misspelt_variables() -> None:
    """Refuses only near misses, since other commands have SBILAB_* variables of their own."""
    known = [f"SBILAB_{name.upper()}" for name in Settings.model_fields]
    for variable in os.environ:
        name = variable.partition("__")[0].upper()
        if name.startswith("SBILAB_") and name not in known:
            for meant in difflib.get_close_matches(name, known, n=1, cutoff=0.92):
                raise SettingError(f"{variable}: no such setting; did you mean {meant}?")


def _has_key_path(values: Any, keys: list[str]) -> bool:
    if not keys or not isinstance(values, dict):
        return True
    return keys[0] in values and _has_key_path(values[keys[0]], keys[1:])


def _read_config(config: Path) -> dict[str, Any]:
    values = read_toml(config)
    # pydantic-settings would take a name with an underscore in front for one of its own options.
    if private := next((key for key in values if key.startswith("_")), None):
        raise FileError(config, f"{private}: no such setting")
    values |= {
        key: sets.resolve_setting(config, values[key]) for key in {"specs", "mock"} & values.keys()
    }
    for section, keys in _PATH_SETTINGS.items():
        table = values.get(section) if section else values
        if isinstance(table, dict):
            table.update(
                {key: _relative_to_config(config, table[key]) for key in keys if key in table}
            )
    return values


def _relative_to_config(config: Path, path: Any) -> Any:
    if isinstance(path, list):
        return [_relative_to_config(config, one) for one in path]
    if path and isinstance(path, str) and path != MEMORY and "://" not in path:
        return str(config.parent / Path(path).expanduser())
    return path
