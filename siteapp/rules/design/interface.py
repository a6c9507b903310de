"""What a design method or a requirement declares, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.inputs import Input
from siteapp.rules.result import Check
from siteapp.rules.spec import Spec


@dataclass(frozen=True)
class Design:
    """The outcome for one specification. For an as-built check, pass one with the built values."""

    checks: tuple[Check, ...]
    required_depth_mm: int | None = None  # None: the length is not checked, or no depth is enough
    governs: str = ""
    # The rest binds on site, through the work pack.
    least_cover_mm: int | None = None
    ruled_out: str | None = None  # why this specification's drilling method may not be used
    roughness_mm: float | None = None  # least mean depth by sand patch; adds the overlay's steps
    # What the requirements build on.
    stress_mpa: float | None = None  # the bar's design stress, given or worked out
    bond_only: bool = False  # the length rests on bond alone, not on a cone, a node or an interface

    @property
    def length(self) -> Check:
        return next(check for check in self.checks if check.name == "Length")

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.verdict == "fail")


@dataclass(frozen=True)
class Method:
    id: str
    title: str
    inputs: tuple[Input, ...]  # shared ones from SPEC_INPUTS, and its own, which land in Spec.extra
    check: Callable[[Spec, Adhesive], Design]


@dataclass(frozen=True)
class Requirement:
    """Something that a connection carries on top of its method, such as a fire rating."""

    id: str
    title: str
    inputs: tuple[Input, ...]  # the first one switches it on
    tighten: Callable[[Design, Spec, Adhesive], Design]

    def applies(self, spec: Spec) -> bool:
        return bool(spec.value(self.inputs[0].name))
