import io
import zipfile

import pytest
import yaml
from playwright.sync_api import expect

CANCER_SHARE = "Share of these cancers due to hepatitis C"
BASS = (131, 69, 99, 78, 56, 76, 49, 42, 63, 47)


def pasted(visitor, text, label):
    upload = visitor.page.get_by_role("group", name=label)
    upload.get_by_role("button", name="Paste a table").click()
    upload.get_by_label("Pasted table").fill(text)
    upload.get_by_role("button", name="Read it").click()
    return upload


def bass(visitor, counts=BASS):
    rows = "".join(f"1945-1964\t{year}\t{count}\t0\n" for year, count in enumerate(counts, 2007))
    return pasted(visitor, f"Birth cohort\tYear\tCases\tDeath probability\n{rows}", "Diagnoses by cohort and year")


def known(visitor):
    return yaml.safe_load(visitor.study_file()[1])["epidemic"]["known"]


def test_a_pasted_table_is_estimated_and_goes_into_the_study_only_when_confirmed(visit):
    analyst = visit("/estimate")
    page = analyst.page
    expect(bass(analyst, (131, "<5", 99)).get_by_role("alert")).to_contain_text("suppressed")
    analyst.click("Cancel")
    bass(analyst, BASS[::-1])
    analyst.click("Use this table")
    expect(page.locator(".unusable")).to_contain_text("Diagnoses do not fall")
    assert analyst.plotted("removal-observed")["1945-1964"][2007] == 47

    bass(analyst)
    analyst.click("Use this table")
    expect(page.locator(".finding")).to_contain_text("born in 1945-1964, about 350 were still undiagnosed")
    assert max(analyst.plotted("removal-regression")["1945-1964, fitted"]) == pytest.approx(1060.296, abs=1e-3)
    analyst.type("First year", "1999")
    expect(page.get_by_role("alert").filter(has_text="no year 1999")).to_be_visible()
    analyst.field("First year").press("Escape")

    expect(analyst.click("Use in study…").page.get_by_text("conflicts with an input. Never reached")).to_be_visible()
    analyst.type("These cohorts' share of all the undiagnosed", "10%")
    expect(page.get_by_role("row", name="People with chronic infection")).to_contain_text("25,403 (")
    expect(page.get_by_role("button", name="Write to the study")).to_be_in_viewport()
    assert analyst.barriers() == []
    assert known(analyst)["viraemic"]["value"] == 39500
    written = known(analyst.click("Write to the study"))["viraemic"]
    assert written["low"] < written["value"] == 25403 < written["high"]
    assert "for people born in 1945-1964" in written["source"]
    assert known(analyst.click("Undo"))["viraemic"]["value"] == 39500

    page.evaluate("hcvdash.desk.submit({op: 'open_shipped', name: 'egypt'})")
    expect(analyst.settle().open("/estimate").page.locator(".finding")).to_contain_text("about 350")


def test_a_table_by_age_with_a_jump_in_testing_is_unusable_until_the_step_is_given(visit):
    analyst = visit("/estimate")
    found = [round(9000 * 0.88**t) for t in range(5)] + [round(18000 * 0.88**5 * 0.78**t) for t in range(5)]
    rows = [("Age group", *range(2008, 2018)), ("0+", *found), ("Unknown", *[0] * 10)]
    pasted(analyst, "\n".join("\t".join(map(str, row)) for row in rows), "Diagnoses by cohort and year")
    analyst.click("Use this table").field("Death probabilities").select_option("The table's own column")
    analyst.settle().type("Least yearly death probability", "2%")
    expect(analyst.page.get_by_text("Unusable: diagnoses scatter")).to_be_visible()
    expect(analyst.page.get_by_role("button", name="Use in study…")).to_be_hidden()
    analyst.type("Year of a step in testing", "2013")
    expect(analyst.page.locator(".finding")).to_contain_text("From 2013 testing was 2 (")
    expect(analyst.page.get_by_role("button", name="Use in study…")).to_be_visible()


def test_a_back_calculation_is_cancelled_run_shown_and_goes_out_of_date(visit):
    analyst = visit("/estimate?method=backcalc")
    page = analyst.page
    expect(page.locator(".mantine-Notification-root")).to_have_count(0)
    analyst.click("Try a simulated example").click("Use this table")
    analyst.type("Group birth years into cohorts", "1925-1944").type("First year", "2013")
    page.get_by_text("Priors and stage mix: the defaults").click()
    analyst.type("Diagnosis in F0: high", "0,1").type("Stage mix at diagnosis (optional)", "5%, 10%, 20%, 25%, 40%")
    page.get_by_text("Treatment: assumed").click()
    pasted(analyst, "year;treated;cured;genotype\n2001;2%;45%;\n2001;4%;70%;3", "Your own treatment table")
    analyst.click("Use this table")
    expect(analyst.field("Genotypes 1 to 6")).to_have_value("52%; 9%; 29%; 10%; 0%; 0%")

    run = analyst.type("Draws a chain", "5000").page.get_by_role("button", name="Run the back-calculation")
    expect(run).to_be_disabled()
    analyst.type(CANCER_SHARE, "100%").field("Diagnoses before 2013").select_option("Use them")
    analyst.settle().type("Year of a step in testing", "2016")
    run.click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()

    analyst.type("Draws a chain", "20")
    run.click()
    expect(page.get_by_text("Unusable: the run did not converge")).to_be_visible(timeout=300_000)
    expect(page.get_by_role("button", name="Use in study…")).to_be_hidden()

    analyst.type("Draws a chain", "400")
    run.click()
    expect(page.get_by_text("The run converged")).to_be_visible(timeout=300_000)
    expect(page.get_by_text("These data are simulated")).to_be_visible()
    assert list(analyst.settle().plotted("backcalc-viraemic")["Median"]) == list(range(2013, 2020))
    assert analyst.plotted("backcalc-shared-priors")["The prior alone"]
    expect(page.locator(".finding")).to_contain_text("From 2016 testing was")
    assert sum(analyst.plotted("backcalc-stages")["Median"].values()) == pytest.approx(1, abs=0.1)
    expect(page.locator("#both-methods")).to_contain_text("removal method")
    assert list(analyst.plotted("both-methods")["Back-calculation"]) == list(range(2013, 2020))
    with zipfile.ZipFile(io.BytesIO(analyst.download("Download the results")[1])) as files:
        assert "Diagnoses before 2013" in files.read("diagnostics.json").decode()
        assert "Diagnosis in F0,probability a year,0.007,0.1," in files.read("parameters.csv").decode()
    assert analyst.barriers() == []
    analyst.click("Use in study…").type("These cohorts' share of all the infected", "10%")
    assert "simulated data" in known(analyst.click("Write to the study"))["diagnosed"]["source"]

    analyst.type(CANCER_SHARE, "50%")
    expect(page.get_by_text("Out of date")).to_be_visible()
    expect(page.get_by_role("button", name="Use in study…")).to_be_hidden()
