"""Standard fire, by section 4.6 of Würth's design manual: the steel's temperature and the hot bond."""

import math
from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import best_case, bond, lap
from siteapp.rules.design.assessed import check_assessed
from siteapp.rules.design.interface import Design, Need, Requirement
from siteapp.rules.design.length import deepen, rule_out_depths, with_checks
from siteapp.rules.design.working import NotChecked, choice, concrete_strength, optional, stated, step
from siteapp.rules.inputs import Input
from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

# Table 12: by minutes, the least cover in mm that keeps the steel at 500 °C or below, and its °C there.
_COOL_COVER = {30: (20, 348), 60: (30, 399), 90: (30, 496), 120: (40, 471), 180: (50, 491), 240: (60, 495)}

RATING = Input("fire_rating", "Fire rating", "choice", choices={f"R{m}": f"R{m}" for m in _COOL_COVER})
FACE = Input(
    "fire_face",
    "Bar and heated face",
    "choice",
    choices={"along": "Bar runs along it", "across": "Bar goes into it"},
    default="along",
)
STRESS = Input(
    "fire_stress_mpa", "Stress in fire", unit="MPa", low=1, high=700, help="Blank: 0.7 of the design stress"
)
NEW_COVER = Input(
    "new_cover_mm", "New member's cover", unit="mm", low=5, high=999, help="For a bar into the heated face"
)

_MANUAL = "Würth, design manual, WIT for post-installed rebar"
_STEEL, _BOND = "Fire, steel", "Fire length"
_TABLE_THICKNESS_MM = 300


def _check_steel(spec: Spec, minutes: int, cover: float | None) -> Check:
    """Würth's manual, 4.6.4.2 and Table 12."""
    least, celsius = _COOL_COVER[minutes]
    if cover is None:
        return NotChecked(f"the bar's cover in fire is not given. It needs {least} mm").as_check(_STEEL)
    if cover >= least and (optional(spec, STRESS) or 0) > 0.7 * round_up(bond.f_yd(spec.yield_mpa).value):
        return NotChecked("the limit of 500 °C is applied only up to 0.7 of f_yd").as_check(_STEEL)
    hottest = stated("θ_s", celsius, "°C", f"{_MANUAL}, Table 12", f"after {minutes} min, {least} mm cover")
    message = f"Cover in fire {show(cover)} mm; R{minutes} needs {least} mm to keep the steel to 500 °C."
    return Check(_STEEL, verdict_of(cover >= least), message, steps=(hottest,))


def _bond_by_cover(spec: Spec, product: Adhesive, minutes: int) -> dict[int, float]:
    data = product.fire
    if data is None or minutes not in data.bond_mpa:
        raise NotChecked(f"the catalogue has no R{minutes} bond strength of {product.name}")
    return dict(sorted(data.bond_mpa[minutes].items()))


def _refuse_outside_table(spec: Spec, product: Adhesive) -> None:
    data = product.fire
    if not (
        data
        and spec.drilling in data.drilling
        and data.bar_range_mm[0] <= spec.bar_mm <= data.bar_range_mm[1]
    ):
        raise NotChecked(f"the fire data of {product.name} does not cover this bar and drilling method")
    if concrete_strength(spec) < 20:
        raise NotChecked("the fire data starts at C20/25")


def _stress(design: Design, spec: Spec) -> Step:
    """Hilti's Post-installed Reinforcing Bar Guide, 7.4."""
    if given := optional(spec, STRESS):
        return stated("σ_sd,fi", given, "MPa", "Schedule", "stress in fire")
    cold = design.stress_mpa
    if cold is None:
        raise NotChecked("no design stress is given")
    return step("σ_sd,fi", 0.7 * cold, "MPa", f"{bond.GUIDE}, 7.4", "0.7·{σ_sd}", cold)


def bond_integral(table: dict[int, float], depth: float) -> float:
    """Würth's manual, 4.6.5.1: ∫f_bd,fi dx in N/mm from the heated face, by trapezoids between rows."""
    last = max(table)
    total = table[last] * max(depth - last, 0)
    for (near, hot), (far, cool) in pairwise(table.items()):
        length = min(max(depth - near, 0), far - near)
        total += length * (hot + (cool - hot) * length / (2 * (far - near)))
    return total


def _across(spec: Spec, table: dict[int, float], stress: float, source: str) -> tuple[Step, ...]:
    """Würth's manual, 4.6.5.1. The last step is the length."""
    phi, eta = spec.bar_mm, bond.eta_1(spec.bond)
    needed = phi / 4 * stress / eta
    enough = max(table) + math.ceil(needed / table[max(table)])
    deep = bisect_left(range(enough), needed, key=lambda depth: bond_integral(table, depth))
    clause, integral = f"{_MANUAL}, 4.6.5", bond_integral(table, deep)
    force = step(
        "N_fi,Ed", stress * math.pi * phi**2 / 4000, "kN", clause, "{σ_sd,fi}·π·{φ}^2/4000", stress, phi
    )
    value, equation = eta * math.pi * phi * integral / 1000, "{η1}·π·{φ}·{∫f_bd,fi}/1000"
    return (
        force,
        stated("∫f_bd,fi", integral, "N/mm", source, f"from the heated face to {deep} mm"),
        step("N_bd,fi,Rd", value, "kN", clause, equation, eta, phi, integral),
        stated("l_b,fi", deep, "mm", clause, "least depth with N_bd,fi,Rd ≥ N_fi,Ed"),
    )


