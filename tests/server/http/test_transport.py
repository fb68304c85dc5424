"""HTTP itself: versions, encodings of URIs and bodies, and connections."""

import signal
import socket
from urllib.parse import quote, urlsplit

import h2.connection
import h2.events
import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused

SEARCH = "/nnrf-disc/v1/nf-instances?target-nf-type=AMF&requester-nf-type=SMF"


class Http2Peer:
    def __init__(self, lab):
        self.socket = socket.create_connection(("127.0.0.1", urlsplit(lab.url).port), timeout=20)
        self.http = h2.connection.H2Connection()
        self.http.initiate_connection()

    def wait_for(self, kind):
        while True:
            self.socket.sendall(self.http.data_to_send())
            data = self.socket.recv(65536)
            assert data, f"the connection ended before {kind.__name__}"
            for event in self.http.receive_data(data):
                if isinstance(event, kind):
                    return event

    def ping(self):
        self.http.ping(b"12345678")
        return self.wait_for(h2.events.PingAckReceived).ping_data


def test_http_1_and_prior_knowledge_http_2_share_the_port_and_the_state(lab):
    """TS 29.500 clause 5.2.1, TS 29.122 clause 5.2.2.1."""
    created = lab.http2.put(r.nf_uri(1), json=r.profile())
    read = lab.http1.get(r.nf_uri(1))
    assert (created.http_version, read.http_version) == ("HTTP/2", "HTTP/1.1")
    assert ok(read) == ok(created)
    assert [entry["httpVersion"] for entry in lab.journal()] == ["2", "1.1"]


@pytest.mark.parametrize(
    ("head", "status"),
    [
        (f"GET http://lab{r.NF_INSTANCES}?limit=1 HTTP/1.1", b"200"),
        (f"PUT {r.nf_uri(1)} HTTP/1.1\r\nContent-Length: 99999999999", b"413"),
    ],
)
def test_an_absolute_target_is_served_and_a_huge_length_refused_at_once(lab, head, status):
    """RFC 9112 clause 3.2.2."""
    with socket.create_connection(("127.0.0.1", urlsplit(lab.url).port), timeout=20) as client:
        client.sendall(f"{head}\r\nHost: lab\r\n\r\n".encode())
        assert client.recv(12).split()[1] == status


def test_a_ping_is_answered(lab):
    """TS 29.500 clause 5.2.6."""
    peer = Http2Peer(lab)
    with peer.socket:
        assert peer.ping() == b"12345678"


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_a_stop_sends_goaway(start_lab, how):
    """TS 29.500 clause 5.2.6."""
    lab = start_lab(engine="gunicorn")
    peer = Http2Peer(lab)
    with peer.socket:
        peer.ping()
        assert lab.stop(how) == 0
        assert peer.wait_for(h2.events.ConnectionTerminated).error_code == 0


def test_an_idle_connection_ends_with_goaway(start_lab):
    peer = Http2Peer(start_lab(keep_alive=1, engine="gunicorn"))
    with peer.socket:
        assert peer.wait_for(h2.events.ConnectionTerminated).error_code == 0


def test_granian_serves_the_same_application(start_lab, sink):
    lab = start_lab(engine="granian")
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    assert lab.http2.put(r.nf_uri(1), json=r.profile()).headers["Location"] == lab.url + r.nf_uri(1)
    lab.settle()
    assert r.numbers(sink.received) == [1]
    assert lab.stop() == 0


def test_replies_are_compressed_only_for_a_client_that_asks(lab):
    """TS 29.500 clause 6.9.2."""
    stored = r.register(lab, locality="x" * 5000)
    for accepted, coding in (("gzip", "gzip"), ("identity", None), ("*, gzip;q=0", None)):
        response = lab.get(r.nf_uri(1), headers={"Accept-Encoding": accepted})
        assert (response.headers.get("Content-Encoding"), response.json()) == (coding, stored)
    assert lab.request("OPTIONS", r.NF_INSTANCES).headers["Accept-Encoding"] == "gzip"


