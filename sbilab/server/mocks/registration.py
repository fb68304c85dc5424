"""Registers the mocks in the lab's NRF, as one NF of each type, so that real NFs discover them."""

import logging
from collections import defaultdict
from collections.abc import Callable

from sbilab.common.refusal import Refusal
from sbilab.generated.nf_management import NFProfile, PlmnId
from sbilab.nrf.function import Nrf
from sbilab.openapi.apis import Api
from sbilab.openapi.loading.mocks import Mock
from sbilab.runtime.events import LabStarted
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection
from sbilab.server.mocks.identity import instance_id_of, nf_type_of
from sbilab.server.own_profiles import for_release, profile_at, service_at, with_services

log = logging.getLogger("sbilab")


class MockRegistration:
    def __init__(
        self, runtime: Runtime, nrf: Nrf, plmns: Callable[[], list[PlmnId]], *, enabled: bool
    ) -> None:
        self._runtime = runtime
        self._nrf = nrf
        self._plmns = plmns
        self._enabled = enabled
        # Taken now, because during a reset `api_root` would follow that request's Host header.
        self._api_root = runtime.api_root()
        self._registered: Collection[str] = runtime.store.collection("mock.registered")
        self._by_type: defaultdict[str, list[Mock]] = defaultdict(list)
        self._left_out: list[Mock] = []
        for mock in runtime.specs.mocks if enabled else ():
            nf_type = nf_type_of(mock.root) if mock.root.count("/") > 1 else None
            (self._by_type[nf_type] if nf_type else self._left_out).append(mock)
        runtime.events.subscribe(LabStarted, lambda _: self._update())

    def start(self) -> None:
        if self._enabled and Api.NF_MANAGEMENT not in self._runtime.specs.documents:
            log.warning("no mock is registered: the loaded documents have no Nnrf_NFManagement")
        elif self._enabled and not self._runtime.specs.mocks:
            log.warning("register_mocks has nothing to register; name an API with --mock")
        for mock in self._left_out:
            log.warning("the mock of %s is not registered: it is no service of an NF", mock.title)
        self._update()

    def _update(self) -> None:
        """A store from an earlier run may have the profiles of other mocks."""
        if Api.NF_MANAGEMENT not in self._runtime.specs.documents:
            return
        for nf_type in set(self._registered.keys()) - self._by_type.keys():
            with self._runtime.store.transaction():
                self._registered.delete(nf_type)
                if (instance_id := instance_id_of(self._runtime, nf_type)) in self._nrf.registry:
                    self._nrf.registry.deregister(instance_id)
        for nf_type, mocks in self._by_type.items():
            try:
                with self._runtime.store.transaction():
                    profile = self._profile(nf_type, mocks)
                    self._runtime.specs.check(Api.NF_MANAGEMENT, "NFProfile", profile)
                    self._nrf.register_builtin(profile)
                    self._registered.put(nf_type, nf_type)
            except Refusal as refusal:
                log.warning("the mocked %s is not in the lab's NRF: %s", nf_type, refusal.detail)

    def _profile(self, nf_type: str, mocks: list[Mock]) -> NFProfile:
        instance_id = instance_id_of(self._runtime, nf_type)
        profile = profile_at(self._api_root, instance_id, nf_type, self._plmns())
        profile["nfInstanceName"] = f"sbilab mock {nf_type}"
        # Documents may share a root, and two versions of an API are two services.
        services = {m.root: service_at(self._api_root, m.root, m.document) for m in mocks}
        for root, service in services.items():
            service["serviceInstanceId"] = root[1:].replace("/", "-")
        return for_release(self._runtime.specs, with_services(profile, list(services.values())))
