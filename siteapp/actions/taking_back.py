"""Withdrawing and moving site work in the office, and answering an installer's request."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from siteapp.actions.decisions import read_reason
from siteapp.actions.moving import complete_moves
from siteapp.actions.requests import MAX_RECORDS, read_request
from siteapp.qa.case import Case
from siteapp.qa.records import Record
from siteapp.qa.taking_back import MOVE, REVIEW, WITHDRAW
from siteapp.rules.inputs import InputError
from siteapp.store.cases import code_of_mark, load_case
from siteapp.store.log import append, office_record
from siteapp.store.people import Person
from siteapp.store.site import Site
from siteapp.store.summaries import refresh


def take_back(
    site: Site, person: Person, code: str, ids: Collection[str], reason: str, to_mark: str | None = None
) -> bool:
    """Withdraw these records, or move them to `to_mark`. Returns whether that waits for confirmation."""
    if not 0 < len(ids) <= MAX_RECORDS:
        raise InputError({"record": f"Tick at least one record, and at most {MAX_RECORDS}."})
    reason = read_reason(reason)
    with site.write():
        case = load_case(site, code)
        records = [record for record in case.assessment.live if record.id in ids]
        if len(records) < len(set(ids)):
            raise InputError("A record was corrected, withdrawn or moved meanwhile. Look again.")
        values: dict[str, Any] = {"records": [record.id for record in records]}
        if to_mark is not None:
            values |= _destination(site, case, records, to_mark)
        bars = tuple(sorted({bar for record in records for bar in record.bars}))
        made = _add(site, case, person, WITHDRAW if to_mark is None else MOVE, bars, values, reason)
        return any(request.record.id == made.id for request in load_case(site, code).assessment.waiting)


def _destination(site: Site, case: Case, records: Sequence[Record], mark: str) -> dict[str, Any]:
    code = code_of_mark(site, case.project.id, mark)
    if code is None:
        raise InputError({"to": "Type the mark of one of this project's connections."})
    target, bars = load_case(site, code), {bar for record in records for bar in record.bars}
    attempts = {bar.attempt.number for bar in target.assessment.bars if bar.number in bars} or {1}
    if len(attempts) > 1:
        raise InputError({"to": "Some of these bars were started again there. Move their records apart."})
    shift = attempts.pop() - min(record.attempt for record in records)
    return {"to": code, "mark": target.revision.spec.mark, "shift": shift}


def answer(site: Site, person: Person, code: str, request_id: str, confirmed: bool) -> None:
    """Confirm a request that waits or turn it down. Turning down one that stands puts the work back."""
    with site.write():
        case = load_case(site, code)
        open_to_it = case.assessment.waiting if confirmed else case.assessment.requests
        request = next((each for each in open_to_it if each.record.id == request_id), None)
        if request is None or request.state == "turned-down":
            raise InputError("This request was answered meanwhile. Look again.")
        _add(site, case, person, REVIEW, request.record.bars, {"request": request_id, "confirmed": confirmed})


def _add(
    site: Site,
    case: Case,
    person: Person,
    kind: str,
    bars: tuple[int, ...],
    values: dict[str, Any],
    reason: str = "",
) -> Record:
    record = office_record(
        site,
        person,
        kind,
        connection=case.code,
        revision=case.revision.id,
        bars=bars,
        values=values,
        reason=reason,
    )
    try:
        record = replace(record, values=read_request(site, record))
    except ValueError as error:
        raise InputError(str(error)) from None
    append(site, case.project.id, record)
    refresh(site, case.project, complete_moves(site, case.project, [case.code]))
    return record
