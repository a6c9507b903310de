"""The witness point: which injections needed an inspector, and whose word covers them.

static/field/storage/witness.js mirrors what the tablet needs of it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from siteapp.qa.attempts import Attempt, originals
from siteapp.qa.findings import Finding, finding_key
from siteapp.qa.plans import Programme
from siteapp.qa.records import CLOCK_TOLERANCE, Record, in_time_order
from siteapp.qa.revision import Revision
from siteapp.qa.site_limits import SiteLimits
from siteapp.rules.spec import WITNESS_POINTS

WITNESS = "witness"
SAYINGS = {
    "released": "Holes seen and released",
    "watched": "Injection and setting watched",
    "missed": "Injection and setting not watched",
}
_STRICTNESS = list(WITNESS_POINTS).index


class _Statement(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")
    says: Literal["released", "watched", "missed"]
    # These bars' records that the inspector's tablet held. They settle the order without any clock.
    known: Annotated[list[Annotated[str, Field(max_length=129)]], Field(max_length=10_000)] = []


def read_statement(record: Record) -> dict[str, Any]:
    """The values as they are stored. Raises ValueError."""
    if record.replaces:
        raise ValueError("What an inspector saw cannot be corrected. Raise a finding instead.")
    return _Statement.model_validate(record.values).model_dump()


def asked_of(revision: Revision, limits: SiteLimits) -> str:
    """One of WITNESS_POINTS."""
    return revision.spec.witness_point or limits.witness_point


def _may_precede(first: Record, second: Record) -> bool:
    leeway = 0 if first.device == second.device else CLOCK_TOLERANCE
    return first.clock.earliest <= second.clock.latest + leeway


@dataclass(frozen=True, kw_only=True)
class Sighting:
    """What was asked, and what an inspector saw, of some bars at one attempt."""

    attempt: Attempt
    bars: tuple[int, ...]
    asked: str
    releases: tuple[Record, ...]  # those that count, in time order
    watched: Record | None
    missed: Record | None

    @property
    def injection(self) -> Record | None:
        return self.attempt.steps.get("inject")

    @property
    def awaits_release(self) -> bool:
        ready = "clean" in self.attempt.steps and not self.injection
        return ready and self.asked != "none" and not self.releases

    @property
    def awaits_confirmation(self) -> bool:
        """Without a release there is a finding already."""
        due = self.asked == "throughout" and "insert" in self.attempt.steps
        return due and bool(self.releases) and not (self.watched or self.missed)


class Witnessing:
    """`log` is all of the connection's records, and `attempts` one reading of them."""

    def __init__(
        self,
        revisions: Sequence[Revision],
        log: Sequence[Record],
        attempts: Sequence[Attempt],
        programme: Programme,
    ) -> None:
        self._revisions, self._log, self._attempts = revisions, log, attempts
        self._limits = (SiteLimits(), *programme.site_limits)
        self.asked_now = asked_of(revisions[-1], programme.limits)
        self.statements = in_time_order(record for record in log if record.kind == WITNESS)

    @cached_property
    def _originals(self) -> Mapping[str, Record]:
        return originals(self._log)

    @cached_property
    def worked_on(self) -> Mapping[str, set[int]]:
        """By person: the bars of which they recorded a step, corrections aside, or were in the crew."""
        steps = {step.id for r in self._revisions for step in r.checklist.values() if step.ordered}
        bars: dict[str, set[int]] = defaultdict(set)
        for record in (record for record in self._log if record.kind in steps):
            first = self._originals[record.id]
            bars[record.author] |= set(record.bars) - set(() if first is record else first.bars)
            for member in record.crew:
                bars[member].update(record.bars)
        return dict(bars)

    @cached_property
    def sightings(self) -> list[Sighting]:
        """Of every attempt. Empty where no witness point was ever asked for."""
        ever = (*(r.spec.witness_point for r in self._revisions), *(s.witness_point for s in self._limits))
        if not self.statements and set(ever) <= {None, "none"}:
            return []
        return [sighting for attempt in self._attempts for sighting in self._sightings_of(attempt)]

    def _sightings_of(self, attempt: Attempt) -> Iterator[Sighting]:
        injection, insertion = attempt.steps.get("inject"), attempt.steps.get("insert")
        asked = self._asked_at(injection) if injection else self.asked_now
        alike = defaultdict(list)
        for bar in attempt.bars:
            alike[tuple(s for s in self.statements if bar in s.bars and self._may_witness(s, bar))].append(
                bar
            )
        for statements, bars in alike.items():
            said = {says: [s for s in statements if s.values["says"] == says] for says in SAYINGS}
            releases = tuple(s for s in said["released"] if self._releases(s, attempt))
            missed = [s for s in said["missed"] if injection and self._follows(s, injection)]
            # Only someone who was there beforehand can have watched.
            present = {s.author for s in releases} - {s.author for s in missed}
            watched = [
                s
                for s in said["watched"]
                if insertion and s.author in present and self._follows(s, insertion)
            ]
            yield Sighting(
                attempt=attempt,
                bars=tuple(bars),
                asked=asked,
                releases=releases,
                watched=watched[0] if watched else None,
                missed=missed[0] if missed and not watched else None,
            )

    def _may_witness(self, statement: Record, bar: int) -> bool:
        return statement.role == "inspector" and bar not in self.worked_on.get(statement.author, ())

    def _knew_of(self, statement: Record, work: Record) -> bool:
        known = (self._originals.get(each) for each in statement.values["known"])
        return self._originals[work.id] in known

    def _follows(self, statement: Record, work: Record) -> bool:
        if self._knew_of(statement, work):
            return True
        return work.at < statement.at if work.device == statement.device else _may_precede(work, statement)

    def _releases(self, release: Record, attempt: Attempt) -> bool:
        """After this very hole was drilled, and before it was injected."""
        drill, injection = attempt.steps.get("drill"), attempt.steps.get("inject")
        if not (self._follows(release, drill) if drill else attempt.number == 1):
            return False
        return injection is None or (
            _may_precede(release, injection) and not self._knew_of(release, injection)
        )

    def _asked_at(self, injection: Record) -> str:
        """The lesser of what the tablet had been told and what was asked at that moment."""
        first = self._originals[injection.id]
        revision = next(each for each in self._revisions if each.id == first.revision)
        told_at = max(revision.issued_at, self._limits_told_at(first))
        moment = max(told_at, injection.clock.earliest)
        in_force = [each for each in self._revisions if each.issued_at <= moment][-1]
        told, then = asked_of(revision, self._limits_at(told_at)), asked_of(in_force, self._limits_at(moment))
        return min(told, then, key=_STRICTNESS)

    def _limits_at(self, moment: int) -> SiteLimits:
        return [limits for limits in self._limits if limits.since <= moment][-1]

    def _limits_told_at(self, injection: Record) -> int:
        """An injection names the limits that its tablet held. Else its last known contact stands in."""
        if named := next((limits for limits in self._limits if limits.id == injection.plan), None):
            return named.since
        sent = (record.clock.received for record in self._log if record.device == injection.device)
        contacts = (min(at, injection.at) for at in sent if at <= injection.at + CLOCK_TOLERANCE)
        return max(contacts, default=0)

    def findings(self) -> Iterator[Finding]:
        for sighting in self.sightings:
            injection = sighting.injection
            if injection is None or sighting.asked == "none":
                continue
            if not sighting.releases:
                rule, title = "witness", "Injected without the inspector's release"
                message = "No inspector's release of these holes, made before the injection, has arrived."
                recorded = self._why_none_counts(sighting)
            elif sighting.asked == "throughout" and sighting.missed:
                rule, title = "unwatched", "Inspector did not attend throughout"
                message = f"{sighting.missed.author_name} did not watch the injection and setting."
                recorded = sighting.missed.note or "not watched"
            else:
                continue
            yield Finding(
                key=finding_key(rule, [injection.id]),
                rule=rule,
                title=title,
                message=message,
                required=WITNESS_POINTS[sighting.asked],
                recorded=recorded,
                bars=sighting.bars,
                attempt=sighting.attempt.number,
                record=injection,
            )

    def _why_none_counts(self, sighting: Sighting) -> str:
        offered = (s for s in self.statements if s.values["says"] == "released")
        faults = (
            f"released by {s.author_name}, but {self.flaw_of(s, sighting.bars)}"
            for s in offered
            if not set(s.bars).isdisjoint(sighting.bars)
        )
        return "; ".join(dict.fromkeys(faults)) or "no release"

    def flaw_of(self, statement: Record, bars: Iterable[int]) -> str:
        """Why it does not count for these bars."""
        if statement.role != "inspector":
            return "only an inspector witnesses"
        if not all(self._may_witness(statement, bar) for bar in bars if bar in statement.bars):
            return "they did part of the work"
        return {
            "released": "not between the last drilling and the injection",
            "watched": "they had not released these holes, or the bars were not yet in",
            "missed": "it was said before the injection, or another inspector watched",
        }[statement.values["says"]]
