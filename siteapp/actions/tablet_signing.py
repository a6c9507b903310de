"""Signatures and refusals that come from a tablet: what they must say, and whether a signature stands."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from siteapp.actions.requests import RecordId
from siteapp.qa.case import Case
from siteapp.qa.records import NOT_STOOD, SIGNATURE, Clock, Record, count, show_deadline
from siteapp.qa.signatures import read_strokes
from siteapp.qa.signing import personal_obstacles, signoff_values
from siteapp.qa.tablet_signatures import ANSWER_SUFFIX, answer_id, not_seen
from siteapp.store.cases import load_case
from siteapp.store.log import append, record_from_row
from siteapp.store.people import find_person
from siteapp.store.site import Site
from siteapp.store.summaries import catch_up, refresh, stale_count

TABLET_SIGNING_KINDS = (SIGNATURE, "refusal")
_MOST_NAMED = 20_000


class _Signature(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")
    signature: list[Any]
    seen: Annotated[list[RecordId], Field(max_length=_MOST_NAMED)]
    elsewhere: Annotated[list[RecordId], Field(max_length=_MOST_NAMED)] = []
    failures: Annotated[list[Annotated[str, Field(max_length=100)]], Field(max_length=_MOST_NAMED)] = []


def read_signing(record: Record) -> Record:
    """As it is stored: of the whole connection, whichever bars it names. Raises ValueError."""
    if record.replaces or record.photos:
        raise ValueError("A signature or a refusal replaces nothing, and takes no photos.")
    if record.kind == SIGNATURE:
        values = _Signature.model_validate(record.values).model_dump()
        return replace(record, bars=(), values=values | {"signature": read_strokes(values["signature"])})
    if record.values:
        raise ValueError("A refusal has a reason, and no values.")
    if record.role != "inspector":
        raise ValueError("Only an inspector refuses a sign-off.")
    if not record.reason:
        raise ValueError("Give a reason for the refusal.")
    return replace(record, bars=())


def answer_signatures(site: Site) -> None:
    """After an upload. A signature waits only for what its own tablet had, and an answer is final."""
    while _unanswered(site):
        if stale_count(site):
            catch_up(site)
        with site.write():
            if stale_count(site):
                continue
            for signature in _unanswered(site):
                case = load_case(site, signature.connection or "")
                if answer := _answer(site, case, signature):
                    append(site, case.project.id, answer)
                    refresh(site, case.project, [case.code])
            return


def _unanswered(site: Site) -> list[Record]:
    rows = site.rows(
        "SELECT seq, body FROM records s WHERE project IN (SELECT id FROM projects) AND kind = ? "
        "AND NOT EXISTS (SELECT 1 FROM records WHERE id = s.id || ?)",
        SIGNATURE,
        ANSWER_SUFFIX,
    )
    return sorted(map(record_from_row, rows), key=lambda record: (record.at, record.id))


def _answer(site: Site, case: Case, signature: Record) -> Record | None:
    """None while it waits."""
    reasons = _beyond_mending(site, case, signature)
    if not reasons:
        named = (*signature.values["seen"], *signature.values["elsewhere"])
        if not all(site.row("SELECT 1 FROM records WHERE id = ?", each) for each in named):
            return None
        reasons = _not_ready(case, signature)
    if not reasons and case.missing_photos:
        return None
    answer = replace(
        signature,
        id=answer_id(signature),
        clock=Clock(device_time=signature.at, offset=0, upload_offset=0, received=site.now()),
        revision=case.revision.id,
        reason="",
        note="",
    )
    if reasons:
        values = {"signed_already": case.standing.stage == "signed"}
        return replace(answer, kind=NOT_STOOD, values=values, reason=f"{'. '.join(reasons)}.")
    strokes = signature.values["signature"]
    return replace(answer, kind="signoff", values=signoff_values(case, signature.author_name, strokes))


def _beyond_mending(site: Site, case: Case, signature: Record) -> list[str]:
    """What no record that is still on its way could put right. Summaries hold no names, so nor does this."""
    if case.assessment.withdrawal:
        return ["The connection was withdrawn"]
    if case.standing.stage == "signed" and not _names_absent_records(case, signature):
        return ["It was already signed"]
    person = find_person(site, signature.author)
    if person is None or person.disabled:
        return ["The signer's account was disabled before the signature arrived"]
    if any(
        spell.person == person.id and spell.covers(signature.clock) for spell in case.project.programme.spells
    ):
        return ["The signer's account was disabled at the time"]
    return [*personal_obstacles(case, person.id, person.role), *not_seen(case.assessment, signature)]


def _names_absent_records(case: Case, signature: Record) -> bool:
    """A record that is still to come may undo the sign-off that this one is meant to replace."""
    return not {record.id for record in case.assessment.records}.issuperset(signature.values["seen"])


def _not_ready(case: Case, signature: Record) -> list[str]:
    reasons = []
    failures = {failure for population in case.populations for failure in population.failures}
    if new := failures - set(signature.values["failures"]):
        reasons.append(f"The inspector had not seen {count(len(new), 'failed proof load')} among like bars")
    cured_at = case.summary.cured_at
    if cured_at and signature.clock.earliest < cured_at:
        doubt = (
            "The tablet's clock was changed, so it may have been" if signature.clock.doubtful else "It was"
        )
        reasons.append(
            f"{doubt} signed before full cure, {show_deadline(cured_at, case.project.programme.zone)}"
        )
    if lacks := [lack.text for lack in case.standing.lacks if lack.topic not in ("photos", "cure")]:
        reasons.append(f"It was not ready: {'; '.join(lacks)}")
    return reasons
