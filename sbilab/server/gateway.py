"""Takes each request to a 3GPP API: sets its context, sends any refusal, and records it."""

import contextlib
import importlib
import re
import time
from functools import partial

from starlette.types import Message, Receive, Scope, Send

from sbilab.common.refusal import Cause, Redirection, Refusal, quoted
from sbilab.handlers._context import functions
from sbilab.judge.findings import MOST_FINDINGS, Finding
from sbilab.judge.messages import accepts
from sbilab.nrf.peers import ForPeer
from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.runtime.journal.entries import LONGEST_NAME, Entry, RecordedMessage
from sbilab.runtime.request_context import RequestContext, current_context
from sbilab.server.bootstrapping import bootstrapping_mount
from sbilab.server.core import Core
from sbilab.server.http.messages import Disconnected, Request, Response, in_step
from sbilab.server.http.paths import root_of
from sbilab.server.http.problems import as_refusal, problem, redirect
from sbilab.server.http.routing import Endpoint, Mount
from sbilab.server.http.websocket import serve_websocket
from sbilab.server.mocks.mounts import MockMounts
from sbilab.server.operations.endpoint import OperationEndpoint
from sbilab.server.operations.middleware import Middleware
from sbilab.server.operations.relay import relayed
from sbilab.server.security.token_endpoint import token_mounts
from sbilab.server.served_apis import served_roots
from sbilab.server.settings import AUTHORITY

_LONGEST_TARGET = 16_000
_HANDSHAKES = {"websocket.accept": 101, "websocket.close": 403}
_3GPP_ROOT = re.compile(r"/(n[a-z0-9]+|3gpp)-[\w-]+/v\d+")
_NO_REPLY: Message = {"status": None, "headers": ()}


