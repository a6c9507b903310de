"""A moment joint to EOTA TR 069: yield, concrete cone and bond-splitting of one row of bars."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass

from siteapp.rules.adhesive import Adhesive, Tr069
from siteapp.rules.design import best_case, bond, ec2, scope
from siteapp.rules.design.bond import GAMMA_C
from siteapp.rules.design.cone import Cone
from siteapp.rules.design.interface import Design, Method, Need
from siteapp.rules.design.length import no_depth, sized
from siteapp.rules.design.working import (
    NotChecked,
    concrete_strength,
    number,
    optional,
    shared,
    stated,
    step,
    tension_anchorages_only,
)
from siteapp.rules.inputs import Input
from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

_EDGE_HELP = "From the bars' axis. Blank: as the cover"
FAR_EDGE = Input("far_edge_mm", "Far edge", unit="mm", low=30, high=30_000, help=_EDGE_HELP)
END_EDGE = Input("end_edge_mm", "Edge at the row's ends", unit="mm", low=30, high=30_000, help=_EDGE_HELP)
ECCENTRICITY = Input(
    "eccentricity_mm", "Eccentricity", unit="mm", high=5000, default=0, help="Of the tension"
)
LEVER_ARM = Input(
    "lever_arm_mm", "Lever arm", unit="mm", low=50, high=5000, help="For ψ_M. Blank: no benefit"
)
COMPRESSION = Input(
    "compression_percent", "Compression", unit="%", high=999, default=0, help="Of the tension, for ψ_M"
)
SUSTAINED = Input("sustained_percent", "Sustained share", unit="%", high=100, default=100)
LINKS_KM = Input("links_km", "Links: k_m", high=12, default=0, help="0, 6 or 12")
LINKS_KTR = Input("links_ktr", "Links: K_tr", high=0.05, default=0)

_TR = "EOTA TR 069"
_DEEPEST_MM = 5000


@dataclass(frozen=True)
class Splitting:
    """EOTA TR 069, eq. (4.10), for one bar, with no gain from transverse pressure."""

    data: Tr069
    phi: float
    basic: float  # τ_Rk,sp at a depth of 7φ
    cap: float

    def tau(self, depth: float) -> float:
        free: float = self.basic * (7 * self.phi / depth) ** self.data.lb1
        capped: float = self.cap * min(20 * self.phi / depth, 1) ** self.data.lb1
        return min(free, capped)

    def n_rk(self, depth: float) -> float:
        return self.tau(depth) * math.pi * self.phi * depth / 1000

    def working(self, depth: float) -> tuple[Step, ...]:
        equation = "min({τ_7φ}·(7·{φ}/{l})^{lb1}, {τ_max}·min(20·{φ}/{l}, 1)^{lb1})"
        terms = (self.basic, self.phi, depth, self.data.lb1, self.cap)
        tau = step("τ_Rk,sp", self.tau(depth), "MPa", f"{_TR}, bond-splitting", equation, *terms)
        clause, equation = f"{_TR}, eq. (4.10)", "{τ_Rk,sp}·π·{φ}·{l}/1000"
        return tau, step("N_Rk,sp", self.n_rk(depth), "kN", clause, equation, tau.value, self.phi, depth)


def tau_basic(spec: Spec, data: Tr069, least: float, most: float) -> Step:
    """EOTA TR 069: the splitting strength at 7φ, with φ ≥ 12 in the size term and c_max/c_d ≤ 3.5."""
    phi, fck, eta = spec.bar_mm, concrete_strength(spec), bond.eta_1(spec.bond)
    km, ktr = number(spec, LINKS_KM), number(spec, LINKS_KTR)
    confined = (least / phi) ** data.sp3 * min(most / least, 3.5) ** data.sp4 + km * ktr
    value = eta * data.a_k * (fck / 25) ** data.sp1 * (25 / max(phi, 12)) ** data.sp2 * confined
    equation = (
        "{η1}·{A_k}·({f_ck}/25)^{sp1}·(25/max({φ}, 12))^{sp2}"
        "·(({c_d}/{φ})^{sp3}·min({c_max}/{c_d}, 3.5)^{sp4} + {k_m}·{K_tr})"
    )
    terms = (eta, data.a_k, fck, data.sp1, phi, data.sp2, least, data.sp3, most, data.sp4, km, ktr)
    return step("τ_7φ", value, "MPa", f"{_TR}, bond-splitting; {data.source}", equation, *terms)


def tau_cap(spec: Spec, data: Tr069) -> Step:
    """EOTA TR 069: pull-out, lowered for cracks and sustained load."""
    cracks, share = data.omega_cr if spec.cracked else 1, number(spec, SUSTAINED) / 100
    value = data.tau_rk_ucr_mpa * cracks * min(1, data.psi0_sus + 1 - share)
    equation = "{τ_Rk,ucr}·{Ω_cr}·min(1, {ψ0_sus} + 1 − {α_sus})"
    terms = (data.tau_rk_ucr_mpa, cracks, data.psi0_sus, share)
    return step("τ_max", value, "MPa", f"{_TR}, bond-splitting", equation, *terms)


def _outside(spec: Spec, product: Adhesive) -> Iterator[str]:
    yield from tension_anchorages_only(spec, "TR 069")
    if spec.moisture == "flooded":
        yield "the catalogue has no TR 069 data for flooded holes"
    if (spec.fck_mpa or 20) < 20:
        yield "the TR 069 check starts at C20/25"


def _cone(spec: Spec) -> Cone:
    if spec.cover_mm is None or (spec.spacing_mm is None and spec.bars > 1):
        raise NotChecked("TR 069 needs the cover and the spacing")
    near = spec.cover_mm + spec.bar_mm / 2
    return Cone(
        fck=concrete_strength(spec),
        cracked=spec.cracked,
        bars=spec.bars,
        spacing=spec.spacing_mm or 0,
        near_edge=near,
        far_edge=optional(spec, FAR_EDGE) or near,
        end_edge=optional(spec, END_EDGE) or near,
        eccentricity=number(spec, ECCENTRICITY),
        lever_arm=optional(spec, LEVER_ARM) if number(spec, COMPRESSION) >= 80 else None,
    )


def _covers(cone: Cone, phi: float) -> tuple[Step, Step]:
    """c_d and c_max of the worst bar. An inner bar gains nothing from the edge at the row's end."""
    clause, sideways = f"{_TR}, bond-splitting", cone.end_edge - phi / 2
    if cone.bars == 1:
        least, most, words = cone.edge - phi / 2, sideways, "cover along the row"
    else:
        most, words = (cone.spacing - phi) / 2, "half the clear spacing"
        least = min(cone.edge - phi / 2, most)
    smallest = stated("c_d", least, "mm", clause, "least of the covers and half the clear spacing")
    return smallest, stated("c_max", most, "mm", clause, words)


