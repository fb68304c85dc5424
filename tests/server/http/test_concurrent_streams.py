"""Requests that come together on one HTTP/2 connection."""

import json
import socket
from urllib.parse import urlsplit

import h2.connection
import h2.events

from tests.support import requests as r


def together(lab, *requests, ended=True):
    """Sends all in one write. Returns the status and the body of each reply."""
    http, replies, complete = h2.connection.H2Connection(), {}, 0
    http.initiate_connection()
    for method, path, patch in requests:
        stream, body = http.get_next_available_stream_id(), json.dumps(patch).encode()
        head = {":method": method, ":path": path, ":scheme": "http", ":authority": "lab"}
        if patch:
            head |= {
                "content-type": "application/json-patch+json",
                "content-length": f"{len(body)}",
            }
        http.send_headers(stream, list(head.items()), end_stream=not patch)
        if patch:
            http.send_data(stream, body, end_stream=ended)
    with socket.create_connection(("127.0.0.1", urlsplit(lab.url).port), timeout=20) as client:
        while complete < len(requests):
            client.sendall(http.data_to_send())
            data = client.recv(65536)
            assert data, "the connection ended"
            for event in http.receive_data(data):
                match event:
                    case h2.events.ResponseReceived():
                        replies[event.stream_id] = [int(dict(event.headers)[b":status"]), b""]
                    case h2.events.DataReceived():
                        replies[event.stream_id][1] += event.data
                    case h2.events.StreamEnded():
                        complete += 1
    return [reply for _, reply in sorted(replies.items())]


def priority(value):
    return "PATCH", r.nf_uri(1), [{"op": "add", "path": "/priority", "value": value}]


def test_the_journal_never_has_an_effect_before_its_cause(lab):
    r.register(lab)
    together(lab, ("DELETE", r.nf_uri(1), None), ("GET", r.nf_uri(1), None))
    assert [entry["status"] for entry in lab.journal()][1:] in ([204, 404], [200, 204])


def test_an_injected_200_shows_what_its_own_request_left(lab):
    r.register(lab)
    lab.add_fault(api="/nnrf-nfm/v1", status=200)
    replies = together(lab, *map(priority, range(4)))
    assert [json.loads(body)["priority"] for _, body in replies] == [0, 1, 2, 3]


def test_a_whole_body_whose_stream_never_ends_gets_408(lab_with):
    [(status, _)] = together(lab_with(limits={"body_seconds": 0.1}), priority(1), ended=False)
    assert status == 408
