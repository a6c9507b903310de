"""What a passing design owes to its blanks, found by checking it again with the values they could hide."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Protocol

from siteapp.rules.blanks import STANCES, Either, Limit, Untried
from siteapp.rules.contradictions import impossibilities
from siteapp.rules.design.application import APPLICATION, JOINTS, suited_methods
from siteapp.rules.design.interface import Design
from siteapp.rules.inputs import Input, Value
from siteapp.rules.reading import inputs_of
from siteapp.rules.result import Check
from siteapp.rules.spec import SPEC_INPUTS, Spec
from siteapp.rules.uses import IMPLIED


@dataclass(frozen=True)
class Assumption:
    """A condition of the pass. Stating the input, even as `assumed`, answers it."""

    name: str  # the input that answers it
    assumed: Value | None  # the value taken; None where the checks left it out
    message: str


class Reviewed(Protocol):
    @property
    def checks(self) -> tuple[Check, ...]: ...
    @property
    def design(self) -> Design: ...
    @property
    def required_cover_mm(self) -> int: ...


@dataclass(frozen=True)
class _Blank:
    item: Input
    stance: Either | Limit
    taken: Value | None
    runs: tuple[Sequence[Value], ...]  # each leads away from the value taken

    def supposing(self, value: Value) -> str:
        if isinstance(self.stance, Either):
            return self.stance.others[value]
        return f"with {self.stance.subject} at {self.show(value)}"

    def show(self, value: Value) -> str:
        return self.item.describe(value)


def find_assumptions(spec: Spec, review: Callable[[Spec], Reviewed]) -> tuple[Assumption, ...]:
    """One for each blank that could undo the pass, and one for blanks that could only do so together."""
    trials = _Trials(spec, review)
    if any(check.verdict == "fail" for check in trials.base.checks):
        return ()
    blanks = list(_blanks(spec, trials.base))
    found, harmless = [], []
    for blank in blanks:
        if isinstance(blank.stance, Either):
            message = _choice_message(blank, blank.stance, blanks, trials)
        else:
            message = _limit_message(blank, blank.stance, trials)
        if message:
            found.append(Assumption(name=blank.item.name, assumed=blank.taken, message=message))
        else:
            harmless.append(blank)
    return (*found, *_together(harmless, trials))


def _stating(spec: Spec, given: Mapping[str, Value]) -> Spec:
    """The specification as it would be read with these blanks filled."""
    implied = IMPLIED.get(str(given.get("application")), {})
    values = {**{name: value for name, value in implied.items() if name in spec.defaulted}, **given}
    common = {name: value for name, value in values.items() if name in SPEC_INPUTS}
    extra = {**spec.extra, **{name: value for name, value in values.items() if name not in common}}
    return replace(spec, **common, extra=extra, defaulted=spec.defaulted.difference(given))  # type: ignore[arg-type]


class _Trials:
    """The same design reviewed with some blanks filled, each way only once."""

    def __init__(self, spec: Spec, review: Callable[[Spec], Reviewed]) -> None:
        self._spec = spec
        self._stated = stated = cache(lambda given: _stating(spec, dict(given)))
        self._reviewed = cache(lambda given: review(stated(given)))
        self.base = review(spec)

    def _with(self, given: Mapping[str, Value]) -> Reviewed:
        return self._reviewed(frozenset(given.items()))

    def demands(self, given: Mapping[str, Value]) -> tuple[int, int]:
        trial = self._with(given)
        return trial.design.required_depth_mm or 0, trial.required_cover_mm

    def contradicts(self, given: Mapping[str, Value]) -> bool:
        return bool(impossibilities(self._stated(frozenset(given.items()))))

    def first_loss(self, name: str, run: Sequence[Value]) -> int:
        """Where a run that ends in a loss first loses the pass.

        Most depths grow in a straight line, so a few guesses along that line save most of the halving.
        """
        holds, loses = -1, len(run) - 1
        shallow, deep = self.base.design.required_depth_mm or 0, self.demands({name: run[loses]})[0]
        guesses = 4
        while loses - holds > 1:
            share = 0.5
            if guesses and shallow <= self._spec.depth_mm < deep:
                share, guesses = (self._spec.depth_mm + 0.5 - shallow) / (deep - shallow), guesses - 1
            index = min(max(holds + round(share * (loses - holds)), holds + 1), loses - 1)
            depth, _ = self.demands({name: run[index]})
            if self.loss({name: run[index]}):
                loses, deep = index, depth
            else:
                holds, shallow = index, depth
        return loses

    def loss(self, given: Mapping[str, Value]) -> str:
        """How the pass is lost, such as "it needs 967 mm"; empty where it stands."""
        trial = self._with(given)
        failed = {check.name: check for check in trial.checks if check.verdict == "fail"}
        length, depth = trial.design.length, trial.design.required_depth_mm
        if APPLICATION in failed and "application" in given:
            return f"it needs {suited_methods(str(given['application']))}"
        if length.verdict == "fail" and depth:
            return f"it needs {depth} mm"
        if "Cover" in failed:
            return f"it needs {trial.required_cover_mm} mm of cover"
        if failed:
            return f"it fails ({next(iter(failed.values())).message.rstrip('.')})"
        if length.verdict == "not-checked" and self.base.design.length.verdict == "pass":
            return "its length cannot be checked"
        return ""


def _blanks(spec: Spec, base: Reviewed) -> Iterator[_Blank]:
    """The inputs that apply, were not stated, and have another value to try."""
    inputs = inputs_of(spec)
    unchecked = {check.name for check in base.checks if check.verdict == "not-checked"}
    for name, stance in STANCES.items():
        if isinstance(stance, Untried) or name not in inputs:
            continue
        stated = spec.value(name) is not None and name not in spec.defaulted
        if stated or stance.said_by in unchecked or not stance.when(spec):
            continue
        taken = stance.taken(spec, base.design) if stance.taken else spec.taken(name)
        runs: list[Sequence[Value]]
        if isinstance(stance, Either):
            runs = [[value] for value in stance.others if value != taken]
        else:
            runs = _outwards(stance.scale(spec, base.design), taken)
        if any(runs):
            yield _Blank(item=inputs[name], stance=stance, taken=taken, runs=tuple(filter(None, runs)))


def _outwards(scale: Sequence[Value], taken: Value | None) -> list[Sequence[Value]]:
    """The scale below the value taken, falling, and above it, rising."""
    if taken is None:
        return [scale]
    below = bisect_left(scale, taken)
    above = below + (taken in scale[below : below + 1])
    return [scale[:below][::-1], scale[above:]]


def _choice_message(blank: _Blank, stance: Either, blanks: Sequence[_Blank], trials: _Trials) -> str:
    clauses = []
    for (value,) in blank.runs:
        given = {blank.item.name: value}
        if not trials.contradicts(given) and (loss := trials.loss(given)):
            clauses.append(f"{blank.supposing(value)} {loss}{_and_likely(given, blanks, trials)}")
    if not clauses:
        return ""
    holds = stance.holds.format(JOINTS.get(str(blank.taken)))
    return f"Passes only if {holds}; {'; '.join(clauses)}."


def _and_likely(given: Mapping[str, Value], blanks: Sequence[_Blank], trials: _Trials) -> str:
    """The depth with the usual value of another blank too, so that the first remedy is enough."""
    for blank in blanks:
        if isinstance(blank.stance, Limit) and (likely := blank.stance.likely) is not None:
            depth, _ = trials.demands({**given, blank.item.name: likely})
            if depth > trials.demands(given)[0]:
                return f", or {depth} mm {blank.supposing(likely)}"
    return ""


def _limit_message(blank: _Blank, stance: Limit, trials: _Trials) -> str:
    def loss(value: Value) -> str:
        return trials.loss({blank.item.name: value})

    failing = [run for run in blank.runs if loss(run[-1])]
    if not failing:
        return ""
    bounds = []
    for run in failing:
        first = trials.first_loss(blank.item.name, run)
        limit = run[first - 1] if first else blank.taken
        if limit is None:
            return f"Passes only while {stance.subject} is blank; at {blank.show(run[0])} {loss(run[0])}."
        falls = blank.taken is not None and run[0] < blank.taken  # type: ignore[operator]
        bounds.append(f"{'at least' if falls else 'at most'} {blank.show(limit)}")
    quoted = [stance.likely] if stance.open_ended else [run[-1] for run in failing]
    clauses = [f"at {blank.show(value)} {loss(value)}" for value in quoted if value and loss(value)]
    return "; ".join([f"Passes only if {stance.subject} is {' and '.join(bounds)}", *clauses]) + "."


def _together(harmless: Sequence[_Blank], trials: _Trials) -> Iterator[Assumption]:
    """Each blank at its most demanding value, then without those that the failure does not need."""
    worst: dict[str, Value] = {}
    for blank in harmless:
        name = blank.item.name
        ends = [run[-1] for run in blank.runs if not trials.contradicts({**worst, name: run[-1]})]
        if ends:
            worst[name] = max(ends, key=lambda value: trials.demands({name: value}))
    if len(worst) < 2 or not trials.loss(worst):
        return
    for name in list(worst):
        fewer = {other: value for other, value in worst.items() if other != name}
        if trials.loss(fewer):
            worst = fewer
    needed = [blank for blank in harmless if blank.item.name in worst]
    supposed = " and ".join(blank.supposing(worst[blank.item.name]) for blank in needed)
    message = f"Passes only if these do not come together: {supposed} {trials.loss(worst)}."
    yield Assumption(name=needed[0].item.name, assumed=needed[0].taken, message=message)
