"""Opens a capture file, and tells its format by its content."""

import gzip
import io
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

from sbilab.capture.exchanges import CapturedExchange
from sbilab.capture.files import pcap
from sbilab.capture.files.har import LARGEST_HAR, read_har
from sbilab.capture.omissions import Omissions
from sbilab.common.files import FileError

STANDARD_INPUT = "-"

_BUFFER = 2**17
_GZIP_ERRORS = (zlib.error, gzip.BadGzipFile)
# What JSON can begin with, in any encoding.
_JSON_STARTS = (b"{", b" ", b"\t", b"\r", b"\n", b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")
_PACKED = {
    b"PK\x03\x04": "zip",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"\x04\x22\x4d\x18": "lz4",
    b"\xfd7zX": "xz",
    b"BZh": "bzip2",
    b"7z\xbc\xaf": "7-Zip",
}


class CaptureFile:
    """It has either `frames` or, if it is a HAR file, `exchanges`."""

    def __init__(
        self,
        name: str,
        stream: io.BufferedReader,
        omissions: Omissions,
        add_keys: Callable[[bytes], object],
    ) -> None:
        self.name = "standard input" if name == STANDARD_INPUT else name
        self.format = "pcap"
        self.frames: Iterator[pcap.Frame] | None = None
        self.exchanges: list[CapturedExchange] = []
        self._stream = stream
        self._omissions = omissions
        # 0 if it is not known, as of a pipe.
        self.size = 0
        try:
            if stream.seekable():
                start = stream.tell()
                self.size = stream.seek(0, io.SEEK_END)
                stream.seek(start)
            is_gzip = stream.peek(1)[:1] == b"\x1f"
            self._open(gzip.GzipFile(fileobj=stream).read if is_gzip else stream.read, add_keys)
        except (EOFError, *_GZIP_ERRORS) as error:
            raise FileError(self.name, f"cannot be unpacked as gzip: {error}") from None
        except OSError as error:
            raise FileError(self.name, error.strerror or str(error)) from None

    @property
    def position(self) -> int:
        return self._stream.tell() if self.size else 0

    def _open(self, read: pcap.Read, add_keys: Callable[[bytes], object]) -> None:
        magic = read(4)
        if magic == pcap.PCAPNG:
            self.format, self.frames = (
                "pcapng",
                self._until_damage(pcap.read_pcapng(read, add_keys)),
            )
        elif pcap.is_pcap(magic):
            self.frames = self._until_damage(pcap.read_pcap(read, magic))
        elif magic.startswith(_JSON_STARTS):
            self.format = "HAR"
            self.exchanges = read_har(magic + read(LARGEST_HAR), self.name, self._omissions)
        elif packer := next((_PACKED[one] for one in _PACKED if magic.startswith(one)), None):
            raise FileError(self.name, f"is packed with {packer}; unpack it first, or use gzip")
        else:
            raise FileError(self.name, "is no pcap, pcapng or HAR file" if magic else "is empty")

    def _until_damage(self, frames: Iterator[pcap.Frame]) -> Iterator[pcap.Frame]:
        count = 0
        try:
            for frame in frames:
                count += 1
                yield frame
        except EOFError:
            self._omissions.warnings.append(f"{self.name} is cut short after its frame {count}.")
        except (pcap.Damaged, OSError, *_GZIP_ERRORS) as error:
            warning = f"{self.name} cannot be read past its frame {count}: {error}."
            self._omissions.warnings.append(warning)


def open_stream(name: str, stack: ExitStack) -> io.BufferedReader:
    try:
        if name != STANDARD_INPUT:
            return stack.enter_context(io.BufferedReader(io.FileIO(Path(name)), _BUFFER))
        if sys.stdin.isatty():
            raise FileError("standard input", "is a terminal; pipe a capture into it")
        return io.BufferedReader(io.FileIO(sys.stdin.fileno(), closefd=False), _BUFFER)
    except (OSError, ValueError) as error:
        raise FileError(name, getattr(error, "strerror", None) or str(error)) from None
