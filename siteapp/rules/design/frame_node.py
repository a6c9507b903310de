"""A moment joint with straight bars, by Hilti's strut-and-tie model for frame nodes.

The node carries the new member's opening moment and shear, and nothing else. Forces are in N.
"""

import math
from dataclasses import dataclass

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import best_case, bond, ec2, extended, scope
from siteapp.rules.design.bond import GAMMA_C, GAMMA_S, GUIDE
from siteapp.rules.design.interface import Design, Method, Need
from siteapp.rules.design.length import no_depth, sized
from siteapp.rules.design.member import SHEAR, WIDTH
from siteapp.rules.design.working import (
    concrete_strength,
    number,
    shared,
    stated,
    step,
    tension_anchorages_only,
)
from siteapp.rules.inputs import Input
from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Check, Step, verdict_of
from siteapp.rules.spec import Spec

MOMENT = Input(
    "moment_knm",
    "Design moment",
    unit="kNm",
    low=0.1,
    high=50_000,
    required=True,
    help="Opening; on all bars",
)
NEW_ARM = Input(
    "new_arm_mm", "New member's lever arm", unit="mm", low=50, high=5000, required=True, help="z1"
)
OLD_ARM = Input(
    "old_arm_mm", "Old member's lever arm", unit="mm", low=50, high=5000, required=True, help="z2"
)
TIE_DEPTH = Input(
    "tie_depth_mm", "Depth of old bars", unit="mm", low=10, high=500, required=True, help="c_s, to their axis"
)
TIE_AREA = Input(
    "tie_area_mm2",
    "Area of old bars",
    unit="mm²",
    low=10,
    high=900_000,
    required=True,
    help="Near the joint, over its width",
)

_CLAUSE = f"{GUIDE}, 6.6"
_REDUCED_ARM = 0.85
_TAN_30, _TAN_60 = 1 / math.sqrt(3), math.sqrt(3)
_SLACK = 1 + 1e-6  # a limit that is met exactly stays met in floating point


@dataclass(frozen=True)
class Node:
    moment: float
    shear: float
    width: float
    z1: float
    z2: float
    tie_depth: float
    tie_area: float
    fck: float
    fyd: float

    @property
    def z1r(self) -> float:
        return _REDUCED_ARM * self.z1

    @property
    def strut_strength(self) -> float:
        """EN 1992-1-1:2004, 6.5.4(4)b: ν′·k2·f_cd."""
        return (1 - self.fck / 250) * 0.85 * self.fck / GAMMA_C

    @property
    def tie_outside(self) -> float:
        """F_s2, with M2 = M1 + V1·z2/2 and N2 = V1."""
        return self.moment / self.z2 + self.shear


def _lever_arms(node: Node, zone: float, tensile: float) -> tuple[dict[str, float], float]:
    """The least z0 that each check of the node allows, and the greatest, for this anchorage zone."""
    # D0 ≤ D0,R is z0² − 2·half·z0 + z1R² ≤ 0, since cos²θ = z1R²/(z1R² + z0²).
    half = node.strut_strength * zone * node.width * node.z1r**2 / (2 * node.moment)
    spread = math.sqrt(half**2 - node.z1r**2) if half >= node.z1r else -math.inf
    splitting = node.moment * (1 - zone / (2 * node.z2)) * 2.42 / (node.width * node.z2**2)
    least = {
        "the strut angle of 30°": node.z1r * _TAN_30,
        "the old member's reinforcement": (node.moment + node.shear * node.z1) / (node.tie_area * node.fyd),
        "the strut": half - spread,
        "the anchorage length": zone / 2 - node.tie_depth,
        "splitting": node.z2 * (1 - tensile / splitting) if splitting > 0 else 0,
    }
    return least, min(node.z1r * _TAN_60, node.z2, half + spread)


