import io
import zipfile

from playwright.sync_api import expect

from tests.support.browsers import PATIENCE_MS

WHILE_IT_RUNS = {"timeout": 5 * PATIENCE_MS}
PLOT = "document.querySelector('#chart-viraemic .js-plotly-plot')"
FILLED = f"{PLOT}.data.filter(one => one.fill && one.x.includes(2040))"


def press(visitor, name):
    """Without waiting for the page to settle, which it does not while a job runs."""
    visitor.page.get_by_role("button", name=name, exact=True).click()


def banded(visitor, chart):
    return visitor.page.locator(f"#chart-{chart} .js-plotly-plot").evaluate("plot => plot.data.some(one => one.fill)")


def test_a_job_runs_is_cancelled_and_runs_again_under_two_workers(visit):
    analyst = visit("/uncertainty")
    page, job = analyst.page, analyst.page.locator("#job-draws")
    analyst.type("Draws", "100,001")
    expect(page.get_by_text("100,001 draws are too many: the most is 100,000")).to_be_visible()

    analyst.field("Draws").fill("100,000")
    press(analyst, "Run draws")
    expect(job).to_have_attribute("data-status", "running")
    page.get_by_role("link", name="Explore").click()
    before = analyst.plotted("viraemic")
    analyst.field("Treated per year").fill("2,100")
    analyst.field("Treated per year").press("Enter")
    analyst.replotted("viraemic", before)
    page.get_by_role("link", name="Results", exact=True).click()
    page.get_by_role("link", name="Uncertainty").click()
    expect(job).to_have_attribute("data-status", "running")
    press(analyst, "Cancel")
    expect(job).to_have_text("Cancelled.")
    expect(page.locator("#draws-results")).to_be_hidden()

    analyst.field("Draws").fill("16")
    press(analyst, "Run draws")
    expect(page.locator("#draws-summary")).to_contain_text("with a 95% interval of", **WHILE_IT_RUNS)
    expect(page.locator("#draws-tables")).to_contain_text("All 16 draws ran")
    assert len(analyst.plotted("scatter")["Elimination"]) == 16
    assert set(analyst.plotted("tornado")) == {"Input at its low", "Input at its high"}
    _, content = analyst.unfold("enough draws").download("Download every draw (CSV files)")
    assert zipfile.ZipFile(io.BytesIO(content)).read("draws.csv").decode().splitlines()[-1].startswith("16,")
    assert analyst.barriers() == []

    analyst.type("Willingness to pay, CHF", "5,000")
    expect(page.locator("#draws-summary .finding")).to_contain_text("At CHF 5,000 per DALY averted")
    expect(page.locator("#draws-warnings")).to_be_empty()

    analyst.go("Explore").click("95% bands")
    assert banded(analyst, "viraemic")
    press(analyst, "Export ▾")
    _, content = analyst.download("Workbook (Excel)", role="menuitem")
    texts = zipfile.ZipFile(io.BytesIO(content)).read("xl/sharedStrings.xml").decode()
    assert "Chance of being the best choice" in texts and "Today's care, low" in texts
    analyst.click("95% bands").type("Treated per year", "2,200")
    analyst.go("Uncertainty")
    expect(page.locator("#draws-warnings")).to_contain_text("Out of date")
    expect(page.locator("#chart-scatter h2")).to_contain_text("(out of date)")
    analyst.click("Undo")
    expect(page.locator("#draws-warnings")).to_be_empty()


def test_bands_follow_a_lever_and_those_of_other_inputs_are_never_shown(visit):
    analyst = visit("/")
    page, button = analyst.page, analyst.page.get_by_role("button", name="95% bands")

    def edges():
        page.wait_for_function(f"() => {FILLED}.length === 2", **WHILE_IT_RUNS)
        expect(button).to_have_attribute("aria-busy", "false")
        return page.evaluate(f"{FILLED}.map(one => one.y)")

    press(analyst, "95% bands")
    first, before = edges()
    page.route("**/_bands/**", lambda route: route.fulfill(json={}))  # as if they took for ever
    lines = analyst.plotted("viraemic")
    analyst.field("Treated per year").fill("10")
    analyst.field("Treated per year").press("Enter")
    analyst.replotted("viraemic", lines)
    assert page.evaluate(f"{FILLED}.map(one => one.y)") == [first]
    expect(button).to_have_attribute("aria-busy", "true")
    page.unroute("**/_bands/**")
    same, after = edges()
    assert same == first
    assert after[-1] > before[-1]
    analyst.click("95% bands")
    assert not banded(analyst, "viraemic")
