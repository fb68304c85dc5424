"""UEs and cells from spreadsheets and from an export of Open5GS."""

import json
import random
from pathlib import Path

import pytest

from sbilab.common.files import FileError
from sbilab.network.scenario.loader import load_scenario
from sbilab.network.topology.geometry import distance
from sbilab.network.ues.states import state_of
from tests.support.lab import ok

EXAMPLES = Path(__file__).parents[3] / "examples"
IMSI = "001010000000101"
PLAIN = f"imsi,msisdn,lat,lon,idle\n{IMSI},4915550101,48.021,11.03,true\n"
KEY = "465B5CE8B199B49FAA5F0A2EE238A6BC"
SUBSCRIBER = {
    "_id": {"$oid": "65f000000000000000000001"},
    "imsi": IMSI,
    "msisdn": ["4915550101"],
    "imeisv": [],
    "subscribed_rau_tau_timer": 12,
    "security": {"k": KEY, "opc": KEY, "amf": "8000"},
    "slice": [
        {"sst": 7, "sd": "a1", "session": [{"name": "ims", "type": {"$numberInt": "2"}}]},
        {
            "sst": 1,
            "default_indicator": True,
            "session": [{"name": "internet", "type": 1, "ue": {"ipv4": "10.46.0.7"}}],
        },
    ],
}


@pytest.fixture
def naming(scenario_file, tmp_path):
    """Saves a table, and gives a scenario that names it."""

    def save(content, section="ues", further=""):
        (tmp_path / "t.csv").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return scenario_file(f"extends: default\n{section}: [{{file: t.csv{further}}}]\n")

    return save


@pytest.mark.parametrize(
    "saved",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        PLAIN.replace(",", ";").replace(".", ","),
        "sep=;\nSIM cards;;\n;;\n" + PLAIN.replace(",", ";").replace("\n", "\n;;;;\n\n"),
        PLAIN.replace("idle", "idle,Note").replace("true", 'true,"two\n""lines"""'),
        "IMSI\n\n" + PLAIN + PLAIN.partition("\n")[0],
        f'SUPI, MSISDN ,Position.Lat,Longitude,IDLE\n="{IMSI}", +49 1555-0101,"48,021",11.030,Yes',
        f",imsi,msisdn,lat,lon,idle,Name\n0,'{IMSI},4915550101.0,48.021,11.03,1,Müller\n".encode(
            "cp1252"
        ),
    ],
    ids=["plain", "bom", "utf-16", "semicolons", "title", "note", "two-headers", "typed", "pandas"],
)
def test_a_file_is_read_as_people_save_it(bench_of, naming, saved):
    network = bench_of(naming(saved)).network
    [ue] = network.ues.all()[20:]
    assert (ue["externalId"], ue["supi"]) == (f"imsi-{IMSI}@lab.invalid", f"imsi-{IMSI}")
    assert (ue["msisdn"], ue["position"]) == ("4915550101", {"lat": 48.021, "lon": 11.03})
    assert (ue["cell"], ue["idle"]) == ("00101000000009", True)


def test_rows_have_nested_members_and_lists_and_take_the_entry_as_defaults(bench_of, naming):
    table = (
        "msisdn,groups,slices,Serving PLMN,activeTime,powerSaving.mode,apn,core\n"
        "4915550101,fleet@example.com,1; 2-000001,262-01,5,psm,iot,epc\n"
        "4915550102\n"
    )
    further = ", powerSaving: {bufferedPackets: 3}, sessions: [{dnn: internet}]"
    network = bench_of(naming(table, further=further)).network
    first, second = network.ues.all()[20:]
    assert (first["groups"], first["slices"]) == (["fleet@example.com"], ["1", "2-000001"])
    assert (first["servingPlmn"], first["core"]) == ({"mcc": "262", "mnc": "01"}, "EPC")
    assert {"mode": "PSM", "activeTime": 5, "bufferedPackets": 3}.items() <= first[
        "powerSaving"
    ].items()
    assert second["externalId"] == "msisdn-4915550102@lab.invalid"
    dnns = [[one["dnn"] for one in network.sessions.of(ue["externalId"])] for ue in (first, second)]
    assert dnns == [["iot"], ["internet"]]


