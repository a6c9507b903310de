"""Seismic design: an assessed product and drilling method, suitable materials, the seismic bond."""

from dataclasses import replace

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design import best_case, bond, ec2
from siteapp.rules.design.assessed import check_assessed
from siteapp.rules.design.interface import Design, Need, Requirement
from siteapp.rules.design.length import deepen, with_checks
from siteapp.rules.design.working import NotChecked, stated, step
from siteapp.rules.inputs import Input
from siteapp.rules.materials import DRILLING
from siteapp.rules.numbers import show
from siteapp.rules.result import Check, verdict_of
from siteapp.rules.spec import Spec

SEISMIC = Input("seismic", "Seismic design", "flag")
STEEL_CLASS = Input(
    "steel_class", "Ductility class", "choice", choices={name: f"Class {name}" for name in "ABC"}
)

# Hilti's Post-installed Reinforcing Bar Guide, 7.5, and Bridges and Viaducts white paper, 4.4.
_DETAILING = NotChecked(
    "EN 1998-1's rules for anchorages and laps apply too, as does the seismic cover in the adhesive's "
    "assessment, and these bars must not share the joint with bent ones"
).as_check("Seismic detailing")


def _check_drilling(spec: Spec, product: Adhesive) -> Check:
    name, phi, data = "Seismic drilling", spec.bar_mm, product.seismic
    rows = data.bond if data else ()
    for_size = [row for row in rows if row.bar_range_mm[0] <= phi <= row.bar_range_mm[1]]
    if any(spec.drilling in row.drilling for row in for_size):
        return Check(name, "pass", f"The drilling method is assessed for {spec.bar_label} in seismic design.")
    if for_size or (rows and not any(spec.drilling in row.drilling for row in rows)):
        method = DRILLING[spec.drilling]
        return Check(
            name,
            "fail",
            f"{method} is not assessed for {spec.bar_label} with {product.name} in seismic design.",
        )
    reason = (
        f"the catalogue does not say which methods were assessed for {spec.bar_label} with {product.name}"
    )
    return NotChecked(reason).as_check(name)


def _check_product(spec: Spec, product: Adhesive) -> Check:
    sizes = product.seismic.bar_range_mm if product.seismic else None
    if sizes and not sizes[0] <= spec.bar_mm <= sizes[1]:
        message = (
            f"{product.name} is assessed for seismic action only from Ø{show(sizes[0])} to Ø{show(sizes[1])}."
        )
        return Check("Seismic product", "fail", message)
    return check_assessed("Seismic product", product, "seismic")


def _check_materials(spec: Spec) -> Check:
    """Hilti's Post-installed Reinforcing Bar Guide, 7.5."""
    name, fck, ductility = "Seismic materials", spec.fck_mpa, spec.extra.get(STEEL_CLASS.name)
    unsuited = spec.yield_mpa > 500 or (fck is not None and fck < 20) or ductility not in (None, "C")
    if not unsuited and (fck is None or ductility is None):
        return NotChecked(f"no {'concrete' if fck is None else 'ductility'} class is given").as_check(name)
    message = (
        "Seismic design needs C20/25 or better, and class C steel of at most 500 MPa. This has "
        f"concrete {spec.concrete or 'not given'}, class {ductility or 'not given'}, "
        f"{show(spec.yield_mpa)} MPa."
    )
    return Check(name, verdict_of(not unsuited), message)


def _length(design: Design, spec: Spec, product: Adhesive) -> Need:
    """EN 1992-1-1:2004, 8.4 and 8.7, with the seismic bond strength and no extended bond."""
    bond.require_bond_only(design)
    if design.stress_mpa is None:
        raise NotChecked("no design stress is given")
    stress = stated("σ_sd", design.stress_mpa, "MPa", "Static design", "design stress")
    rows = product.seismic.bond if product.seismic else ()
    value, source = bond.tabulated(spec, product, rows, "seismic bond strength")
    eta = bond.eta_1(spec.bond)
    strength = step("f_bd,seis", eta * value, "MPa", source, "{η1}·{f_bd,PIR,seis}", eta, value)
    need = ec2.required_length(spec, product, stress, strength)
    return replace(need, governs=f"{need.governs} in seismic design")


def tighten(design: Design, spec: Spec, product: Adhesive) -> Design:
    drilling = _check_drilling(spec, product)
    design = with_checks(design, _check_product(spec, product), drilling, _check_materials(spec), _DETAILING)
    if drilling.verdict == "fail":
        design = replace(design, ruled_out=drilling.message)
    try:
        return deepen(design, spec, "Seismic length", _length(design, spec, product))
    except NotChecked as reason:
        return with_checks(design, reason.as_check("Seismic length"))


REQUIREMENT = Requirement(
    id="seismic",
    title="Seismic design",
    inputs=(SEISMIC, STEEL_CLASS),
    tighten=tighten,
    best_case=(best_case.seismic_bond,),
)
