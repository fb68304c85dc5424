"""Gets and keeps the access tokens for our own requests (TS 29.510 clause 5.4.2.2.1)."""

import re
import time
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import urlencode

import orjson

from sbilab.common.refusal import quoted
from sbilab.runtime.outbound.client import HttpClient, ReceivedReply, Unreachable

# RFC 6750 clause 2.1.
_TOKEN = re.compile(r"[A-Za-z0-9._~+/-]+=*")
_SECONDS_IF_UNSAID = 60


class TokenRequest(NamedTuple):
    uri: str
    nf_type: str
    instance_id: str
    target_nf_type: str
    scope: str
    # Our PLMN as MCC-MNC, if the token is for a producer in another network.
    origin: str | None = None


class TokenClient:
    def __init__(self, client: HttpClient) -> None:
        self._client = client
        # Each with the time until which it is used. Its issuer knows nothing of our manual clock.
        self._tokens: dict[TokenRequest, tuple[str, float]] = {}

    async def request(
        self,
        method: str,
        url: str,
        *,
        token: TokenRequest | None,
        headers: Mapping[str, str],
        content: bytes | None,
        longest_reply: int | None = None,
    ) -> ReceivedReply:
        """Sends with a token if `token` is given. If a kept one is refused, it tries a new one."""

        async def send(extra: Mapping[str, str]) -> ReceivedReply:
            return await self._client.request(
                method,
                url,
                headers={**headers, **extra},
                content=content,
                longest_reply=longest_reply,
            )

        if token is None:
            return await send({})
        kept, until = self._tokens.get(token, ("", 0))
        if time.monotonic() < until:
            reply = await send({"Authorization": f"Bearer {kept}"})
            if reply.status != 401:
                return reply
        return await send({"Authorization": f"Bearer {await self._fetch(token)}"})

    async def _fetch(self, wanted: TokenRequest) -> str:
        form = {
            "grant_type": "client_credentials",
            "nfInstanceId": wanted.instance_id,
            "nfType": wanted.nf_type,
            "targetNfType": wanted.target_nf_type,
            "scope": wanted.scope,
        }
        headers = {
            "User-Agent": f"{wanted.nf_type}-{wanted.instance_id}",
            "Content-Type": "application/x-www-form-urlencoded",
        }
        if wanted.origin:  # TS 29.510 clause 6.3.5.2.2 and TS 29.500 table 5.2.3.2.1-1.
            mcc, mnc = wanted.origin.split("-")
            form["requesterPlmn"] = orjson.dumps({"mcc": mcc, "mnc": mnc}).decode()
            headers["3gpp-Sbi-Originating-Network-Id"] = wanted.origin
        try:
            reply = await self._client.request(
                "POST", wanted.uri, headers=headers, content=urlencode(form).encode()
            )
        except Unreachable as failure:
            raise Unreachable(f"{wanted.uri} gave no access token: {failure}") from None
        body = reply.json()
        token, lifetime = body.get("access_token"), body.get("expires_in")
        if reply.status != 200 or not isinstance(token, str) or not _TOKEN.fullmatch(token):
            why = quoted(body.get("error_description") or body.get("error") or reply.status)
            raise Unreachable(f"{wanted.uri} gave no access token: {why}")
        seconds = lifetime if isinstance(lifetime, int) else _SECONDS_IF_UNSAID
        self._tokens[wanted] = token, time.monotonic() + 0.9 * seconds
        return token
