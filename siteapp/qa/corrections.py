"""What an installer's correction may not do until an inspector or engineer confirms it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import tzinfo

from siteapp.qa.attempts import Attempt
from siteapp.qa.findings import Finding, finding_key
from siteapp.qa.history import History
from siteapp.qa.records import TESTERS, Record, show_deadline


def unconfirmed(
    trusted: History, corrected: History, work: Sequence[Record], zone: tzinfo
) -> Iterator[Finding]:
    """`trusted` reads the log without installers' corrections, and `corrected` with them."""
    replaces = {record.id: record.replaces for record in work}

    def likeness(finding: Finding) -> tuple[object, ...]:
        """The same complaint about the same record, or about its correction."""
        lineage = [finding.record.id if finding.record else None]
        while (older := replaces.get(lineage[-1] or "")) and older not in lineage:
            lineage.append(older)
        return lineage[-1], finding.rule, finding.attempt, finding.message, finding.recorded

    still = {(likeness(finding), bar) for finding in corrected.findings for bar in finding.bars}
    for finding in trusted.findings:
        like = likeness(finding)
        if bars := tuple(bar for bar in finding.bars if (like, bar) not in still):
            yield replace(finding, bars=bars, awaits_confirmation=True)

    for bar, attempt in corrected.current.items():
        if gain := _gain(trusted, corrected, bar, zone):
            history = [record for record in corrected.live if bar in record.bars]
            made = [record for record in history if record.replaces and record.role not in TESTERS]
            effect, before, after = gain
            yield Finding(
                key=finding_key("correction", (record.id for record in made or attempt.records)),
                rule="correction",
                title="Correction to confirm",
                message=f"An installer's correction {effect}.",
                required=before,
                recorded=after,
                bars=(bar,),
                attempt=attempt.number,
                record=(made or history)[-1],
                awaits_confirmation=True,
            )


def _gain(trusted: History, corrected: History, bar: int, zone: tzinfo) -> tuple[str, str, str] | None:
    """How an installed bar is better off: (what the correction does, before, after)."""
    attempt, first = corrected.current[bar], trusted.current.get(bar)
    before, after = trusted.cures[first] if first else None, corrected.cures[attempt]
    if after is None:
        return None
    if first is None or before is None:
        return "adds a bar to those installed", "not installed", "installed"
    if after.cured_at and (before.cured_at is None or after.cured_at < before.cured_at):
        ends = [f"cured from {show_deadline(cure.cured_at, zone)}" for cure in (before, after)]
        return "shortens the cure", ends[0], ends[1]
    if _likes(first) != _likes(attempt):
        return "changes which bars it is sampled with", _likes(first), _likes(attempt)
    return None


def _likes(attempt: Attempt) -> str:
    stated = {r.values.get(name, "") for r in attempt.records for name in ("drilling", "product", "moisture")}
    return ", ".join(sorted(stated - {"", "dry", "wet"}))
