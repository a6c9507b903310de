"""Whether a product was assessed for a use, and the requirement of a 100-year life."""

from siteapp.rules.adhesive import Adhesive, Assessment
from siteapp.rules.cover import nominal_cover
from siteapp.rules.design.interface import Design, Requirement
from siteapp.rules.design.length import with_checks
from siteapp.rules.design.working import NotChecked
from siteapp.rules.inputs import Input
from siteapp.rules.numbers import show
from siteapp.rules.result import Check
from siteapp.rules.spec import Spec

LONG_LIFE = Input("life_100_years", "100-year life", "flag")

_USES = {"fire": "fire", "seismic": "seismic action", "100-years": "a 100-year life"}


def check_assessed(name: str, product: Adhesive, use: Assessment) -> Check:
    """Fails only where a source says no. Silence is not checked."""
    if use in product.not_assessed_for:
        return Check(name, "fail", f"{product.name} is not assessed for {_USES[use]}.")
    if use in product.assessed_for:
        return Check(name, "pass", f"{product.name} is assessed for {_USES[use]}.")
    reason = f"the catalogue does not say whether {product.name} is assessed for {_USES[use]}"
    return NotChecked(reason).as_check(name)


def tighten(design: Design, spec: Spec, product: Adhesive) -> Design:
    """EN 1990, Table 2.1, category 5."""
    design = with_checks(design, check_assessed("100-year life", product, "100-years"))
    if design.length_known:
        reason = "the length takes the catalogue's usual bond. Compare it with the assessment's for 100 years"
        design = with_checks(design, NotChecked(reason).as_check("100-year bond"))
    if spec.exposure and spec.cover_mm and spec.cover_class != "S6":
        usual = nominal_cover(spec.bar_mm, spec.exposure, "S6", spec.cover_allowance_mm).value
        if spec.cover_mm < usual:
            reason = (
                f"structural class {spec.cover_class} is taken as given. A 100-year life makes it S6, which "
                f"needs {show(usual)} mm, unless EN 1992-1-1, Table 4.3N, allows a reduction"
            )
            design = with_checks(design, NotChecked(reason).as_check("100-year cover"))
    return design


REQUIREMENT = Requirement(id="100-years", title="100-year life", inputs=(LONG_LIFE,), tighten=tighten)
