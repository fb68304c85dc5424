"""Stubs, faults and NF profiles in a scenario, mocks in the NRF, and what a restart keeps."""

import pytest

from sbilab.common.files import FileError
from sbilab.server import provisioning
from sbilab.server.core import LabSetup
from sbilab.server.mocks.identity import nf_type_of
from sbilab.server.settings import Settings
from sbilab.testing import LabError
from tests.server.mocks.kit import HERDS, ROOT
from tests.support.lab import ok, refused

COW = f"GET {ROOT}/{{supi}}/herds/{{herdId}}/cows/{{number}}"
SCENARIO = f"""
extends: default
stubs:
  - operation: {COW}
    match: {{herdId: 007, number: 1}}
    headers: {{Age: 5}}
    body: {{name: NO, mcc: 001, age: 010, isCalf: yes, more: [1, "1", 01, true]}}
faults:
  - {{operation: "DELETE {ROOT}/{{supi}}/herds", status: 503, count: "1"}}
nfs:
  - {{nfType: AUSF, fqdn: ausf.example.com, plmnList: [{{mcc: 001, mnc: 01}}]}}
"""


def discovered(lab, nf_type):
    query = {"target-nf-type": nf_type, "requester-nf-type": "AMF"}
    return ok(lab.get("/nnrf-disc/v1/nf-instances", params=query))["nfInstances"]


def test_a_scenario_sets_the_lab_up_and_a_restart_carries_on(
    start_lab, farm_settings, tmp_path, sbilab_sink, start_sink
):
    (tmp_path / "farm.yaml").write_text(SCENARIO)
    barred = start_sink()
    settings = {
        **farm_settings,
        "scenario": "farm.yaml",
        "store": "lab.db",
        "allow_callbacks": [f"127.0.0.1:{sbilab_sink.port}"],
        "limits": {"resources": 30},
    }
    lab = start_lab(**settings, register_mocks=True)
    for _ in ("at the start", "after a reset"):
        cow = lab.get(f"{HERDS}/007/cows/1")
        more = [1, "1", "01", True]
        assert cow.json() == {"name": "NO", "mcc": "001", "age": 10, "isCalf": True, "more": more}
        assert cow.headers["Age"] == "5"
        assert [lab.delete(HERDS).status_code for _ in "12"] == [503, 204]
        lab.advance(86400)  # neither NF sends heartbeats
        [ausf], [udm] = discovered(lab, "AUSF"), discovered(lab, "UDM")
        assert ausf["plmnList"] == [{"mcc": "001", "mnc": "01"}]
        [service] = udm["nfServices"]
        [address] = service["ipEndPoints"]
        assert f"http://{address['ipv4Address']}:{address['port']}" == lab.url
        assert f"/{service['serviceName']}/{service['versions'][0]['apiVersionInUri']}" == ROOT
        lab.reset()

    def new_herd(uri):
        return lab.post(HERDS, json={"name": "a", "notifUri": uri})

    lab.send_callback(new_herd(barred.url).headers["Location"])
    assert (lab.journal("notification")[0]["outcome"], barred.requests) == ("blocked", [])

    herd = new_herd(sbilab_sink.url).headers["Location"].removeprefix(lab.url)
    sbilab_sink.answer(503)
    lab.send_callback(herd)
    assert [new_herd("").status_code for _ in range(28)] == [201] * 28
    assert "limits.resources" in refused(new_herd(""), 503, "NF_CONGESTION")["detail"]
    ok(lab.delete(lab.mock_resources()[-1]["resource"]))
    assert new_herd("").status_code == 201

    lab.close()
    lab = start_lab(**settings)
    assert (ok(lab.get(herd))["name"], len(lab.stubs())) == ("a", 1)
    lab.advance(1)
    assert len(sbilab_sink.requests) == 2
    assert sbilab_sink.requests[1].headers["user-agent"] == f"UDM-{udm['nfInstanceId']}"
    assert (len(discovered(lab, "AUSF")), discovered(lab, "UDM")) == (1, [])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("age: 010", "age: old", "line 7: .*age"),
        ("match:", "macth:", "line 5: 'macth' is not a known key; did you mean match"),
        ("status: 503", "status: 302", "line 9: the status is 200, 204"),
        ("plmnList", "plmnlist", "line 11: .*did you mean plmnList"),
        ("fqdn: ausf.example.com, ", "", "line 11: an entry of nfs: needs one of fqdn"),
        ("mcc: 001, mnc", "mcc: 1, mnc", "line 11: .*mcc"),
    ],
)
def test_a_mistake_in_a_scenario_stops_the_start_with_its_line(
    farm_settings, tmp_path, old, new, message
):
    (path := tmp_path / "farm.yaml").write_text(SCENARIO.replace(old, new).replace("extends", "#"))
    setup = LabSetup.load(Settings(mock=farm_settings["mock"], scenario=path, store="memory"))
    with pytest.raises(FileError, match=rf"farm\.yaml, {message}"):
        provisioning.try_out(setup)


def test_the_client_adds_lists_and_removes_nfs(farm):
    profile = farm.add_nf({"nfType": "AUSF", "fqdn": "ausf.example.com"})
    farm.advance(86400)
    assert farm.nfs("AUSF") == [profile]
    assert [one["nfInstanceId"] for one in discovered(farm, "AUSF")] == [profile["nfInstanceId"]]
    farm.remove_nf(profile["nfInstanceId"])
    assert farm.nfs() == []
    with pytest.raises(LabError, match=r"400 .*nfType"):
        farm.add_nf({"fqdn": "ausf.example.com"})


def test_the_nf_type_follows_from_the_root():
    roots = ("/nmbsmf-tmgi/v1", "/n5g-eir-eic/v1", "/3gpp-nidd/v1", "/nsce-fd/v1", "")
    assert list(map(nf_type_of, roots)) == ["MB_SMF", "5G_EIR", "NEF", None, None]
