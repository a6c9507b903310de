"""Fatigue by the simplified approach of Hilti's Post-installed Reinforcing Bar Guide, 7.3."""

from dataclasses import replace

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import best_case, bond, ec2, lap
from siteapp.rules.design.bond import GAMMA_S, GUIDE
from siteapp.rules.design.interface import Design, Need, Requirement
from siteapp.rules.design.length import deepen, with_checks
from siteapp.rules.design.working import NotChecked, number, stated, step
from siteapp.rules.inputs import Input
from siteapp.rules.numbers import show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

STRESS = Input(
    "fatigue_stress_mpa", "Fatigue stress", unit="MPa", low=1, high=700, help="The greatest in a cycle"
)
PERMANENT = Input(
    "permanent_percent", "Permanent share", unit="%", high=100, default=0, help="Of the fatigue stress"
)

_CLAUSE = f"{GUIDE}, 7.3"
_STRESS_RANGE_MPA = 70


def f_red_steel(fyk: float, permanent: float) -> Step:
    """Hilti's guide, 7.3: a stress range of 70 MPa. `permanent` is in percent."""
    if permanent == 100:
        return stated("f_red,s", 1, "", _CLAUSE, "all permanent")
    value = min(fyk, _STRESS_RANGE_MPA / (1 - permanent / 100)) / fyk
    return step("f_red,s", value, "", _CLAUSE, "min({f_yk}, 70/(1 − {P}/100))/{f_yk}", fyk, permanent)


def _f_red(symbol: str, base: float, slope: float, permanent: float) -> Step:
    if permanent == 100:
        return stated(symbol, 1, "", _CLAUSE, "all permanent")
    value = min(base + slope * permanent / 100, 0.9)
    return step(symbol, value, "", _CLAUSE, f"min({show(base)} + {show(slope)}·{{P}}/100, 0.9)", permanent)


def f_red_concrete(permanent: float) -> Step:
    """Hilti's guide, 7.3: splitting and other failures of the concrete."""
    return _f_red("f_red,c", 0.5, 0.45, permanent)


def f_red_bond(base: float, permanent: float) -> Step:
    """Hilti's guide, 7.3: pull-out, from the product's factor for a load that is all cyclic."""
    return _f_red("f_red,b", base, 1 - base, permanent)


def _check_steel(spec: Spec, name: str, stress: float, where: str) -> Check:
    factor = f_red_steel(spec.yield_mpa, number(spec, PERMANENT))
    value, terms = factor.value * spec.yield_mpa / GAMMA_S, (factor.value, spec.yield_mpa, GAMMA_S)
    limit = step("σ_Rd,fat", value, "MPa", _CLAUSE, "{f_red,s}·{f_yk}/{γ_s}", *terms)
    message = f"Fatigue stress {show(stress, 1)} MPa against {show(value, 1)} MPa in {where}."
    return Check(name, verdict_of(stress <= value), message, steps=(factor, limit))


def _length(design: Design, spec: Spec, product: Adhesive) -> Need:
    """The Eurocode 2 length for the static stress that uses the anchorage as much as the cycles do."""
    bond.require_bond_only(design)
    factors = product.fatigue.bond_factor if product.fatigue else {}
    base = next((factor for name, factor in factors.items() if name == spec.drilling), None)
    if base is None:
        raise NotChecked(f"the catalogue has no fatigue data of {product.name} for this drilling method")
    stress, permanent = number(spec, STRESS), number(spec, PERMANENT)
    concrete, adhesive = f_red_concrete(permanent), f_red_bond(base, permanent)
    # Pull-out under cycles has a partial factor of 1.8, where f_bd holds 1.5.
    value = stress / min(concrete.value, adhesive.value * 1.5 / 1.8)
    equation = "{σ_fat}/min({f_red,c}, {f_red,b}·1.5/1.8)"
    equivalent = step("σ_sd", value, "MPa", _CLAUSE, equation, stress, concrete.value, adhesive.value)
    need = ec2.required_length(spec, product, equivalent, bond.f_bd(spec, product), same_force=True)
    return replace(need, governs=f"{need.governs} under fatigue", steps=(concrete, adhesive, *need.steps))


def tighten(design: Design, spec: Spec, product: Adhesive) -> Design:
    stress = number(spec, STRESS)
    design = with_checks(design, _check_steel(spec, "Fatigue, steel", stress, "the steel"))
    if (lapped := lap.equal_force(spec, stress).value) > stress:
        design = with_checks(design, _check_steel(spec, "Fatigue, cast-in steel", lapped, "the cast-in bar"))
    try:
        return deepen(design, spec, "Fatigue length", _length(design, spec, product))
    except NotChecked as reason:
        return with_checks(design, reason.as_check("Fatigue length"))


REQUIREMENT = Requirement(
    id="fatigue",
    title="Fatigue",
    inputs=(STRESS, PERMANENT),
    tighten=tighten,
    best_case=(best_case.fatigue_bond,),
)
