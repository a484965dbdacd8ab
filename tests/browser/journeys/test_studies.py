import re

from playwright.sync_api import expect

from tests.support.servers import Server


def state(analyst):
    return analyst.page.locator("#study-bar").get_by_role("status")


def save(analyst, note):
    analyst.click("Save…").type("Note", note)
    expect(analyst.page.get_by_role("dialog")).to_be_hidden()
    return analyst


def link_to(analyst, name):
    analyst.go("Studies").page.locator("#saved-list").get_by_role("link", name=name, exact=True).click()
    return analyst.settle().field("Link to this study").input_value()


def test_from_a_countrys_name_to_saved_results(visit):
    analyst = visit().go("New study")
    analyst.field("Country").select_option(label="Morocco")
    expect(analyst.field("People infected")).to_have_value("125,566")
    analyst.field("Diagnosed, still infected").fill("5")
    analyst.field("Country").select_option(label="Kenya")
    expect(analyst.field("Diagnosed, still infected")).to_have_value("34,839")
    expect(analyst.field("Diagnosed, still infected")).to_have_accessible_description("WHO, 2022.")
    analyst.field("Currency").select_option(label="Its own (KES)")
    expect(analyst.field("Price of a course")).to_have_value("8,090")
    analyst.field("Price of a course").fill("9,000")
    analyst.field("Or: prevalence").fill("1%")
    expect(analyst.field("People infected")).to_have_value(re.compile(r"5\d\d,\d\d\d"))
    analyst.field("People infected").fill("120 000")
    expect(analyst.field("Or: prevalence")).to_have_value("0.22%")
    analyst.page.get_by_text("Treatment by year").click()
    analyst.paste("Treated in 2021", "1000\n76")
    expect(analyst.field("Treated in 2015")).to_have_value("3,500")  # the rest of WHO's 22,076

    analyst.type("Diagnosed, still infected", "500,000")
    expect(analyst.field("Diagnosed, still infected")).to_have_accessible_description(
        "500,000 diagnosed is more than the 120,000 who are infected (viraemic). Allowed: 0 to 120,000."
    )
    assert analyst.barriers() == []
    analyst.type("Diagnosed, still infected", "20,000")
    expect(analyst.page.locator("#input-cards section.input")).to_have_count(5)
    expect(state(analyst)).to_contain_text("Not saved yet")
    assert analyst.barriers() == []

    analyst.open("/studies?tab=next")
    card = analyst.click("Care of the diagnosed", "link").page.locator(".sought")
    expect(card.get_by_role("heading", name="Care of the diagnosed")).to_be_in_viewport()
    expect(card).to_contain_text("KES")
    analyst.page.get_by_role("link", name="Assumed (").click()
    card = analyst.page.locator("section.input", has_text="Men among new infections")
    card.get_by_text("Edit range and source").click()
    analyst.type("Men among new infections, source", "The register")
    expect(card.locator(".badge").first).to_have_text("Published")

    save(analyst.go("Explore"), "From the survey")
    expect(state(analyst)).to_have_text("Saved, version 1")
    expect(analyst.field("Price of a course")).to_have_value("9,000")
    results = analyst.plotted("viraemic")
    assert round(results["Today's care"][2022]) == 120_000

    colleague = visit(link_to(analyst, "Kenya"))
    expect(colleague.study_name).to_have_text("Kenya")
    assert colleague.plotted("viraemic") == results

    colleague.go("Studies").click("Compare", "link")
    assert round(colleague.plotted("compared-counts")["Kenya"][2022]) == 120_000
    assert list(colleague.plotted("compared-rates")) == ["Kenya", "Switzerland"]


