"""Searches that many NFs match."""

import json
import socket
from urllib.parse import urlsplit

import h2.connection
import h2.events

from tests.nrf.kit import HEARTBEAT, SEARCH, instance_id, profile, uri
from tests.support.lab import ok


def fill(nrf, count):
    """The later an NF comes, the better its priority."""
    for number in range(count):
        nf = profile(number=number, priority=count - number)
        ok(nrf.lab.unjudged.put(uri(nf), json=nf))


def statuses_as_they_come(lab, requests):
    """Sends the requests in one write, over HTTP/2. Returns each reply's method and status."""
    address, client, methods = urlsplit(lab.url), h2.connection.H2Connection(), {}
    client.initiate_connection()
    for method, path, patch in requests:
        stream = client.get_next_available_stream_id()
        methods[stream] = method
        headers = {":method": method, ":scheme": "http", ":authority": address.netloc}
        headers |= {":path": path, "content-type": "application/json-patch+json"}
        client.send_headers(stream, list(headers.items()), end_stream=patch is None)
        if patch is not None:
            client.send_data(stream, json.dumps(patch).encode(), end_stream=True)
    replies = []
    with socket.create_connection((address.hostname, address.port), timeout=60) as connection:
        while len(replies) < len(requests):
            connection.sendall(client.data_to_send())
            data = connection.recv(65_536)
            assert data, "the server closed the connection"
            replies += [
                (methods[event.stream_id], int(dict(event.headers)[b":status"]))
                for event in client.receive_data(data)
                if isinstance(event, h2.events.ResponseReceived)
            ]
    return replies


def test_matches_are_counted_only_up_to_a_bound_and_the_best_is_never_missed(nrf):
    """TS 29.510 clause 6.2.6.2.2: `numNfInstComplete` is optional, and is never a guess."""
    fill(nrf, 500)
    assert ok(nrf.search("AMF", limit=1))["numNfInstComplete"] == 500

    nrf.register(profile(number=500, priority=9), profile(number=501))

    result = ok(nrf.search("AMF", limit=2))
    assert "numNfInstComplete" not in result
    assert [nf["nfInstanceId"] for nf in result["nfInstances"]] == [
        instance_id(501),
        instance_id(499),
    ]


def test_a_heartbeat_overtakes_long_searches(nrf):
    """TS 29.510 clause 5.2.2.3.2. An NF that waits for the reply may take the NRF for dead."""
    fill(nrf, 500)
    search = "GET", f"{SEARCH}?target-nf-type=AMF&requester-nf-type=SMF&limit=1", None

    replies = statuses_as_they_come(nrf.lab, [search] * 8 + [("PATCH", uri(profile()), HEARTBEAT)])

    assert replies == [("PATCH", 204)] + [("GET", 200)] * 8
