"""What was withdrawn, moved or asked for, in the words that every page, tablet and report shows."""

from dataclasses import dataclass

from siteapp.qa.assess import Assessment
from siteapp.qa.records import Record, show_bars
from siteapp.qa.taking_back import MOVE, Request, State, arrivals, name_work

_WAITING = "Waiting for an inspector or engineer"
_OVERTAKEN = "Not carried out: the work was taken back another way"


@dataclass(frozen=True)
class Notice:
    record: Record  # who asked, when and why
    what: str  # such as "Move to B2: Scan, Drill (bars 1-4)"
    state: State
    outcome: str  # empty where nobody had to be asked
    request: Request | None = None  # None for a move from another connection, which is answered there


def notices(assessment: Assessment) -> list[Notice]:
    """In time order. A correction is among them only if it waits or was answered."""
    found = [
        Notice(
            record=request.record,
            what=f"{_action(request.record)}: {name_work(request.subjects, assessment.revisions)}",
            state=request.state,
            outcome=_outcome(request),
            request=request,
        )
        for request in assessment.requests
        if not request.record.replaces or request.answer or request in assessment.waiting
    ]
    for note in arrivals(assessment.records).values():
        mark, state = note.values["mark"], note.values["state"]
        outcome = {
            "waiting": f"{_WAITING}, on {mark}",
            "turned-down": "Turned down",
            "overtaken": _OVERTAKEN,
        }.get(state, "")
        what = f"Move from {mark}: {note.values['work']}"
        found.append(Notice(record=note, what=what, state=state, outcome=outcome))
    return sorted(found, key=lambda notice: (notice.record.at, notice.record.id))


def _action(record: Record) -> str:
    if record.kind == MOVE:
        return f"Move to {record.values['mark']}"
    return "Correction" if record.replaces else "Undo" if record.values["undo"] else "Withdrawal"


def _outcome(request: Request) -> str:
    if request.answer:
        verb = "Confirmed" if request.state == "stands" else "Turned down"
        return f"{verb} by {request.answer.author_name}"
    return {"waiting": f"{_WAITING}, as {request.objection}", "overtaken": _OVERTAKEN}.get(request.state, "")


def fates(assessment: Assessment) -> dict[str, str]:
    """By id, for each record that was taken back or brought here: such as "Moved to B2"."""
    notes, found = arrivals(assessment.records), {}
    for record in assessment.records:
        if "." in record.id and (note := notes.get(record.id.partition(".")[0])):
            counts = record.id in note.values["records"]
            found[record.id] = f"{'Moved from' if counts else 'Back on'} {note.values['mark']}"
    for record_id, request in assessment.gone.items():
        made = request.record
        if made.kind == MOVE:
            found[record_id] = f"Moved to {made.values['mark']}"
        else:
            found[record_id] = (
                "Turned down" if made.replaces else "Undone" if made.values["undo"] else "Withdrawn"
            )
    return found


def differences(assessment: Assessment, correction: Request) -> list[str]:
    """Such as "Depth: 150 mm → 170 mm", from the record as it was before anyone doubted it."""
    by_id = {request.record.id: request for request in assessment.requests if request.state == "waiting"}
    old, new = correction.subjects[0], correction.record
    while earlier := by_id.pop(old.id, None):
        old = earlier.subjects[0]
    changes = [f"Bars: {show_bars(old.bars)} → {show_bars(new.bars)}"] * (old.bars != new.bars)
    for item in assessment.revision_of(new).checklist[new.kind].fields:
        was, now = old.values.get(item.name), new.values.get(item.name)
        if was != now:
            changes.append(f"{item.label}: {item.describe(was)} → {item.describe(now)}")
    return changes
