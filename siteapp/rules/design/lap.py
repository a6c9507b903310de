"""Laps to EN 1992-1-1:2004, 8.7: the lap factors, the cast-in bar's side and the hole's depth."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design.best_case import Case
from siteapp.rules.design.bond import (
    EC2,
    GAMMA_C,
    alpha_2,
    c_d,
    check_steel,
    design_stress,
    eta_1,
    eta_2,
    l_b_rqd,
)
from siteapp.rules.design.working import NotChecked, attempt, concrete_strength, optional, stated, step
from siteapp.rules.inputs import Input
from siteapp.rules.numbers import show
from siteapp.rules.result import Check, Step
from siteapp.rules.spec import A_LAP, Spec

BAR = Input("cast_in_bar_mm", "Cast-in bar", unit="mm", low=6, high=50, help="Blank: as the new bar")
STRESS = Input(
    "cast_in_stress_mpa", "Cast-in bar's stress", unit="MPa", low=1, high=700, help="Blank: the same force"
)
COVER = Input("cast_in_cover_mm", "Cast-in bar's cover", unit="mm", low=5, high=999, help="Blank: no benefit")
BOND = Input(
    "cast_in_bond",
    "Cast-in bar's bond",
    "choice",
    choices={"good": "Good", "poor": "Poor"},
    help="Blank: as the new bar",
)
HOOKED = Input("cast_in_hooked", "Cast-in bar is hooked", "flag", help="With side cover above 3φ")
CAST_IN_INPUTS = tuple(replace(item, only_with=A_LAP) for item in (BAR, STRESS, COVER, BOND, HOOKED))

_F_CTK = {12: 1.1, 16: 1.3, 20: 1.5, 25: 1.8, 30: 2.0, 35: 2.2, 40: 2.5, 45: 2.7, 50: 2.9}  # Table 3.1
_ALPHA_6 = ((25, 1.0), (33, 1.15), (50, 1.4))  # Table 8.3
# Lever arms differ a little across a joint: the guide's balcony has 333 MPa against 349.
_BALANCED = 0.9


def cast_in_is_given(spec: Spec) -> bool:
    return any(spec.extra.get(item.name) for item in CAST_IN_INPUTS)


def alpha_6(percent: float) -> Step:
    """EN 1992-1-1:2004, Table 8.3, interpolated as its note allows."""
    value = 1.5 if percent > 50 else 1.0
    for (low, at_low), (high, at_high) in pairwise(_ALPHA_6):
        if low < percent <= high:
            value = at_low + (at_high - at_low) * (percent - low) / (high - low)
    return stated("α6", value, "", f"{EC2}, Table 8.3", f"{percent:g} % lapped")


def l_0_min(phi: float, basic: float, lapped: float, factor: float, symbol: str = "l_0,min") -> Step:
    """EN 1992-1-1:2004, eq. (8.11), times α_lb."""
    value = factor * max(0.3 * lapped * basic, 15 * phi, 200)
    equation = "{α_lb}·max(0.3·{α6}·{l_b,rqd}, 15·{φ}, 200)"
    return step(symbol, value, "mm", f"{EC2}, eq. (8.11)", equation, factor, lapped, basic, phi)


def hole_depth(spec: Spec, lap: float, symbol: str = "l_v") -> Step:
    """EN 1992-1-1:2004, 8.7.2(3), and EAD 330087: the lap, the gap beyond 4φ and the end cover."""
    phi = min(spec.bar_mm, optional(spec, BAR) or spec.bar_mm)
    gap, end = spec.lap_gap_mm, spec.end_cover_mm
    value = lap + max(gap - 4 * phi, 0) + end
    equation = "{l_0} + max({e} − 4·{φ}, 0) + {c_1}"
    return step(symbol, value, "mm", f"{EC2}, 8.7.2; EAD 330087", equation, lap, gap, phi, end)


def f_bd_cast_in(phi: float, fck: float, bond: str) -> Step:
    """EN 1992-1-1:2004, eq. (8.2), for the class at or below f_ck."""
    tensile = max(mpa for strength, mpa in _F_CTK.items() if strength <= fck)
    first, second = eta_1(bond), eta_2(phi)
    value = 2.25 * first * second * tensile / GAMMA_C
    equation = "2.25·{η1}·{η2}·{f_ctk,0.05}/{γ_c}"
    return step("f_bd,ci", value, "MPa", f"{EC2}, eq. (8.2)", equation, first, second, tensile, GAMMA_C)


def equal_force(spec: Spec, new_stress: float) -> Step:
    """The cast-in bar's stress when it takes the whole force of a new bar."""
    phi = optional(spec, BAR) or spec.bar_mm
    value, equation = new_stress * (spec.bar_mm / phi) ** 2, "{σ_sd}·({φ}/{φ_ci})^2"
    return step("σ_sd,ci", value, "MPa", "Equal force", equation, new_stress, spec.bar_mm, phi)


