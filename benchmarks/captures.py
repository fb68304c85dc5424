"""Large captures of a made-up core, and what it costs to read them."""

import itertools
import os
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks import nfs
from benchmarks.load import BenchError
from tests.support import core
from tests.support.captures import Capture, pcap

_FILE_HEADER = 24
# What a judge would need of tshark.
_FIELDS = (
    *("frame.number", "frame.time_epoch", "ip.src", "tcp.srcport", "ip.dst", "tcp.dstport"),
    *("http2.streamid", "http2.header.name", "http2.header.value", "http2.data.data"),
    *("http.request.method", "http.request.uri", "http.request.line"),
    *("http.response.code", "http.response.line", "http.file_data"),
)
_NFS_PER_SITE = 10


class Cost(NamedTuple):
    cpu_seconds: float
    mebibytes: float


def write_capture(file: Path, size: int) -> None:
    """No two NFs, subscriptions or connections are alike, so that no cache flatters the reader."""
    capture = Capture()
    with file.open("wb") as stream:
        stream.write(pcap([]))
        for site in itertools.count():
            _site(capture, site)
            stream.write(pcap(capture.packets)[_FILE_HEADER:])
            capture.packets.clear()
            if stream.tell() >= size:
                return


def _site(capture: Capture, site: int) -> None:
    """NFs register, subscribe, search and send heartbeats through an SCP, and one NF uses HTTP/1.1.

    One profile in five has a wrong SD.
    """
    net = f"10.{site // 256 % 256}.{site % 256}"
    scp, nrf = f"{net}.200", f"{net}.100"
    onward, outward = capture.http2(scp, nrf, agent="UDM-1"), capture.http2(nrf, scp, agent="NRF-1")
    plain = capture.http1(f"{net}.99", nrf, agent="AMF-1")
    connections = [onward, outward, plain]
    for index in range(_NFS_PER_SITE):
        number, host = site * _NFS_PER_SITE + index, f"{net}.{index + 1}"
        sent = nfs.profile(number % 10**6) | {"ipv4Addresses": [host]}
        if not index % 5:
            sent["sNssais"] = [{"sst": 1, "sd": "123"}]
        uri = f"{core.INSTANCES}/{sent['nfInstanceId']}"
        own, told = capture.http2(host, scp, agent="UDM-1"), capture.http2(scp, host, agent="NRF-1")
        connections += (own, told)
        core.relayed(own, onward, "PUT", uri, sent, 201, sent, location=uri)
        asked = {"nfStatusNotificationUri": f"http://{host}:7777/notify/{number}"}
        created, location = (
            asked | {"subscriptionId": f"s{number}"},
            f"{core.SUBSCRIPTIONS}/s{number}",
        )
        core.relayed(
            own, onward, "POST", core.SUBSCRIPTIONS, asked, 201, created, location=location
        )
        event = {"event": "NF_DEREGISTERED", "nfInstanceUri": f"http://{nrf}:7777{uri}"}
        core.relayed(outward, told, "POST", f"/notify/{number}", event, 204)
        found = {"validityPeriod": 30, "nfInstances": [sent]}
        search = f"{core.SEARCH}&supi=imsi-00101{number:010}"
        core.relayed(own, onward, "GET", search, None, 200, found)
        plain.call("GET", uri, None, 200, sent)
        for load in range(4):
            patch = [
                *core.ALIVE,
                {"op": "replace", "path": "/load", "value": (number + load) % 100},
            ]
            core.relayed(own, onward, "PATCH", uri, patch, 204, headers=core.JSON_PATCH)
    for connection in connections:
        connection.tcp.close()


def tshark(file: Path) -> list[str]:
    fields = (word for field in _FIELDS for word in ("-e", field))
    ports = ("-d", "tcp.port==7777,http2")
    return ["tshark", "-n", "-r", str(file), *ports, "-Y", "http2 || http", "-T", "fields", *fields]


def cost_of(command: Sequence[str | Path], status: int) -> Cost:
    """The CPU time and the peak memory of a command that has to exit with that status."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, ended, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(ended)
    if process.returncode != status:
        raise BenchError(f"{command[0]} exited with {process.returncode}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
