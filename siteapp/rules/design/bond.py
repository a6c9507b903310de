"""EN 1992-1-1:2004 formulas that several methods use. Lengths in mm, stresses in MPa."""

from siteapp.rules.adhesive import Adhesive, BondRow, bond_from
from siteapp.rules.design.interface import Design
from siteapp.rules.design.working import NotChecked, concrete_strength, stated, step
from siteapp.rules.hole import drilling_data, drilling_refusal
from siteapp.rules.materials import DRILLING
from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

EC2 = "EN 1992-1-1:2004"
GUIDE = "Hilti, Post-installed Reinforcing Bar Guide"
GAMMA_C = 1.5
GAMMA_S = 1.15


def f_yd(fyk: float) -> Step:
    """EN 1992-1-1:2004, 3.2.7."""
    return step("f_yd", fyk / GAMMA_S, "MPa", f"{EC2}, 3.2.7", "{f_yk}/{γ_s}", fyk, GAMMA_S)


def f_ctd(fck: float) -> Step:
    """EN 1992-1-1:2004, 3.1.6, with the formula of Table 3.1; to C50/60."""
    value = 0.7 * 0.3 * fck ** (2 / 3) / GAMMA_C
    return step("f_ctd", value, "MPa", f"{EC2}, 3.1.6", "0.7·0.3·{f_ck}^(2/3)/{γ_c}", fck, GAMMA_C)


def eta_1(bond: str) -> float:
    """EN 1992-1-1:2004, 8.4.2(2): the bond condition."""
    return 0.7 if bond == "poor" else 1.0


def eta_2(phi: float) -> float:
    """EN 1992-1-1:2004, 8.4.2(2): bars above 32 mm."""
    return min(1.0, (132 - phi) / 100)


def design_stress(spec: Spec) -> Step:
    """The schedule's stress; "yield" is f_yd."""
    if spec.stress_mpa is None:
        raise NotChecked("no design stress is given")
    if isinstance(spec.stress_mpa, str):
        value = spec.yield_mpa / GAMMA_S
        return step("σ_sd", value, "MPa", f"{EC2}, 3.2.7", "{f_yk}/{γ_s}", spec.yield_mpa, GAMMA_S)
    return stated("σ_sd", spec.stress_mpa, "MPa", "Schedule", "design stress")


def at_least_scheduled(spec: Spec, stress: Step) -> Step:
    """A stress worked out from forces, unless the schedule gives a greater one."""
    if spec.stress_mpa is None:
        return stress
    return max(stress, design_stress(spec), key=lambda line: line.value)


def require_bond_only(design: Design) -> None:
    """For a requirement that repeats the Eurocode 2 length with other figures."""
    if not design.bond_only:
        raise NotChecked("the chosen method is for static load only")


def check_steel(spec: Spec, stress: float) -> Check:
    """The bar itself. The limit is rounded up, since engineers write 435 for 500/1.15."""
    strength = f_yd(spec.yield_mpa)
    limit = round_up(strength.value)
    message = f"Steel stress {show(stress, 1)} MPa; the design yield strength is {limit} MPa."
    return Check("Steel", verdict_of(stress <= limit), message, steps=(strength,))


def tabulated(spec: Spec, product: Adhesive, rows: tuple[BondRow, ...], what: str) -> tuple[float, str]:
    """A strength from one of the product's tables, and its source."""
    phi, fck = spec.bar_mm, concrete_strength(spec)
    if drilling_refusal(product, spec.drilling, phi):
        raise NotChecked(f"{product.name} is not permitted for this bar and drilling method")
    value = bond_from(rows, spec.drilling, phi, fck)
    if value is None:
        case = f"{spec.bar_label}, concrete {spec.concrete}, {DRILLING[spec.drilling].lower()}"
        raise NotChecked(f"the catalogue has no {what} of {product.name} for {case}")
    return value, next(row.source for row in rows if bond_from((row,), spec.drilling, phi, fck))


def has_flooded_bond(spec: Spec, product: Adhesive) -> bool:
    return bond_from(product.flooded_bond, spec.drilling, spec.bar_mm, spec.fck_mpa or 50) is not None


def bond_rows(spec: Spec, product: Adhesive) -> tuple[BondRow, ...]:
    flooded = spec.moisture == "flooded" and has_flooded_bond(spec, product)
    return product.flooded_bond if flooded else product.bond


def f_bd(spec: Spec, product: Adhesive) -> Step:
    """The product's design bond strength, in place of EN 1992-1-1:2004, eq. (8.2)."""
    value, source = tabulated(spec, product, bond_rows(spec, product), "bond strength")
    eta = eta_1(spec.bond)
    return step("f_bd", eta * value, "MPa", source, "{η1}·{f_bd,PIR}", eta, value)


def alpha_lb(spec: Spec, product: Adhesive) -> float:
    """EAD 330087: the product's factor on minimum lengths, by drilling method."""
    data = drilling_data(product, spec.drilling)
    if data is None or data.alpha_lb is None:
        raise NotChecked(f"the catalogue has no α_lb of {product.name} for this drilling method")
    return data.alpha_lb


def l_b_rqd(phi: float, stress: float, bond: float, symbol: str = "l_b,rqd") -> Step:
    """EN 1992-1-1:2004, 8.4.3, eq. (8.3)."""
    value = phi / 4 * stress / bond
    return step(symbol, value, "mm", f"{EC2}, eq. (8.3)", "({φ}/4)·({σ_sd}/{f_bd})", phi, stress, bond)


def c_d(phi: float, cover: float | None, spacing: float | None, bars: int, symbol: str = "c_d") -> Step:
    """EN 1992-1-1:2004, Figure 8.3. Without cover or spacing it is φ, which gives no benefit."""
    clause = f"{EC2}, Figure 8.3"
    if cover is None or (spacing is None and bars > 1):
        return stated(symbol, phi, "mm", clause, "φ, as cover or spacing is not given")
    if spacing is None:
        return stated(symbol, cover, "mm", clause, "cover of a single bar")
    value = min(cover, (spacing - phi) / 2)
    return step(symbol, value, "mm", clause, "min({c}, ({s} − {φ})/2)", cover, spacing, phi)


def confinement(spec: Spec) -> Step:
    """c_d of the post-installed bar."""
    return c_d(spec.bar_mm, spec.cover_mm, spec.spacing_mm, spec.bars)


def no_benefit_note(spec: Spec) -> str:
    known = spec.cover_mm is not None and (spec.spacing_mm is not None or spec.bars == 1)
    return "" if known else "Cover or spacing is not given, so no benefit is taken from them."


def alpha_2(phi: float, cover: float, symbol: str = "α2") -> Step:
    """EN 1992-1-1:2004, Table 8.2: a straight bar in tension, with c_d for `cover`."""
    value = min(max(1 - 0.15 * (cover - phi) / phi, 0.7), 1)
    equation = "min(max(1 − 0.15·({c_d} − {φ})/{φ}, 0.7), 1)"
    return step(symbol, value, "", f"{EC2}, Table 8.2", equation, cover, phi)


def l_b_min(phi: float, basic: float, action: str, factor: float) -> Step:
    """EN 1992-1-1:2004, eq. (8.6) and (8.7), times α_lb."""
    share, number = (0.6, "8.7") if action == "compression" else (0.3, "8.6")
    value = factor * max(share * basic, 10 * phi, 100)
    equation = f"{{α_lb}}·max({share}·{{l_b,rqd}}, 10·{{φ}}, 100)"
    return step("l_b,min", value, "mm", f"{EC2}, eq. ({number}); EAD 330087", equation, factor, basic, phi)
