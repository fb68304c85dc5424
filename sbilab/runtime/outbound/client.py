"""Outbound HTTP: the address rule, the choice of HTTP version, and redirects.

TS 29.500 clause 5.2.7.3.
"""

import asyncio
import contextlib
import socket
import time
from collections.abc import Mapping, Sequence
from datetime import timedelta
from functools import lru_cache, partial
from ipaddress import ip_address
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import orjson
from pyreqwest import exceptions
from pyreqwest.client import Client, ClientBuilder
from pyreqwest.http import Url

from sbilab.common.refusal import quoted
from sbilab.runtime.outbound.address_rule import LOCALHOST, Address, AddressRule, as_address
from sbilab.runtime.tls import TlsPolicy

_MOST_REDIRECTS = 5
_REQUESTS_PER_ORIGIN = 100
_REMEMBERED_ORIGINS = 20_000
_LONGEST_REPLY = 1 << 20
_FALLBACK_SECONDS = 60
_FRAMING_HEADERS = ("content-length", "transfer-encoding")
_BODY_SECONDS = 1
_LONGEST_CACHED_URL = 500
_NOT_ASCII = "(not ASCII)"


class Unreachable(Exception):
    """No reply came. A retry may get one."""


class Undeliverable(Unreachable):
    """No reply came, and a retry would not get one either."""


class DestinationBarred(Undeliverable):
    """The address rule bars the destination."""


class ReceivedReply(NamedTuple):
    """The reply that another server gave to a request of ours."""

    status: int
    headers: Mapping[str, str]
    content: bytes
    http_version: str
    url: str
    # The new URL for later requests, if the redirects began with one or more 308s.
    moved_to: str | None = None

    def json(self) -> dict[str, Any]:
        """The body if it is a JSON object; otherwise empty."""
        return json_object(self.content)


class _Target(NamedTuple):
    url: Url
    text: str
    origin: str
    # True if the host is an IP address that the rule allows, so no lookup is needed.
    is_allowed_address: bool


def json_object(content: bytes) -> dict[str, Any]:
    try:
        value = orjson.loads(content)
    except ValueError:
        return {}
    return value if isinstance(value, dict) else {}


class HttpClient:
    def __init__(self, rule: AddressRule, timeout: float, tls: TlsPolicy) -> None:
        self._rule = rule
        self._timeout = timeout
        # For an origin that failed in the preferred HTTP version and answered in the other: the
        # time until which the other version is tried first.
        self._fallback_until: dict[tuple[str, bool], float] = {}
        # They limit the number of concurrent requests to each origin.
        self._semaphores: WeakValueDictionary[str, asyncio.Semaphore] = WeakValueDictionary()
        self._pool = lru_cache(maxsize=256)(partial(_new_pool, tls.authorities(), tls.identity()))
        self._cached_target = lru_cache(maxsize=4096)(self._parse_target)

    async def request(
        self,
        method: str,
        url: str,
        *,
        headers: Mapping[str, str],
        content: bytes | None = None,
        http2: bool = True,
        longest_reply: int | None = None,
    ) -> ReceivedReply:
        """Sends the request and follows redirects with the same method (TS 29.500 5.2.7.3).

        `http2` says which version to try first. Raises Unreachable if there is no final reply.
        """
        target = (self._cached_target if len(url) <= _LONGEST_CACHED_URL else self._parse_target)(
            url
        )
        moved_to, permanent, visited = None, True, set[str]()
        while target.text not in visited and len(visited) <= _MOST_REDIRECTS:
            visited.add(target.text)
            response = await self._send(
                method, target, headers, content, http2, longest_reply or _LONGEST_REPLY
            )
            if not 300 <= response.status < 400 or "location" not in response.headers:
                return response._replace(moved_to=moved_to) if moved_to else response
            if proxy := _redirection_proxy(response):
                headers = {**headers, "3gpp-Sbi-Target-apiRoot": target.origin}
                query = f"?{target.url.query_string}" if target.url.query_string else ""
                target = self._parse_target(proxy.rstrip("/") + target.url.path + query)
                permanent = False
            elif response.headers["location"] == _NOT_ASCII:
                raise Undeliverable("the Location of the redirect is not ASCII")
            else:
                target = self._parse_target(response.headers["location"], base=target.url)
                permanent = permanent and response.status == 308
                moved_to = target.text if permanent else moved_to
        raise Undeliverable(f"the redirects loop, or are more than {_MOST_REDIRECTS}")

    def _parse_target(self, text: str, base: Url | None = None) -> _Target:
        url = _parse_url(text, base)
        address, port = as_address(url.host_str or ""), url.port_or_known_default or 0
        is_allowed_address = address is not None and self._rule.may_dial(address, port)
        return _Target(url, str(url), url.origin_ascii, is_allowed_address)

    async def _send(
        self,
        method: str,
        target: _Target,
        headers: Mapping[str, str],
        content: bytes | None,
        http2: bool,
        longest_reply: int,
    ) -> ReceivedReply:
        url, _, origin, is_allowed_address = target
        semaphore = self._semaphores.get(origin)
        if semaphore is None:
            semaphore = self._semaphores[origin] = asyncio.Semaphore(_REQUESTS_PER_ORIGIN)
        failure = ""
        try:
            async with semaphore, asyncio.timeout(self._timeout):
                for resolved in [None] if is_allowed_address else await self._resolve_allowed(url):
                    fallback_first = self._fallback_until.get((origin, http2), 0) > time.monotonic()
                    for fall_back in (fallback_first, not fallback_first):
                        pool = self._pool(resolved, url.scheme == "https", http2 != fall_back)
                        try:
                            response = await _send_once(
                                pool, method, target, headers, content, longest_reply
                            )
                        except exceptions.PyreqwestError as error:
                            # A refused HTTP/2 preface can look like any other failure.
                            failure = failure or _root_cause(error)
                            self._fallback_until.pop((origin, http2), None)
                        else:
                            if fall_back and not fallback_first:
                                self._remember_fallback(origin, http2)
                            return response
        except TimeoutError:
            failure = f"no reply within {self._timeout:g} s"
        raise Unreachable(failure)

    def forget_fallbacks(self) -> None:
        """Forgets which origins needed the other HTTP version."""
        self._fallback_until.clear()

    def _remember_fallback(self, origin: str, http2: bool) -> None:
        """Remembers only briefly: a dropped connection looks like an unsupported version."""
        if len(self._fallback_until) >= _REMEMBERED_ORIGINS:
            self.forget_fallbacks()
        self._fallback_until[origin, http2] = time.monotonic() + _FALLBACK_SECONDS

    async def _resolve_allowed(self, url: Url) -> Sequence[tuple[str, Address] | None]:
        """Resolves the host. The request uses just these addresses, with no second lookup."""
        host, port = url.host_str or "", url.port_or_known_default or 0
        name = host.removesuffix(".")
        found: list[Address] = []
        if name == "localhost":
            found = list(LOCALHOST)
        elif as_address(host) is None and self._rule.may_look_up(name, port):
            found = await _look_up(host, port)
        if permitted := [address for address in found if self._rule.may_dial(address, port, name)]:
            return [(host, address) for address in permitted]
        raise DestinationBarred(
            f"{quoted(f'{host}:{port}')} is not allowed; --allow-callbacks admits it"
        )


