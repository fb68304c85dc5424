"""The server's CPU time per NRF request, as the numbers of NFs and subscriptions grow.

Run from the repository's root, on Linux: python -m benchmarks.nrf_scale
"""

import argparse
import contextlib
import json
import os
import random
import tempfile
from pathlib import Path

from pyreqwest.client import SyncClientBuilder

from tests.nrf.kit import (
    HEARTBEAT,
    SEARCH,
    SUBSCRIPTIONS,
    instance_id,
    profile,
    replace,
    service,
    uri,
)
from tests.support.lab import Lab
from tests.support.sink import Sink

SERVICES = ("nudm-sdm", "nudm-uecm", "nudm-ueau")
FIND = f"{SEARCH}?target-nf-type=UDM&requester-nf-type=AMF&service-names=nudm-sdm"


def udm(number):
    """About 1.3 KB. All have one type and the same services, which therefore narrow nothing."""
    address = [{"ipv4Address": "192.0.2.1", "port": 7777}]
    supis = [{"start": f"00101{number:06}0000", "end": f"00101{number:06}9999"}]
    return profile(
        "UDM",
        *(service(name, ipEndPoints=address, allowedNfTypes=["AMF"]) for name in SERVICES),
        number=number,
        heartBeatTimer=86_400,
        load=0,
        sNssais=[{"sst": 1, "sd": f"{number:06x}"}],
        nfSetIdList=[f"set{number}.udmset.5gc.mnc001.mcc001"],
        udmInfo={"groupId": f"group{number}", "supiRanges": supis},
    )


def condition(number):
    """One of four kinds, each met by just that NF."""
    nf = udm(number)
    return (
        {"nfInstanceId": nf["nfInstanceId"]},
        {"nfSetId": nf["nfSetIdList"][0]},
        {"nfType": "UDM", "nfGroupId": nf["udmInfo"]["groupId"]},
        {"snssaiList": nf["sNssais"]},
    )[number % 4]


class Bench:
    def __init__(self, lab, sink, client):
        self.lab, self.sink, self.client = lab, sink, client
        self.size = self.changes = 0

    def send(self, method, path, body=None):
        request = self.client.request(method, self.lab.url + path).error_for_status()
        if body is not None:
            media_type = "json-patch+json" if method == "PATCH" else "json"
            request = request.header("Content-Type", f"application/{media_type}").body_text(
                json.dumps(body)
            )
        return request.build().send()

    def grow_to(self, size):
        for number in range(self.size, size):
            self.send("PUT", uri(udm(number)), udm(number))
            data = {"nfStatusNotificationUri": self.sink.url, "reqNfType": "AMF"}
            self.send("POST", SUBSCRIPTIONS, data | {"subscrCond": condition(number)})
        self.size = size

    def heartbeat(self, number):
        self.send("PATCH", uri(udm(number)), [*HEARTBEAT, replace("/load", 0)])

    def read(self, number):
        self.send("GET", uri(udm(number)))

    def discover_by_id(self, number):
        self.discover(f"target-nf-instance-id={instance_id(number)}")

    def discover_by_supi(self, number):
        self.discover(f"supi=imsi-00101{number:06}1234")

    def discover(self, query):
        assert len(self.send("GET", f"{FIND}&{query}").json()["nfInstances"]) == 1

    def change_and_notify(self, number):
        self.changes += 1
        name = {"op": "add", "path": "/nfInstanceName", "value": str(self.changes)}
        self.send("PATCH", uri(udm(number)), [name])
        assert len(self.sink.wait_for(1)) == 1
        self.sink.requests.clear()

    def cpu_microseconds(self):
        """Of every thread of the server's processes."""
        nanoseconds = 0
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if os.getpgid(int(process.name)) == self.lab.process.pid:
                    threads = process.glob("task/*/schedstat")
                    nanoseconds += sum(int(one.read_text().split()[0]) for one in threads)
        return nanoseconds / 1000

    def cost(self, request, count):
        """The best of three passes, each over NFs drawn at random."""
        draw, passes = random.Random(0), []
        for _ in range(3):
            before = self.cpu_microseconds()
            for _ in range(count):
                request(self, draw.randrange(self.size))
            passes.append((self.cpu_microseconds() - before) / count)
        return min(passes)


REQUESTS = {
    "Heartbeat": Bench.heartbeat,
    "Read a profile": Bench.read,
    "Discovery by instance id, one match": Bench.discover_by_id,
    "Discovery by SUPI, one match": Bench.discover_by_supi,
    "Change, with its one notification delivered": Bench.change_and_notify,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[1_000, 10_000])
    parser.add_argument("--requests", type=int, default=1_000, help="in each pass")
    parser.add_argument("--engine", default="gunicorn")
    options = parser.parse_args()
    sizes, costs = sorted(options.sizes), {name: [] for name in REQUESTS}
    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        sink = stack.enter_context(contextlib.closing(Sink()))
        lab = Lab(folder, store="lab.db", clock="real", engine=options.engine)
        stack.callback(lab.kill)
        builder = SyncClientBuilder().http2_prior_knowledge().no_proxy()
        bench = Bench(lab, sink, stack.enter_context(builder.build()))
        for size in sizes:
            bench.grow_to(size)
            for name, request in REQUESTS.items():
                costs[name].append(bench.cost(request, options.requests))
    print("| Request |", *(f"{size:,} |" for size in sizes))
    print("|---" * (len(sizes) + 1) + "|")
    for name, row in costs.items():
        print(f"| {name} |", *(f"{cost:,.0f} |" for cost in row))


if __name__ == "__main__":
    main()
