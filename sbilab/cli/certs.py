"""`sbilab certs`: writes a lab CA, certificates, and a settings file that uses them."""

import os
import re
import shlex
from pathlib import Path

from sbilab.common.files import FileError
from sbilab.server.security.certificates import Credentials, issue, new_authority
from sbilab.server.settings import SettingError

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


def run(out: Path, hosts: list[str], nfs: list[str]) -> None:
    for name in hosts:
        if not _HOST.fullmatch(name):
            raise SettingError(f"--host: {name!r} is not a host name or an address")
    for nf in nfs:
        if not _NF.fullmatch(nf):
            raise SettingError(f"--nf: {nf!r} is not TYPE,UUID[,HOST…]")
    if out.is_file():
        raise FileError(out, "is not a folder")
    try:
        out.mkdir(parents=True, exist_ok=True)
        authority = _authority(out)
        _write(out, "server", issue(authority, "sbilab", [*_LOOPBACK, *hosts]))
        _write(out, "client", issue(authority, "sbilab client", _LOOPBACK[1:]))
        for nf_type, instance_id, *names in (nf.split(",") for nf in nfs):
            name = f"{nf_type}-{instance_id}".lower()
            _write(out, name, issue(authority, nf_type, names, nf_type, instance_id.lower()))
        if not (settings := out / "sbilab.toml").exists():
            settings.write_text(_SETTINGS)
    except OSError as error:
        raise FileError(error.filename or out, error.strerror or str(error)) from None
    print(f"Serve with: sbilab serve --config {shlex.quote(str(settings))}")


def _authority(out: Path) -> Credentials:
    """Loads the CA in `out`, which peers may already trust, or else makes a new one."""
    certificate, key = out / "ca.pem", out / "ca-key.pem"
    if not certificate.exists() and not key.exists():
        _write(out, "ca", authority := new_authority())
        return authority
    try:
        return Credentials.from_pem(certificate.read_bytes(), key.read_bytes())
    except (ValueError, TypeError):
        raise FileError(certificate, f"this and {key} are not a CA that sbilab made") from None


def _write(out: Path, name: str, credentials: Credentials) -> None:
    certificate, key = out / f"{name}.pem", out / f"{name}-key.pem"
    if certificate.exists() or key.exists():
        print(f"{certificate} kept; delete it and its key to have new ones")
        return
    public, private = credentials.pem()
    with open(os.open(key, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(private)
    certificate.write_bytes(public)
    print(f"{certificate} and {key.name} written")
