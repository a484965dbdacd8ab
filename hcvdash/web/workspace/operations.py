"""The one way in which a workspace changes: the browser posts it with an operation, and gets the next one.

An operation is accepted only if the study still runs, so the results on screen are always good ones.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from flask import Blueprint, request

from hcvdash.errors import InputError
from hcvdash.study.declare.declaration import EntryError
from hcvdash.study.editing import edits
from hcvdash.study.files.documents import Document, checked_name, from_document
from hcvdash.study.files.study_file import shipped_study
from hcvdash.study.kinds import KINDS
from hcvdash.study.study import Study
from hcvdash.web.server.cache import results_of
from hcvdash.web.workspace.state import Workspace

Operation = Callable[..., Workspace]
_CHANGES: dict[str, Operation] = {}
_OPENERS: dict[str, Operation] = {}
routes = Blueprint("operations", __name__)


def operation(function: Operation) -> Operation:
    """Register `function(workspace, **arguments)` under its name."""
    _CHANGES[function.__name__] = function
    return function


def opener(function: Operation) -> Operation:
    """Register `function(**arguments)`, which needs no workspace and so works when that is damaged."""
    _OPENERS[function.__name__] = function
    return function


@routes.post("/_edit")
def edit() -> tuple[dict[str, Any], int]:
    try:
        body = request.get_json()
        arguments = dict(body["operation"])
        name = arguments.pop("op")
        if name in _OPENERS:
            workspace = _OPENERS[name](**arguments)
            _refuse_if_it_cannot_run(workspace.study)
        elif body["workspace"]:
            before = Workspace.of(body["workspace"])
            workspace = _CHANGES[name](before, **arguments)
            if workspace.study != workspace.opened:
                workspace.study.refuse_faults(known=before.study)
        else:
            raise InputError("No study is open.")
        results_of(workspace.study)
    except InputError as error:
        # A refusal is an answer, not a failure of the request.
        return {"refused": error.plain if isinstance(error, EntryError) else str(error)}, 200
    return {"workspace": workspace.data(), "opening": name in _OPENERS, "sound": not workspace.study.faults()}, 200


def _refuse_if_it_cannot_run(study: Study) -> None:
    """A fault alone keeps no study from opening, but it is the likelier cause of whatever stops the model."""
    try:
        results_of(study)
    except InputError:
        study.refuse_faults()
        raise


@opener
def open_example(kind: str) -> Workspace:
    return open_shipped(KINDS[kind].example)


@opener
def open_shipped(name: str) -> Workspace:
    study = shipped_study(name)
    return Workspace(study, study, {"shipped": name})


@opener
def open_document(document: Document, origin: Mapping[str, Any] | None = None) -> Workspace:
    study = from_document(document)
    return Workspace(study, study, origin or {})


@operation
def replace_study(workspace: Workspace, document: Document, scenario: str | None = None) -> Workspace:
    """Take an edited study from a callback, and focus on `scenario` if one is named."""
    study = from_document(document)
    edits.check_locks(workspace.study, study)
    return workspace.edit(study, **({"scenario": scenario} if scenario else {}))


@operation
def rename_study(workspace: Workspace, text: str) -> Workspace:
    return workspace.edit(replace(workspace.study, name=checked_name(text, "The study's name")))


@operation
def pin(workspace: Workspace, pinned: bool) -> Workspace:
    return replace(workspace, pinned=workspace.study if pinned else None)


@operation
def add_scenario(workspace: Workspace, text: str, scenario: str | None = None) -> Workspace:
    study = edits.add_scenario(workspace.study, text, copy_of=scenario)
    return workspace.edit(study, scenario=study.scenarios[-1].name)


@operation
def rename_scenario(workspace: Workspace, scenario: str, text: str) -> Workspace:
    position = workspace.study.scenarios.index(workspace.study.scenario(scenario))
    study = edits.rename_scenario(workspace.study, scenario, text)
    return workspace.edit(study, scenario=study.scenarios[position].name)


@operation
def delete_scenario(workspace: Workspace, scenario: str) -> Workspace:
    return workspace.edit(edits.delete_scenario(workspace.study, scenario))


@operation
def compare_with(workspace: Workspace, text: str) -> Workspace:
    return workspace.edit(edits.compare_with(workspace.study, text))
