"""The console, in headless Chromium."""

import json
import re

import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused

MARKUP = '<img src=x onerror="document.title=1"><b id=planted>'
VIEWS = ("traffic", "clients", "nfs", "subscriptions", "network", "faults", "apis")
slow = pytest.mark.slow


@pytest.fixture
def visit(browser):
    """Opens a view. The page may not crash, break its own policy or ask another host."""
    page, trouble, roots = browser.new_page(viewport={"width": 1360, "height": 800}), [], []
    page.on("pageerror", trouble.append)
    page.on("request", lambda one: one.url.startswith(tuple(roots)) or trouble.append(one.url))
    # The browser itself logs each 4xx, and our code warns of what it caught.
    harmless = re.compile("Failed to load resource|Failed to fetch|Password")
    page.on("console", lambda one: harmless.search(one.text) or trouble.append(one.text))

    def go(lab, view=""):
        roots.extend((lab.url, f"blob:{lab.url}"))
        page.goto(f"{lab.url}/#{view}")
        return page

    yield go
    page.close()
    assert trouble == []


def rows(page):
    return page.get_by_role("listbox").get_by_role("option")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def test_the_page_forbids_markup_and_serves_only_its_own_files(lab):
    policy = lab.unjudged.get("/").headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "require-trusted-types-for 'script'" in policy
    assert "javascript" in lab.unjudged.get("/lab/console/main.js").headers["Content-Type"]
    for name in ("..%2Fapp.py", "missing.js", "a/b", ""):
        refused(lab.get(f"/lab/console/{name}"), 404)
    refused(lab.post("/"), 405)


@slow
def test_the_console_stays_below_the_prefix_of_the_api_root(lab_with, browser, expect):
    lab = lab_with(api_root="http://lab.example/nef/api/v1")
    root, asked = f"{lab.url}/nef/api/v1", []
    lab.unjudged.get(f"{root}{r.NF_INSTANCES}")
    with browser.new_page() as page:
        page.on("request", lambda one: asked.append(one.url))
        page.goto(root)
        button(page, "Sequence").click()
        expect(page.locator(".arrow.right")).to_have_text("GET /nf-instances")
        page.get_by_role("link", name="NFs").click()
        link = page.get_by_role("link", name="Swagger UI")
        expect(link).to_have_attribute("href", f"{root}/nnrf-nfm/v1/ui/")
    assert [url for url in asked if not url.startswith(root)] == []


@slow
def test_traffic_appears_live_with_the_offending_members_marked(lab, sink, visit, expect):
    page = visit(lab)
    expect(page.get_by_text("No traffic yet")).to_be_visible()
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url), headers={"User-Agent": "SMF"})
    bad = r.profile(sNssais=[{"sst": 1}, {"sst": 256}], serial=2**63 + 1)
    del bad["nfStatus"]
    lab.put(r.nf_uri(1), json=bad, headers={"User-Agent": "AMF"})
    lab.put(f"{r.nf_uri(1)}?colour=red", json=r.profile(), headers={"User-Agent": "AMF"})
    expect(rows(page)).to_have_count(4)

    rows(page).nth(1).click()
    expect(page.locator(".offending")).to_have_text(
        ['"sst": 256', re.compile('"nfStatus".*absent')]
    )
    expect(page.locator("aside")).to_contain_text(str(2**63 + 1))
    expect(page.locator(".noted").last).to_contain_text('"serial"')
    page.keyboard.press("ArrowDown")
    expect(page.locator(".offending")).to_have_text(["colour: red"])
    expect(page.locator("aside")).to_contain_text("TS 29.500 clause 5.2.9")

    button(page, "Sequence").click()
    expect(page.locator(".lanes span")).to_have_text(["SMF", "AMF", "NRF"])
    notification = rows(page).filter(has_text="NF_REGISTERED").locator(".arrow.left").bounding_box()
    smf, _, nrf = (lane.bounding_box() for lane in page.locator(".lanes div").all())
    assert notification["x"] == pytest.approx(smf["x"] + smf["width"] / 2, abs=2)
    assert notification["width"] == pytest.approx(nrf["x"] - smf["x"], abs=2)

    page.get_by_label("Show").select_option("Errors")
    expect(rows(page)).to_have_count(1)
    page.reload()
    expect(page.locator(".exchange")).to_have_count(1)
    with page.expect_download() as download:
        button(page, "Export HAR").click()
    assert len(json.loads(download.value.path().read_text())["log"]["entries"]) == 1
    lab.reset()
    expect(page.get_by_text("No traffic fits this filter")).to_be_visible()


