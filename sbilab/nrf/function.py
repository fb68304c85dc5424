"""The NRF as a whole: it builds the parts that the handlers and the server call (TS 29.510)."""

from collections.abc import Mapping

from sbilab.common.features import to_hex
from sbilab.generated.nf_management import NFProfile, OptionsResponse
from sbilab.nrf.discovery import query
from sbilab.nrf.discovery.scp_domains import ScpDomains
from sbilab.nrf.discovery.search import NfDiscovery
from sbilab.nrf.features import MANAGEMENT_SINCE, DiscoveryFeature, ManagementFeature, served_in
from sbilab.nrf.management.operations import NfManagement
from sbilab.nrf.management.shared_data import SharedDataStore
from sbilab.nrf.origin import check_origin_header, refuse_other_plmns
from sbilab.nrf.peers import Peers
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.registry import Registry
from sbilab.nrf.subscriptions.operations import Subscriptions
from sbilab.nrf.tokens import Tokens
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from sbilab.runtime.runtime import Runtime

_SHARED_DATA = ManagementFeature.SHARED_DATA_REGISTRATION | ManagementFeature.SHARED_DATA_RETRIEVAL


def served_features(specs: Specs) -> tuple[ManagementFeature, DiscoveryFeature]:
    """Early files of Release 18 have no shared data."""
    management, discovery = served_in(specs.release, MANAGEMENT_SINCE), query.served_features(specs)
    if specs.has_operation(Api.NF_MANAGEMENT, "PUT", "/shared-data/{}"):
        return management, discovery
    return management & ~_SHARED_DATA, discovery & ~DiscoveryFeature.SHARED_DATA


class Nrf:
    def __init__(self, runtime: Runtime, policy: NrfPolicy) -> None:
        self.policy = policy
        self._specs = runtime.specs
        self._findings = runtime.findings
        self._features, discovery_features = served_features(runtime.specs)
        runtime.served_features[Api.NF_MANAGEMENT] = self._features
        runtime.served_features[Api.NF_DISCOVERY] = discovery_features
        self.registry = Registry(runtime, policy)
        self._shared = shared = SharedDataStore(runtime, policy, self.registry)
        self._management = NfManagement(runtime, policy, self.registry, shared, self._features)
        peers = Peers(runtime, policy)
        self.subscriptions = Subscriptions(runtime, policy, self.registry, peers, self._features)
        self.discovery = NfDiscovery(runtime, policy, self.registry, peers, discovery_features)
        shared.listeners.append(self.subscriptions.notify_of_shared_data)
        self.scp_domains = ScpDomains(runtime, policy, self.registry)
        self.tokens = Tokens(runtime, policy, self.registry, peers)

    def options(self) -> OptionsResponse | None:
        """The body of the reply to OPTIONS. In Release 15 that reply has none."""
        described = self._specs.describes(Api.NF_MANAGEMENT, "OptionsResponse")
        return {"supportedFeatures": to_hex(self._features)} if described else None

    def register_builtin(self, profile: NFProfile) -> None:
        """Registers a function of this lab. It sends no heartbeats, and is never suspended."""
        self._management.register(profile["nfInstanceId"], profile, {}, supervised=False)

    def management_for(self, headers: Mapping[str, str]) -> NfManagement:
        self._admit(headers)
        return self._management

    def shared_data_for(self, headers: Mapping[str, str]) -> SharedDataStore:
        self._admit(headers)
        return self._shared

    def scp_domains_for(self, headers: Mapping[str, str]) -> ScpDomains:
        self._admit(headers, "SCP domains")
        return self.scp_domains

    def _admit(self, headers: Mapping[str, str], what: str = "profiles") -> None:
        check_origin_header(self._findings, headers)
        refuse_other_plmns(self.policy, headers, what)
