"""Every declared input does something, and the reference page is the declarations."""

import numpy as np
import pytest

from hcvdash.analysis.results import evaluate
from hcvdash.study.declare import values
from hcvdash.study.editing import edits
from hcvdash.study.files.study_file import shipped_study
from hcvdash.study.kinds import KINDS
from hcvdash.study.reference import reference_page
from tests.support.servers import ROOT

# One judges results, one is a bound that the fit does not touch, and one is only shown beside the fit.
BYSTANDERS = ("economics.threshold", "seroprevalence.at_least", "seroprevalence.compared")


def outputs(study):
    return evaluate(study).burden_table().select_dtypes("number").to_numpy()


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_number_in_use_moves_the_results(kind):
    study = shipped_study(kind.example)
    if "after_cure.dc_to_hcc" in kind.inputs:
        study = edits.with_value(study, "progression.dc_to_hcc", 0.01)
        study = edits.with_value(study, "screening.most_tested", 0.05)  # so that it binds
        for group in ("pwid", "migrants"):
            study = edits.with_value(study, f"groups.{group}.tested_share", 0.1)
    else:  # the same risk at every age would cancel out in the fit
        study = edits.with_value(study, "transmission.exposure", {"0-4": 1, "5+": 0.5})
    before, idle = outputs(study), []
    for key, declared in kind.inputs.items():
        if declared.can_have_range and declared.used(study) and not declared.shares and study[key] is not None:
            nudged = values.mapped(lambda path, cell: cell * 0.9 + 0.0123, study[key], declared.axes)
            if np.allclose(outputs(edits.with_value(study, key, nudged)), before, rtol=1e-10, equal_nan=True):
                idle.append(key)
    assert [key for key in idle if key not in BYSTANDERS] == [], idle


def test_inputs_that_are_not_in_use_are_not_counted_as_assumed(worked):
    def assumed(study):
        return {declared.key for declared in study.assumed()}

    by_qalys = edits.with_value(worked, "economics.health_measure", "qalys")
    assert assumed(worked) - assumed(by_qalys) == {"economics.disability_weight"}
    assert assumed(by_qalys) - assumed(worked) == {"economics.utility", "economics.utility_norm"}


def test_the_reference_page_is_up_to_date():
    assert (ROOT / "docs" / "inputs.md").read_text(encoding="utf-8") == reference_page(), "Run hcvdash inputs"
