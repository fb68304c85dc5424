"""Properties of the shared pure rules."""

from datetime import UTC, datetime, timedelta, timezone
from enum import IntFlag

from hypothesis import given
from hypothesis import strategies as st

from sbilab.common import patterns
from sbilab.common.features import negotiate
from sbilab.common.identifiers import snssais_overlap
from sbilab.common.patch import merge_patch
from sbilab.common.times import format_time, parse_time


@given(st.datetimes(datetime(1990, 1, 1), datetime(2100, 1, 1)), st.integers(-1439, 1439))  # noqa: DTZ001
def test_a_time_survives_parsing_and_formatting_in_any_zone(naive, minutes):
    moment = naive.replace(tzinfo=timezone(timedelta(minutes=minutes)))
    text = format_time(parse_time(moment.isoformat()))
    assert datetime.fromisoformat(text) == moment.astimezone(UTC)


def test_times_that_datetime_refuses_are_read():
    assert parse_time("2016-12-31t23:59:60z") == parse_time("2017-01-01T00:00:00Z")
    assert parse_time("0001-01-01T00:00:00Z") - parse_time("0000-12-31T00:00:00Z") == 86_400
    assert format_time(1e30) == "9999-12-31T23:59:59Z"


def test_a_feature_falls_with_its_prerequisite_and_so_on():
    flags = IntFlag("flags", "A B C D")
    needs = {flags.C: [flags.B], flags.B: [flags.A, flags.D]}
    assert negotiate("6", ~flags(0), needs) == 0
    assert negotiate("E", ~flags(0), needs) == flags.B | flags.C | flags.D


def test_merge_patch_merges_objects_replaces_arrays_and_deletes_by_null():
    document = {"a": {"b": 1, "c": 2}, "d": [1, 2]}
    patch = {"a": {"b": None, "e": {"f": None}}, "d": [3]}
    assert merge_patch(document, patch) == {"a": {"c": 2, "e": {}}, "d": [3]}
    assert document == {"a": {"b": 1, "c": 2}, "d": [1, 2]}


def test_a_pattern_that_would_backtrack_for_ever_just_fails():
    assert not patterns.fullmatch("(a+)+b", "a" * 10_000)
    assert patterns.fullmatch(r"amf\d\.example", "amf1.example")


def test_a_pattern_tells_characters_beyond_ascii_apart():
    texts = ("é", "ê", "ü", "\u2028", "\U0001f600")
    for pattern, matching in {
        "é": "é",
        "[ê-ü]": "êü",
        r"\s": "\u2028",
        r"[^\sê]": "éü\U0001f600",
    }.items():
        assert "".join(one for one in texts if patterns.fullmatch(pattern, one)) == matching


def test_a_pattern_that_the_engine_would_take_a_second_to_read_is_not_given_to_it():
    assert not patterns.is_usable(r"\p{L}" + r"\d" * 490)
    assert patterns.fullmatch(r"\S" * 490, "a" * 490)


def test_a_wildcard_or_a_range_with_ffffff_covers_the_bare_sst():
    """TS 29.571 clause 5.4.5.1."""
    low = {"sst": 1, "sd": "000001", "sdRanges": [{"start": "000001", "end": "00000a"}]}
    assert snssais_overlap(low, {"sst": 1, "sd": "00000A"})
    assert not snssais_overlap(low, {"sst": 1})
    assert snssais_overlap({"sst": 1, "sd": "000001", "wildcardSd": True}, {"sst": 1})
    assert snssais_overlap({"sst": 1, "sd": "ffffff"}, {"sst": 1})
