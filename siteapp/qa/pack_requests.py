"""The part of a work pack with which a tablet takes work back, and shows what was."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from siteapp.qa.assess import Assessment
from siteapp.qa.attempts import originals
from siteapp.qa.notices import Notice, differences, fates, notices
from siteapp.qa.records import OFFICE_KINDS, Record
from siteapp.qa.taking_back import MOVE


def taking_back_pack(assessment: Assessment, packed: Callable[[Record], object]) -> dict[str, Any]:
    decisions = (record for record in assessment.records if record.kind == "decision")
    restarts = sorted(
        (d for d in decisions if d.values["outcome"] in ("redo", "deepen")), key=lambda d: d.attempt
    )
    return {
        "notices": [_notice_pack(assessment, notice) for notice in notices(assessment)],
        "fates": fates(assessment),
        "gone": [packed(record) for record in assessment.records if record.id in assessment.gone],
        "holds": [
            {
                "rule": f.rule,
                "message": f.message,
                "bars": f.open_bars,
                "record": f.record.id,
                "awaits": f.awaits_confirmation,
            }
            for f in assessment.open_findings
            if f.record
        ],
        "owners": _owners(assessment),
        "faulted": sorted(_faulted(assessment)),
        # Where a bar goes back to, if the records that took it further are withdrawn.
        "ordered": {bar: decision.attempt + 1 for decision in restarts for bar in decision.bars},
    }


def _notice_pack(assessment: Assessment, notice: Notice) -> dict[str, Any]:
    record, request = notice.record, notice.request
    packed = {
        "id": record.id,
        "at": record.at,
        "by": record.author_name,
        "bars": record.bars,
        "reason": record.reason,
        "what": notice.what,
        "state": notice.state,
        "outcome": notice.outcome,
    }
    if request and record.replaces:
        packed["changes"] = differences(assessment, request)
    elif request:
        packed["records"] = [subject.id for subject in request.subjects]
        packed["move"] = record.values if record.kind == MOVE else None
    return packed


def _owners(assessment: Assessment) -> dict[str, list[str]]:
    """By person: the live records that nobody else has had a hand in."""
    work = [record for record in assessment.records if record.kind not in OFFICE_KINDS]
    first, authors, owned = originals(work), defaultdict(set), defaultdict(list)
    for record in work:
        authors[first[record.id]].add(record.author)
    for record in assessment.live:
        if authors[first[record.id]] == {record.author}:
            owned[record.author].append(record.id)
    return dict(owned)


def _faulted(assessment: Assessment) -> set[str]:
    """The records that a finding rests on, and corrections in doubt."""
    lines = (line for entry in assessment.entries for line in entry.lines if line.verdict == "fail")
    return {
        *(f.record.id for f in assessment.findings if f.record),
        *(line.basis.id for line in lines if line.basis),
        *(r.record.id for r in assessment.requests if r.record.replaces and r.state == "waiting"),
    }
