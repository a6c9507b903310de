"""A connection's state, derived from the set of its records in whatever order they came."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from siteapp.qa import sequence
from siteapp.qa.attempts import Attempt, fresh_starts, live_records, sort_into_attempts
from siteapp.qa.curing import Cure, cure_of
from siteapp.qa.findings import Finding, finding_key
from siteapp.qa.judge import READS, before_issue, judge
from siteapp.qa.judge_hole import as_built_outcome
from siteapp.qa.lines import Line
from siteapp.qa.plans import Programme
from siteapp.qa.proof import ProofTest, judge_proof
from siteapp.qa.records import OFFICE_KINDS, TESTERS, Record, show_deadline, signing_digest
from siteapp.qa.revision import Revision

BAR_STATES = {
    "to-do": "To do",
    "in-progress": "In progress",
    "curing": "Curing",
    "cured": "Cured",
    "tested": "Tested",
    "held": "Held",
    "abandoned": "Abandoned",
}


@dataclass(frozen=True)
class Entry:
    """A live record as judged for some of its bars."""

    record: Record
    bars: tuple[int, ...]
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Bar:
    number: int
    attempt: Attempt  # the current one
    floor: int  # the attempt at which it last began again from the scan
    cure: Cure | None  # None until it is set
    tests: tuple[ProofTest, ...]  # of the current attempt
    held: bool
    abandoned: bool

    def state(self, now: int) -> str:
        """One of BAR_STATES."""
        if self.abandoned or self.held:
            return "abandoned" if self.abandoned else "held"
        if self.cure is None:
            return "in-progress" if self.attempt.steps.keys() - {"flag", "proof"} else "to-do"
        if self.cure.cured_at is None or now < self.cure.cured_at:
            return "curing"
        return "tested" if any(test.verdict == "pass" for test in self.tests) else "cured"


@dataclass(frozen=True)
class Assessment:
    revisions: tuple[Revision, ...]  # oldest first
    records: tuple[Record, ...]  # the connection's whole log, in the order received
    live: tuple[Record, ...]  # site work that no correction replaces, in time order
    attempts: tuple[Attempt, ...]
    entries: tuple[Entry, ...]
    tests: tuple[ProofTest, ...]
    findings: tuple[Finding, ...]
    bars: tuple[Bar, ...]
    photos: frozenset[str]  # that must have arrived before sign-off

    @property
    def revision(self) -> Revision:
        return self.revisions[-1]

    @cached_property
    def open_findings(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.is_open)

    @cached_property
    def digest(self) -> str:
        return signing_digest(self.records)

    @property
    def installers(self) -> set[str]:
        """Everyone who recorded a step of the installation, corrections aside."""
        steps = {step.id for r in self.revisions for step in r.checklist.values() if step.ordered}
        originals = {record.id: record for record in self.records if record.kind in steps}
        return {
            record.author
            for record in originals.values()
            if record.replaces not in originals or set(record.bars) - set(originals[record.replaces].bars)
        }

    def revision_of(self, record: Record) -> Revision:
        return next(revision for revision in self.revisions if revision.id == record.revision)


def assess(revisions: Sequence[Revision], records: Iterable[Record], programme: Programme) -> Assessment:
    """Judge every record of one connection. `revisions` are oldest first."""
    log = tuple(sorted(records, key=lambda record: (record.clock.received, record.seq, record.id)))
    decisions = [record for record in log if record.kind == "decision"]
    work = [record for record in log if record.kind not in OFFICE_KINDS]
    view = _View(revisions, live_records(work), decisions, programme)
    found = list(view.findings)
    photos = {photo for record in view.live for photo in record.photos}
    if any(record.replaces and record.role not in TESTERS for record in work):
        trusted = _View(revisions, live_records(work, trusted_only=True), decisions, programme)
        found += _unconfirmed(trusted, view, programme)
        photos |= {photo for record in trusted.live for photo in record.photos}

    findings = tuple(
        replace(finding, decisions=tuple(d for d in decisions if d.values["finding"] == finding.key))
        for finding in _merged(found)
    )
    held = {bar for finding in findings for bar in finding.open_bars}
    tests_of = defaultdict(list)
    for test in view.tests:
        tests_of[test.bar, test.record.attempt].append(test)
    bars = tuple(
        Bar(
            number,
            attempt,
            max(view.starts.get(number, {1})),
            view.cures[attempt],
            tuple(tests_of[number, attempt.number]),
            number in held,
            number in view.abandoned,
        )
        for number, attempt in sorted(view.current.items())
    )
    return Assessment(
        *(tuple(revisions), log, tuple(view.live), tuple(view.attempts), view.entries, view.tests),
        *(findings, bars, frozenset(photos)),
    )


class _View:
    """One reading of the log: with every correction, or with the trusted ones alone."""

    def __init__(
        self, revisions: Sequence[Revision], live: list[Record], decisions: list[Record], programme: Programme
    ) -> None:
        self.live, self._decisions, self._programme = live, decisions, programme
        self._revision = revisions[-1]
        self._revisions: sequence.Revisions = {revision.id: revision for revision in revisions}
        self.abandoned = {bar for d in decisions if d.values["outcome"] == "abandon" for bar in d.bars}
        # A bar beyond the count is one that a revision dropped. Once drilled, it stays in view.
        numbers = set(range(1, self._revision.spec.bars + 1)) - self.abandoned
        spare = (n for n in range(self._revision.spec.bars + 1, 1 << 20) if n not in self.abandoned)
        numbers |= {next(spare) for _ in range(self._revision.spec.bars - len(numbers))}
        numbers |= {bar for record in live if record.kind not in ("scan", "prepare") for bar in record.bars}
        numbers |= self.abandoned
        self.starts = fresh_starts(live, decisions)
        self.attempts = sort_into_attempts(live, self.starts, numbers)
        self.current = {bar: attempt for attempt in self.attempts for bar in attempt.bars if bar in numbers}
        self.cures = {attempt: self._cure(attempt) for attempt in self.attempts}
        self.tests = tuple(
            judge_proof(
                self._revisions[record.revision],
                self._revision,
                record,
                cure.cured_at if cure else None,
                programme,
            )
            for attempt, cure in self.cures.items()
            for record in attempt.by_kind.get("proof", ())
        )
        self.entries = self._judge()

    def _cure(self, attempt: Attempt) -> Cure | None:
        kinds = attempt.by_kind
        if "insert" not in kinds:
            return None
        set_at = max(
            record.clock.received
            if before_issue(self._revisions[record.revision], record)
            else record.clock.latest
            for record in (*kinds["insert"], *kinds.get("inject", ()))
        )
        cures = [
            cure_of(self._revisions[injection.revision], injection, set_at, kinds.get("cure", ()))
            for injection in kinds.get("inject", ())
        ]
        if not cures or any(cure.cured_at is None for cure in cures):
            return Cure(set_at, None, None)
        return max(cures, key=lambda cure: cure.cured_at or 0)

    def _judge(self) -> tuple[Entry, ...]:
        contexts: dict[tuple[Record, Record | None], set[int]] = defaultdict(set)
        for attempt in self.attempts:
            for record in attempt.records:
                if record.kind != "proof" and record.attempt == attempt.number:
                    contexts[record, attempt.steps.get(READS.get(record.kind, ""))].update(attempt.bars)
        entries = []
        for (record, read), bars in contexts.items():
            # Times are the injection's, so what follows it is judged by the injection's revision.
            basis = read if read and read.kind == "inject" else record
            lines = judge(
                self._revisions[basis.revision],
                record,
                {read.kind: read} if read else {},
                self._programme.zone,
            )
            entries.append(Entry(record, tuple(sorted(bars)), tuple(lines)))
        entries += [Entry(test.record, test.record.bars, test.lines) for test in self.tests]
        return tuple(sorted(entries, key=lambda entry: (entry.record.at, entry.record.id, entry.bars)))

    @cached_property
    def findings(self) -> list[Finding]:
        return [*self._design_hold(), *self._from_lines(), *self._from_tests(), *self._from_attempts()]

    def _design_hold(self) -> Iterator[Finding]:
        if problems := self._revision.review.problems:
            key = finding_key("design", [self._revision.id])
            title, bars = "The design fails a check", tuple(sorted(self.current))
            yield Finding(
                key, "design", title, " ".join(problems), "every check met", "as specified", bars, 1
            )

    def _from_lines(self) -> Iterator[Finding]:
        for entry in self.entries:
            record = entry.record
            for line in entry.lines:
                if line.verdict != "fail" or record.kind == "proof":
                    continue
                key = finding_key(line.rule, [record.id, *([line.basis.id] if line.basis else [])])
                step = self._revisions[record.revision].checklist[record.kind].title
                title = step if record.kind == "flag" else f"{step}: {line.label[0].lower()}{line.label[1:]}"
                texts = (title, line.message, line.required, "" if record.kind == "flag" else line.recorded)
                yield Finding(
                    key, line.rule, *texts, entry.bars, record.attempt, record, self._outcome(entry, line)
                )

    def _outcome(self, entry: Entry, line: Line) -> str:
        """The as-built check that bears on a finding about a hole."""
        if entry.record.kind != "drill" and line.rule != "gap_mm":
            return ""
        attempt = next(
            a for a in self.attempts if entry.bars[0] in a.bars and a.number == entry.record.attempt
        )
        drill = entry.record if entry.record.kind == "drill" else attempt.steps.get("drill")
        if drill is None or drill.values.get("abandoned") or line.rule == "as_built":
            return ""
        return as_built_outcome(self._revisions[drill.revision], drill.values, attempt.steps)

    def _from_tests(self) -> Iterator[Finding]:
        for test in self.tests:
            if test.verdict == "fail":
                record, failed = test.record, [line for line in test.lines if line.verdict == "fail"]
                required = "; ".join(f"{line.label}: {line.required}" for line in failed)
                recorded = "; ".join(f"{line.label}: {line.recorded}" for line in failed)
                texts = ("Proof load failed", " ".join(test.reasons), required, recorded)
                yield Finding(
                    finding_key("proof", [record.id]), "proof", *texts, record.bars, record.attempt, record
                )

    def _from_attempts(self) -> Iterator[Finding]:
        decided = {decision.values["finding"] for decision in self._decisions}
        for earlier, attempt in zip([None, *self.attempts], self.attempts, strict=False):
            bar = attempt.bars[0]
            yield from sequence.step_findings(attempt, self._revisions)
            if (
                earlier
                and earlier.bars == attempt.bars
                and earlier.number + 1 not in self.starts.get(bar, ())
            ):
                yield from sequence.redrilled(attempt, earlier)
            for finding in sequence.superseded_work(attempt, self._revisions, self._revision):
                # Work that was taken out again no longer has to meet the current revision.
                standing = [
                    n for n in attempt.bars if self.current.get(n) is attempt and n not in self.abandoned
                ]
                if finding.key in decided:
                    yield finding
                elif standing:
                    yield replace(finding, bars=tuple(standing))


def _unconfirmed(trusted: _View, corrected: _View, programme: Programme) -> Iterator[Finding]:
    """What installers' corrections would clear or hasten. It stays open until someone else confirms."""
    still = {(f.rule, f.attempt, bar) for f in corrected.findings for bar in f.bars}
    for finding in trusted.findings:
        if bars := tuple(bar for bar in finding.bars if (finding.rule, finding.attempt, bar) not in still):
            yield replace(finding, bars=bars, awaits_confirmation=True)
    for bar, attempt in corrected.current.items():
        before, after = trusted.cures.get(trusted.current.get(bar, attempt)), corrected.cures[attempt]
        corrections = [r for r in attempt.records if r.replaces and r.role not in TESTERS]
        if before and after and before.cured_at and after.cured_at and after.cured_at < before.cured_at:
            ends = (show_deadline(cure.cured_at, programme.zone) for cure in (before, after))
            required, recorded = (f"cured from {end}" for end in ends)
            key = finding_key(
                "cure-shortened", (record.id for record in attempt.records if record.kind != "proof")
            )
            texts = ("Cure shortened", "An installer's correction shortens the cure.", required, recorded)
            record = (corrections or attempt.records)[-1]
            yield Finding(
                key, "cure-shortened", *texts, (bar,), attempt.number, record, awaits_confirmation=True
            )


def _merged(findings: Iterable[Finding]) -> list[Finding]:
    """One finding for each key, over all of its bars, oldest first."""
    by_key: dict[str, Finding] = {}
    for finding in findings:
        first = by_key.get(finding.key, finding)
        as_built = (
            first.as_built if finding.as_built in first.as_built else f"{first.as_built} {finding.as_built}"
        )
        bars = tuple(sorted({*first.bars, *finding.bars}))
        by_key[finding.key] = replace(first, bars=bars, as_built=as_built.strip())
    return sorted(
        by_key.values(), key=lambda finding: (finding.record.at if finding.record else 0, finding.key)
    )