def _parse_url(url: str, base: Url | None = None) -> Url:
    try:
        parsed = Url(url) if base is None else base.join(url)
        if parsed.scheme in ("http", "https"):
            return parsed
    except ValueError:
        pass
    raise Undeliverable(f"{quoted(url)} is not an absolute http or https URI")


def _redirection_proxy(response: ReceivedReply) -> str | None:
    # TS 29.571 clause 5.2.4.21: with these causes, the proxy counts and Location does not.
    body = response.json()
    member = {"SCP_REDIRECTION": "targetScp", "SEPP_REDIRECTION": "targetSepp"}
    proxy = body.get(member.get(str(body.get("cause")), ""))
    return proxy if isinstance(proxy, str) else None


async def _look_up(host: str, port: int) -> list[Address]:
    try:
        answers = await asyncio.get_running_loop().getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError) as error:
        raise Unreachable(f"cannot look up {quoted(host)}: {error}") from None
    return list(dict.fromkeys(ip_address(answer[4][0]) for answer in answers))


def _new_pool(
    ca: bytes | None,
    identity: bytes | None,
    resolved: tuple[str, Address] | None,
    tls: bool,
    http2: bool,
) -> Client:
    builder = ClientBuilder().no_proxy().follow_redirects(False)
    builder = builder.brotli(False).deflate(False).zstd(False)
    builder = builder.pool_idle_timeout(timedelta(seconds=60))
    if resolved is not None:
        builder = builder.resolve(resolved[0], str(resolved[1]), 0)
    if tls and ca is not None:
        builder = builder.add_root_certificate_pem(ca)
    if tls and identity is not None:
        builder = builder.identity_pem(identity)
    if not http2:
        return builder.http1_only().build()
    builder = builder.http2(True)
    return (builder if tls else builder.http2_prior_knowledge()).build()


async def _send_once(
    pool: Client,
    method: str,
    target: _Target,
    headers: Mapping[str, str],
    content: bytes | None,
    longest_reply: int,
) -> ReceivedReply:
    request = pool.request(method, target.url).headers(headers)
    if content is not None:
        request = request.body_bytes(content)
    async with request.streamed_read_buffer_limit(0).build_streamed() as reply:
        body, status, version, reply_headers = (
            None,
            reply.status,
            reply.version,
            _copy_headers(reply.headers),
        )
        # Some simple receivers answer 200 without a length, and never close the connection.
        unframed = version != "HTTP/2.0" and not any(map(reply_headers.get, _FRAMING_HEADERS))
        if status != 204 and not (unframed and "content-type" not in reply_headers):
            # The status counts even if the body cannot be read.
            with contextlib.suppress(TimeoutError, exceptions.PyreqwestError):
                async with asyncio.timeout(_BODY_SECONDS):
                    body = await reply.body_reader.read(longest_reply)
        version = version.removeprefix("HTTP/").replace("2.0", "2")
        return ReceivedReply(status, reply_headers, bytes(body or b""), version, target.text)


def _copy_headers(headers: Mapping[str, str]) -> dict[str, str]:
    """Copies the headers, since pyreqwest's own object would keep the whole response alive."""
    reply_headers = {}
    for name in headers:
        try:
            reply_headers[name] = headers[name]
        except ValueError:  # pyreqwest refuses a value that is not ASCII
            reply_headers[name] = _NOT_ASCII
    return reply_headers


def _root_cause(error: exceptions.PyreqwestError) -> str:
    causes = (getattr(error, "details", None) or {}).get("causes")
    return str(causes[-1]["message"] if causes else error)
