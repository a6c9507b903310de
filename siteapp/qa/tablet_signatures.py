"""A tablet's signature releases nothing itself. The server answers it once: with a sign-off, or why not."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from siteapp.qa.assess import Assessment
from siteapp.qa.changes import technical_changes
from siteapp.qa.records import NOT_STOOD, OFFICE_KINDS, SIGNATURE, SIGNING_KINDS, Record, name_bars

ANSWER_SUFFIX = ".answer"  # no tablet can make an id with a full stop


def answer_id(signature: Record) -> str:
    return signature.id + ANSWER_SUFFIX


def signature_behind(answer: Record, log: Sequence[Record]) -> Record | None:
    """None for a sign-off that was made in the office."""
    return next((record for record in log if answer_id(record) == answer.id), None)


def unanswered(log: Sequence[Record]) -> list[Record]:
    ids = {record.id for record in log}
    return [record for record in log if record.kind == SIGNATURE and answer_id(record) not in ids]


def last_not_stood(log: Sequence[Record]) -> Record | None:
    """The last answer that a signature did not stand, unless a sign-off has come since."""
    last = next((record for record in reversed(log) if record.kind in ("signoff", NOT_STOOD)), None)
    # One that found the connection signed already leaves nothing to do.
    return last if last and last.kind == NOT_STOOD and not last.values["signed_already"] else None


def not_seen(assessment: Assessment, signature: Record) -> Iterator[str]:
    """What the connection holds that the inspector had not seen. Paperwork revisions do not count."""
    since = assessment.revisions[assessment.revisions.index(assessment.revision_of(signature)) :]
    if any(technical_changes(old, new) for old, new in pairwise(since)):
        yield f"The design was changed, in revision {assessment.revision.number}"
    later, seen = {revision.id for revision in since[1:]}, set(signature.values["seen"])
    titles = dict.fromkeys(
        _described(assessment, record)
        for record in assessment.records
        if record.id not in seen
        and (record.kind == "refusal" or record.kind not in SIGNING_KINDS)
        and not (record.kind == "issue" and record.revision in later)
    )
    if titles:
        yield f"It has records that the inspector had not seen: {'; '.join(titles)}"


def _described(assessment: Assessment, record: Record) -> str:
    """Enough to find it in the history."""
    step = assessment.revision_of(record).checklist.get(record.kind)
    title = step.title if step else OFFICE_KINDS.get(record.kind, record.kind)
    bars = f", {name_bars(record.bars)}" if step and record.bars else ""
    return f"{title}{bars}, by {record.author_name}"
