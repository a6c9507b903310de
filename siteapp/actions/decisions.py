"""Office entries about site work: decisions, findings raised by hand, and corrections."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from siteapp.actions.uploads import MAX_TEXT
from siteapp.qa.case import Case, Project
from siteapp.qa.findings import OUTCOMES, Finding
from siteapp.qa.gauges import with_loads
from siteapp.qa.records import TESTERS, Record
from siteapp.rules.inputs import InputError, clean_text
from siteapp.store.cases import load_case
from siteapp.store.log import append, office_record
from siteapp.store.people import Person
from siteapp.store.site import NotFoundError, Site
from siteapp.store.summaries import refresh


def read_reason(text: str, name: str = "reason", missing: str = "Give a reason.") -> str:
    if not (text := clean_text(text)):
        raise InputError({name: missing})
    if len(text) > MAX_TEXT:
        raise InputError({name: f"This has {len(text)} characters. Shorten it to {MAX_TEXT}."})
    return text


def case_in(site: Site, project: Project, code: str) -> Case:
    case = load_case(site, code)
    if case.project.id != project.id:
        raise NotFoundError("This project has no such connection.")
    return case


def add_to_case(site: Site, case: Case, person: Person, kind: str, **fields: Any) -> None:
    fields = {"revision": case.revision.id} | fields
    append(site, case.project.id, office_record(site, person, kind, connection=case.code, **fields))


def decide(
    site: Site,
    project: Project,
    person: Person,
    chosen: Sequence[tuple[str, str, Sequence[int]]],
    outcome: str,
    reason: str,
) -> None:
    """Close findings, each given as (code, key, the bars that the engineer was shown). All or none."""
    if not chosen:
        raise InputError({"finding": "Tick at least one finding."})
    if outcome not in OUTCOMES:
        raise InputError({"outcome": "Choose a decision."})
    reason = read_reason(reason)
    with site.write():
        cases = {code: case_in(site, project, code) for code, _, _ in chosen}
        for code, key, bars in chosen:
            case = cases[code]
            finding = next((f for f in case.assessment.open_findings if f.key == key), None)
            if finding is None or not bars or not set(bars) <= set(finding.open_bars):
                mark = case.revision.spec.mark
                raise InputError(f"A finding of {mark} was decided or has changed meanwhile. Look again.")
            if finding.rule == "design" and outcome != "accept":
                raise InputError(
                    {"outcome": "A failed design check is accepted, or the connection is revised."}
                )
            named = {name: getattr(finding, name) for name in ("title", "message", "required", "recorded")}
            values = named | {"finding": key, "outcome": outcome, "as_built": finding.as_built}
            for attempt, group in _by_attempt_ended(case, finding, bars, outcome).items():
                add_to_case(
                    site, case, person, "decision", bars=group, attempt=attempt, values=values, reason=reason
                )
        refresh(site, project, cases)


def _by_attempt_ended(
    case: Case, finding: Finding, bars: Sequence[int], outcome: str
) -> dict[int, tuple[int, ...]]:
    """A redo ends the bar's latest attempt that has any work, even if the finding is of an earlier one."""
    worked = defaultdict(lambda: finding.attempt, dict[int, int]())
    for record in case.assessment.live if outcome == "redo" else ():
        for bar in record.bars if record.kind != "flag" else ():
            worked[bar] = max(worked[bar], record.attempt)
    return {
        attempt: tuple(bar for bar in sorted(set(bars)) if worked[bar] == attempt)
        for attempt in {worked[bar] for bar in bars}
    }


def raise_findings(
    site: Site,
    project: Project,
    person: Person,
    bars_by_code: Mapping[str, Sequence[int]],
    text: str,
    photos: Sequence[str] = (),
) -> None:
    """Put bars on hold by hand, in one connection or many. Bars that a revision dropped are passed over."""
    values = {"text": read_reason(text, "text", "Say what is wrong.")}
    with site.write():
        for code, numbers in bars_by_code.items():
            case = case_in(site, project, code)
            bars = [bar for bar in case.assessment.bars if bar.number in numbers]
            for attempt in sorted({bar.attempt.number for bar in bars}):
                group = tuple(bar.number for bar in bars if bar.attempt.number == attempt)
                add_to_case(
                    site,
                    case,
                    person,
                    "flag",
                    bars=group,
                    attempt=attempt,
                    values=values,
                    photos=tuple(photos),
                )
        refresh(site, project, bars_by_code)


def correct(
    site: Site,
    person: Person,
    original: Record,
    bars: Sequence[int],
    values: Mapping[str, Any],
    photos: Sequence[str],
    reason: str,
) -> None:
    """Replace a mistyped record. Both stay in the log."""
    reason = read_reason(reason)
    if original.kind == "proof" and person.role not in TESTERS:
        raise InputError("Only an inspector or an engineer corrects a proof load.")
    if original.kind == "proof" and len(bars) != 1:
        raise InputError({"bars": "A proof load is of one bar."})
    with site.write():
        case = load_case(site, original.connection or "")
        if original.id not in {record.id for record in case.assessment.live}:
            raise InputError("This record was already corrected. Correct the newer one.")
        values = with_loads(values, case.project.programme.dials)
        try:
            accepted = case.assessment.revision_of(original).checklist[original.kind].accept(values)
        except ValueError as error:
            raise InputError(str(error)) from None
        kept = {name: getattr(original, name) for name in ("revision", "note", "plan")}
        kept["attempt"] = _attempt_of_correction(case, original, bars)
        changed = {"bars": tuple(bars), "values": accepted, "photos": tuple(photos), "reason": reason}
        add_to_case(site, case, person, original.kind, replaces=original.id, **kept, **changed)
        refresh(site, case.project, [case.code])


def _attempt_of_correction(case: Case, original: Record, bars: Sequence[int]) -> int:
    """A bar that the correction brings in is at its own attempt, which the record must be able to name."""
    current = {bar.number: bar.attempt.number for bar in case.assessment.bars}
    attempts = {original.attempt if bar in original.bars else current.get(bar, 1) for bar in bars}
    if len(attempts) != 1:
        raise InputError(
            {"bars": "These bars are at different attempts. Record the added ones on the tablet."}
        )
    return attempts.pop()
