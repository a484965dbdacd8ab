import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect

import hcvdash
from hcvdash.study.files.documents import to_document
from hcvdash.study.files.study_file import parse_study
from tests.export.workbooks import input_workbook

PRICE, FOCUS = "economics.treatment_cost", "Moderate scale-up"


def open_study(analyst):
    return parse_study(analyst.study_file()[1])


def test_a_new_currency_asks_what_is_meant_and_no_old_amount_comes_back(visit):
    swiss = hcvdash.load_study("switzerland")
    analyst = visit("/inputs?topic=costs").type("Willingness to pay", "50,000").type("Currency", "eur")
    expect(analyst.page.get_by_role("alert")).to_contain_text("Should the amounts be converted?")
    analyst.field("Exchange rate").fill("1.1")
    expect(analyst.click("Convert currency").field("Willingness to pay")).to_have_value("55,000")
    study = open_study(analyst.click("Reset Willingness to pay"))
    assert study["economics.currency"] == "EUR"
    assert study["economics.threshold"] == pytest.approx(swiss["economics.threshold"] * 1.1)
    assert study.entry(PRICE).high == pytest.approx(swiss.entry(PRICE).high * 1.1)
    expect(analyst.page.locator("#study-bar")).to_contain_text("Unsaved changes")

    analyst.click("Undo").click("Undo").field("Currency").fill("Fr.")
    study = open_study(analyst.click("Change the name only"))
    assert (study["economics.currency"], study[PRICE]) == ("Fr.", swiss[PRICE])


def test_a_price_or_cure_rate_holds_in_all_scenarios_unless_the_user_says_otherwise(visit):
    analyst = visit().type("Price of a course", "10,000").type("Genotype 3", "80%")
    reach = analyst.field("Price of a course applies to")
    expect(reach).to_have_value("all")
    study = open_study(analyst)
    assert study[PRICE] == 10_000
    assert study["care.svr"]["g3"] == hcvdash.load_study("switzerland")["care.svr"]["g3"] | {"2027": 0.8}
    assert not any({PRICE, "care.svr"} & set(one.entries) for one in study.scenarios)

    reach.select_option("This scenario only")
    study = open_study(analyst.settle().type("Price of a course", "5,000"))
    assert (study[PRICE], study.scenario(FOCUS).entries[PRICE].value) == (10_000, {"2027": 5000})
    expect(analyst.page.locator("#levers")).to_contain_text("Otherwise 10,000")
    reach.select_option("All scenarios")
    study = open_study(analyst.settle())
    assert (study[PRICE], PRICE in study.scenario(FOCUS).entries) == (5000, False)

    analyst.type("Price of a course", "").type("Genotype 3", "")
    assert open_study(analyst) == hcvdash.load_study("switzerland")


def test_an_entered_price_is_no_placeholder_and_the_count_is_one(visit):
    guess = {"value": 300, "note": "A placeholder."}
    study = hcvdash.with_value(hcvdash.load_study("switzerland"), PRICE, guess)
    analyst = visit()
    analyst.page.evaluate("document => hcvdash.desk.submit({op: 'open_document', document})", to_document(study))
    study = open_study(analyst.settle().type("Price of a course", "90"))
    assert study.entry(PRICE).note == "Entered by the user."

    count = int(re.search(r"rest on (\d+) assumed", analyst.page.locator("main").inner_text())[1])
    analyst.open("/inputs?topic=assumed")
    expect(analyst.page.get_by_role("link", name=f"Assumed ({count})")).to_be_visible()
    expect(analyst.page.locator(".badge.assumed")).to_have_count(count)
    book = openpyxl.load_workbook(io.BytesIO(input_workbook(study)))
    assert sum(row.count("Assumed") for sheet in book for row in sheet.values) == count