def test_the_second_of_two_savers_is_told_and_loses_nothing(visit):
    ann = save(visit("/studies").type("Name of the open study", "Shared <b>one</b>"), "Start")
    bob = visit(link_to(ann, "Shared <b>one</b>")).type("Price of a course", "12,345").click("Save…")
    bob.field("Note").fill("Bob's price")
    save(ann.go("Explore").type("Treated per year", "777"), "Ann's plan")

    dialog = bob.click("Save as version 2").page.get_by_role("dialog")
    expect(dialog).to_contain_text("Ann's plan")
    expect(dialog.get_by_role("row", name="Treated per year").first).to_contain_text("777")
    assert bob.barriers() == []
    bob.click("Save on top of version 2")
    expect(state(bob)).to_have_text("Saved, version 3")
    expect(bob.field("Treated per year")).to_have_value("777")
    expect(bob.field("Price of a course")).to_have_value("12,345")

    page = ann.go("Studies").click("Version 3 is newer", "link").page
    expect(page.get_by_role("row", name="Bob's price")).to_be_visible()
    expect(page.locator("#difference").get_by_role("row", name="Price of a course").first).to_contain_text("12,345")
    expect(page.locator("#difference").get_by_role("row", name="Liver deaths")).to_contain_text("none")
    ann.click("Restore version 1")
    expect(state(ann)).to_have_text("Saved, version 4")
    ann.click("Archive Shared <b>one</b>")
    expect(page.locator("#saved-news")).to_have_text("Archived")
    ann.click("Bring back Shared <b>one</b>").click("Copy version 2")
    expect(page.get_by_role("row", name="Shared <b>one</b> (copy)")).to_contain_text("Copied from version 2")
    assert ann.barriers() == []


def test_a_table_is_asked_about_and_previewed_before_anything_changes(visit, tmp_path):
    analyst = visit("/studies?tab=demography")
    upload = analyst.page.get_by_role("group", name="Population", exact=True)
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(101 * 2**20)
    upload.locator("input[type=file]").set_input_files(huge.name)
    expect(upload.get_by_role("alert")).to_contain_text("The file has 101 MB, and the limit is 100 MB")

    upload.get_by_role("button", name="Paste a table").click()
    analyst.paste("Pasted table", "Age\tMen\tWomen\n0-64\t3'600'000\t3'500'000\n65+\t750'000\t900'000")
    analyst.type("The table does not give its year. Which year is it for?", "2021")
    expect(upload.get_by_role("row", name="2021, aged 65+")).to_contain_text("750,000900,000")
    expect(state(analyst)).to_have_text("Example")
    assert analyst.barriers() == []
    analyst.click("Use in this study")
    expect(analyst.page.locator("#demography-for")).to_contain_text("8,750,000 people")
    analyst.click("Undo")
    expect(state(analyst)).to_have_text("Example")

    rows = (f"{year},{age},{year + age},40000\n" for year in range(2010, 2020) for age in range(101))
    (tmp_path / "large.csv").write_text("year,age,male,female\n" + "".join(rows))
    upload.locator("input[type=file]").set_input_files(tmp_path / "large.csv")
    analyst.click("Use in this study").open("/inputs?topic=place-and-years")
    analyst.field("Rows shown").select_option(label="2018 Male to 2019 Female")
    assert analyst.page.locator(".sheet input").count() < 1000
    cell = "Own population by age and sex, 2019 Male, 3"
    expect(analyst.field(cell)).to_have_value("2,022")
    expect(analyst.type(cell, "5000").field(cell)).to_have_value("5,000")


def test_with_the_database_broken_saving_fails_clearly_and_the_edits_stay(visit, tmp_path):
    (tmp_path / "broken").write_text("not a database" * 100)
    with Server(tmp_path, HCVDASH_DATABASE_URL=f"sqlite:///{tmp_path / 'broken'}") as server:
        analyst = visit(at=server).type("Treated per year", "777").click("Save…").type("Note", "Mine")
        expect(analyst.page.get_by_role("dialog").get_by_role("alert")).to_contain_text("still in this browser")
        expect(analyst.field("Note")).to_have_value("Mine")
        expect(analyst.open().field("Treated per year")).to_have_value("777")
