"""Which of a schedule's new marks may be one of the project's connections under another name."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence

from siteapp.rules.spec import Spec

_Key = Callable[[Spec], Hashable]


def _parts(mark: str) -> tuple[str, ...]:
    """The same for "D2", "d 2" and "D-02". "W1-1" and "W11" differ, and so do "1.01" and "1.10"."""
    return tuple(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+|[+'′*]", mark.casefold()))


def near_marks(borne: Mapping[str, Sequence[str]], new_marks: Sequence[str]) -> dict[str, str]:
    """New marks by present ones. `borne` has all the marks of each connection, by its present one."""
    by_parts = {_parts(mark): mark for mark in new_marks if _parts(mark)}
    return {
        present: by_parts[_parts(mark)]
        for present, marks in borne.items()
        for mark in marks
        if _parts(mark) in by_parts
    }


def _figures(spec: Spec) -> Hashable:
    return tuple(part for part in _parts(spec.mark) if part.isdecimal())


def _design(spec: Spec) -> Hashable:
    return spec.location, spec.bars, spec.bar, spec.depth_mm, spec.adhesive


# The best evidence first.
_ALIKE: tuple[_Key, ...] = (
    lambda spec: (_design(spec), _figures(spec)),
    _design,
    lambda spec: (spec.location, spec.bar, _figures(spec)),
)


def likely_renames(absent: Sequence[Spec], new: Sequence[Spec]) -> dict[str, str]:
    """New marks by old ones, where one absent connection and one new row alone are alike."""
    found: dict[str, str] = {}
    for key in _ALIKE:
        taken = set(found.values())
        old_marks = _grouped([spec for spec in absent if spec.mark not in found], key)
        new_marks = _grouped([spec for spec in new if spec.mark not in taken], key)
        for alike, marks in old_marks.items():
            if len(marks) == len(new_marks.get(alike, ())) == 1:
                found[marks[0]] = new_marks[alike][0]
    return found


def _grouped(specs: Sequence[Spec], key: _Key) -> dict[Hashable, list[str]]:
    groups = defaultdict(list)
    for spec in specs:
        groups[key(spec)].append(spec.mark)
    return groups
