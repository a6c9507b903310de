"""Populations of like bars, the size of their sample, and the random draw."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from siteapp.qa.assess import Assessment
from siteapp.qa.attempts import Attempt
from siteapp.qa.curing import is_specified
from siteapp.qa.duties import duties_of
from siteapp.qa.plans import Plan, terms_for
from siteapp.qa.proof import ProofTest
from siteapp.rules.materials import DRILLING
from siteapp.rules.numbers import round_up

# How a bar came into the sample, by (bar, attempt): "drawn" (or swapped in), "added" or "swapped-out".
Picks = Mapping[tuple[int, int], str]


@dataclass
class Member:
    """One connection's part in one population."""

    code: str
    population: str  # its name, which is its key
    percent: float | None  # None: no plan covers it
    least: int | None
    own_sample: bool
    size: int = 0  # installed bars
    drawn: int = 0  # of the random sample, tested or not
    passed: int = 0
    open_failures: int = 0
    failures: list[str] = field(default_factory=list)  # "code:bar:attempt"
    due: list[int] = field(default_factory=list)  # in the sample and not yet tested
    untested: list[int] = field(default_factory=list)
    undrawn: list[int] = field(default_factory=list)
    ordered: list[int] = field(default_factory=list)  # tests that the engineer asked for: they hold no others


@dataclass(frozen=True)
class Population:
    name: str
    size: int
    required: int
    drawn: int
    due: int
    passed: int
    failures: tuple[str, ...]
    open_failures: int
    unplanned: bool
    to_draw: Mapping[str, int]  # by connection where it has its own sample, else under ""

    @property
    def test_all(self) -> bool:
        return len(self.failures) > 1

    @property
    def undrawn(self) -> int:
        return sum(self.to_draw.values())

    @property
    def satisfied(self) -> bool:
        return not (self.unplanned or self.undrawn or self.due or self.open_failures)

    def due_in(self, member: Member) -> list[int]:
        return sorted({*(member.untested if self.test_all else member.due), *member.ordered})


def population_of(assessment: Assessment, attempt: Attempt) -> str:
    """Bars alike in adhesive, size, drilling as built and concrete, with flooded holes apart."""
    drill, injection = (attempt.steps[k].values if k in attempt.steps else {} for k in ("drill", "inject"))
    revision = assessment.revision_of(attempt.steps["inject"]) if injection else assessment.revision
    spec, product = revision.spec, revision.product
    used = injection.get("product", product.name)
    parts = [
        product.name if is_specified(revision, used) else used,
        spec.bar_label,
        DRILLING[drill.get("drilling", spec.drilling)].lower(),
        assessment.revision.spec.concrete or "concrete not given",
    ]
    flooded = any(record.values.get("moisture") == "flooded" for record in attempt.records)
    return " · ".join([*parts, "flooded"] if flooded else parts)


def members_of(assessment: Assessment, picks: Picks, plan: Plan | None) -> list[Member]:
    code, terms = assessment.revision.code, terms_for(plan, assessment.revision.spec)
    members: dict[str, Member] = {}
    names: dict[Attempt, str] = {}

    def member(attempt: Attempt) -> Member:
        name = names.get(attempt) or names.setdefault(attempt, population_of(assessment, attempt))
        if name not in members:
            members[name] = Member(code, name, terms.percent, terms.least, terms.own_sample)
        return members[name]

    failed = {(test.bar, test.record.attempt) for test in assessment.tests if test.verdict == "fail"}
    undecided = {(bar, f.attempt) for f in assessment.open_findings if f.rule == "proof" for bar in f.bars}
    for number, tried in sorted(failed):
        # An installer's correction may add a population to a failure, but takes none away.
        readings = (*assessment.attempts, *assessment.uncorrected)
        parts = [member(a) for a in readings if number in a.bars and a.number == tried]
        for part in {part.population: part for part in parts}.values():
            part.failures.append(f"{code}:{number}:{tried}")
            part.open_failures += (number, tried) in undecided
            part.drawn += picks.get((number, tried)) == "drawn"

    waived = terms.load_kn is None and terms.percent == terms.least == 0  # no proof loads any more
    failed_bars = {number for number, _ in failed}
    ordered = {bar for duty in duties_of(assessment) for bar in duty.to_test}
    for bar in assessment.bars:
        if bar.cure is None or bar.abandoned:
            continue
        # A withdrawn connection's bars leave the sample, but what their tests showed of like bars stays.
        if assessment.withdrawal and (bar.held or not any(test.verdict == "pass" for test in bar.tests)):
            continue
        part, key = member(bar.attempt), (bar.number, bar.attempt.number)
        part.size += 1
        if bar.number in ordered and not assessment.withdrawal:
            part.ordered.append(bar.number)
        if key in failed:
            continue
        if picks.get(key) == "drawn":
            part.drawn += 1
        elif not assessment.withdrawal:
            part.undrawn.append(bar.number)
        if any(test.verdict == "pass" and not _in_doubt(assessment, test) for test in bar.tests):
            part.passed += 1
            continue
        part.untested.append(bar.number)
        # A bar that was redone after a failure is always tested again.
        if not waived and (picks.get(key) in ("drawn", "added") or bar.number in failed_bars):
            part.due.append(bar.number)
    return list(members.values())


def _in_doubt(assessment: Assessment, test: ProofTest) -> bool:
    """A hold put on the bar since, such as the recall of its gauge, suspends a pass until it is decided."""
    holds = (f for f in assessment.open_findings if test.bar in f.open_bars)
    return any(f.record and f.record.kind == "flag" and f.record.at >= test.record.at for f in holds)


def quota_of(member: Member) -> str:
    return member.code if member.own_sample else ""


def assess_population(name: str, members: Sequence[Member], plan: Plan | None) -> Population:
    """One failure enlarges the sample as the plan says. More than one means every bar."""
    failures = tuple(sorted(failure for member in members for failure in member.failures))
    quotas = defaultdict(list)
    for member in members:
        quotas[quota_of(member)].append(member)

    required, to_draw = 0, {}
    for quota, group in quotas.items():
        size = sum(member.size for member in group)
        percent, least = group[0].percent or 0, group[0].least or 0
        if failures:
            percent = max(percent, plan.escalated_percent if plan and len(failures) == 1 else 100)
            least = max(least, plan.escalated_least if plan else 0)
        wanted = min(size, max(round_up(size * percent / 100), least))
        required += wanted
        lacking = min(wanted - sum(m.drawn for m in group), sum(len(m.undrawn) for m in group))
        if lacking > 0 and len(failures) < 2:
            to_draw[quota] = lacking
    return Population(
        name=name,
        size=sum(member.size for member in members),
        required=required,
        drawn=sum(member.drawn for member in members),
        due=sum(len(member.untested if len(failures) > 1 else member.due) for member in members),
        passed=sum(member.passed for member in members),
        failures=failures,
        open_failures=sum(member.open_failures for member in members),
        unplanned=any(member.percent is None for member in members),
        to_draw=to_draw,
    )


def draw(seed: str, pool: Iterable[tuple[str, int]], number: int) -> list[tuple[str, int]]:
    """The bars, as (code, number), whose SHA-256 of "seed:code:number" sorts first."""
    return sorted(pool, key=lambda bar: hashlib.sha256(f"{seed}:{bar[0]}:{bar[1]}".encode()).digest())[
        :number
    ]
