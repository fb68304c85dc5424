"""`sbilab listen`, and the README's first steps, which use it."""

import re
import shutil
import subprocess

import httpx
import pytest

from tests.support import requests as r
from tests.support.lab import SBILAB, Process
from tests.support.shared import REPOSITORY


@pytest.fixture(scope="module")
def listener(tmp_path_factory):
    process = Process([SBILAB, "listen", "--port", "0"], tmp_path_factory.mktemp("listen"))
    yield process
    process.kill()


def test_it_prints_and_names_the_notifications_of_each_api(lab, listener):
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(f"{listener.url}/nrf"))
    r.register(lab, load=42)
    r.create(lab, r.NWDAF_SUBSCRIPTIONS, r.nf_load_subscription(f"{listener.url}/nwdaf"))
    r.create(lab, r.NETWORK_STATUS, r.status_subscription(f"{listener.url}/status"))
    lab.advance(10)

    listener.wait_for(r"POST /nrf HTTP/2 valid Nnrf_NFManagement")
    listener.wait_for(r"POST /status HTTP/1.1 valid ReportingNetworkStatus")
    listener.wait_for(r"(?s)POST /nwdaf HTTP/2 valid Nnwdaf_Events.*\"nfLoadLevelAverage\": 42")


def test_an_invalid_notification_is_refused_and_its_text_stays_text(listener):
    body = {"event": "NF_DEREGISTERED", "nfInstanceUri": 5, "x": "\x1b[2J\x9b[red]"}
    response = httpx.post(f"{listener.url}/bad", json=body, trust_env=False)
    assert response.status_code == 400
    listener.wait_for(r"(?s)POST /bad HTTP/1.1 INVALID Nnrf_NFManagement.*/nfInstanceUri.*\[red\]")
    assert not re.search("[\x1b\x9b]", listener.output)


@pytest.mark.skipif(not shutil.which("curl"), reason="the README's commands need curl")
def test_the_readme_leads_to_a_first_notification(lab, listener):
    blocks = re.findall(r"```sh\n(.*?)```", (REPOSITORY / "README.md").read_text(), re.DOTALL)
    script = next(block for block in blocks if "curl" in block)
    script = script.replace("http://127.0.0.1:8000", lab.url)
    script = script.replace("http://127.0.0.1:9000", listener.url)
    subprocess.run(["sh", "-ec", script], check=True, env={"PATH": "/usr/bin:/bin:/usr/local/bin"})
    listener.wait_for(r"(?s)POST /notify HTTP/1.1 valid MonitoringEvent.*00101000000005")
