"""Findings as people meet them: gathered by their cause, with all that was recorded."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from siteapp.qa.findings import Finding
from siteapp.qa.mishap_steps import HIT_STEEL
from siteapp.qa.records import Record, in_time_order

_OF_THE_HOLE = ("scan", "drill", HIT_STEEL)


def _about_the_hole(finding: Finding) -> bool:
    return bool(finding.record and finding.record.kind in _OF_THE_HOLE and finding.rule != "superseded")


def by_cause(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Findings on the very same bars, from one record or about one hole, are read and decided together."""
    groups = defaultdict(list)
    for finding in findings:
        record = finding.record if finding.rule != "superseded" else None
        cause = "hole" if _about_the_hole(finding) else record.id if record else finding.key
        groups[cause, finding.open_bars or finding.bars, finding.is_open].append(finding)
    return list(groups.values())


def evidence(findings: Sequence[Finding], live: Sequence[Record]) -> list[Record]:
    """The records that these rest on, the hole's own, and any of the same work with words or a photo."""
    found = {}
    for finding in (finding for finding in findings if finding.record):
        for record in (record for record in live if not set(record.bars).isdisjoint(finding.bars)):
            same_work = record.attempt == finding.attempt and record.kind not in ("flag", "proof")
            told = record.note or record.reason or record.photos
            # A hole that was given up and its successor are one story.
            of_the_hole = record.kind in _OF_THE_HOLE and abs(record.attempt - finding.attempt) <= 1
            if (same_work and told) or (of_the_hole and _about_the_hole(finding)):
                found[record.id] = record
        found |= {record.id: record for record in (finding.record, *finding.rests_on) if record}
    return in_time_order(record for record in found.values() if record.kind != "decision")
