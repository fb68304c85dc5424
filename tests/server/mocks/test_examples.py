"""examples/mocks, on the official files."""

import runpy

import pytest

from sbilab.openapi.specs import Specs
from sbilab.server import provisioning
from sbilab.server.core import LabSetup
from sbilab.server.settings import Settings
from tests.support.mock_lifecycles import lifecycle_outcome, lifecycles
from tests.support.oracle import Oracle
from tests.support.shared import REPOSITORY, official

FOLDER = REPOSITORY / "examples/mocks"
EXAMPLE = runpy.run_path(str(FOLDER / "test_flows.py"))
FLOWS = [function for name, function in EXAMPLE.items() if name.startswith("test_")]
CALLBACKS = (
    "TS29122_AsSessionWithQoS.yaml#/components/schemas/UserPlaneNotificationData",
    "TS29503_Nudm_SDM.yaml#/components/schemas/ModificationNotification",
    "TS29502_Nsmf_PDUSession.yaml#/components/schemas/SmContextStatusNotification",
)


@pytest.fixture
def mocks(lab_with):
    return lab_with(**EXAMPLE["settings"](official(19)))


@pytest.mark.parametrize(("flow", "schema"), list(zip(FLOWS, CALLBACKS, strict=True)))
def test_each_flow_completes_with_a_valid_callback(mocks, sbilab_sink, flow, schema):
    flow(mocks, sbilab_sink)
    [callback] = sbilab_sink.received
    assert Oracle(official(19)).violations(f"file://{official(19)}/{schema}", callback) == []
    assert [verdict["verdict"] for verdict in mocks.verdicts()] in (["pass"], ["pass", "pass"])


def test_the_sweep_creates_reads_and_deletes_their_resources(mocks):
    outcomes = [
        lifecycle_outcome(mocks.unjudged, file, mock, one)
        for mock in Specs(mocks=mocks.settings["mock"]).mocks
        for file in official(19).glob(f"*_{mock.title}.yaml")
        for one in lifecycles(mock)
    ]
    assert outcomes == [None] * 6


def test_the_scenario_loads():
    mock = [f"{official(19)}/Nudm_SDM"]
    setup = LabSetup.load(Settings(mock=mock, scenario=FOLDER / "core.yaml", store="memory"))
    provisioning.try_out(setup)
    assert len(setup.scenario.setting("stubs", [])) == 2
