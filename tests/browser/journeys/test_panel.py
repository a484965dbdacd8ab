import io

import docx
import pytest
from playwright.sync_api import expect

from tests.support.servers import Server

PHONE = {"width": 375, "height": 667}
INFECTED = "People with chronic infection (viraemic)"


def press(visitor, name):
    visitor.page.get_by_role("button", name=name, exact=True).click()


def sees(visitor, text):
    expect(visitor.page.get_by_text(text).first).to_be_visible()


def answer(visitor, *values):
    for label, text in zip(("Low", "Best", "High"), values, strict=True):
        visitor.field(label).fill(text)
    visitor.field("High").press("Enter")


def joined(visit, link, name, **where):
    visitor = visit(link, **PHONE, **where)
    visitor.field("Your name").fill(name)
    press(visitor, "Join")
    sees(visitor, f"You are {name}")
    return visitor


def started(visitor):
    press(visitor, "Save and start a panel")
    return visitor.page.locator(".address").inner_text(timeout=300_000)  # ranking runs the model 130 times


def check_looks(*visitors):
    for visitor in visitors:
        assert visitor.barriers() == []
        assert visitor.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def forgive(visitor, *words):
    """Chromium logs a refused or a failed request as an error."""
    visitor.faults[:] = [fault for fault in visitor.faults if not any(word in fault for word in words)]


def test_two_rounds_acceptance_lock_and_minutes(visit):
    chair = visit("/panel")
    sees(chair, "Phones cannot reach this server")
    check_looks(chair)
    link = started(chair)
    assert "#" not in chair.page.url
    screen = visit(chair.page.get_by_role("link", name="Open the projector view").get_attribute("href"))
    expect(screen.page.locator(".qr svg")).to_be_visible()
    ana, ben = joined(visit, link, "Ana <b>Müller"), joined(visit, link, "Ben")
    sees(chair, "Ana <b>Müller")

    rows = chair.page.locator("nav ol li")
    second = rows.nth(1).locator("b").inner_text()
    rows.nth(1).drag_to(rows.first, target_position={"x": 30, "y": 3})
    expect(rows.first).to_contain_text(second)
    chair.page.get_by_role("button", name=f"Move down: {second}", exact=True).press("Enter")
    expect(rows.nth(1)).to_contain_text(second)
    chair.field("Find an input").fill("pcr")
    press(chair, "Add to the agenda: Cost of an RNA test")
    press(chair, "Drop from the agenda: Cost of an RNA test")
    chair.field("Find an input").fill("prevalence")
    chair.page.locator("nav .pick:visible", has_text=INFECTED).click()
    sees(screen, "Swiss Federal Office of Public Health")
    press(chair, "Open a round")

    ben.field("Low").fill("30,000")
    answer(ana, "35000", "30000", "25000")
    sees(ana, "The low, 35,000, is above the high, 25,000.")
    forgive(ana, "422")
    answer(ana, "25", "30", "35")
    expect(ana.page.get_by_text("1,300 times less than")).to_be_in_viewport(ratio=1)
    press(ana, "No, correct it")
    answer(ana, "25000", "30000", "35000")
    expect(ana.page.get_by_text("Stored: 30,000")).to_be_in_viewport(ratio=1)
    sees(ben, "1 of 2 has answered")
    expect(ben.field("Low")).to_be_focused()
    expect(ben.field("Low")).to_have_value("30,000")
    expect(ben.page.get_by_text("Try my best value")).to_have_count(0)
    ben.page.reload()
    expect(ben.field("Low")).to_have_value("30,000")
    ana.page.get_by_text("Move to another device").click()
    ana = visit(ana.page.locator("#seat .address").inner_text(), **PHONE)
    sees(ana, "Stored: 30,000 (25,000 to 35,000)")

    ben.context.set_offline(True)
    answer(ben, "30,000", "40,000", "50,000")
    sees(ben, "Not stored yet")
    ben.context.set_offline(False)
    sees(ben, "Stored: 40,000")
    forgive(ben, "ERR_INTERNET_DISCONNECTED")
    check_looks(chair, ben)
    press(chair, "Close the round and show answers")
    for visitor in (ana, screen, chair):
        sees(visitor, "32,500 to 37,500")
        expect(visitor.page.locator(".dots circle")).to_have_count(2)
    expect(screen.page.get_by_text("Extra cost, discounted")).to_be_in_viewport(ratio=1)
    check_looks(chair, ana, screen)

    press(chair, "Open round 2")
    sees(ana, "Round 2 is open")
    press(ana, "Try my best value on the charts")
    expect(ana.page.get_by_role("columnheader", name="With 30,000")).to_be_in_viewport(ratio=1)
    sees(ben, "Round 2 is open")
    answer(ana, "28000", "32000", "36000")
    answer(ben, "30000", "34000", "40000")
    sees(chair, "2 of 2 have answered")
    press(chair, "Close the round and show answers")
    line = ben.page.locator("#results polyline.strong").first
    before = line.get_attribute("points")
    chair.field("Reason (optional)").fill("Notifications have fallen")
    press(chair, "Accept the median")
    expect(line).not_to_have_attribute("points", before)
    expect(screen.page.locator(".outcome")).to_contain_text("33,000")
    press(chair, "Lock this input")
    expect(ana.page.locator("#item .badge")).to_have_text("Locked")

    name, content = chair.download("Minutes (Word)")
    document = docx.Document(io.BytesIO(content))
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    assert name == "switzerland-expert-panel-minutes.docx"
    assert {"39,500 (36,000 to 43,000)", "Notifications have fallen", "35,000", "33,000"} <= set(cells)
    prose = " ".join(paragraph.text for paragraph in document.paragraphs)
    assert "Present (2): Ana <b>Müller; Ben." in prose
    assert f"{INFECTED}. Locked." in prose

    other = visit(chair.page.locator("[data-copy*='/facilitate#']").first.get_attribute("data-copy"))
    other.click("Back to the dashboard", "link")
    assert other.plotted("viraemic")["Today's care"][2016] == pytest.approx(33_000)

    stranger = visit("/panel")
    sees(stranger, "Needs the facilitator link")
    stranger.open(link.replace("/join#", "/facilitate#"))
    sees(stranger, "This link does not open the room")
    chair.open("/panel")
    sees(chair, "already has a panel")
    chair.page.get_by_role("link", name="Resume").first.click()
    sees(chair, "This input is locked")

    chair.page.get_by_text("Lock the whole study").first.click()
    chair.page.locator("details[open] button").click()
    sees(chair, "The whole study is locked")
    sees(chair.open("/"), "You are looking at version 1, and the latest is version 4. A panel has locked this study.")
    check_looks(chair)
    assert chair.click("Open the latest").plotted("viraemic")["Today's care"][2016] == pytest.approx(33_000)
    expect(chair.click("Work on a copy").page.locator("#saved-advice")).to_be_hidden()


