"""What NWDAF work costs as the lab grows: python -m benchmarks.nwdaf_scale [SIZE]...

There are SIZE NFs and SIZE UEs. Each UE has a mobility subscription, and one subscription watches
the load of all NFs. It measures processor time in the rules, the NRF, the network and the store,
up to the queued notification: without HTTP in either direction.
"""

import asyncio
import sys
import tempfile
import time
import uuid
from pathlib import Path
from random import Random

from sbilab.server.core import Core, Plan
from sbilab.server.settings import Settings

CELLS = "00101000000001", "00101000000002"
ALL_NFS = {"event": "NF_LOAD", "tgtUe": {"anyUe": True}}


def subscription(event, **reporting):
    return {
        "notificationURI": "http://127.0.0.1:9000/notify",
        "supportedFeatures": "42",
        "eventSubscriptions": [event],
        "evtReq": reporting,
    }


def timed(name, core, act, arguments):
    began = time.process_time()
    for argument in arguments:
        act(argument)
        while core.runtime.timers.fire_next():
            pass
    print(f"  {name}: {(time.process_time() - began) / len(arguments) * 1e3:.2f} ms")


async def measure(count, folder):
    # Nothing here yields to the event loop, so nothing is delivered.
    scenario = folder / "scenario.yaml"
    cells = ", ".join(f"{{id: '{cell}'}}" for cell in CELLS)
    scenario.write_text(f"cells: [{cells}]\nues: [{{count: {count}, externalId: ue0@example.com}}]")
    settings = Settings(store=str(folder / "lab.db"), scenario=scenario, clock="manual")
    core = Core(Plan.load(settings), "http://127.0.0.1:8000")
    core.runtime.start()
    registry, subscribe = core.nrf.registry, core.nwdaf.subscriptions.create
    nfs, ues = [str(uuid.uuid4()) for _ in range(count)], core.network.ues.all()
    for nf, ue in zip(nfs, ues, strict=True):
        profile = {"nfType": "AMF", "nfStatus": "REGISTERED", "fqdn": "amf.example.com", "load": 1}
        registry.register(nf, profile | {"nfInstanceId": nf})
        subscribe(subscription({"event": "UE_MOBILITY", "tgtUe": {"supis": [ue["supi"]]}}))
    subscribe(subscription(ALL_NFS | {"nfLoadLvlThds": [{"nfLoadLevel": 50}]}))
    while core.runtime.timers.fire_next():
        pass

    def heartbeat(load):
        patch = [{"op": "replace", "path": "/load", "value": load}]
        return lambda nf: registry.update(nf, patch, None)

    def move(ue):
        core.network.ues.patch(ue["externalId"], {"cell": CELLS[1]})

    def report(_):
        subscribe(subscription(ALL_NFS, notifMethod="ONE_TIME", immRep=True))

    print(f"{count} NFs, UEs and subscriptions")
    some_nfs, some_ues = (Random(0).sample(many, min(count, 100)) for many in (nfs, ues))
    timed("heartbeat with the same load", core, heartbeat(1), some_nfs)
    timed("heartbeat whose load crosses a threshold", core, heartbeat(60), some_nfs)
    timed("move a UE and report it", core, move, some_ues)
    timed("one report of all NFs", core, report, range(3))
    await core.runtime.stop()


if __name__ == "__main__":
    for size in map(int, sys.argv[1:] or (100, 10_000)):
        with tempfile.TemporaryDirectory() as scratch:
            asyncio.run(measure(size, Path(scratch)))
