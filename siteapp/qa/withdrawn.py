"""A connection that the design no longer has. Its records stay, and it can be reinstated."""

from collections.abc import Iterator, Sequence

from siteapp.qa import taking_back
from siteapp.qa.findings import Finding, finding_key
from siteapp.qa.records import Record, name_bars
from siteapp.qa.revision import Revision

WITHDRAWN, REINSTATED = "connection-withdrawn", "connection-reinstated"
UNSEEN_WORK = "withdrawn-connection"


def withdrawal_in(log: Sequence[Record]) -> Record | None:
    """The withdrawal in force. `log` is in the order received."""
    last = next((record for record in reversed(log) if record.kind in (WITHDRAWN, REINSTATED)), None)
    return last if last and last.kind == WITHDRAWN else None


def unseen_work(withdrawal: Record | None, live: Sequence[Record], revision: Revision) -> Iterator[Finding]:
    """One finding for all the work that the engineer did not know of when withdrawing."""
    if withdrawal is None:
        return
    known = set(withdrawal.values["known"])
    # A finding raised by hand speaks for itself.
    unseen = [record for record in live if record.id not in known and record.kind != "flag"]
    if not unseen:
        return
    bars = tuple(sorted({bar for record in unseen for bar in record.bars}))
    steps = (revision.checklist[r.kind].title if r.kind in revision.checklist else r.kind for r in unseen)
    yield Finding(
        key=finding_key(UNSEEN_WORK, [withdrawal.id, *(record.id for record in unseen)]),
        rule=UNSEEN_WORK,
        title="Work on a withdrawn connection",
        message=f"Work on {name_bars(bars)} arrived after the connection was withdrawn. Reinstate the "
        "connection, or accept this and say what becomes of the holes and bars.",
        required="No more work",
        recorded=", ".join(dict.fromkeys(steps)),
        bars=bars,
        attempt=unseen[-1].attempt,
        record=unseen[-1],
    )


def needs_decision(finding: Finding, withdrawal: Record | None) -> bool:
    """Withdrawal sets faults aside, but not news, nor what bears on other connections."""
    if withdrawal is None or finding.rule in ("proof", taking_back.RULE, UNSEEN_WORK):
        return True
    record = finding.record
    return record is not None and record.kind == "flag" and record.id not in withdrawal.values["known"]
