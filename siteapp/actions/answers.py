"""Answering what designs assume, for many connections at once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from siteapp.actions.planning import Change, plan_revision
from siteapp.qa.case import Project
from siteapp.qa.changes import ANSWERABLE, restated
from siteapp.qa.revision import Engineering
from siteapp.rules.inputs import InputError, Value
from siteapp.rules.reading import all_inputs, inputs_of
from siteapp.rules.spec import Spec
from siteapp.store.cases import load_overview
from siteapp.store.site import NotFoundError, Site

DESIGNS_AT_ONCE = 200  # each costs dozens of reviews; like connections count as one
_CONNECTIONS_AT_ONCE = 2000


class Designed(Protocol):
    @property
    def spec(self) -> Spec: ...
    @property
    def engineering(self) -> Engineering: ...


@dataclass
class Question:
    """One blank, taken as one value, and every connection whose pass rests on that."""

    name: str
    assumed: Value | None
    lines: dict[str, list[Designed]] = field(default_factory=dict)  # by message

    @property
    def connections(self) -> list[Designed]:
        return [connection for alike in self.lines.values() for connection in alike]


def questions_of(connections: Iterable[Designed]) -> tuple[list[Question], int]:
    """The questions, and how many of the connections were looked at."""
    questions: dict[tuple[str, Value | None], Question] = {}
    designs: set[Engineering] = set()
    looked_at = 0
    for connection in connections:
        designs.add(engineering := connection.engineering)
        if len(designs) > DESIGNS_AT_ONCE or looked_at == _CONNECTIONS_AT_ONCE:
            break
        looked_at += 1
        for found in engineering.review.assumptions:
            question = Question(name=found.name, assumed=found.assumed)
            question = questions.setdefault((found.name, found.assumed), question)
            question.lines.setdefault(found.message, []).append(connection)
    return list(questions.values()), looked_at


def plan_answer(site: Site, project: Project, codes: Iterable[str], name: str, text: str) -> list[Change]:
    """What stating one input would do to each of these connections. Nothing is stored."""
    if name not in ANSWERABLE:
        raise InputError("This input is not one that a design assumes.")
    if not text.strip():
        raise InputError(f"{all_inputs()[name].label}: give a value.")
    changes = []
    for code in dict.fromkeys(codes):
        overview = load_overview(site, code)
        if overview.project.id != project.id:
            raise NotFoundError("This project has no such connection.")
        changes.append(plan_revision(site, _answered(overview.revision.spec, {name: text}), code))
        site.let_uploads_pass()
    if not changes:
        raise InputError("Tick at least one connection.")
    return changes


def _answered(spec: Spec, answer: Mapping[str, Value]) -> Spec:
    if not answer.keys() <= inputs_of(spec).keys():
        raise InputError(f"{spec.mark} was revised meanwhile, and no longer uses this input.")
    try:
        return restated(spec, answer)
    except InputError as error:
        faults = (f"{all_inputs()[name].label}: {fault}" for name, fault in error.problems.items())
        raise InputError(f"{spec.mark}: {' '.join(faults)}") from None
