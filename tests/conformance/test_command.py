import json
import signal
import socket
import subprocess
import threading
from xml.etree import ElementTree

import pytest
from typer.testing import CliRunner

from sbilab.cli.main import app
from sbilab.conformance.lab_driver import LabDriver
from sbilab.conformance.results import Skip
from tests.conformance.faults import FAULTS, MONITOR, answer, when
from tests.support.lab import SBILAB, clean_environment, ok


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(app, ["check", *words], catch_exceptions=False)


@pytest.fixture
def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


def test_a_failure_is_in_every_report_and_exits_with_1(proxy, check, tmp_path):
    proxy.fault, case = FAULTS["patch-not-applied"]
    cases = ("--case", case, "--case", "nrf.register.c*", "--case", "monitoring.event.imei")
    files = ("--junit", "r.xml", "--json", "r.json", "--html", "r.html")
    ran = check(proxy.url, *cases, "--skip", "nrf.register.custom-type", *files)

    assert ran.exit_code == 1
    assert f"failed  {case} (TS 29.510 clause 5.2.2.3.1B)" in ran.output
    assert "expected priority to be 2; got 1" in ran.output
    assert "skipped monitoring.event.imei: needs a driver" in ran.output
    assert "custom-type" not in ran.output
    document = json.loads((tmp_path / "r.json").read_text())
    [failure] = [result for result in document["results"] if result["outcome"] == "failed"]
    assert failure["steps"][failure["breaches"][0]["step"]]["method"] == "GET"
    suites = ElementTree.parse(tmp_path / "r.xml").getroot()
    assert (suites.get("failures"), suites.get("skipped")) == ("1", "1")
    assert suites.get("tests") == str(len(document["results"]))
    assert "-X PATCH" in (tmp_path / "r.html").read_text()


def test_a_warning_does_not_fail_the_run(proxy, check):
    proxy.fault, case = FAULTS["nrf-missing-status"]
    ran = check(proxy.url, "--case", case)
    assert (ran.exit_code, f"warned  {case}" in ran.output) == (0, True)


def test_known_failures_keep_a_run_green_until_something_new_breaks(proxy, check):
    cases = ("--case", "nrf.patch.applied", "--case", "nrf.list.limit")
    proxy.fault = FAULTS["patch-not-applied"][0]
    assert check(proxy.url, *cases, "--write-known-failures", "known.txt").exit_code == 1
    ran = check(proxy.url, *cases, "--known-failures", "known.txt")
    assert (ran.exit_code, "known   nrf.patch.applied" in ran.output) == (0, True)

    proxy.fault = FAULTS["limit-ignored"][0]
    ran = check(proxy.url, *cases, "--known-failures", "known.txt")
    assert ran.exit_code == 1
    assert "Known failures that now pass: nrf.patch.applied" in ran.output


def test_an_api_that_is_not_served_is_skipped_unless_it_was_asked_for(proxy, check):
    proxy.fault = answer("POST /3gpp-ecr-control", 404)
    cases = ("--case", "ecr", "--case", "nrf.register.created")
    ran = check(proxy.url, *cases)
    assert (ran.exit_code, "does not serve /3gpp-ecr-control/v1" in ran.output) == (0, True)
    assert check(proxy.url, *cases, "--api", "ecr", "--api", "nrf").exit_code == 2


def test_the_url_of_an_api_is_told_from_the_api_root(lab, check):
    ran = check(f"{lab.url}/nnrf-nfm/v1")
    assert (ran.exit_code, "no API can be checked" in ran.output) == (2, True)
    assert "leave out /nnrf-nfm/v1" in ran.output


