"""Work that was done to an earlier revision than the one in force."""

from collections.abc import Iterator

from siteapp.qa.attempts import Attempt
from siteapp.qa.findings import Finding, finding_key
from siteapp.qa.judge_hole import as_built_outcome
from siteapp.qa.revision import DESCRIPTIVE, Revision
from siteapp.qa.sequence import Revisions
from siteapp.rules.reading import differences


def superseded_work(attempt: Attempt, revisions: Revisions, current: Revision) -> Iterator[Finding]:
    """Work to any revision but the current one. Only a later change of wording or count is let pass."""
    for old in sorted(revisions.values(), key=lambda revision: revision.number):
        work = [r for r in attempt.records if r.revision == old.id and old.checklist[r.kind].ordered]
        if old is current or not work:
            continue
        changes = differences(old.spec, current.spec)
        technical = [
            f"{label} {a} → {b}"
            for name, (label, a, b) in changes.items()
            if name not in (*DESCRIPTIVE, "bars")
        ]
        if old.product_hash != current.product_hash and "adhesive" not in changes:
            technical.append("the adhesive's data")
        replaced_at = min(r.issued_at for r in revisions.values() if r.number > old.number)
        if not technical and all(record.clock.latest <= replaced_at for record in work):
            continue
        drill = attempt.steps.get("drill")
        changed = "; ".join(technical) or "only its wording or count"
        yield Finding(
            key=finding_key("superseded", [current.technical_digest, *(record.id for record in work)]),
            rule="superseded",
            title="Work to a superseded revision",
            message=f"Done to revision {old.number}. Changed since: {changed}.",
            required=f"revision {current.number}",
            recorded=f"revision {old.number}",
            bars=attempt.bars,
            attempt=attempt.number,
            record=work[-1],
            as_built=as_built_outcome(current, drill.values, attempt.steps) if drill else "",
        )
