"""The pytest plugin, its client and its sink, and the demo, as users meet them."""

import contextlib
import socket
import subprocess
import sys
from typing import get_type_hints

import httpx
import pytest

from sbilab import testing
from sbilab.openapi.specs import Document, lab_document
from sbilab.testing import documents
from tests.support.command import sbilab as run_sbilab
from tests.support.lab import SBILAB, Process, clean_environment
from tests.support.shared import REPOSITORY

FAILING = """
def test_first(sbilab):
    sbilab.add_fault(status=503)

def test_second(sbilab):
    reply = sbilab.http.get("/nnrf-disc/v1/nf-instances?target-nf-type=AMF")
    assert reply.status_code == 200
"""


def run_pytest(folder, **variables):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    # Only this plugin, which spares the seconds that schemathesis and hypothesis take to load.
    env = clean_environment(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", **variables)
    return subprocess.run(
        [*command, "-p", "sbilab"], cwd=folder, env=env, capture_output=True, text=True, timeout=200
    )


def test_the_example_passes():
    done = run_pytest(REPOSITORY / "examples" / "pytest", SBILAB_STRICT="nonsense")
    assert "1 passed" in done.stdout, done.stdout + done.stderr


@pytest.mark.slow
def test_a_test_starts_afresh_and_its_failure_shows_the_journal(tmp_path):
    (tmp_path / "test_mine.py").write_text(FAILING)
    report = run_pytest(tmp_path).stdout
    assert "1 failed, 1 passed" in report
    journal = report.partition("sbilab journal")[2]
    assert "target-nf-type=AMF -> 400" in journal
    assert "requester-nf-type" in journal


def test_the_plugin_imports_nothing_until_a_fixture_is_used():
    script = "import pytest, sys; a = set(sys.modules); import sbilab.pytest_plugin;"
    script += "print(sorted(set(sys.modules) - a))"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert loaded == "['sbilab', 'sbilab.pytest_plugin']\n"


@pytest.mark.parametrize(
    "name",
    [
        "Ue",
        "Cell",
        "Fault",
        "JournalEntry",
        "Finding",
        "Message",
        "Verdict",
        "Stub",
        "MockResource",
        "SentCallback",
    ],
)
def test_the_clients_types_have_the_members_of_the_lab_apis_schemas(name):
    described = Document(lab_document()).shapes.of({"$ref": name}).members
    assert get_type_hints(getattr(documents, name)).keys() == described.keys()


@pytest.mark.slow
def test_a_local_lab_takes_paths_from_the_callers_folder_and_ends_when_closed(monkeypatch):
    monkeypatch.chdir(REPOSITORY / "examples")
    with testing.LocalLab(scenario="drone.yaml", lab_token="correct-horse") as lab:
        assert "drone" in lab.call("GET", "/network")["scenario"]
        with pytest.raises(testing.LabError, match="404") as refusal:
            lab.ue("no/body@example.com")
        assert "no/body" in refusal.value.problem["detail"]
    with pytest.raises(httpx.ConnectError):
        httpx.get(lab.url, trust_env=False)


@pytest.mark.slow
def test_a_local_lab_ends_with_a_program_that_is_killed(tmp_path):
    demo = Process([SBILAB, "demo", "--keep"], tmp_path)
    address = httpx.URL(demo.url)
    with socket.create_connection((address.host, address.port), timeout=30) as connection:
        demo.process.kill()
        with contextlib.suppress(ConnectionResetError):
            assert connection.recv(1) == b""
    demo.kill()


@pytest.mark.slow
def test_a_misspelt_setting_is_named():
    with pytest.raises(testing.LabError, match=r"setting scef\.max_subs: no such setting"):
        testing.LocalLab(scef={"max_subs": 1})


def test_the_sink_waits_for_what_is_asked_and_says_what_came_instead(sbilab_sink):
    sink = sbilab_sink
    sink.answer(429, {"cause": "SLOW"}, headers={"Retry-After": "3"})
    with httpx.Client(trust_env=False) as http:
        first = http.post(sink.url, json={"n": 1})
        assert (first.status_code, first.headers["Retry-After"]) == (429, "3")
        assert http.post(sink.url, content=b"\xffno JSON").status_code == 204
    assert sink.wait_for(2) == [{"n": 1}, b"\xffno JSON"]
    assert sink.wait_for(where=lambda body: body == {"n": 1}) == [{"n": 1}]
    with pytest.raises(TimeoutError, match=r"0 of 1 .* 2 that do not fit"):
        sink.wait_for(where=lambda body: body == {"n": 2}, timeout=0.01)


@pytest.mark.parametrize("version", ["1.1", "2"])
def test_the_sink_is_the_same_over_both_http_versions(sbilab_sink, version):
    sink, large = sbilab_sink, {"detail": "x" * 100_000}
    sink.answer(400, large)
    with httpx.Client(http1=version == "1.1", http2=version == "2", trust_env=False) as http:
        assert http.post(sink.url, json=large).json() == large
    [request] = sink.requests
    assert (request.http_version, request.body) == (version, large)
    assert request.headers["host"] == f"127.0.0.1:{sink.port}"
    assert not [name for name in request.headers if name.startswith(":")]


def test_the_demo_goes_through_every_api_and_leaves_nothing_behind(tmp_path):
    done = run_sbilab("demo", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    for told in (
        "notification NF_REGISTERED: amf.example.com",
        "200 found amf.example.com",
        "notification the AMF's load averaged 60%",
        "notification ue1@example.com is in cell 00101000000005",
        "notification the congestion is 27 of 31",
        "200 restricted in 001-02",
        "503 NF_CONGESTION",
        "/nfStatus is SUSPENDED",
        "fail SMF-",
    ):
        assert told in done.stdout
    assert list(tmp_path.iterdir()) == []
