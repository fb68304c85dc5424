"""Holds each SCS/AS to its terms: where it is served, whether at all, and how often."""

import math
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any, Literal, TypedDict, TypeVar
from urllib.parse import quote

from sbilab.common.refusal import Cause, Redirection, Refusal, quoted
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection
from sbilab.scef.policy import ScefPolicy, Terms

R = TypeVar("R", bound=Mapping[str, Any])


class _Usage(TypedDict):
    until: float
    used: int


def subscriptions_path(api: Api, client: str, key: str | None = None) -> str:
    """A client's collection, or one subscription in it, relative to the API root."""
    collection = f"{api.root}/{quote(client, safe='')}/subscriptions"
    return collection if key is None else f"{collection}/{quote(key, safe='')}"


def check_provider(terms: Terms, request: Mapping[str, Any]) -> None:
    """TS 29.122 table 5.3.2.1.2-1 NOTE 7, and table 5.12.2.1.2-1 NOTE 4."""
    provider, known = request.get("mtcProviderId"), terms.mtc_providers
    if provider is not None and known is not None and provider not in known:
        detail = f"{quoted(provider)} is not this client's provider (setting scef.mtc_providers)"
        raise Refusal(Cause.OPERATION_PROHIBITED, detail, "/mtcProviderId")


class Clients:
    def __init__(self, runtime: Runtime, policy: ScefPolicy) -> None:
        self._runtime = runtime
        self._policy = policy
        self._usage: Collection[_Usage] = runtime.store.collection("scef.usage")

    def admit(self, client: str, path: str) -> Terms:
        """The client's terms, unless it must ask another SCEF (clause 5.2.10) or none at all."""
        terms = self._policy.terms(client)
        if terms.redirect_to is not None:
            location = terms.redirect_to.rstrip("/") + path
            raise Redirection(location, permanent=terms.redirect_permanently)
        if not terms.authorized:
            raise Refusal(
                HTTPStatus.UNAUTHORIZED,
                f"SCS/AS {quoted(client)} is not authorized (setting scef.authorized)",
                headers={"WWW-Authenticate": 'Bearer realm="T8"'},
            )
        return terms

    def own(self, api: Api, records: Collection[R], client: str, key: str) -> R:
        """The client's subscription. Another client's is refused as if there were none."""
        self.admit(client, subscriptions_path(api, client, key))
        record = records.get(key)
        if record is None or record["client"] != client:
            detail = f"SCS/AS {quoted(client)} has no subscription {quoted(key)}"
            raise Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail)
        return record

    def charge(
        self, client: str, terms: Terms, quota: Literal["network_status_quota", "ecr_quota"]
    ) -> None:
        """Counts a request: the quota comes before the rate (clauses 4.4.8.2 and 4.4.11).

        The count is part of the request's transaction, so a refused request costs nothing.
        """
        limit = getattr(terms, quota)
        if wait := self._wait(f"{quota}:{client}", limit, terms.quota_period):
            raise Refusal(
                Cause.QUOTA_EXCEEDED,
                f"SCS/AS {quoted(client)} may submit {limit} requests in {terms.quota_period} s"
                f" (settings scef.{quota} and scef.quota_period); this period ends in"
                f" {math.ceil(wait)} s",
            )
        self.pace(client, terms)

    def pace(self, client: str, terms: Terms) -> None:
        if wait := self._wait(f"rate:{client}", terms.max_requests_per_second, 1):
            raise Refusal(
                Cause.NF_CONGESTION_RISK,
                f"SCS/AS {quoted(client)} may submit {terms.max_requests_per_second} requests"
                " in a second (setting scef.max_requests_per_second)",
                headers={"Retry-After": str(math.ceil(wait))},
            )

    def _wait(self, meter: str, limit: int | None, period: int) -> float:
        """Takes one from the allowance and returns 0, or returns the time until it is renewed."""
        if limit is None:
            return 0
        now, usage = self._runtime.clock.now(), self._usage.get(meter)
        if usage is None or usage["until"] <= now:
            usage = {"until": now + period, "used": 0}
        if usage["used"] >= limit:
            return usage["until"] - now
        self._usage.put(meter, {"until": usage["until"], "used": usage["used"] + 1})
        return 0