def _along(spec: Spec, table: dict[int, float], stress: float, source: str, cover: float) -> tuple[Step, ...]:
    """Würth's manual, 4.6.4.1, with no benefit from α2. The last step is the length."""
    row, eta = max(listed for listed in table if listed <= cover), bond.eta_1(spec.bond)
    strength = step(
        "f_bd,fi", eta * table[row], "MPa", f"{source}; {row} mm cover", "{η1}·{f_fi}", eta, table[row]
    )
    length = bond.l_b_rqd(spec.bar_mm, stress, strength.value, "l_b,fi")
    return strength, replace(length, clause=f"{_MANUAL}, 4.6.4")


def _length(
    design: Design, spec: Spec, product: Adhesive, table: dict[int, float], cover: float | None
) -> Need:
    """`cover` is None for a bar that goes into the heated face."""
    _refuse_outside_table(spec, product)
    stress, source = _stress(design, spec), product.fire.source if product.fire else ""
    if cover is None:
        if spec.kind == "lap":
            raise NotChecked("the source has no rule for a lap that goes into the heated face")
        steps = _across(spec, table, stress.value, source)
    else:
        steps = _along(spec, table, stress.value, source, cover)
    if spec.kind == "lap":
        lapped, basic = lap.alpha_6(spec.lapped_percent), steps[-1].value
        value = lapped.value * basic
        length = step("l_0,fi", value, "mm", f"{bond.EC2}, eq. (8.10)", "{α6}·{l_b,fi}", lapped.value, basic)
        steps += (lapped, length, lap.hole_depth(spec, value))
    note = (
        ""
        if spec.cover_mm or cover is None
        else f"No cover is given, so the least, {show(cover)} mm, is taken."
    )
    return Need(depth_mm=steps[-1].value, governs="bond in fire", steps=(stress, *steps), note=note)


def _lap_beyond_limit(spec: Spec, product: Adhesive, need: Need) -> str | None:
    diameters = product.fire.longest_lap if product.fire else None
    length = next((line.value for line in need.steps if line.symbol == "l_0,fi"), 0)
    if diameters is None or length <= diameters * spec.bar_mm:
        return None
    return (
        f"the lap needs {round_up(length)} mm in fire, and with {product.name} "
        f"only {show(diameters)}φ, {show(diameters * spec.bar_mm)} mm, counts"
    )


def _tighten_bond(design: Design, spec: Spec, product: Adhesive, minutes: int, along: bool) -> Design:
    table, cover = _bond_by_cover(spec, product, minutes), None
    if along:
        least = max(design.least_cover_mm or 0, min(table))
        design, cover = replace(design, least_cover_mm=least), spec.cover_mm or least
        if cover < min(table):
            reason = f"{product.name} keeps no bond in an R{minutes} fire under {min(table)} mm of cover"
            failed = Check(_BOND, "fail", f"Cover {show(cover)} mm: {reason}.")
            return with_checks(rule_out_depths(design, reason), failed)
    try:
        need = _length(design, spec, product, table, cover)
    except NotChecked as unknown:
        return with_checks(design, unknown.as_check(_BOND))
    if too_long := _lap_beyond_limit(spec, product, need):
        failed = Check(
            _BOND, "fail", f"More cover is needed: {too_long}. {need.note}".strip(), steps=need.steps
        )
        return with_checks(rule_out_depths(design, too_long), failed)
    return deepen(design, spec, _BOND, need)


def tighten(design: Design, spec: Spec, product: Adhesive) -> Design:
    minutes, along = int(choice(spec, RATING)[1:]), choice(spec, FACE) == "along"
    steel = _check_steel(spec, minutes, spec.cover_mm if along else optional(spec, NEW_COVER))
    design = with_checks(design, check_assessed("Fire product", product, "fire"), steel)
    if not design.bond_only:
        design = with_checks(
            design,
            NotChecked("the fire check covers bond and steel, not a cone, node or interface").as_check(
                "Fire, concrete"
            ),
        )
    if spec.kind == "lap":
        reason = "its temperature depends on its own cover to the heated face"
        design = with_checks(design, NotChecked(reason).as_check("Fire, cast-in bar"))
    if along:
        design = replace(design, least_cover_mm=max(design.least_cover_mm or 0, _COOL_COVER[minutes][0]))
    elif spec.thickness_mm is not None and spec.thickness_mm < _TABLE_THICKNESS_MM:
        reason = (
            f"the method's temperatures are for a member {_TABLE_THICKNESS_MM} mm thick, and one of "
            f"{show(spec.thickness_mm)} mm can get hotter. Ask the maker for its bond"
        )
        design = with_checks(design, NotChecked(reason).as_check("Fire, thin member"))
    try:
        return _tighten_bond(design, spec, product, minutes, along)
    except NotChecked as reason:
        return with_checks(design, reason.as_check(_BOND))


def _shorter_fire(case: best_case.Case) -> best_case.Case:
    """The best case for a rating that the product's table lacks: a longer fire leaves no more bond."""
    data, minutes = case.product.fire, int(choice(case.spec, RATING)[1:])
    shorter = max((listed for listed in data.bond_mpa if listed <= minutes), default=None) if data else None
    if data is None or shorter is None or shorter == minutes:
        return case
    lasting = replace(data, bond_mpa={minutes: data.bond_mpa[shorter]})
    return case.with_data(f"the bond of R{shorter}", fire=lasting)


REQUIREMENT = Requirement(
    id="fire",
    title="Fire",
    inputs=(RATING, FACE, STRESS, NEW_COVER),
    tighten=tighten,
    best_case=(best_case.concrete(20), _shorter_fire),
)