@pytest.mark.parametrize(
    ("section", "table", "words"),
    [
        ("ues", "Cards\nimsi\n\n1.0101E+12", "row 4: imsi '1.0101E+12' was rounded"),
        ("ues", "msisdn;core\n4,91556E+11;EPC", "row 2: msisdn '4,91556E+11' was rounded"),
        (
            "ues",
            "imsi\n1010000000101",
            "row 2: imsi '1010000000101' seems to have lost its leading",
        ),
        ("ues", "msisdn,imei\n4915550101,12345678901237", "row 2: imei '12345678901237' seems"),
        ("ues", "msisdn,cell\n4915550101,101000000001", "row 2: cell '101000000001' seems"),
        ("cells", "id,tac\n00101000000010,1", "row 2: tac '1' seems to have lost"),
        ("cells", "id;radius\n00101000000010;1.500", "row 2: radius '1.500' may have decimals"),
        ("cells", "id,lat,lon\n00101000000010,48,01,11,02", "row 2: has a value under no heading"),
        ("cells", "id,congestion\n00101000000010,40", "row 2: congestion must be at most 31"),
        ("cells", "id,tac\n,0001", "row 2: id is missing"),
        ("ues", f"imsi\n{IMSI}\n{IMSI}", "row 3: UE"),
        ("ues", "imsi,core\n,EPC", "row 2: a UE needs an externalId, an imsi or an msisdn"),
        ("ues", f'imsi,note\n{IMSI},"a\n001010000000102,b\n', "row 2: has a quotation mark"),
        ("ues", f'imsi,note\n{IMSI},"a\n001010000000102,"b\n', "row 2: has a quotation mark"),
        ("ues", f'imsi,note\n{IMSI},"a\n001010000000102,""\n', "row 2: has a quotation mark"),
        ("ues", f'imsi,note,msisdn\n{IMSI},"a,4915550101\n', "row 2: has a quotation mark"),
        ("ues", f'imsi,note,msisdn\n{IMSI},"a,4915550101', "row 2: has a quotation mark"),
        ("ues", f"imsi,IMSI\n{IMSI},{IMSI}", "row 1: has two columns for imsi"),
        ("ues", "externalId\nmüller@example.com".encode("cp1252"), "row 2: externalId has a byte"),
        ("ues", f"{IMSI},4915550101", "has no header with a column externalId or imsi"),
        ("ues", "imsi\n", "has no rows"),
        ("ues", json.dumps([{"security": {"k": KEY}}]), "subscriber 1: lacks 'imsi'"),
        ("ues", json.dumps([SUBSCRIBER | {"slice": [KEY]}]), "subscriber 1: is not in the form"),
        ("ues", json.dumps(SUBSCRIBER)[:-1], "line 1: not valid JSON"),
    ],
)
def test_a_fault_is_named_with_its_row(naming, section, table, words):
    with pytest.raises(FileError) as error:
        load_scenario(naming(table, section))
    assert "t.csv" in str(error.value)
    assert words in str(error.value)
    assert KEY not in str(error.value)


def test_an_unknown_column_is_named_in_the_log(naming, caplog):
    load_scenario(naming(f"imsi,msisdns,Ki\n{IMSI},4915550101,{KEY}"))
    assert "ignored: 'msisdns' (is it msisdn?), 'Ki'" in caplog.text


def test_a_changed_table_is_another_scenario(naming):
    digests = {load_scenario(naming(f"msisdn\n491555010{last}")).digest for last in (1, 1, 2)}
    assert len(digests) == 2


@pytest.mark.parametrize("form", ["[{}]", "{}\n"], ids=["array", "lines"])
def test_an_export_of_open5gs_loads_without_its_keys(bench_of, naming, form):
    path = naming(form.format(json.dumps(SUBSCRIBER)))
    bench = bench_of(path)
    ue = bench.network.ues.by_supi(f"imsi-{IMSI}")
    assert (ue["msisdn"], ue["slices"]) == ("4915550101", ["1", "7-0000a1"])
    assert ue["powerSaving"]["periodicUpdateTimer"] == 720
    internet, ims = bench.network.sessions.of(ue["externalId"])
    assert (internet["dnn"], internet["ipv4Addr"]) == ("internet", "10.46.0.7")
    assert (ims["dnn"], ims["slice"], ims["type"]) == ("ims", "7-0000a1", "IPV6")
    assert KEY not in str(bench.db.read("SELECT * FROM documents")) + str(load_scenario(path))


