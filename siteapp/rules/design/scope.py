"""Where a connection leaves what Eurocode 2 and the adhesive's data cover, whatever else is known."""

from collections.abc import Iterator

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import bond, lap
from siteapp.rules.design.working import NotChecked, optional
from siteapp.rules.numbers import show
from siteapp.rules.result import Check
from siteapp.rules.spec import Spec


def check_concrete(spec: Spec, product: Adhesive) -> Iterator[Check]:
    """Würth's design manual, 4.4. Stronger concrete is only outside the data; weaker is unfit."""
    fck, assessed = spec.fck_mpa, "post-installed bars are assessed from C12/15 to C50/60"
    if fck is not None and fck < 12:
        yield Check("Concrete", "fail", f"Concrete of {show(fck)} MPa is too weak: {assessed}.")
    elif fck is not None and fck > 50:
        yield NotChecked(f"{assessed}, and this has f_ck {show(fck)} MPa").as_check("Concrete")


def check_bars(spec: Spec, product: Adhesive) -> Iterator[Check]:
    if not 400 <= spec.yield_mpa <= 600:
        reason = (
            "the rules of EN 1992-1-1 are for ribbed bars of 400 to 600 MPa (3.2.2), "
            f"and these have {show(spec.yield_mpa)} MPa"
        )
        yield NotChecked(reason).as_check("Steel grade")
    largest = max(spec.bar_mm, optional(spec, lap.BAR) or 0)
    if largest > 32:
        reason = "EN 1992-1-1, 8.8 has further rules above Ø32, for their laps, links and crack control"
        yield NotChecked(reason).as_check("Large bars")
    if spec.kind == "lap" and largest >= 20 and spec.lapped_percent >= 25:
        reason = "from Ø20, EN 1992-1-1, 8.7.4 asks for transverse bars along the lap in the old member"
        yield NotChecked(reason).as_check("Links at the lap")


def check_bond_data(spec: Spec, product: Adhesive) -> Iterator[Check]:
    if spec.moisture == "flooded" and not bond.has_flooded_bond(spec, product):
        reason = (
            f"the catalogue has no bond of {product.name} in flooded holes, which can be much lower. "
            "Any length here is for a hole that is dry or damp; get the flooded bond from the maker"
        )
        yield NotChecked(reason).as_check("Flooded hole")
    if product.bond_assumed and spec.method:
        reason = (
            f"the catalogue gives {product.name} the bond of a cast-in bar, which its source does not "
            "state for it. Confirm that its assessment has k_b = 1"
        )
        yield NotChecked(reason).as_check("Bond strength")


def check_joint(spec: Spec, product: Adhesive) -> Iterator[Check]:
    """Würth's design manual, 4.5.11, and the HY 150 guide's general rules."""
    if not spec.roughen and spec.method and not spec.value("joint_shear_kn"):
        reason = "the method presumes a roughened joint, and this one is not to be roughened"
        yield NotChecked(reason).as_check("Shear across the joint")


EUROCODE = (check_concrete, check_bars, check_bond_data)
