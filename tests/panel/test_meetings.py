import io
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException

import pptx
import pytest

from hcvdash.analysis.results import evaluate
from hcvdash.charts import words
from hcvdash.panel.rules import agenda
from hcvdash.store import studies
from hcvdash.store.backups import back_up, restore_backup
from hcvdash.store.database import default_database, sqlite_url
from hcvdash.study.editing import edits
from hcvdash.study.files.study_file import shipped, shipped_study
from tests.panel.people import Panel, over_http
from tests.support.servers import Server

COST, INFECTED, DIAGNOSED = "economics.diagnosis_cost", "epidemic.known.viraemic", "epidemic.known.diagnosed"


def minutes(panel):
    return panel.paper("minutes?zone=Europe/Zurich")


def analyst_saves(panel, key, value):
    saved = panel.saved()
    with panel.database.writing() as connection:
        study = edits.with_value(saved.study, key, value)
        studies.save_version(connection, panel.study_id, study, saved.version.number, author="An analyst")


def test_an_accepted_median_becomes_a_version_that_every_screen_draws(panel, swiss):
    people = panel.join("Ana", "Ben", "Cleo")
    answers = [(25000, 30000, 35000), (28000, 32000, 40000), (30000, 45000, 60000)]
    asked = panel.poll(INFECTED, zip(people, answers, strict=True))
    expected = evaluate(edits.with_value(swiss, INFECTED, 32000))["Moderate scale-up"]
    figures = [words.people(expected.at("viraemic", 2026)), words.people(expected.total("new_hcc", 2027, 2050))]
    screens = [people[0], panel.projector, panel.facilitator]
    for page in (person.sees() for person in screens):
        assert all(f">{figure}</td>" in page for figure in figures)
        assert all(
            text in page for text in ("31,000 to 38,500", "No consensus", "2 of 3 best values (66%)", "Extra cost")
        )
    lines = re.findall('points="([^"]+)"', people[0].sees())

    panel.facilitator.do("accept_median", round=asked)
    saved = panel.saved()
    entry = saved.study.entry(INFECTED)
    assert (saved.version.number, entry.value, entry.status) == (2, 32000, "agreed")
    assert (entry.low, entry.high) == panel.record().rounds[asked].spreads()[0].pooled
    assert "median of 3 answers in round 1" in entry.source
    assert "39,500 (36,000 to 43,000), from Swiss Federal Office" in entry.note
    for person in screens:
        assert set(re.findall('points="([^"]+)"', person.sees())) - set(lines)
    assert "already been decided" in panel.facilitator.refused("accept_median", round=asked)


def test_another_value_needs_a_reason_and_stretches_the_range(panel):
    (ana,) = panel.join("Ana")
    asked = panel.poll(COST, [(ana, (1000, 2000, 3000))])
    assert panel.facilitator.refused("accept_other", round=asked, value="4000", reason=" ") == "Give a reason."
    assert "must lie between" in panel.facilitator.refused("accept_other", round=asked, value=9, low=10, reason="x")
    assert panel.facilitator.refused("agree", key=COST) == "Give a reason."
    panel.facilitator.do("accept_other", round=asked, value="4,000", reason="The new tariff")
    entry = panel.saved().study.entry(COST)
    assert (entry.low, entry.value, entry.high) == (1000, 4000, 4000)


def test_answers_that_conflict_with_another_input_wait_until_that_is_settled(panel):
    (ana,) = panel.join("Ana")
    asked = panel.poll(INFECTED, [(ana, (17000, 19000, 22000))])
    assert "21,900 diagnosed is more than the 19,000" in ana.sees()
    assert "21,900 diagnosed" in panel.facilitator.refused("accept_median", round=asked)
    assert panel.saved().version.number == 1
    panel.facilitator.do("set_value", key=DIAGNOSED, value="6000", reason="Notifications, less the cured")
    panel.facilitator.do("accept_median", round=asked)
    assert panel.saved().study[INFECTED] == 19000


