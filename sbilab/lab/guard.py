"""Who may use the lab API."""

import re
import secrets
from http import HTTPStatus
from urllib.parse import urlsplit

from sbilab.common.refusal import Refusal, in_header, quoted
from sbilab.runtime.outbound.address_rule import is_loopback
from sbilab.server.http.messages import Request
from sbilab.server.settings import AUTHORITY, Settings

_A_LAB = re.compile(r"(NRF|NWDAF|SCEF)-[0-9a-f-]{36}")


class Guard:
    """Keeps out web pages that a user of this machine happens to visit, and strangers."""

    def __init__(self, settings: Settings) -> None:
        self._token = settings.lab_token
        self._scheme = "https" if settings.tls.certificate else "http"
        self._public = urlsplit(settings.api_root or "")

    def check(self, request: Request, *, needs_token: bool) -> None:
        host = request.headers.get("host", "").lower()
        # With a token, any name will do: a page that rebinds its own name does not know the token.
        if self._token is None and not self._is_ours(host):
            detail = f"the lab API is not served as {quoted(host)}; --api-root admits a name"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_header("Host"))
        if _A_LAB.fullmatch(request.headers.get("user-agent", "")):
            # Or whoever can subscribe could name a lab call as the callback.
            detail = "the lab API takes no notifications"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_header("User-Agent"))
        origin = request.headers.get("origin")
        ours = (f"{self._scheme}://{host}", f"{self._public.scheme}://{self._public.netloc}")
        if origin is not None and origin.lower() not in ours:
            detail = f"pages from {quoted(origin)} may not use the lab API"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_header("Origin"))
        if self._token is not None and needs_token:
            scheme, _, given = request.headers.get("authorization", "").partition(" ")
            matches = secrets.compare_digest(given.strip().encode(), self._token.encode())
            if scheme.lower() != "bearer" or not matches:
                raise Refusal(
                    HTTPStatus.UNAUTHORIZED,
                    "the lab API needs `Authorization: Bearer` with its token (setting lab_token)",
                    headers={"WWW-Authenticate": 'Bearer realm="sbilab"'},
                )

    def _is_ours(self, host: str) -> bool:
        if not AUTHORITY.fullmatch(host):
            return False
        name = host if host.endswith("]") else host.rsplit(":", 1)[0]
        return is_loopback(name) or name.strip("[]") == self._public.hostname
