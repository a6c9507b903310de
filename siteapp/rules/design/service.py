"""The concrete's temperature in service, against the temperatures that the product's strengths hold for.

The catalogue's pull-out and TR 069 values are those for 24 °C long-term and 40 °C briefly. Eurocode 2's
bond is taken to the makers' next range, 50 °C and 80 °C. Table 1 of Würth's design manual ends at 80 °C, and
no source gives more for a bar.
"""

from dataclasses import replace

from siteapp.rules.adhesive import Adhesive
from siteapp.rules.design.interface import Design
from siteapp.rules.design.length import with_checks
from siteapp.rules.design.working import NotChecked
from siteapp.rules.result import Check
from siteapp.rules.spec import Spec
from siteapp.rules.uses import UNREAD, service_temperatures

SERVICE = "Service temperature"
ON_PULL_OUT = ("ec2-extended", "frame-node", "tr069")
_COOL, _WARM = (24, 40), (50, 80)
_UNKNOWN = UNREAD["service_temperature"]


def _words(limits: tuple[int, int]) -> str:
    return f"{limits[0]} °C long-term and {limits[1]} °C briefly"


def _exceeds(spec: Spec, limits: tuple[int, int]) -> bool:
    if spec.service_temperature is None or spec.service_temperature == _UNKNOWN:
        return False
    lasting, peak = service_temperatures(spec.service_temperature)
    return peak > limits[1] or (lasting is not None and lasting > limits[0])


def product_in_service(spec: Spec, product: Adhesive) -> Adhesive:
    """In warm concrete the gain from cover is unknown, so none is taken beyond Eurocode 2's."""
    if product.extended is None or not _exceeds(spec, _COOL):
        return product
    return replace(product, extended=replace(product.extended, delta=0))


def check_service(design: Design, spec: Spec) -> Design:
    """Add the check of a stated temperature to a design made with `product_in_service`."""
    if spec.service_temperature is None:
        return design
    on_pull_out = spec.method in ON_PULL_OUT and spec.kind != "lap" and spec.action == "tension"
    limits = _COOL if on_pull_out and not _exceeds(spec, _COOL) else _WARM
    if spec.service_temperature == _UNKNOWN:
        reason = (
            f"it is unknown, or could not be read. The strengths used hold from −40 °C to {_words(limits)}. "
            "Give it in °C, as 24/40"
        )
        return with_checks(design, NotChecked(reason).as_check(SERVICE))

    stated = f"Service temperature {spec.service_temperature} °C"
    lasting, peak = service_temperatures(spec.service_temperature)
    if peak > _WARM[1]:
        message = f"{stated}; no bond strength in the catalogue holds above {_WARM[1]} °C."
        return with_checks(design, Check(SERVICE, "fail", message))

    message = f"{stated}; the strengths used hold to {_words(limits)}."
    if on_pull_out and limits == _WARM:
        reason = f"the catalogue's pull-out values hold only to {_words(_COOL)}"
        design = _without_pull_out(design, spec, reason)
        if spec.method == "tr069":
            return with_checks(design, Check(SERVICE, "not-checked", f"{stated} not checked: {reason}."))
    if lasting is not None and lasting > limits[0]:
        return with_checks(design, Check(SERVICE, "not-checked", f"{message} Ask the maker about more."))
    if lasting is None and peak > limits[0]:
        message += f" Passes only if this heat is brief: say so as {limits[0]}/{spec.service_temperature}."
        return with_checks(design, Check(SERVICE, "not-checked", message))
    return with_checks(design, Check(SERVICE, "pass", message))


def _without_pull_out(design: Design, spec: Spec, reason: str) -> Design:
    """TR 069 has no other bond to fall back on: what fails in the cool still fails, and nothing passes."""

    def qualified(check: Check) -> Check:
        if spec.method == "tr069":
            if check.verdict == "pass" and check.name in ("Length", "Bond-splitting"):
                return replace(check, verdict="not-checked", message=f"{check.name} not checked: {reason}.")
        elif check is design.length and check.verdict != "not-checked":
            return replace(check, message=f"{check.message} No extended bond is taken: {reason}.")
        return check

    return replace(design, checks=tuple(map(qualified, design.checks)))