def test_a_run_that_judged_nothing_or_was_blocked_exits_with_2(proxy, check, tmp_path):
    assert check(proxy.url, "--case", "monitoring.event.imei").exit_code == 2
    proxy.fault = answer("PUT", 429)
    assert check(proxy.url, "--case", "nrf.*.created").exit_code == 2
    excused = ("--case", "nrf.register.created", "--known-failures", "known.txt")
    (tmp_path / "known.txt").write_text("nrf.register")
    ran = check(proxy.url, *excused)
    assert (ran.exit_code, "1 known" in ran.output) == (2, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["{closed}"], "no answer from http://127.0.0.1"),
        ([], "name the server: sbilab check URL"),
        (["--case", "nrf.schema.errors"], "is no case: it judges the messages"),
        (["127.0.0.1:8000"], "URL: must look like http://host:port"),
        (["http://me:secret@127.0.0.1"], "URL: has a user name or password"),
        (["{closed}", "--api", "amf"], "--api takes ecr, monitoring"),
        (["{closed}", "--case", "nrf.nothing"], "no case matches 'nrf.nothing'"),
        (["{closed}", "--http", "3"], "--http: should be"),
        (["{closed}", "--token", "Bearer secret"], "--token: must be printable"),
        (["{closed}", "--listen", "127.0.0.1:port"], "--listen: "),
        (["{closed}", "--driver", "lab"], "the driver's GET"),
        (["{closed}", "--driver", "no.such:Driver"], "--driver takes lab"),
        (["{closed}", "--driver", "json:JSONDecoder"], "is not a subclass"),
        (["{closed}", "--html", "missing/r.html"], "its folder does not exist"),
        (["{closed}", "--known-failures", "missing.txt"], "missing.txt: No such file"),
        (["{closed}", "--known-failures", "bad.toml"], "bad.toml, line 2: expected one case id"),
        (["{closed}", "--config", "bad.toml"], "bad.toml: identities.imsi: no such setting"),
    ],
)
def test_what_cannot_run_says_why_and_exits_with_2(check, tmp_path, free_port, words, message):
    (tmp_path / "bad.toml").write_text('[identities]\nimsi = "1"\n')
    ran = check(*(word.format(closed=f"http://127.0.0.1:{free_port}") for word in words))
    assert (ran.exit_code, message in ran.output) == (2, True), ran.output
    assert "secret" not in ran.output


def test_the_list_needs_no_server(check):
    [line] = check("--list", "--case", "nrf.register.created").output.splitlines()
    assert " ".join(line.split()[:6]) == "nrf.register.created shall TS 29.510 clause 5.2.2.2.2:"


def test_identities_and_the_advertised_address_come_from_the_file(
    proxy, check, tmp_path, free_port
):
    (tmp_path / "check.toml").write_text(
        f'url = "{proxy.url}"\ndriver = "{proxy.lab.url}"\n'
        f'listen = "127.0.0.1:{free_port}"\nadvertise = "http://localhost:{free_port}/behind/nat"\n'
        '[identities]\nscs_as_id = "my app"\nexternal_id = "ue7@example.com"\n'
    )
    assert check("--config", "check.toml", "--case", "monitoring.event.location").exit_code == 0
    [created] = [call for call in proxy.calls if call.method == "POST"]
    assert created.target == "/3gpp-monitoring-event/v1/my%20app/subscriptions"
    assert created.request.body["externalId"] == "ue7@example.com"
    destination = created.request.body["notificationDestination"]
    assert destination.startswith(f"http://localhost:{free_port}/behind/nat/")


def test_a_listener_that_nothing_reaches_is_pointed_out(lab, check, free_port):
    wrong = ("--advertise", f"http://127.0.0.1:{free_port}")
    ran = check(lab.url, "--driver", "lab", "--case", "nrf.notify.registered", *wrong)
    assert (ran.exit_code, "set --listen or --advertise" in ran.output) == (1, True)


class NoCells(LabDriver):
    def __init__(self, settings):
        super().__init__(settings, settings.url)

    def congest(self, cell, level):
        raise Skip("our cells are real")


def test_a_driver_of_ones_own_is_loaded_by_name(lab, check):
    cases = ("--case", "monitoring.event.location", "--case", "network-status.notify.threshold")
    ran = check(lab.url, "--driver", f"{__name__}:NoCells", *cases)
    assert "passed  monitoring.event.location" in ran.output
    assert "skipped network-status.notify.threshold: our cells are real" in ran.output


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_during_a_creation_leaves_nothing_behind(lab, proxy, tmp_path, how):
    sessions = "/lab/v1/ues/ue1@example.com/sessions"
    before = lab.patch_ue("ue1@example.com", cell="00101000000009"), ok(lab.get(sessions))
    asked, signalled = threading.Event(), threading.Event()

    def slowly(call):
        asked.set()
        signalled.wait(60)
        call.forward()

    proxy.fault = when(MONITOR, slowly)
    words = ["--driver", lab.url, "--case", "monitoring.event", "--json", "r.json"]
    command = [SBILAB, "check", proxy.url, *words, "--write-known-failures", "known.txt"]
    with subprocess.Popen(command, cwd=tmp_path, env=clean_environment()) as process:
        assert asked.wait(60)
        process.send_signal(how)
        signalled.set()
        assert process.wait(60) == 130

    assert [call.reply.status for call in proxy.calls if call.method == "POST"][0:1] == [201]
    assert ok(lab.get("/3gpp-monitoring-event/v1/sbilab-check/subscriptions")) == []
    assert (lab.ue("ue1@example.com"), ok(lab.get(sessions))) == before
    assert json.loads((tmp_path / "r.json").read_text())["exitStatus"] == 130
    assert not (tmp_path / "known.txt").exists()
