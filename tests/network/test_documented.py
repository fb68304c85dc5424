"""The examples in the lab API's document and in the manual work, and odd values crash nothing."""

import re
from pathlib import Path

import pytest

from sbilab.network.scenario.loader import load_scenario
from sbilab.openapi.specs import lab_document

ODD = [None, "", "\0", "1", "a@b", -1, 0, 1.0, 2**63, 1e308, True, [], [None], {}, {"x": None}]


def example_requests():
    for template, item in lab_document()["paths"].items():
        for method, operation in item.items():
            if method != "parameters" and operation["operationId"].startswith(
                "sbilab.lab.network."
            ):
                variables = {
                    one["name"]: one.get("example") for one in operation.get("parameters", [])
                }
                content = operation.get("requestBody", {}).get("content", {})
                body = content.get("application/json", {}).get("example")
                yield method, "/lab/v1" + template.format_map(variables), body


def test_every_example_request_succeeds(lab):
    replies = {
        (method, path): lab.request(method, path, json=body)
        for method, path, body in example_requests()
    }
    assert len(replies) == 34
    assert {request: reply.text for request, reply in replies.items() if not reply.is_success} == {}


def test_odd_values_get_an_answer(lab):
    statuses = set()
    for method, path, body in example_requests():
        members = [*body, "id", "position"] if body else []
        for member in members:
            for value in ODD:
                statuses.add(lab.request(method, path, json=body | {member: value}).status_code)
    lab.advance(120)
    assert statuses == {200, 201, 400, 409}


@pytest.mark.parametrize(("block", "section"), [(0, "timeline"), (1, "ues")])
def test_the_scenarios_in_the_manual_load(scenario_file, block, section):
    page = (Path(__file__).parents[2] / "docs/scenarios.md").read_text()
    text = re.findall(r"```yaml\n(?:extends: default\n)?(.*?)```", page, re.DOTALL)[block]
    assert load_scenario(scenario_file("extends: default\n" + text)).files[-1].content[section]
