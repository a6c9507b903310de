"""Which holes each injection's adhesive is in."""

from siteapp.qa.assess import Assessment
from siteapp.qa.attempts import Attempt
from siteapp.qa.cartridges import before_the_bar, has_own_clock
from siteapp.qa.records import Record


def bars_filled(assessment: Assessment, injection: Record) -> set[int]:
    """Its bars, less those that a new cartridge took over. In any doubt, a bar stays with both lots."""
    doubted = {
        finding.record.id
        for finding in assessment.findings
        if finding.rule in ("contradiction", "own_clock") and finding.record
    }

    def taken_over(attempts: tuple[Attempt, ...]) -> set[int]:
        bars = set[int]()
        for attempt in attempts:
            standing, ids = attempt.steps.get("inject"), [r.id for r in before_the_bar(attempt.records)]
            if standing is None or injection.id not in ids or doubted.intersection(ids):
                continue
            if ids.index(standing.id) > ids.index(injection.id) and has_own_clock(standing, injection):
                bars.update(attempt.bars)
        return bars

    gone = taken_over(assessment.attempts)
    if (
        assessment.uncorrected and not injection.replaces
    ):  # an installer's correction takes no bar out of a lot
        gone &= taken_over(assessment.uncorrected)
    return {*injection.bars, *injection.values.get("topped_up", ())} - gone
