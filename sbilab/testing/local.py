"""A lab of one's own."""

import os
import secrets
import ssl
import sys
import tempfile
import weakref
from pathlib import Path
from typing import Any

from sbilab.testing.client import Lab, LabError
from sbilab.testing.process import Process, write_settings

DEFAULTS: dict[str, Any] = {"port": 0, "store": "memory", "clock": "manual"}

# However this program ends, its end closes the pipe that is the lab's standard input. A shell
# then kills its own process group, in which there is only the lab.
_TIED = 'exec 3<&0; (read _ <&3; kill -KILL 0) >/dev/null 2>&1 & exec "$@" 3<&- </dev/null'
_PATHS = ("scenario", "store", "handlers", "certificate", "key", "ca", "trusted_keys")
_PATHS_OR_NAMES = ("specs", "mock")


class LocalLab(Lab):
    """Starts a lab on a free port, with a manual clock and a store in memory, until `close`.

    `settings` are those of the TOML file, with a dict for each of its tables.
    """

    def __init__(self, **settings: Any) -> None:
        settings = _anchored(DEFAULTS | settings)
        if "host" in settings:
            settings.setdefault("lab_token", secrets.token_hex(16))
        with tempfile.TemporaryDirectory(prefix="sbilab-") as folder:
            config = write_settings(Path(folder), settings)
            # With -P, no module in the caller's folder can shadow one that the lab needs.
            command = [sys.executable, "-P", "-m", "sbilab", "serve", "--config", config]
            try:
                self._process = Process(["sh", "-c", _TIED, "sh", *command], Path.cwd())
            except LabError as error:
                raise LabError(str(error).replace(f"{config}: ", "setting ").strip()) from None
        self._kill = weakref.finalize(self, self._process.kill)
        super().__init__(self._process.url, token=settings.get("lab_token"), verify=trust(settings))

    @property
    def output(self) -> str:
        """All that the lab has printed and logged."""
        return self._process.output

    def close(self) -> None:
        super().close()
        self._kill()


def trust(settings: dict[str, Any]) -> ssl.SSLContext:
    """Trusts a lab with these settings. If it asks for a certificate, it is shown its own."""
    context, tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), settings.get("tls") or {}
    if tls.get("certificate"):
        context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
        context.load_verify_locations(tls["certificate"])
        context.load_cert_chain(tls["certificate"], tls["key"])
    return context


def _anchored(value: Any, name: str = "") -> Any:
    """A settings file would take paths as relative to itself. The caller means their own folder."""
    if isinstance(value, dict):
        return {key: _anchored(item, key) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_anchored(item, name) for item in value]
    if isinstance(value, str) and value != "memory" and "://" not in value:
        if name in _PATHS or (name in _PATHS_OR_NAMES and os.path.exists(value)):
            return os.path.abspath(os.path.expanduser(value))
        return value
    return os.path.abspath(value) if isinstance(value, os.PathLike) else value
