"""What an injection needs beside the right adhesive: a fresh hole, old enough concrete, and enough of it."""

import math
from collections.abc import Sequence
from datetime import date, timedelta, tzinfo

from siteapp.qa.lines import Line, Ruling, ruling
from siteapp.qa.records import MINUTE, Record, count, local_date
from siteapp.qa.revision import Revision
from siteapp.qa.site_limits import SiteLimits
from siteapp.rules.numbers import round_up, show, show_minutes


def stale_cleaning(injection: Record, cleaning: Record | None, limits: SiteLimits) -> Ruling | None:
    """The ruling on the crew's word that the holes are still clean; None while they need not give it."""
    if cleaning is None or injection.at - cleaning.at <= limits.cleaning_age_h * 60 * MINUTE:
        return None
    age, lasts = _age(injection, cleaning), show_minutes(limits.cleaning_age_h * 60)
    message = f"Cleaned {age} before injection, and not confirmed as plugged since. A cleaning lasts {lasts}."
    return ruling("yes", injection.values.get("still_clean") is True, message, cleaning)


def _age(injection: Record, cleaning: Record) -> str:
    return show_minutes(round_up(max(injection.at - cleaning.at, 0) / MINUTE))


def cleaning_age(
    revision: Revision, injection: Record, cleaning: Record | None, limits: SiteLimits
) -> list[Line]:
    if cleaning is None:
        return []
    age, ruled = _age(injection, cleaning), Ruling("", "")
    if stale_cleaning(injection, cleaning, limits) and not revision.checklist["inject"].asks("still_clean"):
        message = f"Cleaned {age} before injection; whether the holes were plugged was never asked."
        ruled = Ruling(f"≤ {show_minutes(limits.cleaning_age_h * 60)}", "not-checked", message)
    return [ruled.line("cleaning_age", "Time since cleaning", age)]


def first_day(revision: Revision, limits: SiteLimits) -> date | None:
    """From when the concrete is old enough; None where its casting date is not given."""
    cast_on = revision.spec.cast_on
    return date.fromisoformat(cast_on) + timedelta(limits.concrete_age_days) if cast_on else None


def concrete_age(revision: Revision, injection: Record, limits: SiteLimits, zone: tzinfo) -> list[Line]:
    first, today = first_day(revision, limits), local_date(injection.clock.earliest, zone)
    if first is None:
        return []
    least, age = count(limits.concrete_age_days, "day"), limits.concrete_age_days + (today - first).days
    message = f"The concrete was cast on {revision.spec.cast_on}, and is not {least} old until {first}."
    ruled = ruling(f"≥ {least}", today >= first, message)
    return [ruled.line("concrete_age", "Age of the concrete", count(age, "day"))]


def adhesive_used(
    revision: Revision, injection: Record, drill: Record | None, others: Sequence[Record]
) -> Ruling:
    """Every doubt goes to the crew: no waste, the largest pack, and what an earlier injection left over."""
    spec, values, hole = revision.spec, injection.values, drill.values if drill else {}
    left_over = any(other.kind == "inject" and other.at < injection.at for other in others)
    if not values["cartridges"] and not left_over:
        return Ruling("≥ 1", "fail", "No cartridge is counted. Count a part-used one too.")
    size = values.get("cartridge_ml") or max(revision.product.packs_ml, default=None)
    bit = hole.get("bit_mm", revision.review.bit_mm)
    if size is None or bit is None:
        return Ruling("unknown", "not-checked", "The size of the cartridge or of the bit is unknown.")
    depth = min(hole.get("depth_mm", spec.depth_mm), spec.depth_mm)
    needed = len(injection.bars) * math.pi / 4 * max(bit**2 - spec.bar_mm**2, 0) * depth / 1000
    least = round_up(needed / size)
    message = (
        f"{count(len(injection.bars), 'hole')} of this size take {round_up(needed)} ml: "
        f"at least {count(least, 'cartridge')} of {show(size)} ml, not {show(values['cartridges'])}."
    )
    return ruling(f"≥ {least}", math.ceil(values["cartridges"]) + left_over >= least, message)
