"""The statistics of stepwise values, against the same sums taken second by second."""

from statistics import fmean, pvariance

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbilab.nwdaf.history.statistics import Segments, total

CHANGES = st.lists(st.tuples(st.integers(0, 30), st.none() | st.integers(0, 100)), max_size=8).map(
    lambda changes: sorted(changes, key=lambda change: change[0])
)


def value_at(changes, second):
    return ([None] + [value for time, value in changes if time <= second])[-1]


@settings(max_examples=150)
@given(st.lists(CHANGES, max_size=3), st.integers(0, 30), st.integers(0, 15))
def test_a_total_has_the_statistics_of_its_seconds(parts, start, length):
    """TS 23.288 clause 6.1.3: an interval, or one instant."""
    seconds = []
    for second in range(start, start + max(length, 1)):
        known = [value for part in parts if (value := value_at(part, second)) is not None]
        seconds += [sum(known)] if known else []
    segments = total(Segments.of(part, start, start + length) for part in parts)
    assert bool(segments) == bool(seconds)
    if seconds:
        assert segments.mean() == pytest.approx(fmean(seconds))
        assert segments.variance() == pytest.approx(pvariance(seconds), abs=1e-9)
        assert segments.peak() == max(seconds)


def test_what_has_only_just_appeared_has_no_weight():
    """TS 23.288 clause 6.1.3."""
    old, new = Segments.of([(0, 10)], 0, 5), Segments.of([(5, 90)], 5, 5)
    assert total([old, new]).mean() == total([new, old]).mean() == 10
