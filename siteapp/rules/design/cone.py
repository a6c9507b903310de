"""Concrete cone of one row of bars in tension: EOTA TR 069, eq. (4.3)."""

import math
from dataclasses import dataclass

from siteapp.rules.design.working import stated, step
from siteapp.rules.result import Step

_CLAUSE = "EOTA TR 069, eq. (4.3)"


@dataclass(frozen=True)
class Cone:
    """Edges are measured from the bars' axes, in mm."""

    fck: float
    cracked: bool
    bars: int
    spacing: float
    near_edge: float
    far_edge: float
    end_edge: float
    eccentricity: float
    lever_arm: float | None  # None: no compression zone to count on

    @property
    def k1(self) -> float:
        return 7.7 if self.cracked else 11

    @property
    def edge(self) -> float:
        return min(self.near_edge, self.far_edge, self.end_edge)

    def n0(self, depth: float) -> float:
        """One bar far from any edge, in kN."""
        return self.k1 * math.sqrt(self.fck) * depth * math.sqrt(depth) / 1000

    def area(self, depth: float) -> float:
        reach = 1.5 * depth
        across = min(self.near_edge, reach) + min(self.far_edge, reach)
        return across * (2 * min(self.end_edge, reach) + (self.bars - 1) * min(self.spacing, 2 * reach))

    def psi_s(self, depth: float) -> float:
        return min(0.7 + 0.3 * self.edge / (1.5 * depth), 1)

    def psi_ec(self, depth: float) -> float:
        return 1 / (1 + 2 * self.eccentricity / (3 * depth))

    def psi_m(self, depth: float) -> float:
        if self.lever_arm is None or self.edge < 1.5 * depth:
            return 1
        return max(2 - self.lever_arm / (1.5 * depth), 1)

    def n_rk(self, depth: float) -> float:
        """The row's characteristic resistance in kN."""
        factors = self.psi_s(depth) * self.psi_ec(depth) * psi_re(depth) * self.psi_m(depth)
        return self.n0(depth) * self.area(depth) / (9 * depth**2) * factors

    def least_depth(self, force: float, start: int, deepest: int) -> int | None:
        """The first depth from `start` that resists the force. Near edges, deeper can be weaker."""
        depth = start
        while depth <= deepest:
            resistance = self.n_rk(depth)
            if resistance >= force:
                return depth
            # The resistance never grows faster than depth⁴, so this skips no answer.
            depth = max(depth + 1, int(depth * (force / resistance) ** 0.25))
        return None

    def working(self, depth: float) -> tuple[Step, ...]:
        """The last step is N_Rk,c."""

        def line(symbol: str, value: float, unit: str, equation: str, *values: float) -> Step:
            return step(symbol, value, unit, _CLAUSE, equation, *values)

        single = line(
            "N0_Rk,c", self.n0(depth), "kN", "{k1}·√({f_ck})·{l}^1.5/1000", self.k1, self.fck, depth
        )
        equation = (
            "(min({c_near}, 1.5·{l}) + min({c_far}, 1.5·{l}))"
            "·(2·min({c_end}, 1.5·{l}) + ({n} − 1)·min({s}, 3·{l}))/(9·{l}^2)"
        )
        sizes = (self.near_edge, depth, self.far_edge, self.end_edge, self.bars, self.spacing)
        if self.lever_arm is None or self.edge < 1.5 * depth:
            moment = stated("ψ_M", 1, "", _CLAUSE, "an edge is near, or there is too little compression")
        else:
            moment = line("ψ_M", self.psi_m(depth), "", "max(2 − {z}/(1.5·{l}), 1)", self.lever_arm, depth)
        factors = (
            single,
            line("A/A0", self.area(depth) / (9 * depth**2), "", equation, *sizes),
            line("ψ_s", self.psi_s(depth), "", "min(0.7 + 0.3·{c}/(1.5·{l}), 1)", self.edge, depth),
            line("ψ_ec", self.psi_ec(depth), "", "1/(1 + 2·{e}/(3·{l}))", self.eccentricity, depth),
            line("ψ_re", psi_re(depth), "", "min(0.5 + {l}/200, 1)", depth),
            moment,
        )
        equation = "·".join(f"{{{factor.symbol}}}" for factor in factors)
        return (*factors, line("N_Rk,c", self.n_rk(depth), "kN", equation, *(f.value for f in factors)))


def psi_re(depth: float) -> float:
    """Shell spalling of a shallow anchorage."""
    return min(0.5 + depth / 200, 1)
