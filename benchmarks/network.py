"""What a change of the simulated network costs as it grows: python benchmarks/network.py [UES]...

It measures processor time in the network and its store, without HTTP and without listeners.
"""

import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from random import Random

from sbilab.network.scenario import Scratch, load_scenario
from sbilab.network.service import Network
from sbilab.runtime.database import Database
from sbilab.runtime.events import LabStarted

SCENARIO = """
cells: [{{id: 00101000000001}}, {{id: 00101000000002}}]
slices: [{{id: 1}}]
groups: [{{externalGroupId: all@example.com}}]
ues:
  - {{count: {count}, externalId: ue0@example.com, msisdn: 15550000000, supi: imsi-001010000000000,
     ipv4Addr: 10.0.0.0, groups: [all@example.com], slices: [1], sessions: [{{}}]}}
"""
CHANGES = {
    "move": lambda network, ue: network.ues.patch(ue, {"cell": "00101000000002"}),
    "establish a session": lambda network, ue: network.sessions.establish(ue, {}),
    "traffic": lambda network, ue: network.activity.communicate(ue, {"ulVolume": 1}),
    "deregister": lambda network, ue: network.ues.patch(ue, {"registered": False}),
    "delete": lambda network, ue: network.ues.delete(ue),
}


def measure(count, folder):
    path = folder / "scenario.yaml"
    path.write_text(SCENARIO.format(count=count))
    began = time.process_time()
    scenario = load_scenario(path)
    checked = time.process_time()
    with closing(Database(str(folder / "lab.db"))) as db:
        host = Scratch(db)
        network = Network(host, scenario)
        host.events.publish(LabStarted())
        loaded = time.process_time()
        print(f"{count} UEs: check {checked - began:.1f} s, load {loaded - checked:.1f} s")
        ues = [f"ue{n}@example.com" for n in Random(0).sample(range(count), min(count, 1000))]
        for name, change in CHANGES.items():
            began = time.process_time()
            for ue in ues:
                change(network, ue)
            print(f"  {name}: {(time.process_time() - began) / len(ues) * 1e6:.0f} µs")


if __name__ == "__main__":
    for size in map(int, sys.argv[1:] or (1_000, 100_000)):
        with tempfile.TemporaryDirectory() as scratch:
            measure(size, Path(scratch))