class Gateway:
    def __init__(self, core: Core, api_root: str | None) -> None:
        self._core = core
        self._runtime = runtime = core.runtime
        self._fixed_root = api_root
        self._default_root = runtime.api_root()
        self._scheme = self._default_root.partition(":")[0]
        self._middleware = Middleware(core)
        self._mocks = MockMounts(core, self._mock_endpoint)
        self._mounts: dict[str, tuple[Api | None, Mount]] = {}
        for api, document in runtime.specs.documents.items():
            importlib.import_module(f"sbilab.handlers.{api.module}")
            self._mounts[api.root] = api, Mount(api.root, document, partial(self._endpoint, api))
        self._mounts |= token_mounts(core, self._middleware)
        self._mounts |= bootstrapping_mount(core, self._middleware)

    async def __call__(self, request: Request, send: Send, root: str) -> None:
        started = time.perf_counter()
        context = self._context(request)
        current_context.set(context)
        functions.set(self._core)
        api, mount = self._mounts.get(root, (None, None))
        head, refusal = _NO_REPLY, None

        async def sending(message: Message) -> None:
            nonlocal head
            if head is _NO_REPLY:
                await in_step()  # every reply alike, so that none overtakes another
                head = message
            await send(message)

        try:
            if mount is None:
                await self._mock_at(request.scope["path"], root, context)(request, sending)
            else:
                context.api = api.root if api else f"/{root.split('/')[1]}"
                try:
                    await mount(request, sending)
                except ForPeer as routed:
                    await (await relayed(self._core, request, routed)).send(request, sending)
        except Disconnected:
            pass
        except Redirection as redirection:
            await redirect(redirection, t8=api is not None and api.t8).send(request, sending)
        except Exception as error:
            if head is not _NO_REPLY:
                raise
            refusal = as_refusal(error)
            if not context.operation:
                await self._read_unrouted_body(request)
            await self._problem(refusal, api, is_mounted=mount is not None).send(request, sending)
        finally:
            current_context.set(None)
            self._runtime.delivery.release(context)
            # Fetching a Swagger UI is no traffic of the APIs.
            if context.operation or refusal:
                self._record(request, context, head, refusal, started)
            del refusal  # its traceback holds this frame, and that cycle would hold the body

    def serves(self, path: str) -> bool:
        """Whether a path is below the root of an API."""
        return root_of(path) in self._mounts or self._runtime.specs.mock_at(path) is not None

    async def websocket(self, scope: Scope, receive: Receive, send: Send) -> None:
        started, pending = time.perf_counter(), True
        request = Request({"http_version": "1.1", **scope, "method": "GET"}, receive)
        context = self._context(request)
        context.operation = "WebSocket"

        async def sending(message: Message) -> None:
            nonlocal pending
            if pending:
                pending, head = False, {"status": _HANDSHAKES.get(message["type"]), "headers": ()}
                self._record(request, context, head, None, started)
            await send(message)

        await serve_websocket(self._runtime.delivery, scope, receive, sending)

    def _endpoint(self, api: Api, operation: Operation) -> Endpoint:
        served = OperationEndpoint(self._core, api, operation)
        return self._middleware.wrap(api.root, api, operation, served)

    def _mock_endpoint(self, root: str, operation: Operation, served: Endpoint) -> Endpoint:
        return self._middleware.wrap(root, None, operation, served)

    def _mock_at(self, path: str, root: str, context: RequestContext) -> Endpoint:
        mock, endpoint = self._runtime.specs.mock_at(path), self._mocks.at(path)
        if mock is None or endpoint is None:
            detail = self._why_no_api(path, root)
            raise Refusal(Cause.INVALID_API, detail, blameless=_may_be_another_api(root))
        context.api, context.mock = mock.root, mock.title
        return endpoint

    def _why_no_api(self, path: str, root: str) -> str:
        prefix, roots = self._core.settings.api_prefix, served_roots(self._runtime.specs)
        detail = f"no API is at {quoted(root)}; there are {', '.join(roots)}"
        if prefix:
            return f"{detail}, each also below {prefix}"
        starts = [start for one in roots if (start := f"{path}/".find(f"{one}/")) > 0]
        if starts:
            return f"{detail}; to serve them below {quoted(path[: min(starts)])}, see --api-root"
        return detail

    def _context(self, request: Request) -> RequestContext:
        headers, root = request.headers, self._fixed_root
        if root is None:
            # A client behind a port mapping or a container name can reach only the name it used.
            host = headers.get("host", "")
            root = f"{self._scheme}://{host}" if AUTHORITY.fullmatch(host) else self._default_root
        codings = headers.get("3gpp-sbi-notif-accepted-encoding")
        gzip = None if codings is None else accepts(codings, "gzip", "*")
        # An NF names itself in User-Agent (TS 29.500 clause 5.2.2.2).
        client = headers.get("user-agent", "")[:LONGEST_NAME] or _peer(request) or ""
        return RequestContext(root, gzip, client)

    async def _read_unrouted_body(self, request: Request) -> None:
        """No operation has read this body, but the journal should show it."""
        with contextlib.suppress(Refusal, Disconnected):
            await request.content(self._runtime.limits.journal_body_bytes)

    def _problem(self, refusal: Refusal, api: Api | None, *, is_mounted: bool) -> Response:
        if api is None and is_mounted:  # Tokens and bootstrapping are services of the NRF.
            return problem(refusal, server=f"NRF-{self._runtime.instance_id('NRF')}")
        if api is None:
            return problem(refusal)
        return problem(
            refusal,
            t8=api.t8,
            server=f"{api.nf_type}-{self._runtime.instance_id(api.nf_type)}",  # TS 29.500 6.10.8.2
            features=self._runtime.served_features.get(api),
        )

    def _record(
        self,
        request: Request,
        context: RequestContext,
        head: Message,
        refusal: Refusal | None,
        started: float,
    ) -> None:
        findings: list[Finding] = []
        if context.breaches or refusal:
            # The token endpoint sends its own errors, and leaves their reason among the breaches.
            served = bool(refusal or context.fault) or (head["status"] or 0) < 400
            findings = [Finding.of(one, served=served) for one in context.breaches[:MOST_FINDINGS]]
            findings += [Finding.of(refusal, served=False)] if refusal else []
        if context.findings:
            # What has a finding of its own needs no note as well.
            covered = {param for one in findings for param in one.params}
            covered.update(context.read_after_all)
            kept = (
                one.without(covered) if one.level == "note" else one for one in context.findings
            )
            findings += filter(None, kept)
        scope, headers = request.scope, request.headers
        entry = Entry(
            "request",
            request.target[:_LONGEST_TARGET],
            context.client,
            context.operation,
            scope["method"][:20],
            head["status"],
            scope["http_version"],
            time.perf_counter() - started,
            RecordedMessage(headers, request.body or b""),
            # A copy: what orjson returns holds on to a buffer of many times its length.
            RecordedMessage(head["headers"], memoryview(request.reply).tobytes()),
            findings,
            context.fault,
            _peer(request),
            context.api,
            context.mock,
        )
        # Each header costs about 100 bytes beyond its text.
        header_bytes = len("".join([*headers, *headers.values()])) + 100 * len(headers)
        self._runtime.journal.add(entry, header_bytes)


def _may_be_another_api(root: str) -> bool:
    """Whether it is named like a 3GPP API, and is not one of ours with a wrong version."""
    name = root.rpartition("/")[0]
    misnumbered = any(api.root != root and api.root.rpartition("/")[0] == name for api in Api)
    return not misnumbered and _3GPP_ROOT.fullmatch(root) is not None


def _peer(request: Request) -> str | None:
    client = request.scope.get("client")
    return client[0] if client else None
