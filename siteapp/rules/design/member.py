"""Inputs about the new member that more than one method reads.

Forces are for the whole connection, not per metre, so a wider spacing never raises a bar's load.
"""

from siteapp.rules.inputs import Input

WIDTH = Input(
    "width_mm", "Joint width", unit="mm", low=50, high=200_000, required=True, help="That all the bars share"
)
HEIGHT = Input("height_mm", "New member's depth", unit="mm", low=50, high=10_000, required=True)
SHEAR = Input(
    "shear_kn", "Design shear", unit="kN", high=50_000, required=True, help="On the whole connection"
)
NORMAL_STRESS = Input(
    "normal_stress_mpa",
    "Stress across the joint",
    unit="MPa",
    low=-10,
    high=30,
    default=0,
    help="The least; compression is positive",
)
