from playwright.sync_api import expect

from hcvdash.store import studies
from hcvdash.store.database import Database, sqlite_url
from hcvdash.study.files.study_file import study_text
from tests.support.documents import worked_with

INFECTED = "People with chronic infection (viraemic)"
FAULTY = {
    "name": "Stored with faults",
    "epidemic.known.viraemic": 39_500_000,
    "epidemic.known.diagnosed": 21_900_000,
    "economics.threshold": "20.000",
}


def test_a_stored_study_with_faults_opens_whole_and_can_be_mended(visit, server):
    study, database = worked_with(FAULTY), Database(sqlite_url(server.home / "hcvdash.sqlite"))
    with database.writing() as connection:
        studies.create(connection, study, "", "")
    database.close()
    analyst = visit("/studies").click(study.name, "link")
    faults = analyst.page.locator("#study-faults")
    analyst.open(analyst.field("Link to this study").input_value()).open("/")  # now from the browser's own copy
    expect(faults).to_contain_text("Do not use the results until this is mended")
    assert len(analyst.plotted("viraemic")) == len(study.scenarios)
    assert analyst.barriers() == []
    analyst.click("Export ▾").page.get_by_role("menuitem").first.click()
    expect(analyst.page.get_by_role("alert")).to_contain_text("can be read in two ways")

    faults.get_by_role("link").first.click()
    analyst.settle().type("Willingness to pay", "20,000")
    expect(faults).not_to_contain_text("two ways")
    faults.get_by_role("link").click()
    expect(analyst.settle().page.locator(".sought")).to_contain_text("39,500,000 is more than the whole population")
    analyst.click("Divide infected and diagnosed by 1,000")
    expect(analyst.field(INFECTED)).to_have_value("39,500")
    expect(faults).to_be_empty()
    analyst.type(INFECTED, "39,500,000")
    expect(analyst.page.locator("p.refused")).to_contain_text("is more than the whole population")

    file = {"name": "old.yaml", "mimeType": "text/yaml", "buffer": study_text(study).encode()}
    colleague = visit("/studies")
    colleague.page.locator("#upload-study input").set_input_files(file)
    expect(colleague.page.locator("#study-faults")).to_contain_text("'20.000' can be read in two ways")


def test_the_user_says_which_column_is_which(visit):
    analyst = visit("/studies?tab=demography")
    upload = analyst.page.get_by_role("group", name="Population", exact=True)
    upload.get_by_role("button", name="Paste a table").click()
    text = "yıl;yaş;erkek;kadın;hane\n2020;0-39;2200000;2100000;7\n2020;40+;2000000;2300000;9"
    upload.get_by_label("Pasted table").fill(text)
    analyst.click("Read it").click("Choose the columns…")
    expect(analyst.field("Age")).to_have_value("yaş")
    analyst.field("Values for males").select_option("erkek")
    analyst.field("Values for females").select_option("kadın")
    assert analyst.barriers() == []
    analyst.click("Read it again")
    expect(upload).to_contain_text("They add up to 8,600,000 people in 2020")
    expect(upload).to_contain_text("of the UN's for Switzerland")
