"""The lab API for the simulated network: UEs, sessions, cells, slices, groups and the timeline."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

from sbilab.common.refusal import Refusal, in_query
from sbilab.common.times import format_time
from sbilab.lab.bridge import on_loop
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.network.resources import LabInput, Resources
from sbilab.runtime.store.collection import Collection
from sbilab.server.operations.network_view import describe_ue

# Turns a stored document into what the lab API shows.
View = Callable[[Network, Any], Mapping[str, Any]]


def _on_network(action: Callable[[Network], Any]) -> Any:
    return on_loop(lambda core: action(core.network))


def _page(
    network: Network,
    documents: Collection[Any],
    view: View,
    term: str | None = None,
    *,
    offset: int,
    limit: int,
) -> Mapping[str, Any]:
    items = documents.values(term, offset=offset, limit=limit)
    return {"total": documents.count(term), "items": [view(network, item) for item in items]}


@dataclass(frozen=True)
class _Endpoints:
    """The five endpoints of one kind of resource. `path` holds one variable: the resource's key."""

    resources: Callable[[Network], Resources[Any]]
    view: View

    def list(self, **page: Any) -> Any:
        return _on_network(lambda net: _page(net, self.resources(net).documents, self.view, **page))

    def read(self, **path: str) -> Any:
        return _on_network(lambda net: self.view(net, self.resources(net).require(*path.values())))

    def put(self, body: LabInput, **path: str) -> Any:
        [key] = path.values()

        def put(network: Network) -> tuple[Mapping[str, Any], int]:
            resources = self.resources(network)
            status = 200 if resources.get(key) else 201
            return self.view(network, resources.put(key, body)), status

        return _on_network(put)

    def patch(self, body: LabInput, **path: str) -> Any:
        [key] = path.values()
        return _on_network(lambda net: self.view(net, self.resources(net).patch(key, body)))

    def delete(self, **path: str) -> Any:
        return _on_network(lambda net: self.resources(net).delete(*path.values())), 204


def _with_time(document: Mapping[str, Any], member: str) -> Mapping[str, Any]:
    """The store has times in seconds since the epoch, and the lab API shows them as text."""
    return {**document, member: format_time(document[member])} if member in document else document


def _ue(network: Network, ue: Ue) -> Mapping[str, Any]:
    return describe_ue(ue)


def _slice(network: Network, slice_: Mapping[str, Any]) -> Mapping[str, Any]:
    return {**slice_, "usage": network.slices.usage(slice_["id"])}


def _group(network: Network, group: Mapping[str, Any]) -> Mapping[str, Any]:
    return {**group, "members": network.groups.members(group["externalGroupId"])}


def _step(network: Network, step: Mapping[str, Any]) -> Mapping[str, Any]:
    return _with_time(_with_time(step, "start"), "next")


ues = _Endpoints(lambda network: network.ues, _ue)
cells = _Endpoints(lambda network: network.cells, lambda _, cell: cell)
slices = _Endpoints(lambda network: network.slices, _slice)
groups = _Endpoints(lambda network: network.groups, _group)


def read_network() -> Any:
    return _on_network(Network.summary)


def list_ues(offset: int, limit: int, **filters: str) -> Any:
    if len(filters) > 1:
        raise Refusal(HTTPStatus.BAD_REQUEST, "give at most one filter", *map(in_query, filters))

    def page(network: Network) -> Mapping[str, Any]:
        if "address" in filters:
            ue = network.ues.by_address(filters["address"])
            found = [_ue(network, ue)] if ue else []
            return {"total": len(found), "items": found[offset:]}
        term = next((network.ues.term(*one) for one in filters.items()), None)
        return _page(network, network.ues.documents, _ue, term, offset=offset, limit=limit)

    return _on_network(page)


def add_ues(body: LabInput) -> Any:
    created = _on_network(lambda network: network.add_ues(body))
    return {"count": len(created), "first": created[0], "last": created[-1]}, 201


def list_sessions(external_id: str) -> Mapping[str, Any]:
    sessions = _on_network(lambda net: net.sessions.of(net.ues.require(external_id)["externalId"]))
    return {"total": len(sessions), "items": sessions}


def establish_session(external_id: str, body: LabInput) -> Any:
    return _on_network(lambda network: network.sessions.establish(external_id, body)), 201


def read_session(external_id: str, session_id: int) -> Any:
    return _on_network(lambda network: network.sessions.require(external_id, session_id))


def put_session(external_id: str, session_id: int, body: LabInput) -> Any:
    def put(network: Network) -> tuple[Mapping[str, Any], int]:
        status = 200 if network.sessions.get(external_id, session_id) else 201
        return network.sessions.put(external_id, session_id, body), status

    return _on_network(put)


def patch_session(external_id: str, session_id: int, body: LabInput) -> Any:
    return _on_network(lambda network: network.sessions.patch(external_id, session_id, body))


def release_session(external_id: str, session_id: int) -> Any:
    return _on_network(lambda network: network.sessions.release(external_id, session_id)), 204


def communicate(external_id: str, body: LabInput) -> Mapping[str, Any]:
    communication = _on_network(lambda network: network.activity.communicate(external_id, body))
    return _with_time(communication, "start")


def trigger_happening(external_id: str, body: LabInput) -> Any:
    return _on_network(lambda network: network.activity.trigger(external_id, body))


def list_steps(**page: Any) -> Any:
    return _on_network(lambda network: _page(network, network.timeline.documents, _step, **page))


def add_step(body: LabInput) -> Any:
    return _on_network(lambda network: _step(network, network.timeline.add(body))), 201


def read_step(id: int) -> Any:
    return _on_network(lambda network: _step(network, network.timeline.require(id)))


def delete_step(id: int) -> Any:
    return _on_network(lambda network: network.timeline.delete(id)), 204
