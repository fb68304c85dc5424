"""Sends requests to one server, and to nothing else."""

from datetime import timedelta
from importlib.metadata import version as installed
from pathlib import Path

from pyreqwest.client import SyncClient, SyncClientBuilder
from pyreqwest.exceptions import PyreqwestError, RequestTimeoutError

from sbilab.common.files import read_text
from sbilab.conformance.exchange import Exchange
from sbilab.conformance.settings import CannotRun, Settings
from sbilab.judge.messages import MOST_BYTES, Message


class Client:
    def __init__(self, settings: Settings, root: str, token: str | None, version: str) -> None:
        self.root = root
        self.version = version
        self._settings = settings
        self._token = token
        self._pools = {version: self._connect(version)}

    def send(self, method: str, path: str, ours: Message, version: str | None = None) -> Exchange:
        """Never raises for what the server does: an exchange without a reply has an `error`."""
        version = version or self.version
        exchange = Exchange(method, self.root + path, version, ours)
        if version not in self._pools:
            self._pools[version] = self._connect(version)
        try:
            self._send(self._pools[version], exchange)
        except RequestTimeoutError:
            exchange.error = f"no complete reply within {self._settings.waits.reply:g} s"
        except PyreqwestError as error:
            causes = (getattr(error, "details", None) or {}).get("causes")
            exchange.error = causes[-1]["message"] if causes else error.message
        if exchange.error:
            # A connection that hung would take the next case down too.
            exchange.status = 0
            self._pools.pop(version).close()
        return exchange

    def close(self) -> None:
        while self._pools:
            self._pools.popitem()[1].close()

    def _send(self, pool: SyncClient, exchange: Exchange) -> None:
        request = pool.request(exchange.method, exchange.url).headers(exchange.request.headers)
        if self._token:
            request = request.bearer_auth(self._token)
        if exchange.request.content:
            request = request.body_bytes(exchange.request.content)
        with request.build_streamed() as reply:
            exchange.status = reply.status
            headers = {name: ", ".join(reply.get_header_all(name)) for name in reply.headers}
            content = bytearray()
            while (chunk := reply.body_reader.read_chunk()) is not None:
                content += chunk
                if len(content) > MOST_BYTES:
                    exchange.error = f"a reply of more than {MOST_BYTES:,} bytes"
                    return
            exchange.reply = Message(headers, bytes(content))

    def _connect(self, version: str) -> SyncClient:
        settings = self._settings
        builder = (
            SyncClientBuilder()
            .no_proxy()
            .follow_redirects(False)
            .gzip(False)
            .brotli(False)
            .zstd(False)
            .deflate(False)
            .user_agent(f"sbilab-check/{installed('sbilab')}")
            .timeout(timedelta(seconds=settings.waits.reply))
            # Reusing a connection just as the server closes it would look like a dropped request.
            .pool_idle_timeout(timedelta(seconds=0.5))
            .danger_accept_invalid_certs(settings.insecure)
        )
        builder = builder.http2_prior_knowledge() if version == "2" else builder.http1_only()
        files = [file for file in (settings.cacert, settings.cert, settings.key) if file]
        try:
            if settings.cacert:
                builder = builder.add_root_certificate_pem(_pem(settings.cacert))
            if settings.cert:
                builder = builder.identity_pem(_pem(settings.cert) + _pem(settings.key))
            return builder.build()
        except ValueError as error:
            raise CannotRun(f"{', '.join(map(str, files))}: unusable for TLS: {error}") from None


def _pem(file: Path | None) -> bytes:
    if file is None:
        return b""
    text = read_text(file)
    if "-----BEGIN " not in text:
        raise CannotRun(f"{file}: is not a PEM file")
    return text.encode() + b"\n"
