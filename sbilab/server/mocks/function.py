"""The mocks of a lab as a whole: what their endpoints and the lab API call."""

from http import HTTPStatus

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, in_query, quoted
from sbilab.network.network import Network
from sbilab.openapi.loading.mocks import Mock
from sbilab.runtime.runtime import Runtime
from sbilab.server.mocks.api import MockedApi
from sbilab.server.mocks.callbacks import CallbackSender, callbacks_of
from sbilab.server.mocks.exchange import Exchange, MockRequest, path_below_root
from sbilab.server.mocks.replies import Choice
from sbilab.server.mocks.resources import Resource, Resources
from sbilab.server.mocks.stub_checks import checked_stub
from sbilab.server.mocks.stubs import Stub, Stubs
from sbilab.server.operations.callback_outbox import CallbackOutbox


class Mocks:
    def __init__(self, runtime: Runtime, network: Network) -> None:
        self._runtime = runtime
        self._network = network
        self._apis = [MockedApi(mock) for mock in runtime.specs.mocks]
        self._resources = Resources(runtime.store, runtime.findings.note)
        self.stubs = Stubs(runtime.store)
        self.outbox = CallbackOutbox(runtime, self._resources.delete_by_key)
        self._callbacks = CallbackSender(runtime, network, self.outbox)

    def api_of(self, mock: Mock) -> MockedApi:
        return next(api for api in self._apis if api.mock is mock)

    def exchange(self, api: MockedApi, request: MockRequest, choice: Choice) -> Exchange:
        return Exchange(self._runtime, self._network, self._resources, api, request, choice)

    def add_stub(self, given: Json) -> Stub:
        return self.stubs.add(checked_stub(self._apis, given))

    def send_callback(self, given: Json) -> Json:
        path = path_below_root(given["resource"], self._runtime.api_root())
        resource = self._resources.get(path) if path else None
        api = resource and self._creator_of(resource)
        if not (resource and api):
            why = "was deleted" if resource and "deleted" in resource else "is not kept by a mock"
            detail = f"{quoted(given['resource'], 300)} {why}; see GET /lab/v1/mock-resources"
            raise Refusal(HTTPStatus.NOT_FOUND, detail, "/resource")
        return self._callbacks.send(api, resource, given)

    def page(self, root: str | None, offset: int, limit: int) -> Json:
        roots = [api.mock.root for api in self._apis]
        if root is not None and root not in roots:
            detail = f"no mock is at {quoted(root)}; there are {', '.join(roots) or 'none'}"
            raise Refusal(HTTPStatus.BAD_REQUEST, detail, in_query("api"))
        resources, total = self._resources.page(root, offset, limit)
        return {"total": total, "items": list(map(self._described, resources))}

    def _described(self, resource: Resource) -> Json:
        api = self._creator_of(resource)
        callbacks = callbacks_of(api, resource) if api else {}
        return {
            "resource": resource["url"],
            "api": resource["api"],
            "client": resource["client"],
            "callbacks": {name: one.uri for name, one in callbacks.items() if one.uri is not None},
        } | ({} if resource["body"] is None else {"body": resource["body"]})

    def _creator_of(self, resource: Resource) -> MockedApi | None:
        """None if it is deleted, or if its mock was mounted only in an earlier run."""
        mounted = {(api.mock.title, api.mock.root): api for api in self._apis}
        return mounted.get((resource.get("title", ""), resource.get("api", "")))
