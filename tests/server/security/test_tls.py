"""TLS on our port and on callbacks, with the files that `sbilab certs` makes."""

import http.server
import json
import ssl
import stat
import threading

import httpx
import pytest
from websockets.sync.client import connect

from sbilab.common.files import FileError
from sbilab.runtime.tls import TlsPolicy
from tests.support import requests as r
from tests.support.command import sbilab
from tests.support.lab import ok, refused

SMF = f"smf-{r.nf_id(9)}"


@pytest.fixture(scope="module")
def certs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    for arguments in (["ours", "--nf", f"SMF,{r.nf_id(9)},smf.example.com"], ["theirs"]):
        assert sbilab("certs", *arguments, cwd=folder).returncode == 0
    return folder


def policy(certs, **more):
    files = {"certificate": "server.pem", "key": "server-key.pem", "ca": "ca.pem"}
    return {name: certs / "ours" / file for name, file in files.items()} | more


@pytest.fixture
def lab(lab_with, certs):
    return lab_with(tls=policy(certs, client_certificates="required"), engine="gunicorn")


def context(certs, shown=None):
    made = ssl.create_default_context(cafile=certs / "ours" / "ca.pem")
    made.verify_flags |= ssl.VERIFY_X509_STRICT
    if shown:
        made.load_cert_chain(certs / f"{shown}.pem", certs / f"{shown}-key.pem")
    return made


def client(lab, certs, shown="ours/client", **options):
    return httpx.Client(base_url=lab.url, verify=context(certs, shown), trust_env=False, **options)


class Receiver(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.seen.append((self.connection.getpeercert()["subject"][0][0][1], body))
        self.send_response(204)
        self.end_headers()


@pytest.fixture
def start_receiver(certs):
    """An HTTP/1.1 receiver that insists on a client certificate of our CA."""
    servers = []

    def start(shown):
        tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=certs / "ours" / "ca.pem")
        tls.load_cert_chain(certs / f"{shown}.pem", certs / f"{shown}-key.pem")
        tls.verify_mode = ssl.CERT_REQUIRED
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Receiver)
        server.socket, server.seen = tls.wrap_socket(server.socket, server_side=True), []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        servers.append(server)
        return f"https://127.0.0.1:{server.server_port}/notify", server.seen

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


def test_certs_keeps_what_is_there_and_hides_the_keys(certs):
    before = {file: file.read_bytes() for file in (certs / "ours").iterdir()}
    again = sbilab("certs", "ours", "--nf", f"AMF,{r.nf_id(1)}", cwd=certs)
    assert "server.pem kept" in again.stdout
    assert {file: file.read_bytes() for file in before} == before
    assert {stat.S_IMODE(key.stat().st_mode) for key in certs.glob("ours/*-key.pem")} == {0o600}
    assert "is not TYPE,UUID" in sbilab("certs", "--nf", "../x", cwd=certs).stderr


def test_a_key_that_is_not_the_certificates_is_named(certs):
    with pytest.raises(FileError, match=r"server\.pem: this and .*client-key\.pem are not"):
        TlsPolicy(**policy(certs, key=certs / "ours" / "client-key.pem")).server_context()


@pytest.mark.parametrize(("http2", "version"), [(True, "HTTP/2"), (False, "HTTP/1.1")])
def test_alpn_chooses_the_http_version(lab, certs, http2, version):
    """TS 29.500 clause 6.7.2."""
    with client(lab, certs, http2=http2) as http:
        created = http.put(r.nf_uri(1), json=r.profile())
    assert (created.status_code, created.http_version) == (201, version)
    assert created.headers["Location"] == lab.url + r.nf_uri(1)
    assert lab.url.startswith("https://")


@pytest.mark.slow
def test_granian_speaks_tls_too(start_lab, certs):
    lab = start_lab(tls=policy(certs), engine="granian")
    with client(lab, certs, None, http2=True) as http:
        assert http.get(r.NF_INSTANCES).raise_for_status().http_version == "HTTP/2"


@pytest.mark.parametrize("shown", [None, "theirs/client"])
def test_a_client_without_a_certificate_of_our_ca_gets_no_answer(lab, certs, shown):
    with client(lab, certs, shown) as http, pytest.raises((httpx.TransportError, ssl.SSLError)):
        http.put(r.nf_uri(1), json=r.profile())
    refused(lab.get(r.nf_uri(1)), 404)


