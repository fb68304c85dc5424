"""Applies each SCS/AS's policy: redirection, authorization, quotas and rate limits.

TS 29.122 clauses 4.4.8.2, 4.4.11 and 5.2.10.
"""

import math
from http import HTTPStatus
from typing import Literal, TypedDict, TypeVar
from urllib.parse import quote

from sbilab.common.refusal import Cause, Redirection, Refusal, quoted
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection
from sbilab.scef.policy import ClientPolicy, ScefPolicy


class _Owned(TypedDict):
    client: str


Owned = TypeVar("Owned", bound=_Owned)


class _Usage(TypedDict):
    """How many requests a client has made in the period that ends at `until`."""

    until: float
    used: int


def subscriptions_path(api: Api, client: str, key: str | None = None) -> str:
    """A client's collection, or one subscription in it, relative to the API root."""
    collection = f"{api.root}/{path_segment(client)}/subscriptions"
    return collection if key is None else f"{collection}/{path_segment(key)}"


def path_segment(name: str) -> str:
    """A client would drop a plain `.` or `..` from the URI (RFC 3986 clause 5.2.4)."""
    return name.replace(".", "%2E") if name in (".", "..") else quote(name, safe="")


def check_provider(policy: ClientPolicy, provider: str | None) -> None:
    """Checks mtcProviderId (TS 29.122 table 5.3.2.1.2-1 NOTE 7, table 5.12.2.1.2-1 NOTE 4)."""
    known = policy.mtc_providers
    if provider is not None and known is not None and provider not in known:
        detail = f"{quoted(provider)} is not this client's provider (setting scef.mtc_providers)"
        raise Refusal(Cause.OPERATION_PROHIBITED, detail, "/mtcProviderId")


class Clients:
    def __init__(self, runtime: Runtime, policy: ScefPolicy) -> None:
        self._runtime = runtime
        self._policy = policy
        self._usage: Collection[_Usage] = runtime.store.collection("scef.usage")

    def authorize(self, client: str, path: str) -> ClientPolicy:
        """Returns the client's policy, unless it is redirected (clause 5.2.10) or barred."""
        policy = self._policy.for_client(client)
        if policy.redirect_to is not None:
            location = policy.redirect_to.rstrip("/") + path
            raise Redirection(location, permanent=policy.redirect_permanently)
        if not policy.authorized:
            raise Refusal(
                HTTPStatus.UNAUTHORIZED,
                f"SCS/AS {quoted(client)} is not authorized (setting scef.authorized)",
                headers={"WWW-Authenticate": 'Bearer realm="T8"'},
            )
        return policy

    def require_subscription(
        self, api: Api, subscriptions: Collection[Owned], client: str, key: str
    ) -> Owned:
        """The client's subscription. Another client's is refused as if there were none."""
        self.authorize(client, subscriptions_path(api, client, key))
        subscription = subscriptions.get(key)
        if subscription is None or subscription["client"] != client:
            detail = f"SCS/AS {quoted(client)} has no subscription {quoted(key)}"
            raise Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail)
        return subscription

    def count_request(
        self, client: str, policy: ClientPolicy, quota: Literal["network_status_quota", "ecr_quota"]
    ) -> None:
        """Counts a request against the quota and then the rate (clauses 4.4.8.2 and 4.4.11).

        The count is part of the request's transaction, so a refused request costs nothing.
        """
        limit = getattr(policy, quota)
        if wait := self._take_allowance(f"{quota}:{client}", limit, policy.quota_period):
            raise Refusal(
                Cause.QUOTA_EXCEEDED,
                f"SCS/AS {quoted(client)} may submit {limit} requests in {policy.quota_period} s"
                f" (settings scef.{quota} and scef.quota_period); this period ends in"
                f" {math.ceil(wait)} s",
            )
        self.limit_rate(client, policy)

    def limit_rate(self, client: str, policy: ClientPolicy) -> None:
        if wait := self._take_allowance(f"rate:{client}", policy.max_requests_per_second, 1):
            raise Refusal(
                Cause.NF_CONGESTION_RISK,
                f"SCS/AS {quoted(client)} may submit {policy.max_requests_per_second} requests"
                " in a second (setting scef.max_requests_per_second)",
                headers={"Retry-After": str(math.ceil(wait))},
            )

    def _take_allowance(self, counter: str, limit: int | None, period: int) -> float:
        """Counts a request and returns 0, or returns the seconds until one is allowed again."""
        if limit is None:
            return 0
        now, usage = self._runtime.clock.now(), self._usage.get(counter)
        if usage is None or usage["until"] <= now:
            usage = {"until": now + period, "used": 0}
        if usage["used"] >= limit:
            return usage["until"] - now
        self._usage.put(counter, {"until": usage["until"], "used": usage["used"] + 1})
        return 0