@slow
def test_a_verdict_leads_to_its_request(lab, visit, expect):
    lab.put(r.nf_uri(1), json=r.profile(load=101), headers={"User-Agent": "AMF +1"})
    r.register(lab)
    page = visit(lab, "clients")
    expect(rows(page)).to_contain_text(["Fail", "Pass"])
    page.get_by_role("link", name="Show it").click()
    expect(page.locator(".offending")).to_have_text(['"load": 101'])
    expect(rows(page)).to_have_count(1)


@slow
def test_what_a_client_sent_stays_text_in_every_view(lab, sink, visit, expect):
    headers = {"User-Agent": MARKUP, "X-Note": MARKUP}
    odd = {"nfType": MARKUP, "nfStatus": MARKUP, MARKUP: MARKUP}
    ok(lab.put(r.nf_uri(1), json=r.profile(**odd), headers=headers))
    body = r.nf_subscription(sink.url) | {"subscrCond": {"nfType": MARKUP}}
    r.create(lab, r.NF_SUBSCRIPTIONS, body, headers=headers)
    json_type = {"Content-Type": "application/json", **headers}
    lab.put(r.nf_uri(2), params={MARKUP: MARKUP}, content=MARKUP, headers=json_type)
    lab.add_fault(status=500, cause=MARKUP, client=MARKUP)
    ok(lab.put("/lab/v1/ues/<b>@example.com", json={}))

    for view in ("traffic", "traffic?form=sequence", "clients", "nfs", "subscriptions", "faults"):
        page = visit(lab, view)
        expect(page.locator("main")).to_contain_text(MARKUP)
        for row in rows(page).all():
            row.click()
            expect(page.locator("aside")).to_contain_text("<b id=planted>")
            assert page.locator("main img, #planted").count() == 0
        assert page.locator("main img, #planted").count() == 0
    page = visit(lab, "network?ue=<b>@example.com")
    expect(page.locator("aside h2")).to_contain_text("<b>@example.com")


@slow
def test_clicks_on_the_map_change_the_network(lab, sink, visit, expect):
    r.create(lab, r.MONITORING, r.location_subscription(sink.url))
    page = visit(lab, "network")
    cell = page.get_by_role("button", name=f"Cell {r.cell(5)}")
    button(page, f"UE {r.UE}, reachable").locator("circle").last.click()
    cell.get_by_text("Cell 5").click()
    [notification] = sink.wait_for(1)
    assert notification["monitoringEventReports"][0]["locationInfo"]["cellId"] == r.cell(5)
    expect(page.locator(".told")).to_contain_text("SCEF → as-1")

    button(page, "Make unreachable").click()
    expect(button(page, f"UE {r.UE}, unreachable")).to_be_visible()
    assert lab.ue(r.UE)["reachable"] is False

    page.keyboard.press("Escape")
    cell.get_by_text("Cell 5").click()
    button(page, "Congest").click()
    expect(cell).to_contain_text("Congestion 31")
    assert lab.cell(r.cell(5))["congestion"] == 31


@slow
def test_the_keyboard_alone_reaches_views_lists_and_cells(lab, visit, expect):
    r.register(lab, 1)
    r.register(lab, 2)
    page = visit(lab)
    press = page.keyboard.press

    def tab_to(target):
        expect(target).to_be_visible()
        for _ in range(30):
            if target.evaluate("element => element === document.activeElement"):
                return
            press("Tab")
        pytest.fail("Tab does not get there")

    expect(rows(page)).to_have_count(2)
    for number, view in enumerate(VIEWS, start=1):
        press(str(number))
        expect(page.locator("nav [aria-current=page]")).to_have_attribute("href", f"#{view}")
    press("3")
    expect(rows(page)).to_have_count(2)
    press("ArrowDown")
    expect(page.locator("aside")).to_contain_text("amf1.example.com")
    press("Escape")
    press("/")
    page.keyboard.type("0002")
    expect(rows(page)).to_have_count(1)
    tab_to(page.get_by_role("listbox"))
    press("ArrowDown")
    expect(page.locator("aside")).to_contain_text("amf2.example.com")
    press("Escape")
    expect(page.locator("aside")).to_be_hidden()

    press("5")
    tab_to(page.get_by_role("button", name=f"Cell {r.cell(1)}"))
    for key in ("ArrowUp", "ArrowRight", "Enter"):
        press(key)
    tab_to(page.get_by_role("slider"))
    press("ArrowRight")
    expect(button(page, f"Cell {r.cell(5)}, congestion 1")).to_be_visible()
    expect(page.get_by_role("slider")).to_be_focused()
    tab_to(button(page, "ue7@example.com"))
    press("Enter")
    tab_to(button(page, "Make unreachable"))
    press("Enter")
    expect(button(page, "Make reachable")).to_be_focused()


