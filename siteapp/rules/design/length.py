"""The check named "Length": a method makes it, and requirements can only lengthen it."""

from dataclasses import replace

from siteapp.rules.design.interface import FULL_LENGTH, LENGTH, Design, Need
from siteapp.rules.design.working import stated
from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec


def _check(need: Need, spec: Spec) -> Check:
    required = round_up(need.depth_mm)
    message = f"Depth {show(spec.depth_mm)} mm, needs {required} mm: {need.governs} governs. {need.note}"
    return Check(LENGTH, verdict_of(spec.depth_mm >= required), message.strip(), steps=need.steps)


def sized(spec: Spec, need: Need, *others: Check) -> Design:
    """A design whose length is checked."""
    return Design(
        checks=(_check(need, spec), *others), required_depth_mm=round_up(need.depth_mm), governs=need.governs
    )


def no_depth(reason: str, steps: tuple[Step, ...] = (), *others: Check) -> Design:
    """A design that fails however deep the hole."""
    return Design((Check(LENGTH, "fail", f"No depth is enough: {reason}.", steps=steps), *others))


def with_checks(design: Design, *checks: Check) -> Design:
    return replace(design, checks=(*design.checks, *checks))


def deepen(design: Design, spec: Spec, name: str, need: Need) -> Design:
    """Add a requirement's own length check, and let it govern where it asks for more."""
    length, required, governing = design.length, round_up(need.depth_mm), _check(need, spec)
    message = f"{name}: {required} mm, for {need.governs}; the hole is {show(spec.depth_mm)} mm. {need.note}"
    own = replace(governing, name=name, message=message.strip())
    hopeless = length.verdict == "fail" and design.required_depth_mm is None
    if hopeless or required <= (design.required_depth_mm or 0):
        return with_checks(design, own)
    if length.verdict == "not-checked" and own.verdict == "pass":
        # The requirement's depth binds, but meeting it does not make an unchecked length pass.
        longer = length
    else:
        longer = replace(
            governing, steps=(*length.steps, stated("l_v,rqd", required, "mm", name, need.governs))
        )
    design = replace(with_length(design, longer), required_depth_mm=required, governs=need.governs)
    return with_checks(design, own)


def rule_out_depths(design: Design, reason: str) -> Design:
    """A requirement that no depth can meet."""
    failed = no_depth(reason, design.length.steps).length
    return replace(with_length(design, failed), required_depth_mm=None, governs="")


def with_length(design: Design, length: Check) -> Design:
    """Another length check. The reason why the old one was not checked is kept."""
    old = design.length
    changed = replace(design, checks=tuple(length if c.name == LENGTH else c for c in design.checks))
    if old.verdict == "not-checked" != length.verdict:
        return with_checks(changed, replace(old, name=FULL_LENGTH))
    return changed
