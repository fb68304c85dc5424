"""Makes the NWDAF and the SCEF known to an NRF (TS 29.510 clauses 5.2.2.2 to 5.2.2.4)."""

import asyncio
import contextlib
import logging

import orjson

from sbilab.common.features import to_hex
from sbilab.common.refusal import Refusal, quoted
from sbilab.generated.nf_management import NFProfile, NFService, PlmnId
from sbilab.network.network import Network
from sbilab.network.scenario.content import Scenario
from sbilab.nrf.function import Nrf
from sbilab.nrf.tokens import WRITE_SCOPE
from sbilab.nwdaf.analytics_info.analytics import served_event_ids
from sbilab.nwdaf.analytics_info.conversion import event_of
from sbilab.nwdaf.events.table import rule_for
from sbilab.openapi.apis import Api
from sbilab.runtime.events import LabStarted
from sbilab.runtime.outbound.client import ReceivedReply, Unreachable
from sbilab.runtime.runtime import Runtime
from sbilab.server.own_profiles import for_release, profile_at, service_at, with_services
from sbilab.server.settings import Settings

log = logging.getLogger("sbilab")

_FUNCTIONS = ("NWDAF", "SCEF")
_HEARTBEAT = [{"op": "replace", "path": "/nfStatus", "value": "REGISTERED"}]
# These are seconds of wall time, because an external NRF does not follow the lab's clock.
_PROPOSED_TIMER = 10
_LONGEST_TIMER = 3600
_FIRST_RETRY, _LAST_RETRY = 0.5, 30
_DEREGISTRATION_TIMEOUT = 2


class SelfRegistration:
    def __init__(
        self, runtime: Runtime, network: Network, nrf: Nrf, settings: Settings, scenario: Scenario
    ) -> None:
        self._runtime = runtime
        self._network = network
        self._nrf = nrf
        self._register_with = settings.register_with
        # The PLMNs that were set for the NRF hold for all of the lab, unless the scenario has one.
        follows_nrf = "plmns" in settings.nrf.model_fields_set and not scenario.sets("plmn")
        self._plmns: list[PlmnId] = [
            {"mcc": plmn[:3], "mnc": plmn[4:]} for plmn in settings.nrf.plmns if follows_nrf
        ]
        # Taken now, because during a reset `api_root` would follow that request's Host header.
        self._api_root = runtime.api_root()
        self._tasks: list[asyncio.Task[None]] = []
        self._registered: set[str] = set()
        served = {api.nf_type for api in runtime.specs.documents}
        self._functions = [nf_type for nf_type in _FUNCTIONS if nf_type in served]
        runtime.events.subscribe(LabStarted, lambda _: self._update_own_nrf())

    async def start(self) -> None:
        self._update_own_nrf()  # a store from an earlier run may have other profiles, or none
        if self._register_with not in ("own", "none"):
            self._tasks = [asyncio.create_task(self._stay_registered(f)) for f in self._functions]

    async def stop(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_DEREGISTRATION_TIMEOUT):
                requests = (self._send("DELETE", nf_type) for nf_type in self._registered)
                await asyncio.gather(*requests, return_exceptions=True)

    def _update_own_nrf(self) -> None:
        if Api.NF_MANAGEMENT not in self._runtime.specs.documents:
            return
        for nf_type in self._functions:
            instance_id = self._runtime.instance_id(nf_type)
            try:
                if self._register_with == "own":
                    profile = self._profile(nf_type)
                    self._runtime.specs.check(Api.NF_MANAGEMENT, "NFProfile", profile)
                    self._nrf.register_builtin(profile)
                elif instance_id in self._nrf.registry:
                    self._nrf.registry.deregister(instance_id)
            except Refusal as refusal:
                log.warning("the %s is not in the lab's NRF: %s", nf_type, refusal.detail)

    async def _stay_registered(self, nf_type: str) -> None:
        retry, last_error = _FIRST_RETRY, ""
        while True:
            try:
                profile = self._profile(nf_type)
                profile["heartBeatTimer"] = _PROPOSED_TIMER
                reply = await self._send("PUT", nf_type, profile)
                _require_success(reply)
                self._registered.add(nf_type)
                if last_error:
                    log.warning("the %s is registered with %s now", nf_type, self._register_with)
                last_error, timer = "", _granted_timer(reply, _PROPOSED_TIMER)
                while True:
                    await asyncio.sleep(timer * 0.8)
                    reply = await self._send("PATCH", nf_type, _HEARTBEAT)
                    _require_success(reply)  # after a 404, the NRF wants the profile again
                    retry, timer = _FIRST_RETRY, _granted_timer(reply, timer)
            except Unreachable as error:
                if str(error) != last_error:
                    last_error = str(error)
                    log.warning(
                        "the %s is not registered with %s, and keeps trying: %s",
                        *(nf_type, self._register_with, last_error),
                    )
            await asyncio.sleep(retry)
            retry = min(2 * retry, _LAST_RETRY)

    async def _send(self, method: str, nf_type: str, body: object = None) -> ReceivedReply:
        instance_id = self._runtime.instance_id(nf_type)
        root = self._register_with.rstrip("/").removesuffix(Api.NF_MANAGEMENT.root)
        headers = {"User-Agent": f"{nf_type}-{instance_id}"}
        if body is not None:
            patch = method == "PATCH"
            headers["Content-Type"] = "application/json-patch+json" if patch else "application/json"
        return await self._runtime.token_client.request(
            method,
            f"{root}{Api.NF_MANAGEMENT.root}/nf-instances/{instance_id}",
            token=self._runtime.token_request(nf_type, "NRF", f"nnrf-nfm {WRITE_SCOPE}"),
            headers=headers,
            content=None if body is None else orjson.dumps(body),
        )

    def plmns(self) -> list[PlmnId]:
        """Those of the lab's own NFs."""
        return self._plmns or [self._network.plmn]

    def _profile(self, nf_type: str) -> NFProfile:
        specs, instance_id = self._runtime.specs, self._runtime.instance_id(nf_type)
        profile = profile_at(self._api_root, instance_id, nf_type, self.plmns())
        if nf_type == "NWDAF":  # T8 is no service-based interface, so the SCEF lists no service
            events = specs.enum(Api.EVENTS_SUBSCRIPTION, "NwdafEvent")
            profile["nwdafInfo"] = {"nwdafEvents": [e for e in events if rule_for(e).result]}
            if event_ids := [e for e in served_event_ids(specs) if rule_for(event_of(e)).result]:
                profile["nwdafInfo"]["eventIds"] = event_ids
            apis = [api for api in specs.documents if api.nf_type == nf_type]
            profile = with_services(profile, list(map(self._service, apis)))
        return for_release(specs, profile)

    def _service(self, api: Api) -> NFService:
        service = service_at(self._api_root, api.root, self._runtime.specs.documents[api])
        return {**service, "supportedFeatures": to_hex(self._runtime.served_features[api])}


def _require_success(reply: ReceivedReply) -> None:
    if reply.status not in (200, 201, 204):
        detail = reply.json().get("detail")
        raise Unreachable(f"it answered {reply.status}" + (f" {quoted(detail)}" if detail else ""))


def _granted_timer(reply: ReceivedReply, otherwise: int) -> int:
    timer = reply.json().get("heartBeatTimer")
    return min(timer, _LONGEST_TIMER) if isinstance(timer, int) and timer > 0 else otherwise