@slow
def test_a_late_answer_does_not_bring_back_a_view_that_was_left(lab, visit, expect):
    r.register(lab)
    page = visit(lab, "apis")
    expect(page.get_by_text("Dialect")).to_be_visible()
    held = []
    page.route("**/lab/v1/nfs?*", lambda route: held.append(route))
    with page.expect_request("**/lab/v1/nfs?*"):
        page.keyboard.press("3")
    page.keyboard.press("4")
    expect(page.get_by_text("No subscriptions")).to_be_visible()
    for route in held:
        with page.expect_request_finished(lambda request: "/nfs?" in request.url):
            route.continue_()
    with page.expect_request_finished(lambda request: "/summary" in request.url):
        assert held
    assert page.url.endswith("#subscriptions")


@slow
def test_the_clock_runs_timers_down(lab, sink, visit, expect):
    r.register(lab, heartBeatTimer=100)
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    page = visit(lab, "nfs")
    expect(rows(page)).to_contain_text("in 105 s")
    button(page, "+1 min").click()
    expect(rows(page)).to_contain_text("in 45 s")
    button(page, "Next timer").click()
    expect(rows(page)).to_contain_text("SUSPENDED")
    page.get_by_role("link", name="Subscriptions").click()
    expect(rows(page)).to_contain_text("Expires in 24 h")

    page.get_by_role("link", name="APIs").click()
    button(page, "Reset the lab…").click()
    button(page, "Reset").click()
    expect(page.get_by_text("The lab is as new.")).to_be_visible()
    for view, text in (("nfs", "No NF has registered"), ("subscriptions", "No subscriptions")):
        expect(visit(lab, view).get_by_text(text)).to_be_visible()


@slow
def test_faults_are_added_seen_and_deleted(lab, visit, expect):
    page = visit(lab, "faults")
    expect(page.get_by_text("The lab behaves")).to_be_visible()
    page.locator("[name=target]").select_option("GET /nnrf-nfm/v1/nf-instances")
    page.get_by_label("Retry-After").fill("4")
    button(page, "Add fault").click()
    expect(page.get_by_text("In force")).to_be_visible()
    assert lab.get(r.NF_INSTANCES).headers["Retry-After"] == "4"
    expect(page.get_by_text("Used up")).to_be_visible()

    page.get_by_label("Effect").select_option("Answer 200 in place of 204")
    button(page, "Add fault").click()
    expect(page.get_by_role("status")).to_contain_text("only a PUT or PATCH")
    button(page, "Delete fault 1").click()
    expect(page.get_by_text("The lab behaves")).to_be_visible()
    expect(rows(visit(lab, "traffic"))).to_contain_text("Injected: answered with 503")


@slow
def test_long_lists_put_only_a_page_into_the_document(lab, visit, expect):
    for number in range(320):
        lab.unjudged.put(
            r.nf_uri(number), json=r.profile(number), headers={"User-Agent": f"{number}"}
        )
    page = visit(lab, "nfs")
    expect(rows(page)).to_have_count(100)
    button(page, "Next page").click()
    expect(rows(page).first).to_contain_text(r.nf_id(100))

    page = visit(lab, "traffic?form=sequence")
    expect(page.locator(".exchange")).to_have_count(300)
    expect(page.locator(".lanes span").first).to_have_text("294 other clients")
    expect(rows(page).last).to_be_in_viewport()
    button(page, "Show more").click()
    expect(rows(page)).to_have_count(320)


@slow
def test_it_asks_for_the_token_and_says_when_the_lab_is_gone(start_lab, visit, expect):
    lab = start_lab(lab_token="correct-horse")
    r.register(lab)
    page = visit(lab)
    for token in ("wrong", "correct-horse"):
        expect(page.get_by_role("dialog")).to_be_visible()
        page.get_by_label("Token", exact=True).fill(token)
        page.keyboard.press("Enter")
        if token == "wrong":
            expect(page.get_by_text("did not accept")).to_be_visible()
    expect(rows(page)).to_have_count(1)
    page.reload()
    expect(rows(page)).to_have_count(1)
    lab.kill()
    expect(page.get_by_role("alert")).to_contain_text("does not answer")


@slow
def test_a_narrow_window_shows_every_view_and_swagger_link(lab, visit, expect):
    page = visit(lab, "apis")
    page.set_viewport_size({"width": 420, "height": 800})
    for link in (page.locator("nav a").last, page.get_by_role("link", name="Swagger UI").first):
        expect(link).to_be_in_viewport(ratio=1)
