"""Working time and cure of an injected bar."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from siteapp.qa.records import MINUTE, Record
from siteapp.qa.revision import Revision
from siteapp.rules.times import TimesRow, in_range, look_up

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Times:
    """In minutes. None is unknown."""

    working_min: float | None
    initial_cure_min: float | None
    cure_min: float | None
    typed: bool  # the catalogue has no cure time here, so the cartridge's stands in


@dataclass(frozen=True)
class Cure:
    """None is unknown, and such a bar never counts as cured."""

    set_at: int
    undisturbed_until: int | None
    cured_at: int | None


def is_specified(revision: Revision, product_name: str) -> bool:
    return product_name.lower() in (revision.product.name.lower(), revision.product.id)


def _table(revision: Revision, injection: Values) -> Sequence[TimesRow]:
    if not is_specified(revision, injection.get("product", "")):
        return ()
    return revision.engineering.times.get(injection.get("moisture", ""), ())


def times_for(revision: Revision, injection: Values, reading: Values | None = None) -> Times:
    """The times of an injection, or of a later reading on it."""
    values = injection if reading is None else reading
    temperature = values.get("temperature_c")
    row = None
    if temperature is not None and in_range(revision.product, temperature) is not False:
        row = look_up(_table(revision, injection), temperature)
    if row and row.cure_min is not None:
        return Times(row.working_min, row.initial_cure_min, row.cure_min, typed=False)
    working = [time for time in (values.get("working_min"), row and row.working_min) if time]
    cure = values["cure_h"] * 60 if "cure_h" in values else None
    return Times(min(working, default=None), None, cure, typed=True)


def typed_bounds(revision: Revision, injection: Values, temperature_c: float) -> tuple[float | None, float]:
    """The longest working time and the shortest cure that the catalogue's other bands leave possible.

    Warmth only shortens the working time; cold and damp only lengthen the cure.
    """
    rows = (*_table(revision, injection), *_table(revision, {**injection, "moisture": "dry"}))
    working = min((row.working_min for row in rows if row.from_c <= temperature_c), default=None)
    return working, max((row.cure_min or 0 for row in rows if row.to_c >= temperature_c), default=0)


def is_colder(injection: Values, reading: Values) -> bool:
    return "temperature_c" in reading and reading["temperature_c"] < injection.get("temperature_c", 1000)


def cure_of(revision: Revision, injection: Record, set_at: int, readings: Sequence[Record]) -> Cure:
    """A colder reading during the cure stretches the whole of it. `readings` are in time order."""
    stretches = [(injection.values, times_for(revision, injection.values))]

    def end(initial: bool) -> int | None:
        longest = 0.0
        for values, times in stretches:
            if times.cure_min is None:
                return None
            minutes = times.initial_cure_min if initial and times.initial_cure_min else times.cure_min
            if times.typed and "temperature_c" in values:
                minutes = max(minutes, typed_bounds(revision, injection.values, values["temperature_c"])[1])
            longest = max(longest, minutes)
        return set_at + round(longest * MINUTE)

    for reading in readings:
        cured_at = end(initial=False)
        if (
            cured_at is not None
            and reading.clock.earliest < cured_at
            and is_colder(injection.values, reading.values)
        ):
            stretches.append((reading.values, times_for(revision, injection.values, reading.values)))
    return Cure(set_at, end(initial=True), end(initial=False))
