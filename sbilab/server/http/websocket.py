"""The WebSocket end of T8 notification delivery (TS 29.122 clause 5.2.5.4)."""

import contextlib

from starlette.types import Receive, Scope, Send
from starlette.websockets import WebSocket, WebSocketDisconnect

from sbilab.runtime.delivery.outbox import WEBSOCKET_ROOT
from sbilab.runtime.delivery.scheduler import DeliveryScheduler
from sbilab.runtime.store.database import StoreError


class _Socket:
    """Adapts Starlette's WebSocket to the `Socket` that delivery sends on."""

    def __init__(self, websocket: WebSocket) -> None:
        self._websocket = websocket

    async def send(self, frame: bytes) -> None:
        try:
            await self._websocket.send_bytes(frame)
        except (WebSocketDisconnect, RuntimeError) as error:
            raise ConnectionError from error

    async def close(self) -> None:
        try:
            await self._websocket.close()
        except (WebSocketDisconnect, RuntimeError, OSError):
            return  # it is closed already


async def serve_websocket(
    delivery: DeliveryScheduler, scope: Scope, receive: Receive, send: Send
) -> None:
    websocket = WebSocket(scope, receive, send)
    channel = None
    with contextlib.suppress(StoreError):
        channel = delivery.channel_of(scope["path"].removeprefix(WEBSOCKET_ROOT))
    if channel is None:
        await receive()
        await websocket.close()
        return
    await websocket.accept()
    socket = _Socket(websocket)
    try:
        delivery.attach(channel, socket)
        while (message := await receive())["type"] == "websocket.receive":
            delivery.acknowledge(channel, message.get("bytes") or b"")
    except StoreError:
        await socket.close()
    finally:
        delivery.detach(channel, socket)
