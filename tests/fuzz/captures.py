"""Fuzzes the readers of captures with atheris, for `make fuzz`. It opens no socket.

    python -m tests.fuzz.captures TARGET FOLDER [libFuzzer's flags]

The folder gets the seeds, the inputs that reach new code, and any that crashes.
"""

import contextlib
import gzip
import json
import random
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["sbilab.capture", "sbilab.inspection", "hpack"]):
    from sbilab.common.files import FileError
    from sbilab.inspection.reports.files import to_junit
    from tests.support import captures, core
    from tests.support.inspection import report_of

_SEPARATOR = b"\xfe\xed"
_HELLO = b"\x16\x03\x03\x00\x2a%b\x00\x00\x26\x03\x03" + bytes(33) + b"%b\x00"


def files(data):
    """Any bytes as a file, up to its exchanges."""
    with contextlib.suppress(FileError):
        captures.read(data)


def streams(data):
    """Any bytes as the packets of one connection, up to the report.

    The first byte of each says which side sends it, and whether it is lost or cut.
    """
    capture = captures.Capture()
    tcp = capture.tcp()
    del capture.packets[: 3 * (len(data) % 2)]
    for part in filter(None, data.split(_SEPARATOR)):
        before = len(capture.packets)
        tcp.send(part[0] & 1, part[1:])
        if part[0] & 0xF0 == 0xF0:
            del capture.packets[before:]
    keys = b"CLIENT_RANDOM %b %b\n" % (b"00" * 32, b"11" * 48)
    report = report_of(captures.pcapng(capture.packets, key_log=keys))
    json.dumps(report)
    to_junit(report)


def file_seeds():
    capture = captures.Capture()
    captures.conversation(capture.http2(), 2)
    captures.conversation(capture.http1("::1", "::2"), 1)
    packets = capture.packets
    yield from (captures.pcap(packets), captures.pcapng(packets, key_log=b"CLIENT_RANDOM"))
    yield gzip.compress(captures.pcap(packets[:12]), 0)
    yield captures.pcap(
        packets[:12], 1, lambda ip: captures.udp(6081, b"\0\0\x08\0" + bytes(4) + ip)
    )
    yield captures.pcap(packets[:12], 252, lambda ip: b"\0\x0c\0\x04ip\0\0" + bytes(4) + ip)
    request = {"method": "GET", "url": "http://a/b", "headers": [{"name": "a", "value": "b"}]}
    entry = {"request": request, "response": {"status": 200, "content": {"text": "{}"}}}
    yield json.dumps({"log": {"entries": [entry]}}).encode()


def stream_seeds():
    capture = captures.Capture()
    core.busy_core(capture, 1)
    by_port = {}
    for packet in (one for one in capture.packets if one.payload):
        side = packet.source[1] == 7777
        port = (packet.target if side else packet.source)[1]
        by_port.setdefault(port, []).append(bytes([side]) + packet.payload)
    yield from map(_SEPARATOR.join, by_port.values())
    record = b"\x17\x03\x03\x00\x40" + random.Random(0).randbytes(64)
    for suite in (b"\xc0\x2b", b"\xc0\x09", b"\xcc\xa9"):
        hellos = [b"\0" + _HELLO % (b"\1", suite), b"\1" + _HELLO % (b"\2", suite)]
        yield _SEPARATOR.join([*hellos, b"\0" + record, b"\1" + record])


TARGETS = {"files": (files, file_seeds), "streams": (streams, stream_seeds)}

if __name__ == "__main__":
    (target, seeds), folder = TARGETS[sys.argv[1]], Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()):
        (folder / f"seed-{number}").write_bytes(seed)
    atheris.Setup([sys.argv[0], str(folder), f"-artifact_prefix={folder}/", *sys.argv[3:]], target)
    atheris.Fuzz()
