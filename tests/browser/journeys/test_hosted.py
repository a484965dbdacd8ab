"""The real server with a password and a path prefix."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.servers import Server

PASSWORD = "correct horse"


@pytest.fixture(scope="module")
def hosted(browser, tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("hosted"), HCVDASH_PASSWORD=PASSWORD)
    server.url = server.settings["HCVDASH_PUBLIC_URL"] = f"{server.url}/hcv"
    with server:
        yield server
    assert PASSWORD not in server.log.read_text()


def test_an_analyst_signs_in_works_on_every_page_and_signs_out(visit, hosted):
    analyst = visit("/burden", at=hosted)
    analyst.field("Your name").fill("Ana")
    analyst.type("Password", PASSWORD)
    expect(analyst.page).to_have_url(f"{hosted.url}/burden")
    before = analyst.go("Explore").plotted("viraemic")
    analyst.type("Treated per year", "100").replotted("viraemic", before)
    for name in [
        "Inputs",
        "Fit",
        "Derive",
        "Estimate",
        "Burden",
        "Economics",
        "Uncertainty",
        "Plan",
        "Briefing",
        "Panel",
        "Studies",
    ]:
        expect(analyst.go(name).page).to_have_title(re.compile(re.escape(name)))
        links = analyst.page.locator("a[href^='/']").evaluate_all("links => links.map(link => link.pathname)")
        assert [link for link in links if not link.startswith("/hcv/")] == []
    analyst.click("Sign out")
    expect(analyst.field("Password")).to_be_visible()


@pytest.mark.parametrize("path", ["_dash-update-component", "_edit", "_dash-layout", "_jobs/1", "room/../_dash-layout"])
def test_nothing_answers_before_sign_in(browser, hosted, path):
    with browser.new_context() as stranger:
        for ask in (stranger.request.get, stranger.request.post):
            assert ask(f"{hosted.url}/{path}", max_redirects=0).status == 401
