from playwright.sync_api import expect

FOCUS = "Moderate scale-up"


def test_a_yearly_table_of_people_takes_a_share_or_says_that_it_cannot(visit):
    analyst = visit().type("Treated per year", "30%")
    by_lever = analyst.plotted("viraemic")[FOCUS]
    analyst.open("/inputs?topic=scenario")
    for text in ("500", "30%", "500", "0.3"):
        analyst.type("Treated per year, 2027, All", text)
        expect(analyst.field("Treated per year, 2027, All")).to_have_value("500" if text == "500" else "30%")
    analyst.type("Diagnosed per year, 2027, Value", "0.3")
    expect(analyst.page.get_by_role("alert")).to_contain_text("0.3 looks like a share")
    assert analyst.go("Explore").plotted("viraemic")[FOCUS] == by_lever


def test_a_block_is_pasted_with_its_headings(visit):
    analyst = visit("/inputs?topic=scenario")
    analyst.paste("Treated per year, 2027, All", "Year\tTreated (thousands)\r\n2027\t2\r\n")
    expect(analyst.page.get_by_role("alert")).to_contain_text("a heading says 'thousands'")
    analyst.paste("Treated per year, 2027, All", "Year\tTreated\r\n2027\t2,000\r\n2030\t25%\r\n")
    expect(analyst.field("Treated per year, 2027, All")).to_have_value("2,000")
    expect(analyst.field("Treated per year, 2030, All")).to_have_value("25%")
    expect(analyst.page.get_by_role("alert")).to_have_count(0)

    analyst.open("/inputs?topic=progression").paste("F0 to F1, Male, 0-4", "Age\tWomen\tMen\n0-39\t1%\t2%\n40+\t3%\t4%")
    for place, text in {"Male, 0-4": "2%", "Female, 35-39": "1%", "Female, 40-44": "3%"}.items():
        expect(analyst.field(f"F0 to F1, {place}")).to_have_value(text)
