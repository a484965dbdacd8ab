"""The sentences are true whatever the study finds."""

import re
from dataclasses import replace

import pytest

from hcvdash import convert_currency, languages
from hcvdash.analysis.plans.reach import Cause
from hcvdash.analysis.plans.targets import PUBLISHED
from hcvdash.analysis.results import Results
from hcvdash.charts.briefing import assumptions, targets
from hcvdash.charts.briefing.in_short import InShort
from hcvdash.charts.briefing.placing import placed
from hcvdash.charts.briefing.story import story_of
from hcvdash.study.editing import edits
from hcvdash.study.files.study_file import shipped_study
from hcvdash.study.hcv.targets import COUNTS, SHARES
from hcvdash.study.kinds import KINDS
from tests.support.briefings import texts, view_of

PLAN, PREVENT = "Test and treat", "Test, treat and prevent"


@pytest.fixture(scope="module")
def views(worked, changed):
    two = replace(worked, scenarios=worked.scenarios[:2])
    judged = changed(two, economics__threshold=100_000)
    free = changed(changed(worked, economics__treatment_cost=50), PREVENT, economics__programme_cost=None)
    same = changed(two, PLAN, care__newly_diagnosed=None, care__treated=None)
    prices = ("diagnosis_cost", "treatment_cost", "transplant_cost", "care_cost", "care_cost_cured")
    cases = {
        "good": judged,
        "saves": changed(judged, economics__treatment_cost=50, economics__diagnosis_cost=10),
        "dear": changed(two, economics__threshold=1000),
        "harms to save": changed(judged, PLAN, care__treated={2026: 0}, care__newly_diagnosed=None),
        "harms and costs": changed(judged, PLAN, care__treated={2026: 0}, economics__programme_cost=9e7),
        "no threshold": two,
        "the same": same,
        "misses all": changed(changed(same, population__total={2016: 1e6}), PLAN, care__treated={2026: 1}),
        "no prices": changed(judged, **{f"economics__{name}": None for name in prices}),
        "thirteen digits": convert_currency(judged, "UZS", 12_000),
        "against another": edits.compare_with(worked, "Advanced disease first"),
        "three years": changed(judged, years__end=2028, population__country="AUT", economics__treatment_cost=9000),
    }
    return {
        **{name: view_of(study, PLAN, ranges=name.startswith(("saves", "harms to"))) for name, study in cases.items()},
        "free prevention": view_of(free, PREVENT),
        "one scenario": view_of(replace(worked, scenarios=worked.scenarios[:1]), ranges=True),
        "hepatitis A": view_of(shipped_study("south-africa-hav"), "Doses at 1 and 6"),
    }


def said(view):
    return " | ".join(text for slide in story_of(view).slides for text in texts(slide))


MONEY = r"CHF [\d,.]+(?: [mb]illion)?"


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        (
            "good",
            ["Decision: approve", "is good value: each", "assumed to mean at most CHF 100,000"],
            ["poor value", "[Ss]aves"],
        ),
        (
            "saves",
            [f"and saves {MONEY} by 2050\\.", "repay its extra cost by 20|never costs more", "Saves CHF"],
            ["is good value:", "prevention is"],
        ),
        (
            "dear",
            ["whether to spend", "is poor value: each", "“Base” is the best value. The plan is number 2"],
            ["approve"],
        ),
        (
            "harms to save",
            ["would add [\\d,]+ liver deaths", "do not adopt", f"loses .* to save {MONEY}", "probably add"],
            ["approve", "would prevent", "Waiting", "repay"],
        ),
        (
            "harms and costs",
            ["do not adopt", f"loses .*, and costs {MONEY} more", "Loses health"],
            ["approve", "[Ss]ave"],
        ),
        (
            "no threshold",
            ["whether to fund", "sets no limit", "the plan gives the most health"],
            ["approve", "is good value", "best value"],
        ),
        (
            "the same",
            ["would not change the number of liver deaths", "no gain in health"],
            ["approve", "would prevent", "would add"],
        ),
        ("misses all", ["All 10 targets are missed", "Main reasons for missing"], ["Yes, "]),
        ("no prices", ["whether to fund", "The study gives no prices"], ["approve", "[Ss]aves"]),
        ("thirteen digits", [r"It needs UZS \d\.\d+ trillion", "UZS, in billions"], [r"\d{1,3}(,\d{3}){3}"]),
        (
            "against another",
            ["With “Advanced disease first”, it would cause", "than “Advanced disease first”"],
            ["today's care", "If nothing"],
        ),
        ("three years", ["over 3 years", "No target falls within"], ["five years"]),
        (
            "one scenario",
            ["If nothing changes, there would be", "No change is proposed", "Only one option"],
            ["[Tt]he plan", "than today"],
        ),
        (
            "hepatitis A",
            ["would prevent [\\d.]+ million cases", "age of 1 year, and the second at 6 years", "Hepatitis A"],
            ["[Ll]iver death", "treated", "target"],
        ),
    ],
)
def test_what_is_said(views, name, present, absent):
    text = said(views[name])
    assert [pattern for pattern in present if not re.search(pattern, text)] == []
    assert [pattern for pattern in absent if re.search(pattern, text)] == []


