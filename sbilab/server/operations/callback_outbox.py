"""Queues the callbacks of mocks and of users' handlers, whose types only their documents know."""

import hashlib
from collections.abc import Callable
from typing import NamedTuple

import orjson

from sbilab.openapi.apis import Api
from sbilab.openapi.loading.mocks import Mock
from sbilab.openapi.schemas.multipart import Multipart
from sbilab.runtime.delivery.sender import Origin
from sbilab.runtime.runtime import Runtime
from sbilab.server.mocks.identity import instance_id_of, is_service_based, nf_type_of

_KIND = "document.callback"


class _Channel(NamedTuple):
    """A channel's key. It has all that delivery needs, which may follow a restart."""

    title: str
    root: str
    is_mock: bool
    nf_type: str | None
    name: str
    subscription: str
    resource_key: str
    uri_digest: str


class CallbackOutbox:
    """`on_gone` gets the key of a resource whose receiver says that it knows no such thing."""

    def __init__(self, runtime: Runtime, on_gone: Callable[[str], None]) -> None:
        self._runtime = runtime
        self._notifier = runtime.outbox.notifier(
            _KIND,
            nf_type="",
            on_gone=lambda key: on_gone(_Channel(*orjson.loads(key)).resource_key),
            origin_of=self._origin,
        )

    def send(
        self,
        api: Api | Mock,
        uri: str,
        body: object,
        name: str,
        *,
        client: str | None = None,
        subscription: str = "",
        resource_key: str = "",
    ) -> None:
        is_mock = isinstance(api, Mock)
        nf_type = api.nf_type if isinstance(api, Api) else nf_type_of(api.root)
        digest = hashlib.sha256(uri.encode()).hexdigest()[:32]
        channel = _Channel(
            api.title, api.root, is_mock, nf_type, name, subscription[:200], resource_key, digest
        )
        key = orjson.dumps(list(channel)).decode()
        content = body.encode() if isinstance(body, Multipart) else orjson.dumps(body)
        with self._runtime.store.transaction():
            self._notifier.open(key, uri, client=client)
            self._notifier.post(key, content)
            # A closed channel goes once it is empty, so none is left behind.
            self._notifier.close(key)

    def _origin(self, key: str) -> Origin:
        channel = _Channel(*orjson.loads(key))
        agent = "sbilab"
        if nf_type := channel.nf_type:
            runtime = self._runtime
            own = instance_id_of(runtime, nf_type) if channel.is_mock else None
            agent = f"{nf_type}-{own or runtime.instance_id(nf_type)}"
        return Origin(
            api=channel.root,
            name=channel.name,
            subscription=channel.subscription,
            user_agent=agent,
            # TS 29.500 clause 5.2.3.2.3
            sbi_callback=f"{channel.title}_{channel.name}".replace(" ", "")
            if is_service_based(channel.root)
            else None,
            mock=channel.title if channel.is_mock else None,
        )
