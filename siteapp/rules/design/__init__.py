"""Design checks: the list of methods and requirements, and the one entry point that runs them."""

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design.interface import Design, Method, Requirement
from siteapp.rules.result import Check
from siteapp.rules.spec import Spec

METHODS: dict[str, Method] = {}
REQUIREMENTS: dict[str, Requirement] = {}


def check_design(spec: Spec, product: Adhesive) -> Design:
    """The chosen method's checks, tightened by each requirement that the connection carries."""
    if spec.method not in METHODS:
        return Design(
            checks=(Check("Length", "not-checked", "Length not checked: no design stress is given."),)
        )
    design = METHODS[spec.method].check(spec, product)
    for requirement in REQUIREMENTS.values():
        if requirement.applies(spec):
            design = requirement.tighten(design, spec, product)
    return design
