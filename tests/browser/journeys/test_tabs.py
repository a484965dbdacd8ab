import json

from playwright.sync_api import expect

from tests.support.documents import DATA

TREATED = "Treated per year"
RELEASED = (DATA / "released" / "0.1.0" / "workspace.json").read_text(encoding="utf-8")
FILL_STORAGE = """spare => {
    localStorage.setItem("spare", "x".repeat(spare));
    for (let size = 1 << 22, n = 0; size; n += 1)
        try { localStorage.setItem(n, "x".repeat(size)); } catch { size >>= 1; }
    localStorage.removeItem("spare");
}"""


def open_example(analyst, name):
    analyst.page.evaluate("name => hcvdash.desk.submit({op: 'open_shipped', name})", name)
    return analyst.settle()


def test_each_tab_keeps_its_own_study_and_a_closed_tabs_work_comes_back(visit):
    first = visit().type(TREATED, "111")
    second = first.new_tab().open()
    expect(second.field(TREATED)).to_have_value("111")
    open_example(second, "egypt").type(TREATED, "222")
    expect(first.type(TREATED, "333").open().study_name).to_have_text("Switzerland")
    expect(second.open().field(TREATED)).to_have_value("222")

    first.page.close()
    second.click("Other unsaved work (2)")
    assert second.barriers() == []
    second.page.get_by_role("button", name="Continue with Switzerland").first.click()
    expect(second.field(TREATED)).to_have_value("333")
    expect(second.click("Undo").field(TREATED)).to_have_value("111")

    second.page.close()
    third = second.new_tab().open()
    expect(third.field(TREATED)).to_have_value("111")
    third.page.once("dialog", lambda dialog: dialog.accept())
    third.click("Other unsaved work (1)").click("Discard the work on Egypt")
    expect(third.page.get_by_text("Other unsaved work")).to_have_count(0)


def test_a_page_for_another_kind_of_study_offers_one_and_changes_nothing(visit):
    analyst = visit().type(TREATED, "111").open("/hepatitis-a")
    expect(analyst.page.get_by_text("This page is for studies of hepatitis A")).to_be_visible()
    expect(analyst.study_name).to_have_text("Switzerland")
    analyst.click("Open the example: South Africa, hepatitis A").type("Coverage", "95%")
    analyst.click("Undo").click("Undo")
    expect(analyst.field(TREATED)).to_have_value("111")
    expect(analyst.click("Redo").click("Redo").field("Coverage")).to_have_value("95%")
    for path in ("/burden", "/fit", "/derive", "/estimate", "/plan"):
        expect(analyst.open(path).page.get_by_text("This page is for studies of hepatitis C")).to_be_visible()
        expect(analyst.page.get_by_text("a fault in hcvdash")).to_have_count(0)
    expect(analyst.click("Continue with Switzerland").go("Explore").field(TREATED)).to_have_value("111")


def test_both_desks_of_the_released_version_open_with_their_history(visit):
    before = visit("/studies")
    before.page.evaluate("text => { localStorage.clear(); localStorage.setItem('hcvdash:/', text); }", RELEASED)
    before.page.close()
    analyst = before.new_tab().open()
    expect(analyst.field(TREATED)).to_have_value("2,500")
    expect(analyst.field("Price of a course")).to_have_value("12,000")
    expect(analyst.field("Price of a course applies to")).to_have_value("one")
    expect(analyst.open().click("Redo").field(TREATED)).to_have_value("3,000")
    expect(analyst.click("Undo").click("Undo").click("Undo").field(TREATED)).to_have_value("1,600")

    analyst.open("/hepatitis-a").click("Continue with South Africa, hepatitis A")
    expect(analyst.field("Coverage")).to_have_value("95%")
    expect(analyst.click("Undo").field("Coverage")).to_have_value("80%")


def test_the_unsaved_work_of_release_0_2_opens_with_its_history(visit):
    stored = json.loads((DATA / "released" / "0.2.0" / "workspace.json").read_text(encoding="utf-8"))
    before = visit("/help")
    before.page.evaluate("stored => Object.assign(localStorage, stored) && null", stored)
    analyst = before.new_tab().open()
    expect(analyst.field(TREATED)).to_have_value("222")
    expect(analyst.click("Undo").field(TREATED)).to_have_value("111")


def test_full_storage_is_reported_and_undo_still_reaches_the_unsaved_work(visit):
    analyst = visit().type(TREATED, "111")
    analyst.page.evaluate(FILL_STORAGE, 0)
    open_example(analyst, "egypt")
    expect(analyst.page.get_by_text("storage is full").first).to_be_visible()
    expect(analyst.page.get_by_text("Unsaved work is lost if this tab is closed")).to_be_visible()
    expect(analyst.click("Undo").field(TREATED)).to_have_value("111")
    expect(analyst.click("Redo").study_name).to_have_text("Egypt")
