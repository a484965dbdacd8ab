import io
import zipfile
from dataclasses import replace

from playwright.sync_api import expect
from pptx import Presentation

from hcvdash import save_study
from tests.support.browsers import PATIENCE_MS


def test_the_briefing_is_chosen_kept_and_downloaded_as_it_is_shown(visit, worked, changed, tmp_path):
    save_study(
        changed(replace(worked, scenarios=worked.scenarios[:2]), economics__threshold=50_000), tmp_path / "a.yaml"
    )
    analyst = visit("/studies")
    analyst.page.locator("#upload-study input").set_input_files(tmp_path / "a.yaml")
    expect(analyst.study_name).to_contain_text(worked.name)
    page = analyst.open("/briefing").page
    expect(page.locator("#slide-1")).to_contain_text("Decision: approve the plan")

    analyst.type("Yearly inflation", "5")
    expect(page.get_by_text("For 5 percent, write 5%")).to_be_visible()
    analyst.type("Yearly inflation", "4,5%").field("Language").select_option("fr")
    expect(page.locator("#slide-5")).to_contain_text("inflation de 4,5 %")
    expect(analyst.open("/briefing").page.locator("#slide-8")).to_contain_text(
        "200 simulations", timeout=4 * PATIENCE_MS
    )

    name, content = analyst.download("Download the briefing")
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert (name, len(archive.namelist())) == ("worked-example-briefing.zip", 4)
    titles = [slide.shapes.title.text for slide in Presentation(io.BytesIO(archive.read("briefing.pptx"))).slides]
    assert titles == page.locator(".slide h2").all_text_contents()
    assert analyst.download("Two-page brief (Word)")[0] == "worked-example-brief.docx"
