"""Execute in Swagger UI, in headless Chromium."""

from urllib.parse import unquote, urlsplit

import pytest

from sbilab.openapi.apis import Api
from sbilab.openapi.operations import operations
from tests.support import requests as r
from tests.support.lab import ok
from tests.support.releases import Release, holding, reference
from tests.support.shared import official

pytestmark = pytest.mark.slow

# The examples name callbacks that are not ours.
NO_CALLBACKS = {"allow_callbacks": [urlsplit(r.NOWHERE).netloc]}
SEARCH = "/nnrf-disc/v1/nf-instances?"


@pytest.fixture
def visit(browser):
    """Opens an API's Swagger UI. The page may not crash, or try to reach another host."""
    page, trouble = browser.new_page(), []
    page.set_default_timeout(90_000)
    page.on("pageerror", trouble.append)

    def refuse(route):
        trouble.append(route.request.url)
        route.abort()

    def go(lab, root):
        page.route(lambda url: not url.startswith(f"{lab.url}/"), refuse)
        page.goto(f"{lab.url}{root}/ui/")
        return page

    yield go
    page.close()
    assert trouble == []


def execute(page, method, path, typed=()):
    """Opens an operation, presses Try it out and Execute, and returns the reply."""
    # A dispatched click does not wait for scrolling and animations, which would double the time.
    block = page.locator(f'.opblock-{method.lower()}:has([data-path="{path}"])').first
    block.locator(".opblock-summary-control").dispatch_event("click")
    block.locator(".try-out__btn").dispatch_event("click")
    for name in typed:
        block.locator(f'[data-param-name="{name}"] input').fill(typed[name])
        page.wait_for_function(
            "text => JSON.stringify(ui.getState().getIn(['spec', 'meta'])).includes(text)",
            arg=typed[name].replace('"', '\\"'),
        )
    with page.expect_response(lambda reply: "/ui/" not in reply.url) as caught:
        block.locator(".execute").dispatch_event("click")
    block.locator(".opblock-summary-control").dispatch_event("click")
    return caught.value


def operations_at(lab, root):
    return list(operations(ok(lab.unjudged.get(f"{root}/openapi.json"))["paths"]))


@pytest.mark.parametrize("root", [*(api.root for api in Api), "/oauth2"])
def test_every_operation_of_ours_is_sent_and_is_lawful(lab_with, visit, root):
    lab = lab_with(**NO_CALLBACKS)
    page, served = visit(lab, root), operations_at(lab, root)
    for one in served:
        reply = execute(page, one.method, one.path)
        assert reply.ok or reply.status == 404, f"{one.label}: {reply.text()}"
    journaled = [entry["operation"] for entry in lab.journal("request")]
    assert journaled == [f"{one.method} {root}{one.path}" for one in served]


def test_every_operation_of_the_lab_api_is_sent(lab_with, visit):
    lab = lab_with(**NO_CALLBACKS)
    page = visit(lab, "/lab/v1")
    for one in operations_at(lab, "/lab/v1"):
        reply = execute(page, one.method, one.path)
        assert one.fits(urlsplit(reply.url).path.removeprefix("/lab/v1"))
        assert reply.status < 500, f"{one.label}: {reply.text()}"


def test_under_official_documents_our_examples_register_and_find_an_nf(lab_with, visit):
    lab = lab_with(specs=official(18))
    page = visit(lab, "/nnrf-nfm/v1")
    assert execute(page, "PUT", "/nf-instances/{nfInstanceID}").status == 201
    found = execute(visit(lab, "/nnrf-disc/v1"), "GET", "/nf-instances")
    assert found.url == f"{lab.url}{SEARCH}target-nf-type=AMF&requester-nf-type=SMF"
    assert len(found.json()["nfInstances"]) == 1
    assert lab.findings() == []


def test_a_mock_below_a_prefix_gets_what_was_typed_and_no_other_host_is_asked(
    start_lab, tmp_path, visit
):
    release, elsewhere = Release(), r.NOWHERE.removesuffix("/notify")
    release.api["info"]["description"] = f"![logo]({elsewhere}/logo.png)"
    flows = {"clientCredentials": {"tokenUrl": f"{elsewhere}/token", "scopes": {}}}
    release.api["components"] = {"securitySchemes": {"oauth": {"type": "oauth2", "flows": flows}}}
    pets, pet = release.api["paths"].values()
    pets["servers"] = pet["get"]["servers"] = [{"url": elsewhere}]
    as_json = {"in": "query", "content": holding(reference("Wish"))["content"]}
    pet["get"]["parameters"] += [
        {"name": "typed", **as_json},
        {"name": "untouched", **as_json},
        {"name": "exploded", "in": "query", "schema": reference("Wish")},
        {"name": "tag", "in": "query", "required": True, "schema": {"pattern": "^t[0-9]$"}},
    ]
    form = holding(reference("Pet"), "application/x-www-form-urlencoded")
    pet["put"]["requestBody"] = form | {"required": True}
    mock = release.write(tmp_path / "set") / "TS00002_Npets.yaml"
    lab = start_lab(mock=[str(mock)], api_root="http://lab.example/a/b")

    page = visit(lab, "/a/b/npets/v1")
    assert execute(page, "POST", "/pets").status == 201
    assert execute(page, "PUT", "/pets/{pet-id}").status == 204
    got = execute(page, "GET", "/pets/{pet-id}", {"typed": '{"grams":5}'})
    assert got.status == 200
    assert unquote(urlsplit(got.url).query)[:-1] == 'typed={"grams":5}&tag=t'
    assert [entry["uri"][:18] for entry in lab.journal("request")] == ["/a/b/npets/v1/pets"] * 3
    shown = ok(lab.unjudged.get("/npets/v1/ui/openapi.json"))["components"]["securitySchemes"]
    assert shown["oauth"]["flows"]["clientCredentials"]["tokenUrl"] == "/a/b/oauth2/token"
