"""What every method shares: lines of the calculation sheet, and reading its own inputs."""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache

from siteapp.rules.inputs import Input
from siteapp.rules.numbers import show
from siteapp.rules.result import Check, Step
from siteapp.rules.spec import SPEC_INPUTS, Spec

_SYMBOL = re.compile(r"\{([^}]+)\}")


class NotChecked(Exception):
    """The check cannot be made. The text is the reason, worded to follow a colon."""

    def as_check(self, name: str) -> Check:
        return Check(name, "not-checked", f"{name} not checked: {self}.")


def attempt(name: str, check: Callable[[], Check]) -> Check:
    """The check, or why it cannot be made, so that those after it are still made."""
    try:
        return check()
    except NotChecked as reason:
        return reason.as_check(name)


@cache
def _parse(equation: str) -> tuple[tuple[str, ...], str, str]:
    names = tuple(dict.fromkeys(_SYMBOL.findall(equation)))
    numbered = _SYMBOL.sub(lambda found: f"{{{names.index(found[1])}}}", equation)
    return names, _SYMBOL.sub(r"\1", equation), numbered


def _figure(value: float) -> str:
    text = f"{value:.4g}" if 1e-4 <= abs(value) < 1000 else show(value, 1 if abs(value) > 1 else 10)
    return f"(−{text[1:]})" if text.startswith("-") else text


# Trying a design's blanks repeats most of its lines.
@lru_cache(maxsize=256, typed=True)
def step(symbol: str, value: float, unit: str, clause: str, equation: str, *values: float) -> Step:
    """A line of working. `values` fill the equation's {symbols}, in the order they first appear."""
    names, formula, numbered = _parse(equation)
    substituted = numbered.format(*map(_figure, values))
    return Step(
        symbol=symbol,
        value=value,
        unit=unit,
        clause=clause,
        formula=formula,
        substituted=substituted,
        inputs=dict(zip(names, values, strict=True)),
    )


@lru_cache(maxsize=64, typed=True)
def stated(symbol: str, value: float, unit: str, clause: str, words: str) -> Step:
    """A line for a figure that is given or looked up, with the words that say which."""
    return Step(
        symbol=symbol, value=value, unit=unit, clause=clause, formula=words, substituted=_figure(value)
    )


def shared(*names: str) -> tuple[Input, ...]:
    return tuple(SPEC_INPUTS[name] for name in names)


def optional(spec: Spec, item: Input) -> float | None:
    """One of a method's own numbers, else its default, else None."""
    value = spec.extra.get(item.name, item.default)
    return None if value is None else float(value)


def number(spec: Spec, item: Input) -> float:
    """One of a method's own numbers, without which it cannot be checked."""
    value = optional(spec, item)
    if value is None:
        raise NotChecked(f"“{item.label}” is not given")
    return value


def choice(spec: Spec, item: Input) -> str:
    """One of a method's own choices, without which it cannot be checked."""
    value = spec.extra.get(item.name, item.default)
    if value is None:
        raise NotChecked(f"“{item.label}” is not given")
    return str(value)


def concrete_strength(spec: Spec) -> float:
    fck = spec.fck_mpa
    if fck is None:
        raise NotChecked("no concrete class is given")
    return fck


def anchorages_only(spec: Spec, method: str) -> Iterator[str]:
    if spec.kind == "lap":
        yield f"{method} does not cover laps"


def tension_anchorages_only(spec: Spec, method: str) -> Iterator[str]:
    yield from anchorages_only(spec, method)
    if spec.action == "compression":
        yield f"{method} covers only bars in tension"