def test_free_prevention_is_named_in_every_sentence_on_saving(views):
    slides = story_of(views["free prevention"]).slides
    own_row = slides.options.exhibit.rows[slides.options.exhibit.strong[0]]
    sentences = [*(text for slide in slides[:6] for text in texts(slide)), *own_row]
    saving = [text for text in sentences if re.search("[Ss]av|pays? for|repay|Paid back|less than|never costs", text)]
    assert len(saving) >= 3 and all("before the cost of prevention" in text for text in saving)
    assert "Prevention is counted as free." in slides.decision.caveats


@pytest.mark.parametrize("code", languages.names())
def test_every_story_is_short_honest_and_free_of_jargon(views, code):
    for name, view in views.items():
        study = edits.with_briefing(view.study, language=code)
        slides = story_of(replace(view, results=Results(study, view.results.projections))).slides
        text = " | ".join(text for slide in slides for text in texts(slide))
        assert not re.search(r"[{}]|\bnan\b|\binf\b|None|−0\b(?![.,])|viraemic|dominat|ICER|DALY|frontier", text), name
        assert max(slide.words for slide in slides) <= 60, name
        assert slides.decision.caveats[-1] == slides.sureness.caveats[0] != "", "Both say how much is assumed"
        for chart in (slides.decision.exhibit, slides.standing.exhibit, slides.worth.exhibit):
            at = placed(chart, 540, 278, 14)
            assert all(at.low <= value <= at.high for line in chart.lines for value in line.values if value), name
            assert at.width > 250, name


def test_a_peak_after_the_budget_is_named(views, worked, changed):
    view = view_of(changed(worked, PLAN, economics__programme_cost={2026: 0, 2032: 0, 2033: 9e8, 2034: 0}), PLAN)
    following = sum(view.focus.ledger.costs.values())[5:10].sum()
    assert f"peaks later, in 2033: another CHF {following / 1e9:.3g} billion is needed by 2035." in said(view)
    assert "is needed by" not in said(views["three years"])


def test_a_plan_that_is_beaten_is_not_approved_and_the_reason_is_given(worked, changed):
    study = edits.add_scenario(replace(worked, scenarios=worked.scenarios[:2]), "Dearer", copy_of=PLAN)
    study = changed(changed(study, economics__threshold=1e6), "Dearer", economics__programme_cost={2040: 1e6})
    text = said(view_of(study, "Dearer"))
    assert "whether to fund" in text and "approve" not in text and f"“{PLAN}” is better value by 2050." in text
    assert re.search(f"Counted to 2050, “{PLAN}” costs {MONEY} less than the plan", text)


@pytest.mark.parametrize(("times", "doubt"), [(0.6, "overstated"), (0.7, None), (1.9, None), (2.1, "understated")])
def test_deaths_that_the_model_misses_by_more_than_half_are_named(views, changed, times, doubt):
    modelled = views["good"].first.at("liver_deaths", 2020)
    reported = round(modelled * times)
    view = view_of(changed(views["good"].study, observed__liver_deaths={2020: reported}), PLAN)
    both = f"The model has {modelled:.0f} liver deaths in 2020, against {reported} reported"
    expected = [f"{both}: lives saved may be {doubt}."] if doubt else []
    assert story_of(view).slides.standing.caveats[1:] == InShort(view).doubts == expected


def test_a_near_miss_does_not_look_like_the_target(worked, changed):
    reached = view_of(worked, PLAN).focus
    share = 1 - reached.at("viraemic", 2030) / reached.at("viraemic", 2015)
    aim = round(share + 0.0006, 3)
    table = story_of(view_of(changed(worked, targets__fall={"viraemic": {2030: aim}}), PLAN)).slides.achievement.exhibit
    _, _, result, verdict = next(row for row in table.rows if row[0].startswith("People infected"))
    assert verdict.startswith("No") and float(result.removeprefix("down ").removesuffix("%")) < aim * 100


def test_of_many_options_the_best_the_plan_and_the_first_are_shown(worked):
    for number in range(8):
        worked = edits.add_scenario(worked, f"Copy {number}", copy_of=PREVENT)
    slide = story_of(view_of(worked, PLAN)).slides.options
    assert [row[0] for row in slide.exhibit.rows][-3:] == ["4. Copy 2", f"10. {PLAN}", "12. Base"]
    assert slide.caveats == ["6 more options are in the technical annex."]


def test_every_input_target_and_cause_has_plain_words():
    ranged = {key for kind in KINDS.values() for key, declared in kind.inputs.items() if declared.can_have_range}
    unnamed = {key.split(".")[1] for key in ranged if not assumptions.in_plain_words(key) and key.startswith("econ")}
    assert unnamed == {"discount", "threshold", "health_spending"}
    assert set(targets.MEASURES) >= {*COUNTS.labels, *SHARES.labels, *(one.measure for one in PUBLISHED)}
    assert set(targets.CAUSES) == set(Cause)


def test_a_scenario_beyond_the_health_systems_limits_is_named_so_and_does_not_beat_the_plan(worked, changed):
    study = changed(replace(worked, scenarios=worked.scenarios[:2]), economics__threshold=200_000)
    study = changed(edits.add_scenario(study, "Blitz"), "Blitz", care__treated=30_000, care__newly_diagnosed=30_000)
    assert "“Blitz” is better value" in said(view_of(study, PLAN))

    limited = changed(study, planning__peak_share=0.2)
    plan, blitz = said(view_of(limited, PLAN)), said(view_of(limited, "Blitz"))
    assert "Decision: approve" in plan and "is better value" not in plan
    assert "Beyond the assumed capacity: no. 1." in plan
    assert "It goes beyond the assumed capacity." in blitz and "approve" not in blitz
