"""Whether a product was assessed for a use, and the requirement that asks no more: a 100-year life."""

from siteapp.rules.adhesive import Adhesive, Assessment
from siteapp.rules.design.interface import Design, Requirement
from siteapp.rules.design.length import with_checks
from siteapp.rules.design.working import NotChecked
from siteapp.rules.inputs import Input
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
    return with_checks(design, check_assessed("100-year life", product, "100-years"))


REQUIREMENT = Requirement(id="100-years", title="100-year life", inputs=(LONG_LIFE,), tighten=tighten)
