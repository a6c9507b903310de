"""Design checks: the list of methods and requirements, and the one entry point that runs them."""

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import (
    assessed,
    canada,
    ec2,
    extended,
    fatigue,
    fire,
    frame_node,
    hong_kong,
    joint_shear,
    overlay,
    seismic,
    tr069,
)
from siteapp.rules.design.interface import Design, Method, Requirement
from siteapp.rules.design.length import LENGTH, with_checks
from siteapp.rules.design.service import check_service, product_in_service
from siteapp.rules.design.working import NotChecked
from siteapp.rules.spec import Spec

METHODS: dict[str, Method] = {
    module.METHOD.id: module.METHOD
    for module in (ec2, extended, frame_node, tr069, overlay, hong_kong, canada)
}
REQUIREMENTS: dict[str, Requirement] = {
    module.REQUIREMENT.id: module.REQUIREMENT for module in (joint_shear, seismic, fatigue, fire, assessed)
}


def check_design(spec: Spec, product: Adhesive) -> Design:
    """The chosen method's checks, tightened by each requirement that the connection carries."""
    product = product_in_service(spec, product)
    try:
        if spec.method not in METHODS:
            raise NotChecked("no design stress is given" if spec.method is None else "the method is unknown")
        design = METHODS[spec.method].check(spec, product)
    except NotChecked as reason:
        design = Design((reason.as_check(LENGTH),))
    for requirement in REQUIREMENTS.values():
        if requirement.applies(spec):
            try:
                design = requirement.tighten(design, spec, product)
            except NotChecked as reason:
                design = with_checks(design, reason.as_check(requirement.title))
    return check_service(design, spec)
