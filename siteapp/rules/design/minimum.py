"""The depth below which a bar is too short at any stress, in any concrete and with any adhesive."""

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import lap
from siteapp.rules.design.bond import EC2
from siteapp.rules.design.interface import Need
from siteapp.rules.design.working import step
from siteapp.rules.hole import drilling_data
from siteapp.rules.spec import Spec


def of_a_bar(spec: Spec, product: Adhesive) -> Need:
    """The terms of EN 1992-1-1:2004, eq. (8.6) and (8.11), that need no stress.

    TR 069, the HKU paper and the HY 150 guide all have the same ones. An unknown α_lb is at least 1.
    """
    data = drilling_data(product, spec.drilling)
    factor, phi = (data and data.alpha_lb) or 1, spec.bar_mm
    if spec.kind == "lap":
        value, equation = factor * max(15 * phi, 200), "{α_lb}·max(15·{φ}, 200)"
        least = step("l_0,min", value, "mm", f"{EC2}, eq. (8.11)", equation, factor, phi)
        depth = lap.hole_depth(spec, value)
        return Need(depth_mm=depth.value, governs="the minimum lap", steps=(least, depth))
    value, equation = factor * max(10 * phi, 100), "{α_lb}·max(10·{φ}, 100)"
    least = step("l_b,min", value, "mm", f"{EC2}, eq. (8.6)", equation, factor, phi)
    return Need(depth_mm=value, governs="the minimum anchorage length", steps=(least,))


def of_a_connector(spec: Spec, product: Adhesive) -> Need:
    """An overlay's connector may be designed as an anchor, which can be shorter than a bar."""
    if spec.kind == "lap":
        return of_a_bar(spec, product)
    clause = "Hilti, Bridges and Viaducts white paper, Table 6"
    least = step("h_ef,min", 6 * spec.bar_mm, "mm", clause, "6·{φ}", spec.bar_mm)
    return Need(depth_mm=least.value, governs="a connector's minimum depth", steps=(least,))
