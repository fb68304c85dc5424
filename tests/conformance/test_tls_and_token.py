import ssl

import pytest

from sbilab.conformance.results import Outcome
from sbilab.conformance.settings import CannotRun
from tests.support.command import sbilab

CASES = ("nrf.notify.registered", "monitoring.http.http1")


@pytest.fixture(scope="module")
def certs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certs")
    assert sbilab("certs", ".", cwd=folder).returncode == 0
    return folder


@pytest.fixture
def guarded(lab, start_proxy, certs):
    """A proxy that wants TLS, a client certificate and a token."""
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=certs / "ca.pem")
    tls.load_cert_chain(certs / "server.pem", certs / "server-key.pem")
    tls.verify_mode = ssl.CERT_REQUIRED
    proxy = start_proxy(lab, tls)

    def guard(call):
        token = call.request.headers.pop("authorization", None)
        call.forward() if call.notification or token == "Bearer t0ken" else call.answer(401)

    proxy.fault = guard
    return proxy


@pytest.fixture
def credentials(certs):
    files = {"cacert": "ca.pem", "cert": "client.pem", "key": "client-key.pem"}
    return {name: certs / file for name, file in files.items()} | {"token": "t0ken"}


@pytest.mark.parametrize("trust", [{}, {"cacert": None, "insecure": True}])
def test_both_http_versions_run_over_mutual_tls_with_a_token(
    guarded, run_check, credentials, trust
):
    run = run_check(guarded, *CASES, **credentials | trust)
    assert {result.outcome for result in run.results} == {Outcome.PASSED}
    assert {call.version for call in guarded.calls if not call.notification} == {"2", "1.1"}


@pytest.mark.parametrize(
    ("lacking", "message"),
    [
        ({"cacert": None}, "no answer from .*certificate"),
        ({"cert": None, "key": None}, "no answer from"),
        ({"token": "another"}, "answers 401: it wants a valid token"),
        ({"key": None}, "unusable for TLS"),
        ({"cacert": __file__}, "is not a PEM file"),
    ],
)
def test_lacking_credentials_give_no_verdict(guarded, run_check, credentials, lacking, message):
    with pytest.raises(CannotRun, match=message):
        run_check(guarded, *CASES, **credentials | lacking)


def test_sbilab_passes_over_its_own_tls_with_a_listener_on_tls(start_lab, run_check, certs):
    server = {"certificate": certs / "server.pem", "key": certs / "server-key.pem"}
    lab = start_lab(tls=server | {"ca": certs / "ca.pem"}, lab_token="lab-token-1")
    run = run_check(
        lab,
        "nrf.notify.registered",
        "monitoring.websocket",
        cacert=certs / "ca.pem",
        listener_cert=server["certificate"],
        listener_key=server["key"],
        driver_token="lab-token-1",
    )
    assert {result.outcome for result in run.results} == {Outcome.PASSED}
    urls = [step.url for result in run.results for step in result.steps if hasattr(step, "url")]
    assert {url.partition(":")[0] for url in urls} == {"https", "wss"}
