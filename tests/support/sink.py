"""The plugin's callback receiver, which can also refuse an HTTP version and watch requests."""

from sbilab import testing

PATIENCE = 20


class Sink(testing.Sink):
    def __init__(self, versions=("1.1", "2"), port=0, host="127.0.0.1"):
        self.versions = versions
        self.on_request = None
        super().__init__(host=host, port=port)

    def wait_for(self, count=1, *, where=None, timeout=PATIENCE):
        """For a real clock. On the manual clock, `lab.settle()` is exact."""
        return super().wait_for(count, where=where, timeout=timeout)

    def _http1(self, connection, first):
        if "1.1" in self.versions:
            super()._http1(connection, first)

    def _http2(self, connection, first):
        if "2" in self.versions:
            super()._http2(connection, first)

    def _respond(self, request):
        answer = super()._respond(request)
        if self.on_request:
            self.on_request(request)
        return answer
