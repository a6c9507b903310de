"""The project's connections that a schedule leaves out, and what is to become of each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from siteapp.formats.schedule.marks import likely_renames, near_marks
from siteapp.qa.revision import Revision
from siteapp.rules.inputs import InputError
from siteapp.rules.spec import Spec
from siteapp.store.revisions import marks_of
from siteapp.store.site import Site


@dataclass(frozen=True)
class Fate:
    """With "rename" the connection takes a new row's mark. With "same" it is that row, but keeps its own."""

    action: Literal["keep", "withdraw", "rename", "same"]
    row: str = ""  # that row's mark


KEEP, WITHDRAW = Fate("keep"), Fate("withdraw")


@dataclass(frozen=True, kw_only=True)
class Absent:
    code: str
    mark: str
    location: str
    withdrawn: bool
    near: str  # a new row whose mark is this one, or a former one, spelt otherwise
    likely: str  # a new row with this design
    fate: Fate | None  # None: a near mark that nobody has ruled on yet
    remembered: bool = False


def find_absent(
    site: Site,
    left_out: Sequence[Revision],
    withdrawn: set[str],
    new_rows: Sequence[Spec],
    spellings: Mapping[str, str],
) -> list[Absent]:
    """Queries and suggestions first. A withdrawn one is listed only if a row may be meant for it."""
    new_marks = {spec.mark.casefold(): spec.mark for spec in new_rows}
    borne = {r.spec.mark: marks_of(site, r.code) if r.number > 1 else [r.spec.mark] for r in left_out}
    near = near_marks(borne, list(new_marks.values()))
    queried = set(near.values())
    likely = likely_renames(
        [r.spec for r in left_out if r.code not in withdrawn and r.spec.mark not in near],
        [spec for spec in new_rows if spec.mark not in queried],
    )
    found = []
    for revision in left_out:
        code, mark = revision.code, revision.spec.mark
        spelt = new_marks.get(spellings.get(code, "").casefold())
        if code in withdrawn and not (spelt or mark in near):
            continue
        absent = Absent(
            code=code,
            mark=mark,
            location=revision.spec.location,
            withdrawn=code in withdrawn,
            near=spelt or near.get(mark, ""),
            likely=likely.get(mark, ""),
            fate=Fate("same", spelt) if spelt else None if mark in near else KEEP,
            remembered=bool(spelt),
        )
        found.append(absent)
    return sorted(found, key=lambda absent: (not absent.near, not absent.likely))


def with_fates(absent: Sequence[Absent], fates: Mapping[str, Fate], new_rows: Sequence[Spec]) -> list[Absent]:
    """`fates` are by tag code. Raises InputError for one that cannot be."""
    free = {spec.mark.casefold(): spec.mark for spec in new_rows}
    settled = []
    for each in absent:
        fate = fates.get(each.code, each.fate)
        if fate and fate.action in ("rename", "same"):
            wanted = fate.row or each.near
            if (row := free.pop(wanted.casefold(), None)) is None:
                raise InputError(
                    f"{each.mark} cannot be the file's “{wanted[:40]}”: that must be a new mark in the file, "
                    "and be chosen for one connection only."
                )
            fate = replace(fate, row=row)
        elif fate == WITHDRAW and each.withdrawn:
            fate = KEEP
        settled.append(replace(each, fate=fate, remembered=each.remembered and each.code not in fates))
    # A row that one connection has taken is no longer in doubt for another.
    return [replace(a, fate=KEEP) if not a.fate and a.near.casefold() not in free else a for a in settled]
