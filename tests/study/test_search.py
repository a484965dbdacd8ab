import pytest

from hcvdash.study.search import find_inputs


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("prevalence", "epidemic.known.viraemic"),
        ("Prevalance", "epidemic.known.viraemic"),
        ("price", "economics.treatment_cost"),
        ("drug prices", "economics.treatment_cost"),
        ("cost of treatment", "economics.treatment_cost"),
        ("progression", "progression.speed"),
        ("cure rate", "care.svr"),
        ("svr", "care.svr"),
        ("threshold", "economics.threshold"),
        ("genot", "epidemic.genotypes"),
        ("pcr", "economics.rna_test_cost"),
    ],
)
def test_everyday_words_lead_to_their_input(swiss, text, first):
    assert find_inputs(swiss, text)[0] == first


def test_every_input_is_found_by_its_label_and_by_no_words(swiss):
    offered = {key: one for key, one in swiss.kind.inputs.items() if one.offered(swiss)}
    assert [key for key, one in offered.items() if key not in find_inputs(swiss, one.label)] == []
    assert sorted(find_inputs(swiss, " ")) == sorted(offered)


def test_what_no_input_is_about_finds_nothing(swiss):
    assert find_inputs(swiss, "zebra") == find_inputs(swiss, "price zebra") == []


def test_drug_users_are_people_who_inject(swiss):
    assert {"groups.pwid.people", "groups.pwid.prevalence"} <= set(find_inputs(swiss, "Drug users")[:5])
