"""What an installer may not correct, withdraw or move until an inspector or engineer confirms it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import tzinfo

from siteapp.qa.attempts import Attempt
from siteapp.qa.findings import Finding, finding_key
from siteapp.qa.history import History
from siteapp.qa.records import MINUTE, TESTERS, Record, show_deadline

BEFORE_ADHESIVE = ("scan", "prepare", "drill", "clean")
SLIP_MS = MINUTE  # to notice a mis-tap; this app's choice


def objection(
    request: Record,
    subjects: Sequence[Record],
    before: History,
    after: History,
    work: Sequence[Record],
    zone: tzinfo,
) -> str:
    """Why the installer's word is not enough, or "". The histories are of the moment of the request."""
    if not request.replaces and any(subject.author != request.author for subject in subjects):
        return "someone else recorded it"
    if any(subject.kind == "flag" for subject in subjects) or any(_lost(before, after, work)):
        return "it raised a finding"
    only_bars = bool(request.replaces) and _stated(request) == _stated(subjects[0])
    bars = {bar for record in (*subjects, request) for bar in record.bars}
    if only_bars:
        bars = set(request.bars) ^ set(subjects[0].bars)
    attempt = min(subject.attempt for subject in subjects)
    on_the_bars = [r for r in before.live if r.attempt >= attempt and not bars.isdisjoint(r.bars)]
    injected = any(record.kind in ("inject", "insert") for record in on_the_bars)
    if not injected and all(subject.kind in BEFORE_ADHESIVE for subject in subjects):
        return ""

    # A mis-tap that is taken back at once gains nothing that tapping later would not have.
    ids, first = {subject.id for subject in subjects}, min(subject.at for subject in subjects)
    slip = (
        (request.kind == "withdraw" or (only_bars and set(request.bars) <= set(subjects[0].bars)))
        and all(request.author == subject.author and not subject.replaces for subject in subjects)
        and first <= request.at <= request.clock.latest <= first + SLIP_MS
        and not any(record.at > first and record.id not in ids for record in on_the_bars)
    )
    if not slip:
        return "the bars were injected"
    shortened = any(_gain(before, after, bar, zone) for bar in bars & after.current.keys())
    return "it bears on the cure" if shortened else ""


def _stated(record: Record) -> tuple[object, ...]:
    """All but which bars it is of."""
    return record.attempt, {name: value for name, value in record.values.items() if name != "measured"}


def _lost(before: History, after: History, work: Sequence[Record]) -> Iterator[Finding]:
    """The findings of one reading, for the bars on which the other lacks them."""
    replaces = {record.id: record.replaces for record in work}

    def likeness(finding: Finding) -> tuple[object, ...]:
        """The same complaint about the same record, or about its correction."""
        lineage = [finding.record.id if finding.record else None]
        while (older := replaces.get(lineage[-1] or "")) and older not in lineage:
            lineage.append(older)
        return lineage[-1], finding.rule, finding.attempt, finding.message, finding.recorded

    still = {(likeness(finding), bar) for finding in after.findings for bar in finding.bars}
    for finding in before.findings:
        like = likeness(finding)
        if bars := tuple(bar for bar in finding.bars if (like, bar) not in still):
            yield replace(finding, bars=bars)


def unconfirmed(
    trusted: History, corrected: History, work: Sequence[Record], zone: tzinfo
) -> Iterator[Finding]:
    """`trusted` reads the log without the corrections that are in doubt, and `corrected` with them."""
    for finding in _lost(trusted, corrected, work):
        yield replace(finding, awaits_confirmation=True)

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
    """Another adhesive is a finding of its own, and another spelling of the same one changes nothing."""
    stated = {r.values.get(name, "") for r in attempt.records for name in ("drilling", "moisture")}
    return ", ".join(sorted(stated - {"", "dry", "wet"}))
