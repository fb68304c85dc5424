"""The plugin's callback receiver, which can also refuse an HTTP version and watch requests."""

from sbilab import testing

PATIENCE = 20


class Sink(testing.Sink):
    def __init__(self, versions=("1.1", "2"), port=0, host="127.0.0.1"):
        self.on_request = None
        super().__init__(host=host, port=port)
        for version, serve in (("1.1", "_http1"), ("2", "_http2")):
            if version not in versions:
                setattr(self._server, serve, lambda *_: None)

    def wait_for(self, count=1, *, where=None, timeout=PATIENCE):
        """For a real clock. On the manual clock, `lab.settle()` is exact."""
        return super().wait_for(count, where=where, timeout=timeout)

    def _respond(self, request):
        answer = super()._respond(request)
        if self.on_request:
            self.on_request(request)
        return answer
