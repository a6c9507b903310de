"""Work that a tablet recorded under the name of someone who was disabled. It is kept, and held."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo

from siteapp.qa.findings import Finding, finding_key
from siteapp.qa.records import SIGNING_KINDS, Clock, Record, count, name_bars, show_time

DISABLED, ENABLED = "person-disabled", "person-enabled"
RULE = "disabled-person"
# A signature stands or falls by its own rules, and the arrival of a move only repeats the move.
_NOT_WORK = (*SIGNING_KINDS, "moved-in")


@dataclass(frozen=True, kw_only=True)
class Spell:
    """A time for which a person was disabled."""

    id: str  # of the record that began it
    person: str
    start: int
    dated: bool  # if not, it began at some unknown time before `start`
    end: int | None = None

    def covers(self, clock: Clock) -> bool:
        """What had arrived before the start is never covered, so a disabling undoes no sign-off."""
        if self.end is not None and clock.earliest >= self.end:
            return False
        if not self.dated:
            return clock.received >= self.start
        return (clock.received if clock.doubtful else clock.at) > self.start


def spells_of(records: Iterable[Record]) -> tuple[Spell, ...]:
    """From a project's records, in the order of the log."""
    spells: list[Spell] = []
    for record in records:
        if record.kind == DISABLED:
            person, dated = record.values["person"], record.values["dated"]
            spells.append(Spell(id=record.id, person=person, start=record.at, dated=dated))
        elif record.kind == ENABLED:
            spells = [
                replace(spell, end=record.at) if is_disabled([spell], record.values["person"]) else spell
                for spell in spells
            ]
    return tuple(spells)


def is_disabled(spells: Iterable[Spell], person: str) -> bool:
    return any(spell.person == person and spell.end is None for spell in spells)


def work_while_disabled(
    records: Iterable[Record], spells: Sequence[Spell], zone: tzinfo
) -> Iterator[Finding]:
    """One finding for each spell and attempt. `records` are those that were not withdrawn or moved away."""
    found: dict[tuple[Spell, int], list[Record]] = defaultdict(list)
    for record in records if spells else ():
        if record.device == "office" or record.kind in _NOT_WORK or not record.bars:
            continue
        if spell := next((s for s in spells if s.person == record.author and s.covers(record.clock)), None):
            found[spell, record.attempt].append(record)
    for (spell, attempt), work in found.items():
        *earlier, last = sorted(work, key=lambda record: (record.at, record.id))
        bars = tuple(sorted({bar for record in work for bar in record.bars}))
        yield Finding(
            key=finding_key(RULE, [spell.id, *(record.id for record in work)]),
            rule=RULE,
            title="Recorded by someone who was disabled",
            message=f"{_when(spell, work, zone)} Find out who did the work on {name_bars(bars)}.",
            required="Someone who may sign in",
            recorded=f"{count(len(work), 'record')} by {last.author_name}",
            bars=bars,
            attempt=attempt,
            record=last,
            rests_on=tuple(earlier),
        )


def _when(spell: Spell, work: Sequence[Record], zone: tzinfo) -> str:
    name = work[0].author_name
    if not spell.dated:
        return f"{name} was already disabled when this arrived, and the log does not say since when."
    disabled = f"{name} was disabled on {show_time(spell.start, zone)}"
    if all(record.clock.doubtful for record in work):
        return f"{disabled}. The tablet's clock is in doubt, so this may have been recorded afterwards."
    return f"{disabled}, and this was recorded afterwards."