@pytest.fixture
def hosted(browser, tmp_path):
    server = Server(tmp_path, HCVDASH_PASSWORD="a long password")
    server.url = server.settings["HCVDASH_PUBLIC_URL"] = f"http://127.0.0.1:{server.port}/hcv"
    with server:
        yield server


def test_behind_sign_in_and_a_prefix_a_link_opens_its_room_until_it_is_replaced(visit, hosted):
    chair = visit("/panel", at=hosted)
    chair.page.locator("[name=name]").fill("Chair")
    chair.page.locator("[name=password]").fill("a long password")
    chair.page.keyboard.press("Enter")
    link = started(chair)
    sees(chair, "Phones cannot reach 127.0.0.1")
    assert link.startswith(f"{hosted.url}/room/")
    ana = joined(visit, link, "Ana", at=hosted)
    assert ana.page.request.get(f"{hosted.url}/_dash-layout").status == 401

    chair.page.get_by_text("Links", exact=True).click()
    chair.page.get_by_label("Link to revoke").select_option("facilitator")
    chair.field("Also remove everyone who has joined").check()
    press(chair, "Revoke and replace")
    sees(ana, "This link does not open the room")
    expect(chair.page.locator(".address")).not_to_have_text(link)
    chair.page.reload()
    sees(chair, "Panellists (0)")
    for visitor in (chair, ana):
        forgive(visitor, "403")
