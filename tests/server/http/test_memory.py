"""A refused request leaves nothing large behind."""

import psutil
import pytest

from tests.support import requests as r

TRIES, SIZE = 25, 8_000_000


def resident(lab):
    parent = psutil.Process(lab.process.pid)
    return sum(one.memory_info().rss for one in (parent, *parent.children()))


def large_body(lab):
    return lab.unjudged.put(r.nf_uri(1), json={"x": "y" * SIZE})


def self_copying_patch(lab):
    copies = [{"op": "copy", "from": "/customInfo", "path": f"/{name}"} for name in "abcdefgh"]
    return lab.json_patch(r.nf_uri(1), copies)


@pytest.mark.parametrize("send", [large_body, self_copying_patch])
def test_refused_requests_do_not_pile_up_in_memory(start_lab, send):
    lab = start_lab()
    r.register(lab, 1, customInfo={"x": "y" * (SIZE // 8)})
    before = resident(lab)
    assert {send(lab).status_code for _ in range(TRIES)} <= {400, 413}
    assert resident(lab) - before < TRIES * SIZE * 0.75
