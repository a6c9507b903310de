"""Engineering rules: pure functions over frozen dataclasses. Lengths in mm, stresses in MPa."""

from siteapp.rules.adhesive import Adhesive, adhesive_from_data
from siteapp.rules.assumptions import Assumption
from siteapp.rules.conditions import Conditions, site_conditions
from siteapp.rules.design import check_design
from siteapp.rules.design.interface import Design
from siteapp.rules.inputs import InputError
from siteapp.rules.reading import read_spec
from siteapp.rules.result import Check, Step
from siteapp.rules.review import Review, review
from siteapp.rules.spec import Spec

__all__ = [
    "Adhesive",
    "Assumption",
    "Check",
    "Conditions",
    "Design",
    "InputError",
    "Review",
    "Spec",
    "Step",
    "adhesive_from_data",
    "check_design",
    "read_spec",
    "review",
    "site_conditions",
]
