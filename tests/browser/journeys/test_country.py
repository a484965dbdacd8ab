import pytest
from playwright.sync_api import expect


def paste(analyst, label, text):
    upload = analyst.page.get_by_role("group", name=label)
    upload.get_by_role("button", name="Paste a table").click()
    upload.get_by_label("Pasted table").fill(text)
    analyst.click("Read it").click("Use this table")


def test_a_fit_is_shown_and_changes_the_study_only_when_accepted(visit):
    analyst = visit("/fit")
    original = analyst.plotted("fit-curve")["Model"]
    analyst.click("Try a simulated example").click("Use this table")
    paste(analyst, "Observed cancers, transplants and deaths", "year;hcc;hcc share\n2014;700;30%")
    assert analyst.plotted("fit-new_hcc")["Observed"] == {2014: pytest.approx(210)}

    proposed = analyst.click("Fit to prevalence").plotted("fit-curve")
    assert proposed["Before"] == original != proposed["After"]
    assert analyst.click("Discard").plotted("fit-curve") == {"Model": original}
    assert analyst.click("Fit to prevalence").click("Accept the fit").plotted("fit-curve") == {
        "Model": proposed["After"]
    }
    assert analyst.click("Undo").plotted("fit-curve") == {"Model": original}

    cancers = analyst.click("Fit to cancers").plotted("fit-new_hcc")
    assert cancers["After"][2014] == pytest.approx(210, rel=0.001) != cancers["Before"][2014]
    expect(analyst.click("Accept the fit").page.locator("#fit-finding")).to_contain_text("no check")


def test_each_way_previews_and_the_source_is_recorded(visit):
    analyst = visit("/derive")
    working = analyst.page.locator("#derive-working")
    paste(analyst, "Notifications by birth year", "Birth year,cases\nbefore 1965,20000\n1965-1984,20000")
    analyst.type("First year notified", "1990").type("Last year notified", "2015")
    expect(working).to_contain_text("40,000 notified")

    paste(analyst.click("Cure rate, from regimens", "link"), "Regimens", "share,svr\n50%,90%\n50%,80%")
    expect(working).to_contain_text("= 85%")
    analyst.click("Share who inject", "link").type("People who inject drugs", "7,900")
    expect(analyst.type("Prevalence among them", "0,5").page.locator("#derive-values")).to_contain_text("10%")
    analyst.click("Future infections, from a trend", "link").type("Yearly change in the number infected", "0%")
    assert analyst.plotted("derive-second")["After"][2030] > analyst.plotted("derive-second")["Before"][2030]
    analyst.click("Borrow from another study", "link").field("Input to borrow").select_option(label="Genotype mix")
    expect(working).to_contain_text("is assumed to hold in Switzerland")
    expect(analyst.page.get_by_role("button", name="Undo")).to_be_disabled()

    paste(analyst.click("Treated, from drug sales", "link"), "Units sold by year", "year,units\n2024,84000")
    expect(analyst.type("Completion", "100").page.get_by_role("alert")).to_contain_text("write 100%")
    analyst.type("Completion", "100%").type("Source of these figures", "Wholesalers").click("Use in the study")
    expect(working).to_contain_text("The study has these values")
    assert analyst.plotted("derive-first")["Before"][2025] == pytest.approx(1000)
    analyst.open("/inputs?topic=testing-and-treatment")
    expect(analyst.page.locator("#input-cards")).to_contain_text("Derived from drug sales: Wholesalers")