def _shallowest(node: Node, anchorage: float) -> tuple[float, int, str] | None:
    """The least hole depth, with its anchorage zone and what governs.

    The zone may be longer than bond needs. Otherwise better bond would narrow the strut and fail it.
    """
    tensile = bond.f_ctd(node.fck).value
    best: tuple[float, int, str] | None = None
    if node.tie_outside > node.tie_area * node.fyd:
        return None
    for zone in range(round_up(anchorage), int(2 * node.z2) + 1):
        least, greatest = _lever_arms(node, zone, tensile)
        governs = max(least, key=least.__getitem__)
        depth = node.tie_depth + least[governs] + zone / 2
        if least[governs] <= greatest and (best is None or depth < best[0]):
            best = (depth, zone, governs)
        eases = governs in ("the strut", "splitting")
        hopeless = least[governs] > min(node.z1r * _TAN_60, node.z2)
        if not eases and (hopeless or least[governs] <= greatest):
            break  # a longer zone can only add depth
    return best


def _angle(node: Node, depth: float, zone: float) -> tuple[Check, float]:
    """The strut's angle and z0. Depth beyond what the model can use is ignored."""
    greatest = _lever_arms(node, zone, 0)[1]
    z0 = min(depth - node.tie_depth - zone / 2, greatest)
    equation = "min({l_v} − {c_s} − {l_b}/2, {z0,max})"
    arm = step("z0", z0, "mm", _CLAUSE, equation, depth, node.tie_depth, zone, greatest)
    theta = math.degrees(math.atan(z0 / node.z1r))
    angle = step("θ", theta, "°", _CLAUSE, "atan({z0}/{z1R})", z0, node.z1r)
    message = f"Strut at {show(theta, 1)}°; the model needs 30° to 60°."
    return Check("Strut angle", verdict_of(theta * _SLACK >= 30), message, steps=(arm, angle)), z0


def _check_tie(node: Node, z0: float) -> Check:
    """Hilti's guide, 6.6 and 6.7. H_s2 takes z1 as in 6.7, which gives more than 6.6's z1R."""
    m, v = node.moment / 1000, node.shear / 1000
    outside = step("F_s2", node.tie_outside / 1000, "kN", _CLAUSE, "{M1}/{z2} + {V1}", m, node.z2, v)
    value = max(m * (1 / z0 - 1 / node.z2) + v * (node.z1 / z0 - 1), 0)
    equation = "max({M1}·(1/{z0} − 1/{z2}) + {V1}·({z1}/{z0} − 1), 0)"
    added = step("H_s2", value, "kN", _CLAUSE, equation, m, z0, node.z2, v, node.z1)
    value, terms = 1000 * (outside.value + added.value) / node.fyd, (outside.value, added.value, node.fyd)
    area = step("A_s,rqd", value, "mm²", _CLAUSE, "1000·({F_s2} + {H_s2})/{f_yd}", *terms)
    message = f"The old member has {show(node.tie_area, 0)} mm² of bars, needs {show(value, 0)} mm²."
    return Check(
        "Old bars", verdict_of(value <= node.tie_area * _SLACK), message, steps=(outside, added, area)
    )


def _check_strut(node: Node, z0: float, zone: float) -> Check:
    """Hilti's guide, 6.6, with EN 1992-1-1:2004, 6.5.4."""
    cosine, m = node.z1r / math.hypot(node.z1r, z0), node.moment / 1000
    force = step("D0", m / z0 / cosine, "kN", _CLAUSE, "{M1}/({z0}·{cos θ})", m, z0, cosine)
    equation = "(1 − {f_ck}/250)·0.85·{f_ck}/{γ_c}"
    strength = step("σ_Rd,max", node.strut_strength, "MPa", f"{bond.EC2}, 6.5.4", equation, node.fck, GAMMA_C)
    terms = (strength.value, zone, node.width, cosine)
    limit = step("D0,R", math.prod(terms) / 1000, "kN", _CLAUSE, "{σ_Rd,max}·{l_b}·{b}·{cos θ}/1000", *terms)
    message = f"Strut force {show(force.value, 0)} kN against {show(limit.value, 0)} kN."
    return Check(
        "Strut", verdict_of(force.value <= limit.value * _SLACK), message, steps=(force, strength, limit)
    )