def test_a_multiplier_is_not_applied_to_a_table_that_has_changed(panel):
    (ana,) = panel.join("Ana")
    asked = panel.poll("care.transplants", [(ana, (1, 2, 3))], part="")
    analyst_saves(panel, "care.transplants", {"1995": 30, "2005": 50})
    assert "table has changed" in panel.facilitator.refused("accept_median", round=asked)
    assert "table has changed" in ana.sees()


def test_a_round_in_which_everyone_abstains_ends_in_a_gap(panel):
    (ana,) = panel.join("Ana")
    asked = panel.ask(COST)
    assert "Nobody has answered" in panel.facilitator.refused("close", round=asked)
    ana.do("abstain", round=asked)
    panel.facilitator.do("close", round=asked)
    assert "Everyone abstained" in ana.sees()
    assert "no median" in panel.facilitator.refused("accept_median", round=asked)
    assert panel.facilitator.refused("record_gap", key=COST, missing="Tariffs", owner="") == "Give an owner."
    panel.facilitator.do("record_gap", key=COST, missing="Tariffs", owner="Ana", due="March")
    assert "Cost of a diagnosis | Tariffs | Ana | March" in minutes(panel)
    panel.facilitator.do("close_gap", gap=next(iter(panel.record().gaps)), outcome="Sent by post")
    assert "| Tariffs | Ana | March" not in minutes(panel)


def test_the_agenda_is_reordered_and_every_screen_follows_the_pick(panel):
    (ana,) = panel.join("Ana")
    panel.facilitator.do("move", key=INFECTED)
    panel.facilitator.do("move", key=COST, before=INFECTED)
    stamp = ana.state()["stamp"]
    assert ana.get(f"state?since={stamp}").status == 204
    panel.facilitator.do("pick", key=COST)
    assert ana.get(f"state?since={stamp}").status == 200
    for person in (ana, panel.projector):
        assert re.search(r"Input 1 of 2</p>\s*<h2>Cost of a diagnosis", person.sees())
    panel.ask(COST)
    assert "round is open" in panel.facilitator.refused("pick", key=INFECTED)


@pytest.mark.parametrize("name", ["switzerland", *[name for name in shipped() if "africa" in name]])
def test_every_input_of_each_kind_of_study_can_be_shown(database, send, name):
    study = shipped_study(name)
    panel = Panel(database, send, study)
    shapes = {(type(one.field), one.axes, one.shares): key for key, one in study.kind.inputs.items() if study[key]}
    for key in shapes.values():
        panel.facilitator.do("pick", key=key)
        assert 'id="item"' in panel.facilitator.sees()


def test_a_proposed_scenario_is_run_before_it_changes_the_study(panel):
    (ana,) = panel.join("Ana")
    assert "at least one" in ana.refused("propose", name="Nothing", year="2030")
    assert "Treated per year" in ana.refused("propose", name="Bad", year="2030", **{"care.treated:": "-1"})
    ana.do("propose", name="Slow rise", year="2030", **{"care.treated:": "1,000"})
    (proposal,) = panel.record().proposals
    panel.facilitator.do("run_proposal", proposal=proposal)
    assert "Slow rise would prevent" in panel.projector.sees()
    assert panel.saved().version.number == 1
    panel.facilitator.do("keep_proposal", proposal=proposal)
    assert panel.saved().study.scenario("Slow rise").entries["care.treated"].value == {"2030": 1000}


def test_a_join_that_is_sent_twice_takes_one_seat(panel):
    keys = {panel.invited.do("join", name="Ana", attempt="a" * 20)["key"] for _ in range(2)}
    assert (len(keys), len(panel.record().seated)) == (1, 1)
    assert "already joined" in panel.invited.refused("join", name=" ana ")
    assert panel.invited.refused("join", name=" ") == "Give your name."


