"""The NRF as a whole: it builds the parts that the handlers and the server call (TS 29.510)."""

import re
from http import HTTPStatus

from sbilab.common.features import to_hex
from sbilab.common.refusal import Refusal, in_header
from sbilab.generated.nf_management import NFProfile, OptionsResponse
from sbilab.nrf.discovery.search import NfDiscovery
from sbilab.nrf.features import DISCOVERY_SINCE, MANAGEMENT_SINCE, served_in
from sbilab.nrf.management.operations import NfManagement
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.registry import Registry
from sbilab.nrf.subscriptions.operations import Subscriptions
from sbilab.nrf.tokens import Tokens
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime

ORIGIN_HEADER = "3gpp-Sbi-Originating-Network-Id"

_ORIGIN_PLMN = re.compile(r"\s*([0-9]{3}-[0-9]{2,3})\b")


class Nrf:
    def __init__(self, runtime: Runtime, policy: NrfPolicy) -> None:
        self.policy = policy
        self._specs = runtime.specs
        self._features = served_in(runtime.specs.release, MANAGEMENT_SINCE)
        discovery_features = served_in(runtime.specs.release, DISCOVERY_SINCE)
        runtime.served_features[Api.NF_MANAGEMENT] = self._features
        runtime.served_features[Api.NF_DISCOVERY] = discovery_features
        self.registry = Registry(runtime, policy)
        self._management = NfManagement(runtime, policy, self.registry, self._features)
        self.subscriptions = Subscriptions(runtime, policy, self.registry, self._features)
        self.discovery = NfDiscovery(runtime, policy, self.registry, discovery_features)
        self.tokens = Tokens(runtime, policy, self.registry)

    def options(self) -> OptionsResponse | None:
        """The body of the reply to OPTIONS. In Release 15 that reply has none."""
        described = self._specs.describes(Api.NF_MANAGEMENT, "OptionsResponse")
        return {"supportedFeatures": to_hex(self._features)} if described else None

    def register_builtin(self, profile: NFProfile) -> None:
        """Registers a function of this lab. It sends no heartbeats, and is never suspended."""
        self._management.register(profile["nfInstanceId"], profile, supervised=False)

    def management_for(self, origin_header: str | None) -> NfManagement:
        """The operations on profiles. They are refused to other PLMNs (clause 5.2.2.1)."""
        plmn = origin_header and _ORIGIN_PLMN.match(origin_header)
        if plmn and plmn[1] not in self.policy.plmns:
            detail = (
                f"profiles are not open to {plmn[1]}, which is another PLMN (setting nrf.plmns)"
            )
            raise Refusal(HTTPStatus.FORBIDDEN, detail, in_header(ORIGIN_HEADER))
        return self._management
