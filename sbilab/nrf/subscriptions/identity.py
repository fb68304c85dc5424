"""Holds what a subscriber says about itself against what its certificate and token prove."""

from sbilab.common.peer import current_peer
from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.nrf.management.registry import Registry
from sbilab.nrf.profile.profiles import Json


def check_subscriber(data: Json, registry: Registry) -> None:
    """TS 29.510 clause 5.2.2.5.2."""
    peer = current_peer.get()
    if peer.certificate and (
        wrong := peer.certificate.contradicted(
            data, instance_id="reqNfInstanceId", nf_type="reqNfType", fqdn="reqNfFqdn"
        )
    ):
        detail = "the requester's TLS certificate says otherwise"
        raise Refusal(
            Cause.INVALID_CLIENT, detail, *map(pointer, wrong), clause="TS 29.510 clause 6.1.7.3"
        )
    if peer.subject is None:
        return
    subject = peer.subject.lower()
    proven = {"reqNfInstanceId": subject}
    if profile := registry.profile(subject):
        proven["reqNfType"] = profile["nfType"]
    if wrong := [name for name, value in proven.items() if data.get(name, value) != value]:
        detail = "the access token is that of another NF"
        raise Refusal(Cause.SUBSCRIPTION_NOT_ALLOWED, detail, *map(pointer, wrong))
