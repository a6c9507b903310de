"""A simple support to Hong Kong's Code of Practice for Structural Use of Concrete 2013.

The code has no rules for post-installed bars. These are the proposals in the second paper of the
University of Hong Kong's "Recent Advances in Design Methodology for Post-Installed Reinforcements" (2020).
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import best_case, bond, ec2, scope
from siteapp.rules.design.bond import GAMMA_C
from siteapp.rules.design.interface import Design, Method
from siteapp.rules.design.length import sized
from siteapp.rules.design.member import HEIGHT, SHEAR, WIDTH
from siteapp.rules.design.working import (
    NotChecked,
    anchorages_only,
    attempt,
    choice,
    concrete_strength,
    number,
    optional,
    stated,
    step,
)
from siteapp.rules.inputs import Input
from siteapp.rules.materials import CUBE_STRENGTH
from siteapp.rules.numbers import show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

RULE = Input(
    "bond_rule",
    "Bond strength",
    "choice",
    choices={"general": "General: from the cube strength", "detailed": "Detailed: with cover"},
    default="general",
)
ALPHA_LB = Input("alpha_lb", "α_lb, at least", low=1, high=1.5, help="Blank: the product's")

_PAPER = "HKU, Recent Advances in Design Methodology for Post-Installed Reinforcements, 2020, paper 2"
_CUBES = CUBE_STRENGTH | {28: 35, 32: 40}


def f_cu(fck: float) -> float:
    """The cube strength of the class at or below f_ck."""
    if fck < min(_CUBES):
        raise NotChecked("the concrete is weaker than C12/15")
    return max(cube for cylinder, cube in _CUBES.items() if cylinder <= fck)


def f_bu_general(spec: Spec, cube: float, cap: float) -> Step:
    """Code of Practice 2013, 8.4.4; eq. (7a) of the paper. Never above the adhesive's best."""
    beta, eta = 0.63 if spec.action == "compression" else 0.5, bond.eta_1(spec.bond)
    value, equation = eta * min(beta * math.sqrt(cube), cap), "{η1}·min({β}·√({f_cu}), {f_bd,max})"
    return step("f_bu", value, "MPa", f"{_PAPER}, eq. (7a)", equation, eta, beta, cube, cap)


def f_bu_detailed(spec: Spec, tensile: float, cap: float, cover_factor: float) -> Step:
    """Eq. (7b) of the paper. Never above the adhesive's best."""
    first, second = bond.eta_1(spec.bond), bond.eta_2(spec.bar_mm)
    value = first * min(2.25 * second * tensile, cap) / cover_factor
    equation = "{η1}·min(2.25·{η2}·{f_ctd}, {f_bd,max})/{α2}"
    return step(
        "f_bu", value, "MPa", f"{_PAPER}, eq. (7b)", equation, first, second, tensile, cap, cover_factor
    )


def _bond_strength(spec: Spec, product: Adhesive) -> tuple[Step, ...]:
    """The last step is f_bu. The code's cast-in bond holds only for an adhesive assessed to match it."""
    bond.f_bd(spec, product)
    rows = bond.bond_rows(spec, product)
    best, source = bond.tabulated(replace(spec, concrete="C50/60"), product, rows, "bond strength")
    cap = stated("f_bd,max", best, "MPa", source, "the adhesive's greatest, for this bar and drilling")
    fck = concrete_strength(spec)
    if choice(spec, RULE) == "general":
        return cap, f_bu_general(spec, f_cu(fck), best)
    tensile = bond.f_ctd(fck)
    if spec.action == "compression":
        return cap, tensile, f_bu_detailed(spec, tensile.value, best, 1)
    distance = bond.confinement(spec)
    factor = bond.alpha_2(spec.bar_mm, distance.value)
    return cap, tensile, distance, factor, f_bu_detailed(spec, tensile.value, best, factor.value)


def f_sd(shear_kn: float, steel_mm2: float) -> Step:
    """Eq. (8) of the paper, for a strut at 45° and no moment."""
    value = 1000 * shear_kn / steel_mm2
    return step("σ_sd", value, "MPa", f"{_PAPER}, eq. (8)", "1000·{V_Ed}/{ΣA_s}", shear_kn, steel_mm2)


