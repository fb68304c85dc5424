"""Seeded properties of captures that are cut, thinned out or corrupted."""

import contextlib
import random

import pytest

from sbilab.common.files import FileError
from tests.support import core
from tests.support.captures import Capture, pcap, pcapng
from tests.support.inspection import faults, report_of


@pytest.fixture(scope="module")
def packets():
    capture = Capture()
    core.busy_core(capture)
    return capture.packets


def test_the_busy_core_has_the_faults_that_were_put_into_it(packets):
    assert faults(report_of(packets)) == [
        ("AMF 10.0.0.5", "request", "/priority", 1),
        ("NRF 10.0.0.10", "reply", "/nfInstances/0/load", 1),
        ("SMF 10.0.0.4", "request", "/sNssais/0/sd", 2),
    ]


@pytest.mark.parametrize("damage", ["cut", "drop", "snaplen"])
def test_a_part_of_a_capture_says_nothing_that_the_whole_does_not(packets, damage):
    whole = {n: one for one in report_of(packets)["exchanges"] for n in one["frames"]}
    chance, placed = random.Random(damage), 0
    for _ in range(25):
        numbers, snaplen = range(1, len(packets) + 1), None
        if damage == "cut":
            numbers = range(*sorted(chance.sample(numbers, 2)))
        elif damage == "drop":
            share = chance.choice((0.01, 0.05, 0.3))
            numbers = [n for n in numbers if chance.random() > share]
        else:
            snaplen = chance.randrange(55, 250)
        for one in report_of(pcap([packets[n - 1] for n in numbers], snaplen=snaplen))["exchanges"]:
            frames = [numbers[n - 1] for n in one["frames"]]
            truth = whole[frames[0]]
            assert set(frames) <= set(truth["frames"])
            for name in ("method", "uri", "status", "operation"):
                assert one[name] in (None, truth[name]), (frames, name)
            assert found(one) <= found(truth), frames
            placed += one["operation"] is not None
    assert placed > 200


def found(exchange):
    return {(one["level"], one["side"], one["detail"]) for one in exchange["findings"]}


@pytest.mark.parametrize("write", [pcap, pcapng])
def test_corrupted_bytes_give_a_report_or_name_the_file(packets, write):
    whole, chance, judged = write(packets[:150]), random.Random(1), 0
    for _ in range(60):
        content = bytearray(whole)
        for _ in range(chance.choice((1, 5, 40))):
            content[chance.randrange(len(content))] = chance.choice(
                (0, 1, 255, chance.randrange(256))
            )
        with contextlib.suppress(FileError):
            judged += report_of(bytes(content))["counts"]["judged"]
    assert judged > 100
