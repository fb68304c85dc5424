import codecs
from pathlib import Path

import pytest

from sbilab.common.files import FileError
from sbilab.common.limits import Limits
from sbilab.network.scenario.loader import load_scenario

DIGITS = """\
plmn: {mcc: 001, mnc: 01}
cells:
  - id: 00101000000010
    tac: 0010
    congestion: 010
    civicAddress: {country: NO, A3: Tromsø, PC: 0150}
    oam: {ueThroughput: 1.5e6}
slices: [{id: 1-1e0000}, {id: 1-000001}]
ues:
  - {externalId: a@b, msisdn: 0015555550100, imei: 012345678901234, slices: [1-1E0000], idle: Yes}
timeline:
"""
CELL = "cells: [{id: 00101000000001}]\n"


@pytest.mark.parametrize(
    "saved",
    [
        DIGITS.encode(),
        codecs.BOM_UTF8 + DIGITS.encode(),
        DIGITS.replace("\n", "\r\n").encode(),
        DIGITS.replace("\n", "\r\n").encode("utf-16"),
        codecs.BOM_UTF16_BE + DIGITS.encode("utf-16-be"),
    ],
    ids=["plain", "bom", "crlf", "utf-16", "utf-16-be"],
)
def test_unquoted_values_keep_their_digits(bench_of, saved):
    network = bench_of(saved).network
    [cell], [ue] = network.cells.all(), network.ues.all()
    assert network.plmn == {"mcc": "001", "mnc": "01"}
    assert (cell["id"], cell["tac"], cell["congestion"]) == ("00101000000010", "0010", 10)
    assert cell["civicAddress"] == {"country": "NO", "A3": "Tromsø", "PC": "0150"}
    assert cell["oam"] == {"ueThroughput": 1_500_000}
    assert [slice_["id"] for slice_ in network.slices.all()] == ["1-1e0000", "1-000001"]
    assert (ue["msisdn"], ue["imei"]) == ("0015555550100", "012345678901234")
    assert (ue["slices"], ue["idle"]) == (["1-1e0000"], True)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("seed: 1\n\nseed: 2", 3, "'seed' is repeated; it is also on line 1"),
        ("seed: 1\ncels: []", 2, "'cels' is not a known key; did you mean cells?"),
        ("seed: 1\nplmn:\n\tmcc: 001", 3, "indent with spaces, not tabs"),
        ("seed: 1\ncells: [{id: 1}\nues: []", 3, "not valid YAML"),
        ("seed: 1\n---\nseed: 2", 2, "another document"),
        ("seed: 1\ndescription: \x07", 2, "control characters"),
        ("seed: 1\nplmn: *home", 2, "undefined alias"),
        ("seed:\xa01\n\ncells: []", 1, "no-break space"),
        ("```yaml\nseed: 1\n```", 1, "Markdown fence"),
        ("- id: 1", 1, "the file must be a mapping"),
        ("seed: 1\nplmn:", 2, "plmn has no value"),
        ("seed: 1.000", 1, "seed must be a whole number, not '1.000'"),
        ("plmn:\n  mcc: 1\n  mnc: 01", 2, "mcc must be three digits, not '1'"),
        ('plmn:\n  mnc: 01\n  mcc: "001\\n"', 3, "mcc must be three digits"),
        ("cells:\n  - id: 00101000000001\n  - tac: 0001", 3, "id is missing"),
        ("cells:\n  - id: 00101000000001\n    congestion: 32", 3, "must be at most 31"),
        ("cells:\n  - id: 00101000000001\n    radius: .inf", 3, "radius must be a number"),
        ("cells:\n  - id: 0010100000000a\n  - id: 0010100000000A", 3, "exists already"),
        ("ues:\n  - externalId: a@b", 2, "the network has none"),
        (CELL + "ues:\n  - externalId: a@b\n    cell: 00101000000002", 4, "there is no cell"),
        (CELL + "ues:\n  - externalId: a@b\n    msisdn: +15555550100", 4, "no plus sign"),
        (CELL + "ues:\n  - externalId: a@b\n    ipv6Addr: 1::2::3", 4, "an IPv6 address"),
        (CELL + "ues:\n  - externalId: a@b\n    lastSeen: {}", 4, "not a known key"),
        (CELL + "ues:\n  - count: 2\n    externalId: a@b2", 4, "must hold a number"),
        (
            CELL + "ues:\n  - {externalId: a1@b, count: 3, msisdn: 15555550100}\n"
            "  - externalId: c@b\n    msisdn: 15555550102",
            5,
            "msisdn '15555550102' belongs to UE 'a3@b'",
        ),
        (
            "extends: default\nues:\n  - externalId: a1@b\n    count: 8\n    slices:\n"
            "      - 1\n      - 2-000001",
            7,
            "slice 2-000001 is full: its maxUes is 10",
        ),
        (
            CELL + "ues:\n  - externalId: a@b\n    sessions:\n      - {}\n      - slice: 9",
            6,
            "there is no slice '9'",
        ),
        ("groups:\n  - externalGroupId: g@b\n    members: [a@b]", 3, "there is no UE 'a@b'"),
        ("extends: default\ntimeline:\n  - ue: ue99@example.com\n    sleep: 1", 3, "no UE"),
        ("extends: default\ntimeline:\n  - at: 5m", 3, "at must be a number, not '5m'"),
        (
            "extends: default\ntimeline:\n  - group: fleet@example.com\n    every: 5\n"
            "    cycle:\n      - {idle: true}\n      - {congestion: 3}",
            7,
            "'congestion' is not a known key",
        ),
    ],
)
def test_a_fault_is_reported_with_its_file_line_and_cause(scenario_file, text, line, cause):
    path = scenario_file(text)
    with pytest.raises(FileError) as raised:
        load_scenario(path)
    assert str(raised.value).startswith(f"{path}, line {line}: ")
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# nothing\n", "is empty"),
        (
            "cells: " + "[" * 5000 + "]" * 5000,
            "nested too deep|nesting depth",
        ),  # by libyaml version
        ("plmn: &a {<<: *a}", "merges a mapping into itself"),
    ],
    ids=["empty", "deep", "circular"],
)
def test_a_file_that_is_no_scenario_at_all(scenario_file, text, cause):
    with pytest.raises(FileError, match=cause):
        load_scenario(scenario_file(text))


