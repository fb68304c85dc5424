"""`sbilab certs`."""

import os
import re
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from sbilab.server.certificates import Credentials

_HOST = re.compile(r"[A-Za-z0-9*_.:-]{1,253}")
_UUID = r"[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"
_NF = re.compile(rf"[A-Z0-9_]{{1,32}},{_UUID}(,{_HOST.pattern})*")
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_SETTINGS = """\
[tls]
certificate = "server.pem"
key = "server-key.pem"
ca = "ca.pem"
# client_certificates = "required"
"""


def certs(
    out: Annotated[Path, typer.Argument(metavar="DIR", help="Where the files go.")] = Path("certs"),
    host: Annotated[
        list[str] | None,
        typer.Option(help="A name or address of the lab, beside loopback's. May be repeated."),
    ] = None,
    nf: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TYPE,UUID[,HOST…]", help="Also certify this NF instance. May be repeated."
        ),
    ] = None,
) -> None:
    """Make a lab CA, certificates for the lab and its clients, and a settings file for them."""
    from sbilab.server.certificates import issue

    if bad := next((name for name in host or () if not _HOST.fullmatch(name)), None):
        raise typer.BadParameter(f"{bad!r} is not a host name or an address", param_hint="--host")
    if bad := next((text for text in nf or () if not _NF.fullmatch(text)), None):
        raise typer.BadParameter(f"{bad!r} is not TYPE,UUID[,HOST…]", param_hint="--nf")
    try:
        out.mkdir(parents=True, exist_ok=True)
        authority = _authority(out)
        _write(out, "server", issue(authority, "sbilab", [*_LOOPBACK, *(host or ())]))
        _write(out, "client", issue(authority, "sbilab client", _LOOPBACK[1:]))
        for nf_type, instance_id, *hosts in (text.split(",") for text in nf or ()):
            name = f"{nf_type}-{instance_id}".lower()
            _write(out, name, issue(authority, nf_type, hosts, nf_type, instance_id.lower()))
        if not (settings := out / "sbilab.toml").exists():
            settings.write_text(_SETTINGS)
    except OSError as error:
        raise typer.BadParameter(f"{error.filename or out}: {error.strerror}") from None
    print(f"Serve with: sbilab serve --config {shlex.quote(str(settings))}")


def _authority(out: Path) -> "Credentials":
    """The CA that is there already, since peers trust it; else a new one."""
    from sbilab.server.certificates import Credentials, new_authority

    certificate, key = out / "ca.pem", out / "ca-key.pem"
    if not certificate.exists() and not key.exists():
        _write(out, "ca", authority := new_authority())
        return authority
    try:
        return Credentials.from_pem(certificate.read_bytes(), key.read_bytes())
    except (ValueError, TypeError):
        raise typer.BadParameter(f"{certificate} and {key} are not a CA that sbilab made") from None


def _write(out: Path, name: str, credentials: "Credentials") -> None:
    certificate, key = out / f"{name}.pem", out / f"{name}-key.pem"
    if certificate.exists() or key.exists():
        print(f"{certificate} kept; delete it and its key to have new ones")
        return
    public, private = credentials.pem()
    with open(os.open(key, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(private)
    certificate.write_bytes(public)
    print(f"{certificate} and {key.name} written")
