import re

from playwright.sync_api import expect

from hcvdash.charts.words import money

FOCUS = "Moderate scale-up"


def bottom(visitor, selector):
    box = visitor.page.locator(selector).bounding_box()
    return box["y"] + box["height"]


def test_an_own_target_is_scored_and_a_plan_found_for_it_becomes_a_scenario(visit):
    analyst = visit("/burden")
    page = analyst.page
    analyst.unfold("Add a target of your own").field("How much").fill("50")
    analyst.type("By year", "2035")
    expect(page.get_by_text("For 50 percent, write 50%")).to_be_visible()
    analyst.type("How much", "50%")
    row = page.get_by_role("row", name="Liver deaths down 50% by 2035")
    expect(row.get_by_role("cell").first).to_contain_text("Not met")
    verdicts = page.locator("#burden-scorecard td:nth-child(2)").all_inner_texts()
    missed = ["Not met" in text for text in verdicts]
    assert missed == sorted(missed, reverse=True) and len(set(missed)) == 2
    expect(page.locator("#burden-scorecard thead th")).to_have_text(["Target", FOCUS, "Today's care"])
    expect(page.locator("#targets-met")).to_contain_text(f"meets {missed.count(False)} of {len(missed)} targets")
    assert analyst.unfold("Every scenario").barriers() == []

    analyst.open("/plan").page.get_by_text("Other targets, a later start or caps").click()
    analyst.field("Your own targets").check()
    analyst.type("Most treated per year", "lots")
    expect(analyst.field("Most treated per year")).to_have_attribute("aria-invalid", "true")
    analyst.type("Most treated per year", "1,000")
    expect(page.locator("#plan-own")).to_contain_text("the yearly caps")
    page.get_by_role("button", name=re.compile("Choose Own targets by 20")).click()
    expect(page.locator("#plan-name")).to_contain_text("Own targets by 20")
    analyst.click("Undo")
    expect(page.locator("#plan-name")).to_contain_text("Swiss Hepatitis Strategy")


def test_the_plan_page_opens_on_options_and_one_click_makes_one_the_plan(visit):
    analyst = visit("/plan")
    page = analyst.page
    assert {"Today's care", "Middle way", "Fastest plan"} <= set(analyst.plotted("more-money"))
    expect(page.get_by_role("row", name="Cost of each healthy year gained")).to_contain_text("good value: up to")
    analyst.click("Choose Fastest plan").click("Choose Middle way")
    expect(page.locator("#plan-name")).to_have_text("The study's plan: Middle way")
    expect(page.locator("#plan-verdict")).to_contain_text("% in 2030")
    assert analyst.barriers() == []

    peak = analyst.go("Explore").field("Treated per year").input_value()
    expect(page.locator("main")).not_to_contain_text("Fastest plan")
    expect(page.get_by_text(re.compile("^Peak.* years scale")).first).to_be_visible()
    analyst.type("Treated per year", "1,111").go("Plan")
    treated = analyst.plotted("plan")["Treated"]
    assert peak != "1,111" and len(set(treated.values())) > 2
    expect(page.locator("#plan-name")).to_contain_text("no longer the option above")


def test_the_first_screens_fit_and_economics_follows_the_measure_and_the_threshold(visit):
    analyst = visit()
    analyst.plotted("viraemic")
    assert max(bottom(analyst, part) for part in (".side", "#explore-caveats", "#chart-viraemic")) <= 768

    page = analyst.go("Economics").page
    before = analyst.plotted("frontier")
    assert bottom(analyst, "#chart-frontier") <= 768
    assert page.evaluate("document.documentElement.scrollHeight") < 1100
    expect(page.get_by_role("link", name="Net benefit")).to_have_attribute("href", "/help/glossary#net-benefit")
    analyst.field("Health in").select_option("QALYs")
    assert analyst.replotted("frontier", before)[FOCUS] != before[FOCUS]
    expect(page.locator("#economics")).not_to_contain_text("DALY averted")
    analyst.type("Willingness to pay, CHF", "0")
    extra_cost = next(iter(before[FOCUS].values()))
    expect(page.locator("#economics-headlines")).to_contain_text(f"Net benefit{money(-extra_cost, 'CHF')}")
    assert analyst.barriers() == []
