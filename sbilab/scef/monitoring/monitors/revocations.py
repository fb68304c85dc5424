"""Tells a client that a user has revoked a consent (TS 29.122 clause 5.3.3A.3)."""

from collections.abc import Iterable

from sbilab.generated.monitoring_event import ConsentRevocNotif, ConsentRevoked
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.model import Ue
from sbilab.runtime.runtime import Runtime
from sbilab.scef.monitoring.model import name_of


class Revocations:
    def __init__(self, runtime: Runtime) -> None:
        # Only the receiver of the reports can say that the subscription is gone.
        self._notifier = runtime.outbox.notifier(
            "scef.consent", nf_type="SCEF", on_gone=lambda _: None
        )

    def open(self, key: str, request: Subscription, old: Subscription | None = None) -> None:
        if "revocationNotifUri" in request:
            self._notifier.open(key, request["revocationNotifUri"])
        elif old:
            self.close(key, old)

    def close(self, key: str, request: Subscription) -> None:
        if "revocationNotifUri" in request:
            self._notifier.close(key)

    def discard(self, key: str) -> None:
        """Drops what waits, even if an update has removed the URI since."""
        self._notifier.close(key, discard=True)

    def post(self, key: str, request: Subscription, ue: Ue, purposes: Iterable[str]) -> None:
        identifier, name = name_of(ue, request)
        revoked: list[ConsentRevoked] = [{"ucPurpose": purpose} for purpose in purposes]
        for one in revoked:
            one[identifier] = name
        self._notifier.post(key, ConsentRevocNotif(subscriptionId=key, consentsRevoked=revoked))
