"""Holes that were injected and got no bar: the one finding that time alone can raise."""

from collections.abc import Iterator

from siteapp.qa.attempts import Attempt
from siteapp.qa.curing import times_for
from siteapp.qa.findings import Finding, finding_key
from siteapp.qa.mishap_steps import WENT_OFF
from siteapp.qa.records import MINUTE
from siteapp.qa.sequence import Revisions
from siteapp.rules.numbers import show_minutes


def _working_min(attempt: Attempt, revisions: Revisions) -> float | None:
    """None unless the holes await their bars, for a known time."""
    injection = attempt.steps.get("inject")
    if injection is None or "insert" in attempt.steps or WENT_OFF in attempt.steps:
        return None
    return times_for(revisions[injection.revision], injection.values).working_min


def set_by(attempt: Attempt, revisions: Revisions) -> int | None:
    """The last moment at which bars that are awaited may go in."""
    working = _working_min(attempt, revisions)
    return None if working is None else attempt.steps["inject"].at + round(working * MINUTE)


def left_empty(attempt: Attempt, revisions: Revisions, now: int) -> Iterator[Finding]:
    deadline = set_by(attempt, revisions)
    if deadline is not None and now > deadline:
        injection, working = attempt.steps["inject"], show_minutes(_working_min(attempt, revisions))
        yield Finding(
            key=finding_key("empty", [injection.id]),
            rule="empty",
            title="Injected holes left empty",
            message=f"Adhesive went in, and no bar is recorded within its working time of {working}.",
            required=f"bars in within {working}",
            recorded="no bar",
            bars=attempt.bars,
            attempt=attempt.number,
            record=injection,
        )


def set_in_spoilt_adhesive(attempt: Attempt) -> Iterator[Finding]:
    """Saying that the adhesive went off never takes back a bar that is in."""
    if WENT_OFF in attempt.steps and "insert" in attempt.steps:
        went_off = attempt.steps[WENT_OFF]
        yield Finding(
            key=finding_key(WENT_OFF, [went_off.id, attempt.steps["insert"].id]),
            rule=WENT_OFF,
            title="Bars put in adhesive that went off",
            message="The adhesive is recorded as gone off, and the bars as put in it.",
            required="one or the other",
            recorded="both",
            bars=attempt.bars,
            attempt=attempt.number,
            record=went_off,
        )
