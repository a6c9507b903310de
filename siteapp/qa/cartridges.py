"""A change of cartridge: a further injection for the holes that the last one did not reach."""

from collections.abc import Iterable

from siteapp.qa.records import Record, in_time_order


def is_further_cartridge(later: Record, earlier: Record) -> bool:
    """Rather than a second account of the same work. Release 0.1.0's screen could only inject again."""
    if later.values.get("new_cartridge"):
        return set(later.bars) <= set(earlier.bars)
    return later.device == earlier.device and set(later.bars) < set(earlier.bars)


def has_own_clock(later: Record, earlier: Record) -> bool:
    """A cartridge for the very same holes tops them up: the first adhesive is in them, and still setting."""
    fewer = len(later.bars) < len(earlier.bars) or bool(later.values.get("last_bars"))
    return is_further_cartridge(later, earlier) and fewer


def left_holes_behind(later: Record, earlier: Record, others: Iterable[Record]) -> bool:
    """Whether the earlier cartridge is left with any hole that it filled.

    Bars at different attempts cannot share a record, so one injection may be several, saved together.
    """
    injections = [other for other in others if other.kind == "inject"]
    together = {bar for other in injections if other.at == earlier.at for bar in other.bars}
    since = [r for r in injections if r.values.get("new_cartridge") and earlier.at < r.at <= later.at]
    named = together.intersection(later.values.get("last_bars", ()))
    return bool({*earlier.bars, *named}.difference(later.bars, *(record.bars for record in since)))


def before_the_bar(records: Iterable[Record]) -> list[Record]:
    """The injections that came before any insertion. `records` are one hole's, in time order."""
    injections: list[Record] = []
    for record in records:
        if record.kind == "insert" and injections:
            break
        if record.kind == "inject":
            injections.append(record)
    return injections


def first_in_the_hole(records: Iterable[Record]) -> Record | None:
    """The injection that a hole's working time runs from."""
    standing = None
    for injection in before_the_bar(records):
        if standing is None or has_own_clock(injection, standing):
            standing = injection
    return standing


def cartridge_before(injection: Record, others: Iterable[Record]) -> Record | None:
    """The injection whose clock was running for these holes when this further cartridge began."""
    earlier = in_time_order(
        other
        for other in others
        if other.kind == "inject" and other.attempt == injection.attempt
        if (other.at, other.id) < (injection.at, injection.id) and set(injection.bars) <= set(other.bars)
    )
    before = first_in_the_hole(earlier)
    return before if before and is_further_cartridge(injection, before) else None


def accounts_of_injection(records: Iterable[Record]) -> list[Record]:
    """One hole's injections, less its further cartridges. More than one must agree."""
    records = list(records)
    in_time = before_the_bar(records)
    further = [r for n, r in enumerate(in_time) if any(is_further_cartridge(r, e) for e in in_time[:n])]
    return [record for record in records if record.kind == "inject" and record not in further]
