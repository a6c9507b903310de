"""Required beside recorded: the unit in which a record is judged and reported."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from siteapp.qa.checklist import ChecklistStep, applies
from siteapp.qa.records import Record

LineVerdict = Literal["pass", "fail", "invalid", "note", "not-checked", ""]


class Ruling(NamedTuple):
    required: str
    verdict: LineVerdict
    message: str = ""
    basis: Record | None = None  # another record that the verdict rests on

    def line(self, rule: str, label: str, recorded: str) -> "Line":
        return Line(rule=rule, label=label, recorded=recorded, **self._asdict())


@dataclass(frozen=True)
class Line:
    rule: str  # the field's name, or the name of a check across fields
    label: str
    required: str
    recorded: str
    verdict: LineVerdict  # "" where nothing is required
    message: str = ""
    basis: Record | None = None


def ruling(required: str, passed: bool, message: str, basis: Record | None = None) -> Ruling:
    return Ruling(required, "pass" if passed else "fail", "" if passed else message, basis)


def field_lines(
    step: ChecklistStep, values: Mapping[str, Any], traits: Collection[str], rulings: Mapping[str, Ruling]
) -> list[Line]:
    """A line for each field that applies or was filled in. A gap or a missing tick fails."""
    traits = {*traits, *(name for name, value in values.items() if value is True)}
    lines = []
    for item in step.fields:
        value = values.get(item.name)
        needed = item.required and applies(item.when, traits)
        if value is None and not needed:
            continue
        if item.kind == "tick" and needed:
            unconfirmed = f"Not confirmed: {item.label[0].lower()}{item.label[1:]}."
            ruled = rulings.get(item.name) or ruling("yes", value is True, unconfirmed)
        elif value is None:
            ruled = Ruling(
                "a value", "not-checked" if item.lenient else "fail", f"“{item.label}” was left blank."
            )
        else:
            ruled = rulings.get(item.name, Ruling("", ""))
        lines.append(ruled.line(item.name, item.label, item.describe(value)))
    return lines
