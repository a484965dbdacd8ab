import csv
import io
from itertools import combinations

import pytest
from playwright.sync_api import expect

FOCUS = "One dose at 1"


def figure_file(analyst, chart, item):
    analyst.page.locator(f"#chart-{chart}").get_by_role("button", name="Download").click()
    return analyst.download(item, "menuitem")[1]


def paste_table(analyst, label, text):
    widget = analyst.page.locator(".upload", has_text=label)
    if not widget.locator("textarea").count():
        widget.get_by_role("button", name="Paste a table").click()
    widget.locator("textarea").fill(text)
    widget.get_by_role("button", name="Read it").click()
    return widget


def test_editing_coverage_redraws_and_the_figure_exports(visit):
    analyst = visit("/hepatitis-a")
    before = analyst.plotted("hav-symptomatic")
    expect(analyst.page.locator("#hav-one-way")).to_contain_text("Full access to transplant")
    expect(analyst.page.locator("#hav-stand-ins")).to_contain_text("A model of Jordan")
    assert analyst.barriers() == []
    for part in ("#hav-caveats", "#chart-hav-symptomatic"):
        expect(analyst.page.locator(part)).to_be_in_viewport(ratio=1)
    names = analyst.page.locator("#chart-hav-plane .textpoint text").evaluate_all(
        "all => all.map(one => one.getBoundingClientRect().toJSON())"
    )
    assert len(names) == 5
    for one, other in combinations(names, 2):
        across, up = (
            min(one[at] + one[size], other[at] + other[size]) - max(one[at], other[at])
            for at, size in (("x", "width"), ("y", "height"))
        )
        assert across <= 0 or up <= 4  # a line of text has some room above and below its letters

    analyst.type("Coverage", "120%")
    expect(analyst.page.get_by_role("alert")).to_contain_text("Allowed: 0% to 100%")
    assert analyst.plotted("hav-symptomatic") == before

    after = analyst.type("Coverage", "95%").replotted("hav-symptomatic", before)
    assert after[FOCUS][2072] < before[FOCUS][2072]
    assert after["No vaccination"] == before["No vaccination"]
    assert figure_file(analyst, "hav-symptomatic", "PNG (300 dpi)").startswith(b"\x89PNG")
    rows = csv.DictReader(io.StringIO(figure_file(analyst, "hav-symptomatic", "Data (CSV)").decode("utf-8-sig")))
    assert {int(row["Year"]): float(row[FOCUS]) for row in rows} == pytest.approx(after[FOCUS])

    entries = analyst.page.get_by_role("navigation", name="Pages", exact=True).get_by_role("link")
    expect(entries).to_have_text(["Explore", "Inputs", "Results", "Briefing", "Panel"])
    assert "viraemic" not in analyst.go("Results").page.locator("main").inner_text()
    expect(analyst.page.locator("main")).to_contain_text(FOCUS)
    expect(analyst.go("Explore").field("Coverage")).to_have_value("95%")
    expect(analyst.open("/").field("Coverage")).to_have_value("95%")


def test_own_tables_are_fitted_or_refused(visit):
    analyst = visit("/hepatitis-a")
    fit = analyst.plotted("hav-seroprevalence")
    widget = paste_table(analyst, "Your own seroprevalence", "age,seroprevalence\n1-4,90%\n25+,10%")
    expect(widget.get_by_role("alert")).to_contain_text("no level of transmission fits it")
    paste_table(analyst, "Your own seroprevalence", "age,positive,tested\n1-4,20,100\n5-9,90,200")
    fit = analyst.click("Fit to this table").replotted("hav-seroprevalence", fit)
    assert list(fit["Data"].values()) == [0.2, 0.45]
    assert "At least" not in fit

    widget = paste_table(analyst, "Your own contact matrix", "1,2,3\n4,5,6")
    expect(widget.get_by_role("alert")).to_contain_text("not square")
    paste_table(analyst, "Your own contact matrix", "age,0-14,15+\n0-14,8,6\n15+,2,10")
    own = analyst.click("Use this matrix").replotted("hav-seroprevalence", fit)
    expect(analyst.field("Contact matrix in use")).to_have_value("own")
    analyst.field("Contact matrix in use").select_option("country")
    assert analyst.replotted("hav-seroprevalence", own) == fit