def _check_splitting(node: Node, z0: float, zone: float) -> Check:
    """Hilti's guide, 6.6: tension in the old member beside the node."""
    value = node.moment * (1 - z0 / node.z2) * (1 - zone / (2 * node.z2)) * 2.42 / (node.width * node.z2**2)
    equation = "1000·{M1}·(1 − {z0}/{z2})·(1 − {l_b}/(2·{z2}))·2.42/({b}·{z2}^2)"
    stress = step("σ_sp", value, "MPa", _CLAUSE, equation, node.moment / 1000, z0, node.z2, zone, node.width)
    limit = bond.f_ctd(node.fck)
    message = f"Splitting stress {show(value)} MPa against {show(limit.value)} MPa."
    return Check("Splitting", verdict_of(value <= limit.value * _SLACK), message, steps=(stress, limit))


def _bar_stress(spec: Spec) -> tuple[Step, ...]:
    """Hilti's guide, 6.7: from the moment on the reduced lever arm, or the schedule's if that is more."""
    newton_mm, z1 = number(spec, MOMENT) * 1e6, number(spec, NEW_ARM)
    moment = stated("M1", newton_mm / 1000, "kN·mm", "Schedule", "design moment")
    arm = step("z1R", _REDUCED_ARM * z1, "mm", f"{GUIDE}, 6.7", "0.85·{z1}", z1)
    value, terms = newton_mm / (arm.value * spec.bars * spec.area_mm2), (spec.bars, spec.area_mm2)
    equation = "1000·{M1}/({z1R}·{n}·{A_s})"
    stress = step("σ_sd", value, "MPa", f"{GUIDE}, 6.7", equation, moment.value, arm.value, *terms)
    return moment, arm, bond.at_least_scheduled(spec, stress)


def check(spec: Spec, product: Adhesive) -> Design:
    node = Node(
        width=number(spec, WIDTH),
        z1=number(spec, NEW_ARM),
        z2=number(spec, OLD_ARM),
        tie_depth=number(spec, TIE_DEPTH),
        tie_area=number(spec, TIE_AREA),
        moment=number(spec, MOMENT) * 1e6,
        shear=number(spec, SHEAR) * 1e3,
        fck=concrete_strength(spec),
        fyd=spec.yield_mpa / GAMMA_S,
    )
    *working, stress = _bar_stress(spec)
    anchorage = extended.anchorage(spec, product, stress)
    steps = (*working, *anchorage.steps[:-1])
    found = _shallowest(node, anchorage.depth_mm)
    if found is None:
        reason = (
            "the old member's lever arm, bars or concrete cannot carry the node with a strut at 30° to 60°"
        )
        return no_depth(reason, steps)

    depth, zone, governs = found
    words = "the longer of l_bd and l_b,min" if zone <= anchorage.depth_mm + 1 else "lengthened for the node"
    arm = depth - node.tie_depth - zone / 2
    steps += (
        stated("l_b", zone, "mm", _CLAUSE, words),
        stated("z0,rqd", arm, "mm", _CLAUSE, f"the least for {governs}"),
        step("l_v", depth, "mm", _CLAUSE, "{c_s} + {z0,rqd} + {l_b}/2", node.tie_depth, arm, zone),
    )
    angle, z0 = _angle(node, spec.depth_mm, zone)
    checks = [angle]
    if z0 > 0:
        checks += [_check_tie(node, z0), _check_strut(node, z0, zone), _check_splitting(node, z0, zone)]
    need = Need(depth_mm=depth, governs=governs, steps=steps, note=anchorage.note)
    return sized(spec, need, *checks)


METHOD = Method(
    id="frame-node",
    title="Moment joint, strut and tie",
    inputs=(MOMENT, SHEAR, WIDTH, NEW_ARM, OLD_ARM, TIE_DEPTH, TIE_AREA, *ec2.BAR_INPUTS, *shared("cracked")),
    check=check,
    outside=lambda spec, product: tension_anchorages_only(spec, "the frame-node model"),
    parts=(*scope.EUROCODE, scope.check_joint),
    best_case=(best_case.concrete(12), best_case.room, best_case.bond, *extended.BEST_CASE),
    stress=lambda spec: _bar_stress(spec)[-1],
)
