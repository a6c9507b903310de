"""The verdict on a proof load: pass, fail or invalid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal

from siteapp.qa.checklist import last_day
from siteapp.qa.judge import before_issue, clock_lines
from siteapp.qa.lines import Line, Ruling, field_lines, ruling
from siteapp.qa.plans import Programme, Terms, terms_for
from siteapp.qa.records import Record, local_date, show_deadline, show_time
from siteapp.qa.revision import Revision
from siteapp.rules.numbers import show

PROOF_CAVEAT = "A proof load shows workmanship. It does not show creep resistance or design capacity."


@dataclass(frozen=True)
class ProofTest:
    record: Record
    terms: Terms
    lines: tuple[Line, ...]

    @property
    def bar(self) -> int:
        return self.record.bars[0]

    @property
    def verdict(self) -> Literal["pass", "fail", "invalid"]:
        verdicts = {line.verdict for line in self.lines}
        return "fail" if "fail" in verdicts else "invalid" if "invalid" in verdicts else "pass"

    @property
    def reasons(self) -> list[str]:
        return [line.message for line in self.lines if line.verdict == self.verdict and line.message]


def judge_proof(
    revision: Revision, current: Revision, record: Record, cured_at: int | None, programme: Programme
) -> ProofTest:
    """Judged by the terms that the tester was shown. A pass must also meet today's terms."""
    shown = terms_for(
        programme.plans.get(record.plan or "") or programme.plan_at(record.clock.received), revision.spec
    )
    today = terms_for(programme.plan, current.spec)
    test = ProofTest(record, shown, tuple(_lines(revision, record, shown, cured_at, programme)))
    if shown == today or test.verdict == "fail":
        return test
    again = ProofTest(record, today, tuple(_lines(revision, record, today, cured_at, programme)))
    if shown.problem:
        return again
    if test.verdict == "pass" and again.verdict != "pass" and not today.problem:
        message = f"The test terms have changed since. {' '.join(again.reasons)}"
        return replace(
            test,
            lines=(*test.lines, Ruling("met", "invalid", message).line("terms", "Today's terms", "not met")),
        )
    return test


def _valid(required: str, valid: bool, message: str) -> Ruling:
    return Ruling(required, "pass" if valid else "invalid", "" if valid else message)


def _lines(
    revision: Revision, record: Record, terms: Terms, cured_at: int | None, programme: Programme
) -> list[Line]:
    values, zone = record.values, programme.zone
    rulings = _loading(values, terms)
    if "calibrated" in values:
        rulings["calibrated"] = _calibration(record, programme)
    # A gap in the record proves nothing either way, so it is invalid rather than failed.
    lines = [
        replace(line, verdict="invalid") if line.rule not in values else line
        for line in field_lines(revision.checklist["proof"], values, revision.traits, rulings)
    ]
    if terms.displacement_mm is not None and "displacement_mm" not in values:
        required, message = f"≤ {show(terms.displacement_mm)} mm", "The displacement was not recorded."
        lines.append(
            Ruling(required, "invalid", message).line("displacement_mm", "Displacement", "not recorded")
        )
    if terms.problem:
        lines.append(Ruling("set", "invalid", terms.problem).line("terms", "Test terms", "not set"))

    began = record.clock.earliest - round(values.get("hold_s", 0) * 1000)
    cured = cured_at is not None and began >= cured_at and not before_issue(revision, record)
    message = (
        "Tested before full cure." if cured_at else "The bar is not installed, or its cure time is unknown."
    )
    ruled = _valid(f"from {show_deadline(cured_at, zone)}", cured, message)
    lines.append(ruled.line("cured", "Tested at", show_time(record.at, zone)))
    return lines + clock_lines(revision, record, zone)


def _loading(values: Mapping[str, Any], terms: Terms) -> dict[str, Ruling]:
    rulings = {"damage": ruling("no", not values.get("damage"), "The bar moved, or there is damage.")}
    reached, target = values.get("load_kn"), terms.load_kn
    if reached is not None and target is not None:
        message = f"Load {show(reached)} kN, needs {show(target)} kN."
        rulings["load_kn"] = _valid(f"≥ {show(target)} kN", reached >= target, message)
    if "hold_s" in values and terms.hold_s is not None:
        message = f"Held for {show(values['hold_s'])} s, needs {show(terms.hold_s)} s."
        rulings["hold_s"] = _valid(f"≥ {show(terms.hold_s)} s", values["hold_s"] >= terms.hold_s, message)
    if reached is not None and "end_load_kn" in values:
        least = min(reached, target or reached)
        if terms.drop_percent is not None:
            least = round(reached * (1 - terms.drop_percent / 100), 6)
        message = f"The load did not hold: it fell from {show(reached)} to {show(values['end_load_kn'])} kN."
        rulings["end_load_kn"] = ruling(f"≥ {show(least)} kN", values["end_load_kn"] >= least, message)
    if (limit := terms.displacement_mm) is not None:
        readings: Sequence[Sequence[float]] = values.get("readings", ())
        for name, moved in (
            ("displacement_mm", values.get("displacement_mm", 0)),
            ("readings", max((pair[1] for pair in readings), default=0)),
        ):
            message = f"The bar moved {show(moved)} mm; {show(limit)} mm is permitted."
            rulings[name] = ruling(f"≤ {show(limit)} mm", moved <= limit, message)
    return rulings


def standing_gauges(records: Sequence[Record]) -> list[Record]:
    """The register's entries among a project's records, less those replaced as mistyped."""
    replaced = {record.replaces for record in records}
    return [record for record in records if record.kind == "gauge" and record.id not in replaced]


def calibration_lapses(calibrated: str) -> date:
    """The last day on which a calibration is no older than 12 months."""
    day = last_day(calibrated)
    return day.replace(year=day.year + 1, day=28 if (day.month, day.day) == (2, 29) else day.day)


def loose_name(name: str) -> str:
    """A name without its case, spacing and punctuation."""
    return "".join(character for character in name.lower() if character.isalnum())


def _calibration(record: Record, programme: Programme) -> Ruling:
    calibrated, required = record.values["calibrated"], "within 12 months"
    gauge = loose_name(record.values.get("gauge", ""))
    registered = [day for name, days in programme.gauges.items() if loose_name(name) == gauge for day in days]
    tested = local_date(record.clock.latest, programme.zone)
    if registered and calibrated not in registered:
        return Ruling(required, "invalid", f"The gauge register has no calibration on {calibrated}.")
    if last_day(calibrated) > tested:
        return Ruling(required, "invalid", "The calibration is dated after the test.")
    message = "The gauge's calibration is older than 12 months."
    return _valid(required, tested <= calibration_lapses(calibrated), message)
