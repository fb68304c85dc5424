"""Who may use the lab API."""

import re
import secrets
from http import HTTPStatus
from urllib.parse import urlsplit

from sbilab.common.refusal import Refusal, in_header, quoted
from sbilab.runtime.outbound.address_rule import is_loopback
from sbilab.server.http.messages import Request
from sbilab.server.settings import AUTHORITY, Settings

_SBILAB_USER_AGENT = re.compile(r"(NRF|NWDAF|SCEF)-[0-9a-f-]{36}")


class Guard:
    """Refuses callers without the token, and requests from other sites' pages in a browser."""

    def __init__(self, settings: Settings) -> None:
        self._token = settings.lab_token
        self._scheme = "https" if settings.tls.certificate else "http"
        self._api_root = urlsplit(settings.api_root or "")

    def check(self, request: Request, *, needs_token: bool) -> None:
        host = request.headers.get("host", "").lower()
        # This stops DNS rebinding. A token makes it needless, since a foreign page lacks the token.
        if self._token is None and not self._is_our_host(host):
            detail = f"the lab API is not served as {quoted(host)}; --api-root admits a name"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_header("Host"))
        if _SBILAB_USER_AGENT.fullmatch(request.headers.get("user-agent", "")):
            # Otherwise anyone who can subscribe could give a lab API URL as the callback.
            detail = "the lab API takes no notifications"
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_header("User-Agent"))
        origin = request.headers.get("origin")
        our_origins = (
            f"{self._scheme}://{host}",
            f"{self._api_root.scheme}://{self._api_root.netloc}",
        )
        if origin is not None and origin.lower() not in our_origins:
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

    def _is_our_host(self, host: str) -> bool:
        if not AUTHORITY.fullmatch(host):
            return False
        name = host if host.endswith("]") else host.rsplit(":", 1)[0]
        return is_loopback(name) or name.strip("[]") == self._api_root.hostname
