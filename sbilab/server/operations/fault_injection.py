"""What an injected fault does to a request."""

import asyncio
from collections.abc import Callable
from http.client import responses
from typing import Any

import orjson
from starlette.types import Message, Send

from sbilab.common.refusal import Redirection
from sbilab.nrf import overview as nrf
from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.runtime.faults import Fault, describe_effect
from sbilab.runtime.request_context import RequestContext
from sbilab.server.core import Core
from sbilab.server.http.messages import JSON, PROBLEM_JSON, Request, Response
from sbilab.server.http.routing import Endpoint

SUCCESS_STATUSES = (200, 204)

_BODY_HEADERS = (b"content-type", b"content-length", b"content-encoding", b"vary")

# For each update that our rules may answer with 204: how to get the body of a 200 instead.
_REPRESENTATIONS: dict[tuple[str, str], Callable[[Core, str, bytes], Any]] = {
    (Api.NF_MANAGEMENT.root, "/nf-instances/{}"): lambda core, key, _: nrf.profile(core.nrf, key),
    (Api.NF_MANAGEMENT.root, "/subscriptions/{}"): (
        lambda core, key, _: core.nrf.subscriptions.read(key)
    ),
    (Api.EVENTS_SUBSCRIPTION.root, "/transfers/{}"): lambda _, __, body: orjson.loads(body),
}


def operation_name(root: str, operation: Operation) -> str:
    return f"{operation.method} {root}{operation.path}"


def allows_200_and_204(operation: Operation) -> bool:
    """Whether the server may choose between 200 and 204, as it may for some updates."""
    declared = operation.definition.get("responses", {})
    return operation.method in ("PUT", "PATCH") and "200" in declared and "204" in declared


class FaultInjector:
    """Wraps the endpoint of one operation, and applies the fault that matches a request."""

    def __init__(
        self, core: Core, root: str, operation: Operation, endpoint: Endpoint, api: Api | None
    ) -> None:
        self._core = core
        self._root = root
        self._endpoint = endpoint
        self._api = api
        self._allows_200_and_204 = allows_200_and_204(operation)
        self._representation = _REPRESENTATIONS.get((root, operation.key[1]))
        self.name = operation_name(root, operation)

    async def __call__(self, request: Request, send: Send, context: RequestContext) -> None:
        runtime = self._core.runtime
        attributes = {"api": self._root, "operation": self.name, "client": context.client}
        fault = runtime.faults.select("request", attributes, self._can_apply)
        if fault is None:
            await self._endpoint(request, send)
            return
        context.fault = fault["id"], describe_effect(fault)
        # Read the body before the delay: an engine resets a stream whose body nobody has read, and
        # the client may leave meanwhile.
        await request.content(runtime.limits.body_bytes)
        await asyncio.sleep(fault.get("delay", 0))
        status = fault.get("status")
        if status is None:
            await self._endpoint(request, send)
        elif status in SUCCESS_STATUSES:
            await self._serve_with_status(status, request, send)
        elif status in (307, 308):
            location = fault.get("redirectTo", context.api_root) + request.target_below_root
            raise Redirection(location, permanent=status == 308)
        else:
            await self._problem(fault, status).send(request, send)

    def _can_apply(self, fault: Fault) -> bool:
        return self._allows_200_and_204 or fault.get("status") not in SUCCESS_STATUSES

    def _problem(self, fault: Fault, status: int) -> Response:
        details = {
            "title": responses.get(status, "Error"),
            "status": status,
            "detail": f"injected by fault {fault['id']} of the lab API",
            **({"cause": fault["cause"]} if "cause" in fault else {}),
        }
        headers = {"Retry-After": str(fault["retryAfter"])} if "retryAfter" in fault else {}
        if self._api is not None:
            nf_type = self._api.nf_type
            headers["Server"] = f"{nf_type}-{self._core.runtime.instance_id(nf_type)}"
        return Response(status, orjson.dumps(details), PROBLEM_JSON, headers)

    async def _serve_with_status(self, status: int, request: Request, send: Send) -> None:
        messages: list[Message] = []

        async def collect(message: Message) -> None:
            messages.append(message)

        await self._endpoint(request, collect)
        head = messages[0]
        headers = {
            name.decode(): value.decode()
            for name, value in head["headers"]
            if name not in _BODY_HEADERS
        }
        if (head["status"], status) == (200, 204):
            await Response(204, headers=headers).send(request, send)
        elif (head["status"], status) == (204, 200) and self._representation:
            [key] = request.scope["path_params"].values()
            body = self._representation(self._core, key, request.body or b"")
            await Response(200, orjson.dumps(body), JSON, headers).send(request, send)
        else:
            for message in messages:
                await send(message)
