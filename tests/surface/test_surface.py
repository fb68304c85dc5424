"""The released surface still holds (docs/running.md, "What stays compatible")."""

import pytest

from tests.surface.collect import breaks, collect, members, parameters, read_released


def test_nothing_that_was_released_is_removed_or_changed():
    if broken := breaks(read_released(), collect()):
        pytest.fail("\n".join(["This breaks users of the release:", *broken]), pytrace=False)


@pytest.mark.parametrize(
    ("changed", "broken"),
    [
        (lambda a, b=1, d=0, *, c=2: None, []),
        (lambda a=0, b=1, c=2: None, []),
        (lambda a, b=1: None, ["f > c: default 2", "f > c: keyword"]),
        (lambda a, b=5, *, c=2: None, ["f > b: default 1"]),
        (lambda a, d=0, b=1, *, c=2: None, ["f > b: position 2"]),
        (lambda a, *, b=1, c=2: None, ["f > b: position 2"]),
        (lambda a, /, b=1, *, c=2: None, ["f > a: keyword"]),
        (lambda a, b=1, *, c=2, d: None, ["f > d"]),
    ],
)
def test_a_signature_may_only_grow(changed, broken):
    def lines(function):
        return {"f", *parameters("f", function, skip=0)}

    found = breaks(lines(lambda a, b=1, *, c=2: None), lines(changed))
    assert [line.partition(": ")[2] for line in found] == broken


def schema(required=("a",), **properties):
    properties = {"a": {"enum": ["x", "y"]}, "b": {"type": "integer"}} | properties
    return {"type": "object", "required": required, "properties": properties}


@pytest.mark.parametrize(
    ("changed", "in_request", "in_reply"),
    [
        (schema(c=schema()), [], []),
        (schema(a={"enum": ["x", "y", "z"]}), [], []),
        (schema(a={"enum": ["x"]}), ["m > a: choice y"], ["m > a: choice y"]),
        (schema(b={"type": "string"}), ["m > b: integer"], ["m > b: integer"]),
        (schema(required=["a", "b"]), ["m > b"], []),
        (schema(required=["a", "c"], c={"type": "string"}), ["m > c"], []),
        (schema(required=[]), [], ["m > a: always present"]),
    ],
)
def test_a_request_may_not_demand_more_nor_a_reply_give_less(changed, in_request, in_reply):
    for reply, broken in ((False, in_request), (True, in_reply)):
        before, after = (set(members("m", one, {}, reply=reply)) for one in (schema(), changed))
        assert [line.partition(": ")[2] for line in breaks(before, after)] == broken