def test_minutes_and_deck_cover_both_meetings(panel, swiss):
    ana, ben, cleo = panel.join("Ana", "Ben", "Cleo")
    panel.poll(COST, [(ana, (1000, 2000, 3000)), (ben, (5000, 6000, 7000))])
    assert "nothing to put on slides" in panel.facilitator.get("deck").json["refused"]
    panel.facilitator.do("end_meeting")
    assert "has ended" in panel.facilitator.refused("ask", key=COST)
    panel.facilitator.do("begin_meeting", number=2)
    assert cleo.state()["absent"]
    (dara,) = panel.join("Dara")
    asked = panel.poll(COST, [(ana, (4000, 5000, 6000)), (dara, (4000, 5000, 6000))])
    panel.facilitator.do("accept_median", round=asked, reason="Both hospitals’ accounts")
    panel.facilitator.do("agree", key=INFECTED)
    analyst_saves(panel, INFECTED, 41000)

    text = minutes(panel)
    for line in (
        "Present (3): Ana; Ben; Cleo.",
        "Present (2): Ana; Dara.",
        f"Before (range) | {agenda.described(swiss, COST)}",
        "After (range) | 5,000 (4,000 to 6,000)",
        "Reason | Both hospitals’ accounts",
        "1 | 2 answers, 1 did not answer | 4,000 | 3,000 to 5,000",
        "2 | 2 answers; private tries allowed | 5,000",
        "Changed outside the panel since. It is now: 41,000",
        "Outside the panel, An analyst saved version 4.",
        "Time (Europe/Zurich)",
    ):
        assert line in text
    assert re.search(r"Spending, 2027–2031 \| CHF [\d.]+ \w+ \| CHF [\d.]+ \w+ \| \+\d", text)

    slides = pptx.Presentation(io.BytesIO(panel.facilitator.get("deck").content)).slides
    titles = [slide.shapes.title.text for slide in slides]
    assert [title for title in titles if title.startswith("Inputs")] == ["Inputs: Costs"]


def test_a_room_goes_on_from_a_backup(panel, tmp_path, monkeypatch):
    (ana,) = panel.join("Ana")
    ana.do("vote", round=panel.ask(COST), low=1, best=2, high=3)
    back_up(panel.database, tmp_path / "backup.sqlite")
    monkeypatch.setenv("HCVDASH_DATABASE_URL", str(sqlite_url(tmp_path / "restored.sqlite")))
    restore_backup(default_database(), tmp_path / "backup.sqlite")
    assert "Stored: 2 (1 to 3)" in ana.sees()


def test_no_acknowledged_vote_is_lost_when_the_server_is_killed(database, swiss, tmp_path):
    with Server(tmp_path) as server:
        panel = Panel(database, over_http(server.url), swiss)
        people = panel.join(*"ABCDEF")
        asked, acknowledged, enough = panel.ask(COST), [0] * len(people), threading.Event()

        def keep_voting(position):
            with suppress(OSError, HTTPException):
                for best in range(1, 50):
                    people[position].do("vote", round=asked, low=0, best=best, high=100)
                    acknowledged[position] = best
                    if min(acknowledged) >= 2:
                        enough.set()

        with ThreadPoolExecutor(len(people)) as pool:
            voting = [pool.submit(keep_voting, position) for position in range(len(people))]
            assert enough.wait(120)
            server.kill()
        assert [one.exception() for one in voting] == [None] * len(people)
        server.start()

        for person, best in zip(people, acknowledged, strict=True):
            # The vote that was on its way may have been stored too.
            assert int(re.search(r"Stored: (\d+)", person.sees())[1]) in (best, best + 1)
        panel.facilitator.do("close", round=asked)
        assert "6 answers" in panel.projector.sees()


def test_the_note_on_a_replaced_value_is_kept_as_that_values(panel, swiss):
    key = "screening.targeting"
    asked = panel.poll(key, zip(panel.join("Ana"), [(8, 12, 15)], strict=True))
    panel.facilitator.do("accept_median", round=asked)
    assert f"The note on that value: {swiss.entry(key).note}" in panel.saved().study.entry(key).note