def _stated_stress(spec: Spec) -> Step | None:
    given = optional(spec, STRESS)
    return stated("σ_sd,ci", given, "MPa", "Schedule", "stress in the cast-in bar") if given else None


def cast_in_side(spec: Spec, new_stress: float, lapped: float, same_force: bool) -> tuple[Step, ...]:
    """EN 1992-1-1:2004, eq. (8.10), for the existing bar. The last step is its lap length."""
    phi = optional(spec, BAR) or spec.bar_mm
    stress = (None if same_force else _stated_stress(spec)) or equal_force(spec, new_stress)
    bond = f_bd_cast_in(phi, concrete_strength(spec), str(spec.extra.get(BOND.name, spec.bond)))
    basic = l_b_rqd(phi, stress.value, bond.value, "l_b,rqd,ci")
    *working, shape, cover = _cast_in_factors(spec, phi)
    least = l_0_min(phi, basic.value, lapped, 1, "l_0,min,ci")
    terms = (shape.value, cover.value, lapped, basic.value, least.value)
    value = max(shape.value * cover.value * lapped * basic.value, least.value)
    equation = "max({α1}·{α2}·{α6}·{l_b,rqd}, {l_0,min})"
    lap = step("l_0,ci", value, "mm", f"{EC2}, eq. (8.10)", equation, *terms)
    return (stress, bond, basic, *working, shape, cover, least, lap)


def _cast_in_factors(spec: Spec, phi: float) -> tuple[Step, ...]:
    """EN 1992-1-1:2004, Table 8.2: any working, then α1 and α2."""
    table = f"{EC2}, Table 8.2"
    if spec.action == "compression":
        return stated("α1,ci", 1, "", table, "compression"), stated("α2,ci", 1, "", table, "compression")
    distance = c_d(phi, optional(spec, COVER), spec.spacing_mm, spec.bars, "c_d,ci")
    straight = alpha_2(phi, distance.value, "α2,ci")
    half_clear = ((spec.spacing_mm or 0) - phi) / 2
    if spec.extra.get(HOOKED.name) and half_clear > 3 * phi:
        # A hook has its own α2, from the room beside it. The published example takes the straight
        # bar's, so the less favourable of the two holds.
        value = max(straight.value, min(1 - 0.15 * (half_clear - 3 * phi) / phi, 1))
        equation = "max({α2,straight}, 1 − 0.15·({a/2} − 3·{φ})/{φ})"
        hooked = step("α2,ci,hook", value, "", table, equation, straight.value, half_clear, phi)
        return distance, straight, stated("α1,ci", 0.7, "", table, "hooked, a/2 above 3φ"), hooked
    return distance, stated("α1,ci", 1, "", table, "straight, or a hook without room"), straight


def check_cast_in(spec: Spec, product: Adhesive) -> Iterator[Check]:
    """The lapped bar's steel, and what is not known about it."""
    if spec.kind == "lap" and not cast_in_is_given(spec):
        reason = "its size, stress, cover or bond is not given, and its side of the lap often governs"
        yield NotChecked(reason).as_check("Cast-in bar")
    given = _stated_stress(spec)
    if given or (optional(spec, BAR) or spec.bar_mm) < spec.bar_mm:
        yield attempt("Cast-in steel", lambda: _check_cast_in_steel(spec))
    if given and spec.stress_mpa:
        balancing = equal_force(spec, design_stress(spec).value).value
        if given.value < _BALANCED * balancing:
            reason = (
                f"one cast-in bar needs {show(balancing, 0)} MPa to take a new bar's force, and "
                f"{show(given.value, 0)} MPa is given. Confirm that further bars take the rest"
            )
            yield NotChecked(reason).as_check("Cast-in force")


def _check_cast_in_steel(spec: Spec) -> Check:
    """The old steel is taken to be of the new bars' grade."""
    stress = _stated_stress(spec) or equal_force(spec, design_stress(spec).value)
    steel = check_steel(spec, stress.value)
    message = f"In the cast-in bar: {steel.message[0].lower()}{steel.message[1:]}"
    if steel.verdict == "fail" and not _stated_stress(spec):
        message += " If more than one takes each new bar's force, give their stress."
    return replace(steel, name="Cast-in steel", message=message, steps=(stress, *steel.steps))


def without_stray_cast_in(case: Case) -> Case:
    """The best case for an anchorage that describes a cast-in bar: a lap would be longer."""
    if case.spec.kind == "lap" or not cast_in_is_given(case.spec):
        return case
    stray = {item.name for item in CAST_IN_INPUTS}
    kept = {name: value for name, value in case.spec.extra.items() if name not in stray}
    return case.with_inputs("no lap", extra=kept)