def test_a_missing_file_is_named():
    with pytest.raises(FileError, match=r"absent\.yaml: No such file"):
        load_scenario(Path("absent.yaml"))


@pytest.mark.parametrize(("most", "place"), [(1, ""), (5, r", line \d+")])
def test_a_scenario_must_fit_the_limits(most, place):
    with pytest.raises(FileError, match=rf"default\.yaml{place}: .*setting limits\.resources"):
        load_scenario(None, limits=Limits(resources=most))


def test_a_series_is_the_same_as_its_ues_one_by_one(bench_of):
    head = """
cells: [{id: 00101000000001}, {id: 00101000000002}]
slices: [{id: 1}]
ues:
  - {externalId: first@b, supi: imsi-001019000000300}
"""
    entry = "  - {externalId: u%d@b, slices: [1], reachable: false, sessions: [{}], %s}\n"
    whole = entry % (0, "count: 510, cells: [00101000000001, 00101000000002]")
    singly = "".join(entry % (n, f"cell: 0010100000000{1 + n % 2}") for n in range(510))

    def state(network):
        ues = [ue | {"lastSeen": ue["lastSeen"]["cell"]} for ue in network.ues.all()[1:]]
        counts = network.ues.count_in_cell("00101000000002"), network.slices.usage("1")
        return ues, [network.sessions.of(ue["externalId"]) for ue in ues], counts

    assert state(bench_of(head + whole).network) == state(bench_of(head + singly).network)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ("externalId: u7@b", "UE 'u7@b' exists already"),
        ("externalId: x@b, msisdn: 15550007", "msisdn '15550007' belongs to UE 'x@b'"),
        ("externalId: x@b, sessions: [{ipv4Addr: 10.0.0.7}]", "10.0.0.7 belongs to UE 'x@b'"),
    ],
)
def test_a_series_is_refused_where_it_runs_into_another_ue(scenario_file, other, cause):
    series = "count: 9, externalId: u0@b, msisdn: 15550000, ipv4Addr: 10.0.0.0"
    text = f"cells: [{{id: 00101000000001}}]\nues:\n- {{{other}}}\n- {{{series}}}\n"
    with pytest.raises(FileError, match=f"line 4: .*{cause}"):
        load_scenario(scenario_file(text))


def test_a_series_counts_up_its_identities(bench_of):
    """TS 23.003 annex B gives 260531 79 311383 the check digit 7."""
    network = bench_of("""
cells: [{id: 00101000000001}, {id: 00101000000002}]
groups: [{externalGroupId: g@b, members: [v2-009x@site7]}]
ues:
  - count: 3
    externalId: v2-008x@site7
    supi: imsi-001010000000099
    imei: 260531793113811
    imeisv: 2605317931138105
    ipv4Addr: 10.0.0.254
    macAddr: 02-00-00-00-00-FF
    cells: [00101000000002, 00101000000001]
    sessions: [{}, {ipv6Addr: "2001:db8::ffff"}]
""").network
    last = network.ues.all()[-1]
    assert (last["externalId"], last["supi"]) == ("v2-010x@site7", "imsi-001010000000101")
    assert (last["imei"], last["imeisv"]) == ("260531793113837", "2605317931138305")
    assert (last["ipv4Addr"], last["macAddr"]) == ("10.0.1.0", "02-00-00-00-01-01")
    assert [ue["cell"][-1] for ue in network.ues.all()] == ["2", "1", "2"]
    first, second = network.sessions.of("v2-010x@site7")
    assert (first["ipv4Addr"], second["ipv6Addr"]) == ("10.0.1.0", "2001:db8::1:1")
    assert network.groups.members("g@b") == ["v2-009x@site7"]
