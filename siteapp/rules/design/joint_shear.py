"""Shear across the joint between old and new concrete: EN 1992-1-1:2004, 6.2.5."""

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import bond, fatigue, seismic
from siteapp.rules.design.bond import EC2, GAMMA_C
from siteapp.rules.design.interface import Design, Requirement
from siteapp.rules.design.length import with_checks
from siteapp.rules.design.member import HEIGHT, NORMAL_STRESS, WIDTH
from siteapp.rules.design.working import NotChecked, concrete_strength, number, stated, step
from siteapp.rules.inputs import Input
from siteapp.rules.numbers import show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

SHEAR = Input(
    "joint_shear_kn", "Shear at the joint", unit="kN", low=0.1, high=50_000, help="On the whole connection"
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
    anchored = min(design.stress_mpa or 0, bond.f_yd(spec.fyk_mpa).value) if spec.action == "tension" else 0
    clamping, mu = min(number(spec, CLAMPING), anchored), number(spec, FRICTION)
    normal = min(number(spec, NORMAL_STRESS), 0.6 * fck / GAMMA_C)
    ratio = spec.bars * spec.area_mm2 / area
    value = mu * (normal + ratio * clamping)
    return step("v_μ", value, "MPa", _CLAUSE, "{μ}·({σ_n} + {ρ}·{σ_s})", mu, normal, ratio, clamping)


def tighten(design: Design, spec: Spec, product: Adhesive) -> Design:
    fck = concrete_strength(spec)
    if not 12 <= fck <= 50:
        raise NotChecked("the concrete must be from C12/15 to C50/60")
    if not spec.roughen and (number(spec, COHESION) >= 0.4 or number(spec, FRICTION) >= 0.7):
        raise NotChecked("c and μ are those of a rough joint, but the joint is not to be roughened")
    shear, width, height = (number(spec, item) for item in (SHEAR, WIDTH, HEIGHT))
    value, clause = 1000 * shear / (width * height), f"{EC2}, eq. (6.24)"
    acting = step("v_Edi", value, "MPa", clause, "1000·{V_Ed}/({b}·{h})", shear, width, height)
    tensile, cap = bond.f_ctd(fck), v_rdi_max(fck)
    cohesion, friction = _cohesion(spec, tensile.value), _friction(design, spec, width * height, fck)
    value, terms = (
        min(cohesion.value + friction.value, cap.value),
        (cohesion.value, friction.value, cap.value),
    )
    resisting = step("v_Rdi", value, "MPa", _CLAUSE, "min({v_c} + {v_μ}, {v_Rdi,max})", *terms)
    message = f"Joint shear {show(acting.value, 3)} MPa against {show(value, 3)} MPa."
    steps = (acting, tensile, cohesion, friction, cap, resisting)
    return with_checks(design, Check(_NAME, verdict_of(acting.value <= value), message, steps=steps))


REQUIREMENT = Requirement(
    id="joint-shear",
    title=_NAME,
    inputs=(SHEAR, WIDTH, HEIGHT, COHESION, FRICTION, NORMAL_STRESS, CLAMPING),
    tighten=tighten,
)