@pytest.mark.parametrize("http2", [True, False])
@pytest.mark.parametrize(
    ("member", "lie"),
    [("reqNfType", "AMF"), ("reqNfInstanceId", r.nf_id(8)), ("reqNfFqdn", "amf.example.com")],
)
def test_a_subscriber_is_held_to_its_certificate(lab, certs, member, lie, http2):
    """TS 29.510 clause 5.2.2.5.2."""
    true = r.nf_subscription(r.NOWHERE)
    true |= {"reqNfInstanceId": r.nf_id(9), "reqNfFqdn": "SMF.example.com"}
    with client(lab, certs, f"ours/{SMF}", http2=http2) as http:
        ok(http.post(r.NF_SUBSCRIPTIONS, json=true))
        response = http.post(r.NF_SUBSCRIPTIONS, json=true | {member: lie})
    refused(response, 400, "INVALID_CLIENT", f"/{member}")


def test_under_bind_identity_profiles_and_searches_are_held_to_it_too(lab_with, certs):
    """TS 29.510 clauses 5.3.2.2.2 and 6.1.7.3."""
    tls = policy(certs, client_certificates="required")
    lab = lab_with(tls=tls, engine="gunicorn", nrf={"bind_identity": True})
    own = r.profile() | {"nfInstanceId": r.nf_id(9), "nfType": "SMF", "fqdn": "smf.example.com"}
    search = "/nnrf-disc/v1/nf-instances?target-nf-type=AMF&requester-nf-type="
    with client(lab, certs, f"ours/{SMF}") as http:
        refused(http.put(r.nf_uri(1), json=r.profile()), 403)
        lie = http.put(r.nf_uri(9), json=own | {"nfType": "UDM"})
        refused(lie, 400, "INVALID_CLIENT", "/nfType")
        ok(http.put(r.nf_uri(9), json=own))
        ok(http.get(f"{search}SMF"))
        refused(http.get(f"{search}PCF"), 400, "INVALID_CLIENT", "query: requester-nf-type")


def test_a_token_request_is_held_to_its_certificate(lab, certs):
    """TS 29.510 clause 6.3.5.2.5."""
    form = {"grant_type": "client_credentials", "nfType": "SMF", "nfInstanceId": r.nf_id(9)}
    form |= {"targetNfType": "NRF", "scope": "nnrf-nfm"}
    with client(lab, certs, f"ours/{SMF}") as http:
        ok(http.post("/oauth2/token", data=form))
        response = http.post("/oauth2/token", data=form | {"nfInstanceId": r.nf_id(8)})
    assert response.json()["error"] == "invalid_client"


def test_callbacks_show_our_certificate_and_check_the_receivers(lab, start_receiver):
    (trusted, seen), (stranger, unseen) = map(start_receiver, ("ours/client", "theirs/server"))
    for uri in (trusted, stranger, trusted.replace("127.0.0.1", "localhost")):
        r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(uri))
    r.register(lab)
    lab.settle()

    assert [(name, body["event"]) for name, body in seen] == [("sbilab", "NF_REGISTERED")]
    assert unseen == []
    failures = [one["reason"] for one in lab.journal("notification") if "reason" in one]
    assert ["certificate" in reason for reason in failures] == [True, True]


def test_websocket_delivery_uses_wss_at_a_uri_that_cannot_be_guessed(lab, certs):
    """TS 29.122 clause 5.2.5.4."""
    body = r.status_subscription(r.NOWHERE)
    body |= {"supportedFeatures": "3", "websockNotifConfig": {"requestWebsocketUri": True}}
    created = ok(lab.post(r.NETWORK_STATUS, json=body))
    uri = created["websockNotifConfig"]["websocketUri"]
    token = uri.rpartition("/")[2]
    assert len(token) >= 32
    assert token not in created["self"]
    with connect(uri, ssl=context(certs, "ours/client"), proxy=None) as socket:
        assert socket.recv(20).startswith(b"3GPP-WS-Notif-Seq: 1\r\n")
