"""Anchorages and laps to EN 1992-1-1:2004, 8.4 and 8.7, with the product's bond strength."""

from collections.abc import Iterator
from dataclasses import replace

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import best_case, bond, lap, scope
from siteapp.rules.design.bond import EC2
from siteapp.rules.design.interface import Design, Method, Need
from siteapp.rules.design.length import sized
from siteapp.rules.design.working import number, shared, stated, step
from siteapp.rules.inputs import Input
from siteapp.rules.result import Step
from siteapp.rules.spec import Spec

LINKS_K = Input("links_k", "Links: K", high=0.1, default=0, help="For α3: 0, 0.05 or 0.1 by Figure 8.4")
LINKS_LAMBDA = Input("links_lambda", "Links: λ", high=20, default=0, help="For α3: (ΣA_st − ΣA_st,min)/A_s")
PRESSURE = Input("pressure_mpa", "Transverse pressure", unit="MPa", high=50, default=0, help="For α5")

BAR_INPUTS = shared("stress_mpa", "fyk_mpa", "kind", "action", "bond")
LAP_INPUTS = (*shared("lap_gap_mm", "end_cover_mm", "lapped_percent"), *lap.CAST_IN_INPUTS)
_TABLE = f"{EC2}, Table 8.2"
_STRAIGHT = stated("α1", 1, "", _TABLE, "straight bar")
_NOT_WELDED = stated("α4", 1, "", _TABLE, "no welded bars")


def alpha_3(k: float, ratio: float) -> Step:
    """EN 1992-1-1:2004, Table 8.2: links that are not welded."""
    return step("α3", max(1 - k * ratio, 0.7), "", _TABLE, "max(1 − {K}·{λ}, 0.7)", k, ratio)


def alpha_5(pressure: float) -> Step:
    """EN 1992-1-1:2004, Table 8.2: transverse pressure in MPa."""
    return step("α5", max(1 - 0.04 * pressure, 0.7), "", _TABLE, "max(1 − 0.04·{p}, 0.7)", pressure)


def _confinement_factors(spec: Spec) -> tuple[Step, ...]:
    """EN 1992-1-1:2004, eq. (8.5). The last step is the product α2·α3·α5."""
    if spec.action == "compression":
        return (stated("α2·α3·α5", 1, "", _TABLE, "compression"),)
    distance = bond.confinement(spec)
    cover = bond.alpha_2(spec.bar_mm, distance.value)
    links = alpha_3(number(spec, LINKS_K), number(spec, LINKS_LAMBDA))
    pressure = alpha_5(number(spec, PRESSURE))
    value = max(cover.value * links.value * pressure.value, 0.7)
    terms = (cover.value, links.value, pressure.value)
    joint = step("α2·α3·α5", value, "", f"{EC2}, eq. (8.5)", "max({α2}·{α3}·{α5}, 0.7)", *terms)
    return distance, cover, links, pressure, joint


def required_length(
    spec: Spec, product: Adhesive, stress: Step, strength: Step, same_force: bool = False
) -> Need:
    """The hole depth for this stress and bond strength. `same_force` sets aside a given cast-in stress."""
    basic = bond.l_b_rqd(spec.bar_mm, stress.value, strength.value)
    factors = _confinement_factors(spec)
    amplifier = bond.alpha_lb(spec, product)
    if spec.kind == "lap":
        need = _lap(spec, stress.value, basic.value, factors[-1].value, amplifier, same_force)
    else:
        need = _anchorage(spec, basic.value, factors[-1].value, amplifier)
    note = bond.no_benefit_note(spec) if spec.action == "tension" else ""
    steps = (stress, strength, basic, _STRAIGHT, *factors, *need.steps)
    return Need(depth_mm=need.depth_mm, governs=need.governs, steps=steps, note=note)


def _anchorage(spec: Spec, basic: float, confined: float, amplifier: float) -> Need:
    """EN 1992-1-1:2004, 8.4.4, eq. (8.4)."""
    equation = "{α1}·{α2·α3·α5}·{α4}·{l_b,rqd}"
    length = step("l_bd", confined * basic, "mm", f"{EC2}, eq. (8.4)", equation, 1, confined, 1, basic)
    least = bond.l_b_min(spec.bar_mm, basic, spec.action, amplifier)
    need = longer_of(length, least)
    return replace(need, steps=(_NOT_WELDED, *need.steps))


def longer_of(length: Step, least: Step) -> Need:
    """EN 1992-1-1:2004, 8.4.4(1): a design anchorage length, but not less than the minimum."""
    value = max(length.value, least.value)
    depth = step("l_v", value, "mm", f"{EC2}, 8.4.4", "max({l_bd}, {l_b,min})", length.value, least.value)
    governs = "the design anchorage length" if length.value > least.value else "the minimum anchorage length"
    return Need(depth_mm=value, governs=governs, steps=(length, least, depth))


def _lap(
    spec: Spec, stress: float, basic: float, confined: float, amplifier: float, same_force: bool
) -> Need:
    """EN 1992-1-1:2004, 8.7.3, eq. (8.10), for the weaker side of the lap."""
    lapped = lap.alpha_6(spec.lapped_percent)
    value, terms = confined * lapped.value * basic, (1, confined, lapped.value, basic)
    new = step("l_0,pi", value, "mm", f"{EC2}, eq. (8.10)", "{α1}·{α2·α3·α5}·{α6}·{l_b,rqd}", *terms)
    least = lap.l_0_min(spec.bar_mm, basic, lapped.value, amplifier)
    sides = {"the minimum lap": least, "the new bar's lap": new}
    cast_in = lap.cast_in_side(spec, stress, lapped.value, same_force) if lap.cast_in_is_given(spec) else ()
    if cast_in:
        sides["the cast-in bar's lap"] = cast_in[-1]
    governs = max(sides, key=lambda name: sides[name].value)
    equation = "max(" + ", ".join(f"{{{side.symbol}}}" for side in sides.values()) + ")"
    lengths = (side.value for side in sides.values())
    length = step("l_0", sides[governs].value, "mm", f"{EC2}, 8.7.3", equation, *lengths)
    depth = lap.hole_depth(spec, length.value)
    return Need(depth_mm=depth.value, governs=governs, steps=(lapped, new, least, *cast_in, length, depth))


def outside(spec: Spec, product: Adhesive) -> Iterator[str]:
    if spec.kind != "lap" and lap.cast_in_is_given(spec):
        yield "a cast-in bar is described, but the connection is not a lap"


def check(spec: Spec, product: Adhesive) -> Design:
    stress = bond.design_stress(spec)
    return sized(spec, required_length(spec, product, stress, bond.f_bd(spec, product)))


METHOD = Method(
    id="ec2",
    title="Eurocode 2 anchorage or lap",
    inputs=(*BAR_INPUTS, *LAP_INPUTS, LINKS_K, LINKS_LAMBDA, PRESSURE),
    check=check,
    outside=outside,
    parts=(lap.check_cast_in, *scope.EUROCODE, scope.check_joint),
    best_case=(*best_case.EUROCODE, lap.without_stray_cast_in),
    bond_only=True,
)
