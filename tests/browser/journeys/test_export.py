import csv
import io
import zipfile

import pytest
from PIL import Image
from playwright.sync_api import expect
from pptx import Presentation

from hcvdash.export.opening import open_study
from tests.export.workbooks import Editor

FOCUS = "Moderate scale-up"


def figure_file(analyst, chart, item):
    analyst.page.locator(f"#chart-{chart}").get_by_role("button", name="Download").click()
    return analyst.download(item, "menuitem")


def export(analyst, item):
    analyst.page.get_by_role("button", name="Export").click()
    return analyst.download(item, "menuitem")


def series_in(content):
    heads, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    return {name: {int(row[0]): float(row[column]) for row in rows} for column, name in enumerate(heads[1:-1], 1)}


def test_every_kind_of_file_has_what_the_screen_shows(visit):
    analyst = visit()
    before = analyst.plotted("viraemic")
    on_screen = analyst.type("Treated per year", "1234").replotted("viraemic", before)

    name, content = figure_file(analyst, "viraemic", "Data (CSV)")
    assert (name, series_in(content)) == ("switzerland-viraemic.csv", on_screen)
    assert b"Switzerland, version as supplied, edited" in content
    picture = Image.open(io.BytesIO(figure_file(analyst, "viraemic", "PNG (300 dpi)")[1]))
    assert round(picture.info["dpi"][0]) == 300
    assert b"<svg" in figure_file(analyst, "plane", "SVG")[1]
    assert figure_file(analyst, "plane", "PDF")[1].startswith(b"%PDF")

    name, content = export(analyst, "Technical annex (PowerPoint)")
    chart = next(
        one.chart for slide in Presentation(io.BytesIO(content)).slides for one in slide.shapes if one.has_chart
    )
    on_slide = {series.name: series.values for series in chart.plots[0].series}
    assert name == "switzerland.pptx"
    shown = tuple(on_screen[FOCUS].values())  # Explore starts later than the exports
    assert on_slide[FOCUS][-len(shown) :] == pytest.approx(shown, rel=1e-14)

    name, content = export(analyst, "All figures (zip)")
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert name == "switzerland-figures.zip"
    assert {"viraemic.png", "viraemic.svg", "viraemic.pdf"} <= set(archive.namelist())
    zipped = series_in(archive.read("viraemic.csv"))
    assert {name: {year: zipped[name][year] for year in line} for name, line in on_screen.items()} == on_screen

    downloads = []
    analyst.page.on("download", lambda download: downloads.append(download))
    analyst.settle().go("Burden").open()
    assert not downloads, "Nothing comes again on another page, or after a reload"


def test_an_edited_workbook_is_uploaded_and_a_bad_cell_is_named(visit, tmp_path):
    analyst = visit()
    before = analyst.plotted("viraemic")
    name, content = export(analyst, "Workbook (Excel)")
    assert open_study(content).name == "Switzerland"
    assert analyst.barriers() == []

    def upload(value):
        editor = Editor(content)
        cell = editor.cell("People with chronic infection (viraemic)")
        cell.value = value
        (tmp_path / name).write_bytes(editor.content())
        analyst.go("Studies").page.locator("#upload-study input").set_input_files(tmp_path / name)
        return cell.coordinate

    expect(analyst.page.get_by_text(f"Sheet Inputs, cell {upload('many')}")).to_be_visible()
    upload(41000)
    expect(analyst.page.get_by_text("Opened Switzerland")).to_be_visible()
    assert analyst.go("Explore").replotted("viraemic", before)[FOCUS][2016] == pytest.approx(41000)
