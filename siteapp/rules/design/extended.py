"""Eurocode 2 with the extra bond that a large cover gives some adhesives."""

from dataclasses import replace

from siteapp.rules.adhesive import Adhesive, Extended
from siteapp.rules.design import best_case, bond, ec2
from siteapp.rules.design.bond import GUIDE
from siteapp.rules.design.interface import Design, Need
from siteapp.rules.design.length import sized
from siteapp.rules.design.working import NotChecked, shared, step
from siteapp.rules.result import Step
from siteapp.rules.spec import Spec

_CLAUSE = f"{GUIDE}, 6.3.2"


def alpha_2_extended(phi: float, cover: float, delta: float) -> Step:
    """Hilti's Post-installed Reinforcing Bar Guide, 6.3.2: α2 continued beyond c_d = 3φ."""
    if cover <= 3 * phi:
        return bond.alpha_2(phi, cover, "α2′")
    value = max(1 / (1 / 0.7 + delta * (cover - 3 * phi) / phi), 0.25)
    equation = "max(1/(1/0.7 + {δ}·({c_d} − 3·{φ})/{φ}), 0.25)"
    return step("α2′", value, "", _CLAUSE, equation, delta, cover, phi)


def pull_out(spec: Spec, product: Adhesive, data: Extended) -> Step:
    """The cap on the extended bond strength, for the concrete's state."""
    state, rows = ("cracked", data.cracked) if spec.cracked else ("uncracked", data.uncracked)
    value, source = bond.tabulated(spec, product, rows, f"{state} pull-out strength")
    eta = bond.eta_1(spec.bond)
    return step("f_bd,p", eta * value, "MPa", f"{source}; {state}", "{η1}·{f_bd,p,good}", eta, value)


def anchorage(spec: Spec, product: Adhesive, stress: Step) -> Need:
    """Hilti's Post-installed Reinforcing Bar Guide, 6.3.2 and 6.4.3: a bar in tension."""
    data = product.extended
    if data is None:
        raise NotChecked(f"the catalogue has no data of {product.name} for the extended bond method")
    if spec.moisture == "flooded":
        raise NotChecked("the catalogue has no pull-out strength for flooded holes")
    phi, basic_bond = spec.bar_mm, bond.f_bd(spec, product)
    cap = pull_out(spec, product, data)
    distance = bond.confinement(spec)
    factor = alpha_2_extended(phi, distance.value, data.delta)
    value, terms = (
        min(basic_bond.value / factor.value, cap.value),
        (basic_bond.value, factor.value, cap.value),
    )
    strength = step("f_bd,ext", value, "MPa", _CLAUSE, "min({f_bd}/{α2′}, {f_bd,p})", *terms)
    basic = bond.l_b_rqd(phi, stress.value, basic_bond.value)
    length = bond.l_b_rqd(phi, stress.value, strength.value, "l_bd")
    need = ec2.longer_of(length, bond.l_b_min(phi, basic.value, "tension", bond.alpha_lb(spec, product)))
    steps = (stress, basic_bond, basic, distance, factor, cap, strength, *need.steps)
    return replace(need, steps=steps, note=bond.no_benefit_note(spec))


def check(spec: Spec, product: Adhesive) -> Design:
    # The cast-in bar limits a lap, and cover does nothing for a bar in compression.
    if spec.kind == "lap" or spec.action == "compression":
        return ec2.check(spec, product)
    return sized(spec, anchorage(spec, product, bond.design_stress(spec)))


BEST_CASE = (best_case.dry_hole, best_case.pull_out)
METHOD = replace(
    ec2.METHOD,
    id="ec2-extended",
    title="Eurocode 2 with extended bond",
    inputs=(*ec2.BAR_INPUTS, *shared("cracked"), *ec2.LAP_INPUTS),
    check=check,
    best_case=(*ec2.METHOD.best_case, *BEST_CASE),
)
