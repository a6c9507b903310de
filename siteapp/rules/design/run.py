"""Running a method and its requirements so that one unknown never drops another check.

Each check is made from its own inputs. What is still unchecked is then tried in the best case, and the
depth is held to the minimum.
"""

from collections.abc import Sequence
from dataclasses import replace

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import bond, extended, minimum
from siteapp.rules.design.best_case import Case
from siteapp.rules.design.interface import LENGTH, Design, Method, Need, Requirement
from siteapp.rules.design.length import with_checks, with_length
from siteapp.rules.design.working import NotChecked
from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Check
from siteapp.rules.spec import Spec


def run(method: Method, requirements: Sequence[Requirement], spec: Spec, product: Adhesive) -> Design:
    design = _as_given(method, requirements, spec, product)
    if all(check.verdict != "not-checked" for check in design.checks):
        return design
    least = least_depth(method, spec, product)
    case = _best_case((method, *requirements), spec, product)
    if case.taken:
        best = _as_given(method, requirements, case.spec, case.product)
        even_so = f"That is the best case, with {', '.join(case.taken)}."
        design = _with_failures(design, best, even_so)
        # A method with a minimum of its own may be shorter than Eurocode 2 allows.
        if method.minimum is None:
            design = _with_best_length(design, best, spec, least, even_so)
    if any(method.outside(case.spec, case.product)):
        design = _held_to_eurocode(design, spec, product, least)
    return _with_minimum(design, spec, least)


def _best_case(declared: Sequence[Method | Requirement], spec: Spec, product: Adhesive) -> Case:
    case = Case(spec, product)
    for fill in (fill for each in declared for fill in each.best_case):
        case = fill(case)
    return case


def _held_to_eurocode(design: Design, spec: Spec, product: Adhesive, least: Need) -> Design:
    """Naming a method that cannot apply must not let a short bar pass."""
    uncracked = replace(spec, stress_mpa=design.stress_mpa, cracked=False)
    case = _best_case((extended.METHOD,), uncracked, product)
    best = _as_given(extended.METHOD, (), case.spec, case.product)
    even_so = "That is the best case by Eurocode 2, as the chosen method does not cover this connection."
    return _with_best_length(design, best, spec, least, even_so)


def least_depth(method: Method, spec: Spec, product: Adhesive) -> Need:
    return (method.minimum or minimum.of_a_bar)(spec, product)


def _as_given(method: Method, requirements: Sequence[Requirement], spec: Spec, product: Adhesive) -> Design:
    try:
        if reasons := list(method.outside(spec, product)):
            raise NotChecked("; ".join(reasons))
        design = method.check(spec, product)
    except NotChecked as reason:
        design = Design((reason.as_check(LENGTH),))
    stress = _stress(method, spec)
    steel = () if stress is None else ((method.steel or bond.check_steel)(spec, stress),)
    of_the_length = (check for check in design.checks if check.name != LENGTH)
    apart = (check for part in method.parts for check in part(spec, product))
    checks = (design.length, *steel, *of_the_length, *apart)
    design = replace(design, checks=checks, stress_mpa=stress, bond_only=method.bond_only)
    for requirement in requirements:
        try:
            design = requirement.tighten(design, spec, product)
        except NotChecked as reason:
            design = with_checks(design, reason.as_check(requirement.title))
    return design


def _stress(method: Method, spec: Spec) -> float | None:
    """The stress that the method works out, else the schedule's."""
    for source in filter(None, (method.stress, bond.design_stress)):
        try:
            return source(spec).value
        except NotChecked:
            continue
    return None


def _with_failures(design: Design, best: Design, even_so: str) -> Design:
    checks = {check.name: check for check in design.checks}
    for failure in best.failures:
        given = checks.get(failure.name)
        if failure.name != LENGTH and (given is None or given.verdict == "not-checked"):
            checks[failure.name] = replace(failure, message=f"{failure.message} {even_so}")
    return replace(design, checks=tuple(checks.values()))


def _with_best_length(design: Design, best: Design, spec: Spec, least: Need, even_so: str) -> Design:
    needed, shortest = best.required_depth_mm, round_up(least.depth_mm)
    if design.length.verdict == "fail" or best.length.verdict != "fail" or (needed and needed <= shortest):
        return design
    message = _too_short(spec, needed, best.governs) if needed else best.length.message
    message += f" {even_so}"
    if spec.depth_mm < shortest:
        message += f" At any stress the minimum is {shortest} mm."
    failed = with_length(design, replace(best.length, message=message))
    return replace(failed, required_depth_mm=needed, governs=best.governs)


def _with_minimum(design: Design, spec: Spec, least: Need) -> Design:
    shortest = round_up(least.depth_mm)
    if design.length.verdict != "not-checked" or spec.depth_mm >= shortest:
        return design
    failure = Check(LENGTH, "fail", _too_short(spec, shortest, least.governs), steps=least.steps)
    return replace(with_length(design, failure), required_depth_mm=shortest, governs=least.governs)


def _too_short(spec: Spec, needed: int, governs: str) -> str:
    return f"Depth {show(spec.depth_mm)} mm, needs at least {needed} mm: {governs} governs."
