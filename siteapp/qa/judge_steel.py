"""A drill that hit steel. The engineer always sees it; the crew waits only where the hole cannot move."""

from siteapp.qa.judge_hole import Earlier, lap_gap, tendon_clearance
from siteapp.qa.lines import Line, Ruling, field_lines
from siteapp.qa.mishap_steps import HIT_STEEL
from siteapp.qa.position import Position, moved
from siteapp.qa.records import Record
from siteapp.qa.revision import Revision
from siteapp.rules.numbers import show

_WAYS = {"along": "along the row", "towards": "towards the face", "away": "away from the face"}


def judge_steel(revision: Revision, record: Record, earlier: Earlier, position: Position) -> list[Line]:
    values, traits, rulings = record.values, set(revision.traits), {}
    way, scan = values.get("moved_way"), earlier.get("scan")
    tendons = bool(scan and scan.values.get("tendons"))
    if tendons:
        traits.add("tendons")
    if way in _WAYS:
        traits.add("moved")
    if "moved_mm" in values:
        rulings["moved_mm"] = moved(position, way, values["moved_mm"])
    if "gap_mm" in values and "lap" in traits:
        rulings["gap_mm"] = lap_gap(revision.engineering.option(revision.spec.drilling), values["gap_mm"])
    if "tendon_mm" in values:
        rulings["tendon_mm"] = tendon_clearance(values["tendon_mm"])

    depth = f"{show(values['steel_at_mm'])} mm deep" if "steel_at_mm" in values else "at an unknown depth"
    moves = way in _WAYS and "moved_mm" in values
    told = [
        f"The drill hit steel {depth}.",
        "Prestressing steel is near." * tendons,
        f"The hole moves {show(values['moved_mm'])} mm {_WAYS[values['moved_way']]}."
        if moves
        else "The hole has no new position.",
        f"The old hole is {'filled' if values.get('filled') else 'not filled yet'}.",
    ]
    # The tablet lets work go on under "hit_steel", and stops it under "struck_steel".
    rule = "hit_steel" if moves and not tendons else "struck_steel"
    ruled = Ruling("no steel", "fail", " ".join(filter(None, told)))
    lines = field_lines(revision.checklist[HIT_STEEL], values, traits, rulings)
    return [ruled.line(rule, "In the hole", f"steel {depth}"), *lines]