def _check_web_shear(spec: Spec) -> Check:
    """Eq. (10a) of the paper, with d = 0.8·h and the size term from h, as in its example."""
    shear, width, height = (number(spec, item) for item in (SHEAR, WIDTH, HEIGHT))
    steel, cube = spec.bars * spec.area_mm2, f_cu(concrete_strength(spec))
    clause, area = f"{_PAPER}, eq. (10a)", 0.8 * width * height
    acting = step("v", 1000 * shear / area, "MPa", clause, "1000·{V_Ed}/(0.8·{b}·{h})", shear, width, height)
    equation = "min(100·{ΣA_s}/(0.8·{b}·{h}), 3)"
    ratio = step("100ρ", min(100 * steel / area, 3), "", clause, equation, steel, width, height)
    enhanced = 2 * 0.79 * ratio.value ** (1 / 3) * (400 / height) ** 0.25 * (cube / 25) ** (1 / 3) / 1.25
    value = min(enhanced, 0.8 * math.sqrt(cube), 8)
    equation = "min(2·0.79·{100ρ}^(1/3)·(400/{h})^(1/4)·({f_cu}/25)^(1/3)/1.25, 0.8·√({f_cu}), 8)"
    limit = step("v_c,enh", value, "MPa", clause, equation, ratio.value, height, cube)
    message = f"Shear at the support {show(acting.value)} MPa against {show(value)} MPa."
    return Check(
        "Web crushing, shear", verdict_of(acting.value <= value), message, steps=(acting, ratio, limit)
    )


def _check_web_strut(spec: Spec) -> Check:
    """Eq. (10b) of the paper."""
    shear, width, height = (number(spec, item) for item in (SHEAR, WIDTH, HEIGHT))
    cube = f_cu(concrete_strength(spec))
    clause = f"{_PAPER}, eq. (10b)"
    band = step("w", 0.9 * height / math.sqrt(2), "mm", clause, "0.9·{h}/√(2)", height)
    value, equation = 1000 * shear * math.sqrt(2) / (width * band.value), "1000·{V_Ed}·√(2)/({b}·{w})"
    acting = step("f_strut", value, "MPa", clause, equation, shear, width, band.value)
    limit = step("f_strut,max", 0.5 * cube / GAMMA_C, "MPa", clause, "0.5·{f_cu}/{γ_c}", cube, GAMMA_C)
    message = f"Strut stress {show(value)} MPa against {show(limit.value, 1)} MPa."
    return Check(
        "Web crushing, strut", verdict_of(value <= limit.value), message, steps=(band, acting, limit)
    )


def _check_web(spec: Spec, product: Adhesive) -> Iterator[Check]:
    yield attempt("Web crushing, shear", lambda: _check_web_shear(spec))
    yield attempt("Web crushing, strut", lambda: _check_web_strut(spec))


def _bar_stress(spec: Spec) -> Step:
    return bond.at_least_scheduled(spec, f_sd(number(spec, SHEAR), spec.bars * spec.area_mm2))


def check(spec: Spec, product: Adhesive) -> Design:
    stress = _bar_stress(spec)
    strengths = _bond_strength(spec, product)
    length = bond.l_b_rqd(spec.bar_mm, stress.value, strengths[-1].value, "l_bd")
    amplifier = max(bond.alpha_lb(spec, product), optional(spec, ALPHA_LB) or 1)
    need = ec2.longer_of(length, bond.l_b_min(spec.bar_mm, length.value, spec.action, amplifier))
    return sized(spec, replace(need, steps=(stress, *strengths, *need.steps)))


METHOD = Method(
    id="hk-2013",
    title="Hong Kong 2013, simple support",
    inputs=(SHEAR, WIDTH, HEIGHT, RULE, ALPHA_LB, *ec2.BAR_INPUTS),
    check=check,
    outside=lambda spec, product: anchorages_only(spec, "the Hong Kong method"),
    parts=(_check_web, *scope.EUROCODE, scope.check_joint),
    best_case=(best_case.concrete(12), best_case.room, best_case.bond),
    bond_only=True,
    stress=_bar_stress,
)
