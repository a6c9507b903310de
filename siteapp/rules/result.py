"""What a check returns: a verdict and the working behind it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Verdict = Literal["pass", "fail", "not-checked"]


@dataclass(frozen=True)
class Step:
    """One line of a calculation sheet."""

    symbol: str
    value: float
    unit: str
    clause: str
    formula: str  # in symbols: "(φ/4)·(σ_sd/f_bd)"
    substituted: str  # in figures: "(12/4)·(177/2.3)"
    inputs: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Check:
    """One requirement, met or not. The message stands alone and gives the figures or the reason."""

    name: str
    verdict: Verdict
    message: str
    steps: tuple[Step, ...] = ()


def verdict_of(passed: bool) -> Verdict:
    return "pass" if passed else "fail"
