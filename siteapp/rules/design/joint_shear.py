"""Shear across the joint between old and new concrete: EN 1992-1-1:2004, 6.2.5."""

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import bond, fatigue, seismic
from siteapp.rules.design.bond import EC2, GAMMA_C
from siteapp.rules.design.interface import Design, Requirement
from siteapp.rules.design.length import with_checks
from siteapp.rules.design.member import HEIGHT, NORMAL_STRESS, WIDTH
from siteapp.rules.design.working import NotChecked, concrete_strength, number, optional, stated, step
from siteapp.rules.inputs import Input
from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

SHEAR = Input(
    "joint_shear_kn", "Shear at the joint", unit="kN", low=0.1, high=50_000, help="On the whole connection"
)
ARM = Input(
    "joint_arm_mm",
    "Lever arm at the joint",
    unit="mm",
    low=20,
    high=10_000,
    help="z. Blank: the member's depth",
)
COHESION = Input("joint_c", "Cohesion factor c", high=0.5, default=0.45, help="0.45 for a roughened joint")
FRICTION = Input("joint_mu", "Friction factor μ", high=0.9, default=0.7, help="0.7 for a roughened joint")
CLAMPING = Input(
    "clamping_stress_mpa",
    "Bar stress for friction",
    unit="MPa",
    high=700,
    default=0,
    help="The part of the design stress that clamps the joint",
)

_CLAUSE = f"{EC2}, eq. (6.25)"
_NAME = "Joint shear"
_SHORT_ARM = 0.6  # z/h of a thin slab: 0.9·d, with d two thirds of h


def v_edi(shear_kn: float, width: float, height: float, arm: float | None) -> Step:
    """EN 1992-1-1:2004, eq. (6.24). Without z it takes h, as 6.4.1 of Hilti's guide does."""
    symbol, depth = ("z", arm) if arm is not None and arm < height else ("h", height)
    value, equation = 1000 * shear_kn / (width * depth), f"1000·{{V_Ed}}/({{b}}·{{{symbol}}})"
    return step("v_Edi", value, "MPa", f"{EC2}, eq. (6.24)", equation, shear_kn, width, depth)


def v_rdi_max(fck: float) -> Step:
    """EN 1992-1-1:2004, eq. (6.25) and (6.6N): 0.5·ν·f_cd in MPa."""
    value = 0.5 * 0.6 * (1 - fck / 250) * fck / GAMMA_C
    return step("v_Rdi,max", value, "MPa", _CLAUSE, "0.5·0.6·(1 − {f_ck}/250)·{f_ck}/{γ_c}", fck, GAMMA_C)


def _cohesion(spec: Spec, tensile: float) -> Step:
    """EN 1992-1-1:2004, 6.2.5: none under tension, and half under fatigue or dynamic load."""
    if number(spec, NORMAL_STRESS) < 0:
        return stated("v_c", 0, "MPa", _CLAUSE, "none, with tension across the joint")
    factor = number(spec, COHESION)
    if fatigue.REQUIREMENT.applies(spec) or seismic.REQUIREMENT.applies(spec):
        return step("v_c", factor / 2 * tensile, "MPa", f"{EC2}, 6.2.5(5)", "{c}/2·{f_ctd}", factor, tensile)
    return step("v_c", factor * tensile, "MPa", _CLAUSE, "{c}·{f_ctd}", factor, tensile)


def _friction(design: Design, spec: Spec, area: float, fck: float) -> Step:
    """EN 1992-1-1:2004, eq. (6.25), for bars square to the joint, at no more than they are anchored for."""
    clamps = spec.action == "tension" and design.length_known
    anchored = min(design.stress_mpa or 0, bond.f_yd(spec.yield_mpa).value) if clamps else 0
    clamping, mu = min(number(spec, CLAMPING), anchored), number(spec, FRICTION)
    normal = min(number(spec, NORMAL_STRESS), 0.6 * fck / GAMMA_C)
    ratio = spec.bars * spec.area_mm2 / area
    value = mu * (normal + ratio * clamping)
    return step("v_μ", value, "MPa", _CLAUSE, "{μ}·({σ_n} + {ρ}·{σ_s})", mu, normal, ratio, clamping)


def tighten(design: Design, spec: Spec, product: Adhesive) -> Design:
    fck = concrete_strength(spec)
    if not 12 <= fck <= 50:
        raise NotChecked("the concrete must be from C12/15 to C50/60")
    shear, width, height = (number(spec, item) for item in (SHEAR, WIDTH, HEIGHT))
    acting = v_edi(shear, width, height, optional(spec, ARM))
    tensile, cap = bond.f_ctd(fck), v_rdi_max(fck)
    cohesion, friction = _cohesion(spec, tensile.value), _friction(design, spec, width * height, fck)
    value, terms = (
        min(cohesion.value + friction.value, cap.value),
        (cohesion.value, friction.value, cap.value),
    )
    resisting = step("v_Rdi", value, "MPa", _CLAUSE, "min({v_c} + {v_μ}, {v_Rdi,max})", *terms)
    message = f"Joint shear {show(acting.value, 3)} MPa against {show(value, 3)} MPa."
    steps = (acting, tensile, cohesion, friction, cap, resisting)
    holds = acting.value <= value
    if holds and not spec.roughen and (number(spec, COHESION) >= 0.4 or number(spec, FRICTION) >= 0.7):
        raise NotChecked("c and μ are those of a rough joint, but the joint is not to be roughened")
    design = with_checks(design, Check(_NAME, verdict_of(holds), message, steps=steps))
    if holds and optional(spec, ARM) is None and acting.value > _SHORT_ARM * value:
        reason = (
            f"joint shear passes with the full depth of {show(height)} mm, but eq. (6.24) has the lever arm "
            f"z, which must be at least {round_up(height * acting.value / value)} mm. Give it"
        )
        return with_checks(design, NotChecked(reason).as_check("Lever arm at the joint"))
    return design


REQUIREMENT = Requirement(
    id="joint-shear",
    title=_NAME,
    inputs=(SHEAR, WIDTH, HEIGHT, ARM, COHESION, FRICTION, NORMAL_STRESS, CLAMPING),
    tighten=tighten,
)
