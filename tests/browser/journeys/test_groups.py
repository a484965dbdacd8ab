"""Risk groups and recorded treatment, as an analyst meets them."""

import pytest
from playwright.sync_api import expect

from hcvdash.study.files.documents import to_document
from tests.support.documents import million_infected


def opening(analyst, study):
    analyst.page.evaluate("document => hcvdash.desk.submitOrTell({op: 'open_document', document})", to_document(study))
    return analyst.settle()


def test_a_group_is_added_and_three_policies_are_compared(visit, worked):
    analyst = opening(visit(), worked).unfold("More levers")
    page = analyst.page
    expect(analyst.field("Fall in new infections")).to_be_visible()
    expect(analyst.field("People who inject, treated")).to_have_count(0)

    analyst.open("/inputs?topic=risk-groups")
    expect(analyst.field("People who inject: stop injecting")).to_have_count(0)
    page.get_by_label("Number").first.fill("12,000")
    page.get_by_label("Share infected").fill("100%")
    analyst.click("Add people who inject")
    expect(page.get_by_role("alert")).to_contain_text("below 100%")
    page.get_by_label("Share infected").fill("42%")
    analyst.click("Add people who inject")
    expect(analyst.field("People who inject: stop injecting")).to_have_value("8.4%")

    analyst.open("/").unfold("More levers")
    for name, levers in {
        "Treat everyone": {"Treated per year": "1,500"},
        "Treat people who inject first": {"People who inject, tested": "50%", "People who inject, treated": "600"},
        "More harm reduction": {"Opioid therapy (OAT)": "60%", "Enough syringes": "80%"},
    }.items():
        analyst.click("Add scenario").type("Name of the new scenario", name)
        for label, text in levers.items():
            analyst.type(label, text)
    expect(page.locator("#explore-caveats")).to_contain_text("needles and syringes has no cost yet")

    analyst.open("/burden")
    infections = {name: years[2035] for name, years in analyst.plotted("any-outcome").items()}
    assert infections["Treat people who inject first"] < infections["Treat everyone"] < infections["Base"]
    assert infections["More harm reduction"] < infections["Treat everyone"]
    sources = analyst.plotted("infection-sources")
    assert sources["Injecting"][2035] + sources["Other routes"][2035] == pytest.approx(
        infections["More harm reduction"], rel=1e-3
    )
    assert analyst.plotted("groups")["People who inject"][2016] == pytest.approx(5040)
    expect(page.locator("#burden-scorecard")).to_contain_text("Infections among people who inject at most 2 per 100")

    analyst.open("/inputs?topic=risk-groups").click("Remove people who inject").open("/burden")
    expect(page.locator("#by-group")).to_be_hidden()


def test_recorded_treatment_is_kept_and_the_added_diagnoses_are_told(visit):
    analyst = opening(visit(), million_infected())
    expect(analyst.page.locator("#explore-caveats")).to_contain_text("diagnoses were added")
    analyst.open("/burden").unfold("Any other outcome").field("Outcome").select_option("Treated")
    assert analyst.settle().plotted("any-outcome")["Today's care"][2025] == pytest.approx(60_000)