def test_a_large_body_crosses_http_2_flow_control_both_ways(lab):
    body = r.profile(locality="x" * 1_900_000)
    response = lab.http2.put(r.nf_uri(1), json=body, headers={"Accept-Encoding": "identity"})
    assert ok(response)["locality"] == body["locality"]


@pytest.mark.parametrize("client", ["http1", "http2"])
@pytest.mark.parametrize("name", ["a/b", "ü %41?", "ui"])
def test_a_path_variable_may_hold_any_text(lab, sink, client, name):
    """TS 29.500 clause 5.2.10.2."""
    http = getattr(lab, client)
    collection = f"/3gpp-monitoring-event/v1/{quote(name, safe='')}/subscriptions"
    location = r.create(http, collection, r.location_subscription(sink.url))
    assert location.startswith(f"{lab.url}{collection}/")
    assert ok(http.get(location))["self"] == location


def test_a_list_is_split_before_it_is_decoded(lab):
    """TS 29.500 clause 5.2.10.2: %2C is data, + is a space and %2B a plus."""
    r.register(lab, 1, servingScope=["a,b c+"])
    r.register(lab, 2, servingScope=["a", "b c+"])
    for scope, number in (("a%2Cb+c%2B", 1), ("a,b%20c%2B", 2)):
        [found] = ok(lab.get(f"{SEARCH}&serving-scope={scope}"))["nfInstances"]
        assert found["nfInstanceId"] == r.nf_id(number)


def test_query_parameters_are_checked_against_their_schemas(lab):
    r.register(lab, sNssais=[{"sst": 1}])
    assert len(ok(lab.get(SEARCH + '&snssais=[{"sst":1}]'))["nfInstances"]) == 1
    for query in (
        "snssais=[{",
        'snssais=[{"sst":256}]',
        "limit=x",
        "limit=٣",
        "dnn=%FF",
        "dnn=a&dnn=b",
    ):
        param = f"query: {query.partition('=')[0]}"
        refused(lab.get(f"{SEARCH}&{query}"), 400, "INVALID_MSG_FORMAT", param)
    response = lab.get(SEARCH.partition("&")[0])
    refused(response, 400, "MANDATORY_QUERY_PARAM_MISSING", "query: requester-nf-type")


def test_uris_use_the_name_that_the_client_used_unless_api_root_is_set(lab, lab_with):
    def location(lab, number, host):
        headers = {"Host": host, "X-Forwarded-Proto": "https", "X-Forwarded-Host": "x.example"}
        created = lab.put(r.nf_uri(number), json=r.profile(number), headers=headers)
        return created.headers["Location"].removesuffix(r.nf_uri(number))

    assert location(lab, 1, "nrf:7777") == "http://nrf:7777"
    assert location(lab, 2, "not/a host") == lab.url
    assert location(lab_with(api_root="https://lab.example/"), 1, "nrf") == "https://lab.example"


def test_a_path_is_routed_by_its_own_segments_whatever_was_routed_before(lab, sink):
    """Routes are remembered by the shape of the path, and a variable can look like a fixed part."""
    root = "/3gpp-monitoring-event/v1"
    for _ in range(2):
        for scs_as in ("app", "subscriptions", "v1"):
            collection = f"{root}/{scs_as}/subscriptions"
            uri = r.create(lab, collection, r.location_subscription(sink.url))
            assert [one["self"] for one in ok(lab.get(collection))] == [uri]
            assert ok(lab.get(uri))["self"] == uri
            for near_miss in (f"{collection}/", f"{root}//subscriptions", f"{root}/{scs_as}/other"):
                refused(lab.get(near_miss), 404, "RESOURCE_URI_STRUCTURE_NOT_FOUND")
            refused(lab.delete(collection), 405)
            ok(lab.delete(uri))


@pytest.mark.parametrize("version", ["http1", "http2"])
def test_a_reply_that_is_sent_in_pieces_comes_whole(lab, version):
    text = ",".join(map(str, range(150_000)))
    r.register(lab, customInfo={"text": text})
    read = getattr(lab, version).get(r.nf_uri(1), headers={"Accept-Encoding": "identity"})
    assert ok(read)["customInfo"]["text"] == text
