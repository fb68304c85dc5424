"""Reads several files as one trace, and yields its HTTP exchanges."""

import heapq
import io
import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from operator import itemgetter

from sbilab.capture.exchanges import CapturedExchange
from sbilab.capture.files.opening import CaptureFile
from sbilab.capture.files.pcap import Frame
from sbilab.capture.http.assembly import Assembly
from sbilab.capture.omissions import Omission, Omissions
from sbilab.capture.packets import segment_of
from sbilab.capture.protocols import Recogniser
from sbilab.capture.tcp.connections import Connections
from sbilab.capture.tls.keys import KeyLog

_SWEEP = 512


class Trace:
    """`streams` are the open files, each with its name. It raises FileError for a wrong one.

    The frames of several files are merged by their times and numbered as `mergecap` does.
    """

    def __init__(
        self, streams: Iterable[tuple[str, io.BufferedReader]], key_log: KeyLog | None = None
    ) -> None:
        self.omissions = Omissions()
        self.key_log = KeyLog() if key_log is None else key_log
        self.files = [
            CaptureFile(name, stream, self.omissions, self.key_log.add) for name, stream in streams
        ]
        self.frames = 0
        self.tcp_segments = 0

    def exchanges(
        self, progress: Callable[[], object] = lambda: None
    ) -> Iterator[CapturedExchange]:
        """In the order of their start, but for those that stayed open for very long."""
        archives = [file.exchanges for file in self.files if file.exchanges]
        captured = self._captured(progress)
        if not archives:
            return captured
        return heapq.merge(captured, *archives, key=lambda exchange: exchange.request.time)

    def _captured(self, progress: Callable[[], object]) -> Iterator[CapturedExchange]:
        assembly = Assembly(self.omissions)
        reader_for = partial(Recogniser, assembly=assembly, key_log=self.key_log)
        connections = Connections(reader_for, self.omissions)
        number = segments = 0
        for number, (time, link, data, cut) in enumerate(self._merged(), 1):
            found = segment_of(link, data, cut)
            if type(found) is tuple:
                segments += 1
                connections.add(found, number, time)
            elif isinstance(found, Omission):
                self.omissions.add(found, number)
            if not number % _SWEEP:
                self.frames = number
                yield from assembly.release(connections.sweep(number, time), time)
                progress()
        self.frames, self.tcp_segments = number, segments
        connections.close()
        yield from assembly.release(math.inf, -math.inf)

    def _merged(self) -> Iterator[Frame]:
        sources = [file.frames for file in self.files if file.frames]
        if len(sources) == 1:
            return sources[0]
        return heapq.merge(*map(self._with_edges, sources), key=itemgetter(0))

    def _with_edges(self, frames: Iterator[Frame]) -> Iterator[Frame]:
        """Before and after each file, messages may have passed unseen."""
        frame = next(frames, None)
        if frame is None:
            return
        self.omissions.add_loss(frame[0])
        yield frame
        for frame in frames:
            yield frame
        self.omissions.add_loss(frame[0])
