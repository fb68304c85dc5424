"""What SCEF work costs as subscriptions grow in number: python -m benchmarks.scef_scale [SIZE]...

Each UE has one location subscription. It measures processor time in the rules, the network and
the store, up to the queued notification: without HTTP in either direction.
"""

import asyncio
import sys
import tempfile
import time
from pathlib import Path
from random import Random

from sbilab.server.core import Core, Plan
from sbilab.server.settings import Settings

SCENARIO = """
cells: [{{id: 00101000000001}}, {{id: 00101000000002}}]
ues: [{{count: {count}, externalId: ue0@example.com}}]
"""
SAMPLES = 500


def request(ue, **members):
    return {
        "externalId": ue,
        "monitoringType": "LOCATION_REPORTING",
        "locationType": "CURRENT_LOCATION",
        "maximumNumberOfReports": 100,
        "notificationDestination": "http://127.0.0.1:9000/notify",
        "supportedFeatures": "800004",
        **members,
    }


async def measure(count, folder):
    # Nothing here yields to the event loop, so nothing is delivered.
    (folder / "scenario.yaml").write_text(SCENARIO.format(count=count))
    settings = Settings(store=str(folder / "lab.db"), scenario=folder / "scenario.yaml")
    core = Core(Plan.load(settings), "http://127.0.0.1:8000")
    core.runtime.start()
    monitoring, ues = core.scef.monitoring, [f"ue{n}@example.com" for n in range(count)]
    for ue in ues:
        monitoring.create("af-1", request(ue))
    work = {
        "move a UE and report it": lambda ue: core.network.ues.patch(
            ue, {"cell": "00101000000002"}
        ),
        "one-time request": lambda ue: monitoring.create(
            "af-1", request(ue, maximumNumberOfReports=1)
        ),
        "subscribe": lambda ue: monitoring.create("af-1", request(ue, accuracy="TA_RA")),
    }
    print(f"{count} subscriptions")
    for name, act in work.items():
        sample, began = Random(0).sample(ues, min(count, SAMPLES)), time.process_time()
        for ue in sample:
            act(ue)
        print(f"  {name}: {(time.process_time() - began) / len(sample) * 1e6:.0f} µs")
    await core.runtime.stop()


if __name__ == "__main__":
    for size in map(int, sys.argv[1:] or (1_000, 100_000)):
        with tempfile.TemporaryDirectory() as scratch:
            asyncio.run(measure(size, Path(scratch)))