def _resistance(name: str, load: Step, working: tuple[Step, ...], gamma: float) -> Check:
    last = working[-1]
    symbol, equation = last.symbol.replace("Rk", "Rd"), f"{{{last.symbol}}}/{{γ_M}}"
    design = step(symbol, last.value / gamma, "kN", f"{_TR}, eq. (4.1)", equation, last.value, gamma)
    message = f"{name}: {show(load.value, 1)} kN against {show(design.value, 1)} kN."
    return Check(name, verdict_of(load.value * gamma <= last.value), message, steps=(load, *working, design))


def check(spec: Spec, product: Adhesive) -> Design:
    data = product.tr069
    if data is None:
        raise NotChecked(f"the catalogue has no TR 069 data of {product.name}")
    phi, gamma = spec.bar_mm, GAMMA_C * data.gamma_inst
    stress, strength, cone = bond.design_stress(spec), bond.f_bd(spec, product), _cone(spec)
    basic = bond.l_b_rqd(phi, stress.value, strength.value)
    least = bond.l_b_min(phi, basic.value, "tension", bond.alpha_lb(spec, product))
    steps: tuple[Step, ...] = (stress, strength, basic, least)
    c_d, c_max = _covers(cone, phi)
    if c_d.value < 2 * phi:
        # A failure, since a bar that ends up too near an edge must never look merely unchecked.
        reason = f"TR 069 needs cover and half the clear spacing of {show(2 * phi)} mm"
        return no_depth(reason, (*steps, c_d))

    force = stress.value * spec.area_mm2 / 1000
    on_bar = step("N_Ed", force, "kN", "Schedule", "{σ_sd}·{A_s}/1000", stress.value, spec.area_mm2)
    on_row = step("ΣN_Ed", force * spec.bars, "kN", "Schedule", "{n}·{N_Ed}", spec.bars, force)
    free, cap = tau_basic(spec, data, c_d.value, c_max.value), tau_cap(spec, data)
    splitting = Splitting(data=data, phi=phi, basic=free.value, cap=cap.value)
    checks = [
        _resistance("Concrete cone", on_row, cone.working(spec.depth_mm), gamma),
        _resistance(
            "Bond-splitting", on_bar, (c_d, c_max, free, cap, *splitting.working(spec.depth_mm)), gamma
        ),
    ]

    # The minimum is at least 10φ, so the report's least depth of 7φ is always met.
    by_bond = 1 + bisect_left(range(1, _DEEPEST_MM + 1), force * gamma, key=splitting.n_rk)
    start = max(round_up(least.value), by_bond)
    depth = cone.least_depth(on_row.value * gamma, start, _DEEPEST_MM)
    if depth is None:
        weakest = "bond-splitting" if by_bond > _DEEPEST_MM else "the concrete cone"
        reason = f"{weakest} is too weak at every depth to {_DEEPEST_MM} mm"
        return no_depth(reason, steps, *checks)
    shortest = "bond-splitting" if by_bond > least.value else "the minimum anchorage length"
    governs = "the concrete cone" if depth > start else shortest
    steps += (
        stated("l_sp", by_bond, "mm", f"{_TR}, eq. (4.1)", "least depth for bond-splitting"),
        stated(
            "l_v",
            depth,
            "mm",
            f"{_TR}, eq. (4.1)",
            "least depth from l_b,min and l_sp at which the cone holds",
        ),
    )
    too_deep = spec.depth_mm > depth and checks[0].verdict == "fail"
    note = "At the greater depth the edges cut the cone, and it fails." if too_deep else ""
    return sized(spec, Need(depth_mm=depth, governs=governs, steps=steps, note=note), *checks)


_OWN = (FAR_EDGE, END_EDGE, ECCENTRICITY, LEVER_ARM, COMPRESSION, SUSTAINED, LINKS_KM, LINKS_KTR)
METHOD = Method(
    id="tr069",
    title="Moment joint, TR 069",
    inputs=(*ec2.BAR_INPUTS, *shared("cracked"), *_OWN),
    check=check,
    outside=_outside,
    parts=(*scope.EUROCODE, scope.check_joint),
    best_case=(best_case.concrete(20), *best_case.EUROCODE, best_case.dry_hole, best_case.splitting),
)
