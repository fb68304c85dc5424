"""Which findings count as the same."""

from sbilab.judge.findings import Finding
from sbilab.judge.grouping import FindingGroups, one_for_each_param, without_positions


def about(*params, why="is wrong", **more):
    return Finding("error", why, reasons=tuple((param, why) for param in params), **more)


def test_findings_on_the_same_params_are_one_group_whatever_value_they_quote():
    groups = FindingGroups()
    findings = [about("/a", why="5"), about("/b"), about("/a", why="6"), about("/a", side="reply")]
    opened = [groups.add(finding, number) for number, finding in enumerate(findings)]
    assert opened == [True, True, False, True]
    assert [(one.finding.detail, one.count, one.first, one.last) for one in groups] == [
        ("6", 2, 0, 2),
        ("is wrong", 1, 1, 1),
        ("is wrong", 1, 3, 3),
    ]


def test_without_params_the_detail_tells_findings_apart():
    groups = FindingGroups()
    assert [groups.add(about(why=why), 0) for why in "aba"] == [True, True, False]


def test_a_full_table_still_counts_what_it_has():
    groups = FindingGroups()
    groups.add(about("/a"), 1)
    assert not groups.add(about("/b"), 2, may_open=False)
    assert not groups.add(about("/a"), 3, may_open=False)
    assert [(one.finding.params, one.count) for one in groups] == [(("/a",), 2)]


def test_positions_can_be_left_out():
    parts = one_for_each_param(about("/nfServices/0/scheme", "/nfServices/12/scheme", "/load"))
    assert [without_positions(part).params for part in parts] == [
        ("/nfServices/*/scheme",),
        ("/nfServices/*/scheme",),
        ("/load",),
    ]
