"""Dowels to Hilti's HY 150 Rebar Design Guide, which follows CSA A23.3-94. For that adhesive only."""

import math
from collections.abc import Iterator
from dataclasses import replace

from siteapp.rules import hole
from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import best_case, ec2, lap, scope
from siteapp.rules.design.interface import Design, Method, Need
from siteapp.rules.design.length import sized
from siteapp.rules.design.working import NotChecked, concrete_strength, shared, step
from siteapp.rules.inputs import Input
from siteapp.rules.materials import CANADIAN_BARS
from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

COATED = Input("epoxy_coated", "Epoxy-coated bars", "flag", default=False)

_GUIDE = "Hilti, HY 150 Rebar Design Guide"
_PRODUCT = "hit-hy-150"
_PHI_S, _PHI_B, _PHI_C = 0.85, 0.6, 0.6


def r_yd(area: float, fy: float) -> Step:
    """HY 150 guide: the bar's factored resistance in kN."""
    return step("R_yd", area * fy * _PHI_S / 1000, "kN", _GUIDE, "{A_s}·{f_y}·{φ_s}/1000", area, fy, _PHI_S)


def r_bd(diameter: float, coated: bool) -> Step:
    """HY 150 guide: bond to the steel, in N for each mm of depth."""
    coating = 0.7 if coated else 1
    value, equation = 25 * math.pi * math.sqrt(diameter) * _PHI_B * coating, "25·π·√({d})·{φ_b}·{φ_e}"
    return step("r_bd", value, "N/mm", _GUIDE, equation, diameter, _PHI_B, coating)


def r_cd(strength: float, bit: float) -> Step:
    """HY 150 guide: bond to the concrete, in N for each mm of depth."""
    value, equation = 4.5 * math.pi * math.sqrt(strength * bit) * _PHI_C, "4.5·π·√({f′c}·{D})·{φ_c}"
    return step("r_cd", value, "N/mm", _GUIDE, equation, strength, bit, _PHI_C)


def l_b_min(spec: Spec, development: float) -> Step:
    """HY 150 guide: the minimum length, up to the next 5 mm as in its Table 1."""
    share = 0.6 if spec.kind == "lap" or spec.action == "compression" else 0.3
    diameters, floor = (15, 200) if spec.kind == "lap" else (10, 100)
    value = 5 * round_up(max(share * development, diameters * spec.bar_mm, floor) / 5)
    equation = f"5·ceil(max({share}·{{l_b}}, {diameters}·{{d}}, {floor})/5)"
    return step("l_b,min", value, "mm", _GUIDE, equation, development, spec.bar_mm)


def _outside(spec: Spec, product: Adhesive) -> Iterator[str]:
    if product.id != _PRODUCT:
        yield "the HY 150 guide's formulas hold for Hilti HIT-HY 150 only"
    if spec.bar not in CANADIAN_BARS:
        yield f"the HY 150 guide covers only {', '.join(CANADIAN_BARS)} bars"
    if (spec.fck_mpa or 20) < 20:
        yield "the HY 150 guide starts at 20 MPa concrete"
    if spec.bond == "poor":
        yield "the HY 150 guide covers only good bond"


def _hole_diameter(spec: Spec, product: Adhesive) -> float:
    """The guide's bit. A wider one earns nothing."""
    listed = next(iter(hole.bits(product, spec.drilling, spec.bar_mm)), None)
    if listed is None:
        raise NotChecked("the HY 150 guide does not cover this drilling method")
    return min(listed, spec.bit_mm or listed)


def _factored_load(spec: Spec, steel: Step) -> Step:
    if spec.stress_mpa is None:
        raise NotChecked("no design stress is given")
    if isinstance(spec.stress_mpa, str):
        return step("F_d", steel.value, "kN", "Schedule", "{R_yd}", steel.value)
    value = spec.stress_mpa * spec.area_mm2 / 1000
    return step("F_d", value, "kN", "Schedule", "{σ}·{A_s}/1000", spec.stress_mpa, spec.area_mm2)


def _bar_stress(spec: Spec) -> Step:
    load = _factored_load(spec, r_yd(spec.area_mm2, spec.yield_mpa)).value
    return step("σ", 1000 * load / spec.area_mm2, "MPa", _GUIDE, "1000·{F_d}/{A_s}", load, spec.area_mm2)


def _check_steel(spec: Spec, stress: float) -> Check:
    steel = r_yd(spec.area_mm2, spec.yield_mpa)
    load = _factored_load(spec, steel)
    message = (
        f"Factored load {show(load.value, 1)} kN; with f_y {show(spec.yield_mpa)} MPa "
        f"the bar resists {show(steel.value, 1)} kN."
    )
    return Check("Steel", verdict_of(load.value <= steel.value + 1e-9), message, steps=(steel,))


def _name_conditions(spec: Spec, product: Adhesive) -> Iterator[Check]:
    reason = "the HY 150 guide holds only where the old concrete has known bars that take the force"
    if spec.kind == "lap":
        reason += ", with the farthest new bar more than 2d and 20 mm from them"
    yield NotChecked(reason).as_check("Old reinforcement")


def check(spec: Spec, product: Adhesive) -> Design:
    bit = _hole_diameter(spec, product)
    steel = r_yd(spec.area_mm2, spec.yield_mpa)
    load = _factored_load(spec, steel)
    to_steel = r_bd(spec.bar_mm, bool(spec.extra.get(COATED.name)))
    to_concrete = r_cd(concrete_strength(spec), bit)

    def anchoring(symbol: str, force: Step) -> Step:
        value = 1000 * force.value / min(to_steel.value, to_concrete.value)
        equation = f"1000·{{{force.symbol}}}/min({{r_bd}}, {{r_cd}})"
        return step(symbol, value, "mm", _GUIDE, equation, force.value, to_steel.value, to_concrete.value)

    development, length = anchoring("l_b", steel), anchoring("l_b,inst", load)
    least = l_b_min(spec, development.value)
    value, terms = max(length.value, least.value), (length.value, least.value)
    depth = step(
        "l_0" if spec.kind == "lap" else "l_v", value, "mm", _GUIDE, "max({l_b,inst}, {l_b,min})", *terms
    )
    steps: tuple[Step, ...] = (steel, load, to_steel, to_concrete, development, length, least, depth)
    if spec.kind == "lap":
        steps += (replace(lap.hole_depth(spec, value), clause=_GUIDE),)
    weaker = "bond to the steel" if to_steel.value < to_concrete.value else "bond to the concrete"
    need = Need(
        depth_mm=steps[-1].value,
        governs=weaker if length.value > least.value else "the minimum length",
        steps=steps,
    )
    return sized(spec, need)


METHOD = Method(
    id="csa-hy150",
    title="Canada, CSA A23.3-94 with HY 150",
    inputs=(*ec2.BAR_INPUTS, *shared("lap_gap_mm", "end_cover_mm"), COATED),
    check=check,
    outside=_outside,
    parts=(_name_conditions, scope.check_concrete, scope.check_bond_data, scope.check_joint),
    best_case=(best_case.concrete(20), best_case.stress, best_case.good_bond),
    bond_only=True,
    stress=_bar_stress,
    steel=_check_steel,
)