def test_each_ue_gets_the_nearest_of_many_cells(bench_of, scenario_file, tmp_path):
    draw = random.Random(1)

    def rows(name, first):
        places = (f"{draw.uniform(-80, 80):.2f},{draw.uniform(-180, 180):.2f}" for _ in range(60))
        return f"{name},lat,lon\n" + "\n".join(f"00{first + n},{at}" for n, at in enumerate(places))

    (tmp_path / "c.csv").write_text(rows("id", 101000000001))
    (tmp_path / "u.csv").write_text(rows("imsi", 1010000000001))
    network = bench_of("{cells: [{file: c.csv}], ues: [{file: u.csv}]}").network
    cells, ues = network.cells.all(), network.ues.all()
    assert len(cells) == len(ues) == 60
    for ue in ues:
        assert ue["cell"] == min(cells, key=lambda c: distance(c["position"], ue["position"]))["id"]


def test_the_example_is_served(start_lab):
    lab = start_lab(scenario=EXAMPLES / "spreadsheet.yaml")
    ues = ok(lab.get("/lab/v1/ues"))["items"]
    assert [(ue["externalId"], ue["cell"], ue["core"]) for ue in ues] == [
        ("van-1@example.com", "001010001a01", "EPC"),
        ("imsi-001010000000002@lab.invalid", "00101000000001", "5GC"),
        ("msisdn-15555550103@lab.invalid", "001010001a01", "EPC"),
    ]


def test_the_cells_of_an_entry_are_dealt_round_its_rows(start_lab, naming):
    table = "msisdn,cell\n4915550101\n4915550102\n4915550103,00101000000009\n4915550104\n"
    lab = start_lab(scenario=naming(table, further=", cells: [00101000000002, 00101000000003]"))
    assert [ue["cell"][-1] for ue in ok(lab.get("/lab/v1/ues"))["items"][20:]] == list("2393")


def test_a_field_of_several_lines_may_be_padded(start_lab, naming):
    table = 'note , msisdn , remark\n"a\nb" , 4915550101 , "c\nd" \n , 4915550102\n'
    ues = ok(start_lab(scenario=naming(table)).get("/lab/v1/ues"))["items"][20:]
    assert [ue["msisdn"] for ue in ues] == ["4915550101", "4915550102"]


@pytest.mark.parametrize(
    ("table", "further", "cause"),
    [
        ("msisdn,altitude\n4915550101,1e99\n", "", "row 2: altitude must be at most"),
        ("msisdn,activeTime\n4915550101,89490200001234567890\n", "", "row 2: activeTime must be"),
        (json.dumps({"imsi": 10**30}), "", "subscriber 1: is not in the form"),
        (json.dumps(SUBSCRIBER | {"subscribed_rau_tau_timer": 1e30}), "", "is not in the form"),
        (PLAIN, "}]\ntimeline: [{ue: ue1@example.com, set: {altitude: 1e99}", "line 3: altitude"),
    ],
)
def test_a_number_beyond_64_bits_is_refused_with_its_place(naming, table, further, cause):
    with pytest.raises(FileError, match=cause):
        load_scenario(naming(table, further=further))


@pytest.mark.parametrize(
    ("further", "states"),
    [
        (", idle: true", ["CONNECTED", "CONNECTED", "IDLE", "IDLE"]),
        (", state: IDLE", ["CONNECTED", "CONNECTED", "IDLE", "IDLE"]),
        (", state: PSM", ["CONNECTED", "PSM", "IDLE", "PSM"]),
    ],
)
def test_the_state_of_a_row_wins_over_that_of_its_entry(bench_of, naming, further, states):
    table = "msisdn,state,idle\n4915550101,CONNECTED\n4915550102,,no\n4915550103,,yes\n4915550104\n"
    ues = bench_of(naming(table, further=further)).network.ues.all()[20:]
    assert list(map(state_of, ues)) == states
