"""What the checker is told about the server: a TOML file, and flags that beat it."""

import ipaddress
import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, model_validator

from sbilab.common.files import FileError, read_toml
from sbilab.common.limits import Section, describe_setting_error


class CannotRun(Exception):
    """No verdict is possible. The message says why."""


def root_url(url: str) -> str:
    parts = urlsplit(url)
    if "@" in parts.netloc:
        raise ValueError("has a user name or password; use a token")
    plain = re.fullmatch(r"[!-~]+", url) and not re.search("[?#]", url)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0 or not plain:
        raise ValueError("must look like http://host:port or https://host:port/prefix")
    return url.rstrip("/")


def host_and_port(address: str) -> tuple[str, int]:
    try:
        return str(ipaddress.ip_address(address)), 0
    except ValueError:
        parts = urlsplit(f"//{address}")
        if not parts.hostname or parts.netloc != address:
            raise ValueError("must look like HOST or HOST:PORT") from None
        return parts.hostname, parts.port or 0


def _address(address: str) -> str:
    host_and_port(address)
    return address


def _token(token: str) -> str:
    if not re.fullmatch(r"[!-~]+", token):
        raise ValueError("must be printable ASCII with no space, and without the word Bearer")
    return token


Url = Annotated[str, AfterValidator(root_url)]
Token = Annotated[str, AfterValidator(_token)]
Seconds = Annotated[float, Field(gt=0, le=86400)]
Plmn = Annotated[str, Field(pattern=r"^[0-9]{3}-[0-9]{2,3}$")]
ExternalId = Annotated[str, Field(pattern=r"^[^@]+@[^@]+$")]


class Identities(Section):
    """Things that exist in the network behind the server. The defaults are sbilab's."""

    plmn: Plmn = "001-01"
    visited_plmn: Plmn = "001-02"
    scs_as_id: Annotated[str, Field(min_length=1)] = "sbilab-check"
    external_id: ExternalId = "ue1@example.com"
    msisdn: Annotated[str, Field(pattern=r"^[0-9]{5,15}$")] = "15555550101"
    supi: Annotated[str, Field(min_length=1)] = "imsi-001010000000001"
    other_external_id: ExternalId = "ue4@example.com"
    group: ExternalId = "fleet@example.com"
    group_members: Annotated[tuple[ExternalId, ...], Field(min_length=2)] = (
        "ue1@example.com",
        "ue2@example.com",
        "ue3@example.com",
    )
    # In different tracking areas: policy may coarsen the accuracy that a case asks for.
    cells: tuple[str, str] = ("00101000000001", "00101000000005")
    tac: Annotated[str, Field(pattern=r"^([0-9A-Fa-f]{2}){2,3}$")] = "000001"
    slice: Annotated[str, Field(pattern=r"^[0-9]{1,3}(-[0-9A-Fa-f]{6})?$")] = "1"

    @property
    def home(self) -> dict[str, str]:
        return dict(zip(("mcc", "mnc"), self.plmn.split("-"), strict=True))

    @property
    def visited(self) -> dict[str, str]:
        return dict(zip(("mcc", "mnc"), self.visited_plmn.split("-"), strict=True))

    @property
    def snssai(self) -> dict[str, Any]:
        sst, _, sd = self.slice.partition("-")
        return {"sst": int(sst)} | ({"sd": sd} if sd else {})


class Waits(Section):
    reply: Seconds = 10
    notification: Seconds = 5
    quiet: Seconds = 1
    slack: Seconds = 1
    heartbeat_grace: Seconds = 30
    longest: Seconds = 120


class Settings(Section):
    url: Url
    # TOML reads a bare 2 or 1.1 as a number.
    http: Annotated[Literal["auto", "2", "1.1"], BeforeValidator(str)] = "auto"
    token: Token | None = None
    cacert: Path | None = None
    cert: Path | None = None
    key: Path | None = None
    insecure: bool = False
    listen: Annotated[str, AfterValidator(_address)] | None = None
    advertise: Url | None = None
    listener_cert: Path | None = None
    listener_key: Path | None = None
    driver: str | None = None
    driver_token: Token | None = None
    strict: bool = False
    fuzz_examples: Annotated[int, Field(ge=1, le=100_000)] = 20
    fuzz_seed: int = 0
    identities: Identities = Identities()
    waits: Waits = Waits()

    @model_validator(mode="after")
    def _keys_have_certificates(self) -> Self:
        if (self.key and not self.cert) or (self.listener_key and not self.listener_cert):
            raise ValueError("a key needs its certificate")
        return self


_PATHS = ("cacert", "cert", "key", "listener_cert", "listener_key")


def load_settings(file: Path | None, flags: dict[str, Any]) -> Settings:
    """`flags` that are None were not given."""
    written: dict[str, Any] = {}
    if file is not None:
        written = read_toml(file)
        for name in _PATHS:
            if isinstance(written.get(name), str):
                written[name] = file.parent / Path(written[name]).expanduser()
    given = {name: value for name, value in flags.items() if value is not None}
    if "url" not in written | given:
        raise CannotRun("name the server: sbilab check URL, or url in the file of --config")
    try:
        return Settings.model_validate(written | given)
    except ValidationError as invalid:
        # Pydantic's own text would repeat the input, which can be a token.
        fault = invalid.errors()[0]
        name = ".".join(map(str, fault["loc"]))
        cause = describe_setting_error(fault)
        if file is not None and name and name not in given:
            raise FileError(file, f"{name}: {cause}") from None
        flag = "URL" if name == "url" else f"--{name.replace('_', '-')}"
        raise CannotRun(f"{flag}: {cause}" if name else cause) from None
