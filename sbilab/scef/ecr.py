"""ECRControl: a UE's enhanced coverage restriction (TS 29.122 clauses 4.4.11 and 5.12)."""

import re
from collections.abc import Iterator
from enum import IntFlag
from typing import Any, cast

from sbilab.common.features import feature, negotiate, to_hex
from sbilab.common.peer import current_peer
from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.generated.ecr_control import ECRControl, ECRData
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.openapi.apis import Api
from sbilab.runtime.runtime import Runtime
from sbilab.scef.clients import Clients, check_provider
from sbilab.scef.lookup import named_ue

API = Api.ECR_CONTROL

_LISTS = ("restrictedPlmnIds", "allowedPlmnIds")
_WIDEBAND = "ecrDataWbs"
_CODES = {"mcc": (re.compile("[0-9]{3}"), "3"), "mnc": (re.compile("[0-9]{2,3}"), "2 or 3")}


class Feature(IntFlag):
    ECR_WB_5G = feature(1)


class Ecr:
    """The setting is part of the UE, so a scenario can give it and the lab API shows it."""

    def __init__(self, runtime: Runtime, network: Network, clients: Clients) -> None:
        self._runtime = runtime
        self._network = network
        self._clients = clients
        described = runtime.specs.describes(API, "ECRData", _WIDEBAND)
        self._served = runtime.served_features[API] = Feature.ECR_WB_5G if described else Feature(0)

    def query(self, body: ECRControl) -> ECRData:
        return self._serve("query", body)

    def configure(self, body: ECRControl) -> ECRData:
        return self._serve("configure", body)

    def _serve(self, operation: str, body: ECRControl) -> ECRData:
        # The checks come in the order of clause 4.4.11.
        client = current_peer.get().scs_as_id(body.get("scsAsId"))
        terms = self._clients.admit(client, f"{API.root}/{operation}")
        check_provider(terms, body)
        agreed = negotiate(body["supportedFeatures"], self._served)
        request = self._runtime.specs.prune(API, "ECRControl", dict(body))
        if operation == "query":
            _check_query(request)
        change = _change(request, agreed) if operation == "configure" else None
        with self._runtime.store.transaction():
            self._clients.charge(client, terms, "ecr_quota")
            ue = named_ue(self._network, request)
            if change:
                ue = self._network.ues.patch(ue["externalId"], {"ecr": change})
        return self._data(ue, agreed)

    def _data(self, ue: Ue, agreed: Feature) -> ECRData:
        data: dict[str, Any] = {"supportedFeatures": to_hex(agreed), **ue["ecr"]}
        if Feature.ECR_WB_5G not in agreed:
            data.pop(_WIDEBAND, None)
        if ue["registered"] and ue["servingPlmn"] != self._network.plmn:
            data["visitedPlmnId"] = ue["servingPlmn"]
        return cast(ECRData, data)


def _check_query(request: dict[str, Any]) -> None:
    # Serving this would let the client believe that it had configured something.
    if present := [pointer(name) for name in (*_LISTS, _WIDEBAND) if name in request]:
        detail = "a query carries no setting; POST it to /configure"
        raise Refusal(
            Cause.OPTIONAL_IE_INCORRECT, detail, *present, clause="TS 29.122 clause 5.12.2.1.2"
        )


def _change(request: dict[str, Any], agreed: Feature) -> dict[str, Any]:
    """The merge patch of the UE's setting. A list is complete, and displaces the other."""
    change: dict[str, Any] = {}
    if request.keys() & _LISTS:
        change = {name: request.get(name) for name in _LISTS}
    if _WIDEBAND in request and Feature.ECR_WB_5G in agreed:
        change[_WIDEBAND] = request[_WIDEBAND]
    if not change:
        detail = f"give {' or '.join(_LISTS)}, or with feature 1 (ECR_WB_5G) {_WIDEBAND}"
        raise Refusal(Cause.MANDATORY_IE_MISSING, detail, *map(pointer, _LISTS))
    for at, plmn in _plmns(change):
        for code, (pattern, digits) in _CODES.items():
            if not pattern.fullmatch(plmn[code]):
                detail = f"{code} has {digits} digits"
                clause = "TS 29.122 clause 5.2.1.3.2"
                raise Refusal(
                    Cause.MANDATORY_IE_INCORRECT, detail, at + pointer(code), clause=clause
                )
    return change


def _plmns(change: dict[str, Any]) -> Iterator[tuple[str, dict[str, str]]]:
    for name, entries in change.items():
        for index, entry in enumerate(entries or ()):
            if name == _WIDEBAND:
                yield pointer(name, index, "plmnId"), entry["plmnId"]
            else:
                yield pointer(name, index), entry
