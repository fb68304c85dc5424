"""The plugin's callback receiver, which can also refuse an HTTP version and observe requests."""

import asyncio
import contextlib
import select
import socket
import socketserver
import threading
from concurrent.futures import ThreadPoolExecutor

from sbilab import testing

PATIENCE = 20
PREFACE = b"PRI * HTTP/2.0"

# asyncio's own pool is so small that a few handlers that hang would hold up the others.
_threads = ThreadPoolExecutor(256)


def in_thread(function, *arguments):
    """For a server's handler, which must not block its event loop."""
    return asyncio.get_running_loop().run_in_executor(_threads, function, *arguments)


class Sink(testing.Sink):
    """`on_request` may block. The request is recorded before it, and answered after it."""

    def __init__(self, versions=("1.1", "2"), port=0, host="127.0.0.1"):
        self.on_request = None
        self._relay = None
        super().__init__(host=host, port=port)
        if len(versions) == 1:
            self._relay = OneVersionRelay((host, self.port), *versions)
            self.port = self._relay.server_address[1]
            self.url = f"http://127.0.0.1:{self.port}/notify"

    def wait_for(self, count=1, *, where=None, timeout=PATIENCE):
        """For a real clock. On the manual clock, `lab.settle()` is exact."""
        return super().wait_for(count, where=where, timeout=timeout)

    def close(self):
        if self._relay:
            self._relay.shutdown()
            self._relay.server_close()
        super().close()

    async def _respond(self, request):
        answer = await super()._respond(request)
        if self.on_request:
            await in_thread(self.on_request, request)
        return answer


class OneVersionRelay(socketserver.ThreadingTCPServer):
    """Relays connections in one HTTP version, and closes the others without sending a byte."""

    daemon_threads = True

    def __init__(self, upstream, version):
        super().__init__(("127.0.0.1", 0), None)
        self._upstream, self._version = upstream, version
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()

    def finish_request(self, peer, address):
        with contextlib.suppress(OSError):
            start = b""
            while len(start) < len(PREFACE) and (data := peer.recv(65536)):
                start += data
            if start.startswith(PREFACE) != (self._version == "2"):
                return
            with socket.create_connection(self._upstream) as server:
                server.sendall(start)
                other = {peer: server, server: peer}
                while data := (ready := select.select(other, [], [])[0][0]).recv(65536):
                    other[ready].sendall(data)
