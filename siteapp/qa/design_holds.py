"""The hold on a design that fails a check. An acceptance covers only the failures that it names."""

from collections.abc import Iterator, Mapping, Sequence

from siteapp.qa.changes import design_changes
from siteapp.qa.findings import Finding, finding_key, was_shown
from siteapp.qa.records import Record
from siteapp.qa.revision import Revision

_TITLE = "The design fails a check"  # stored decisions are known by it


def design_holds(
    revisions: Mapping[str | None, Revision],
    current: Revision,
    decisions: Sequence[Record],
    bars: tuple[int, ...],
) -> Iterator[Finding]:
    """A decided finding for each acceptance that still applies, and one open for the other failures."""

    def hold(key: str, problems: Sequence[str]) -> Finding:
        return Finding(
            key=key,
            rule="design",
            title=_TITLE,
            message=" ".join(problems),
            required="every check met",
            recorded="as specified",
            bars=bars,
            attempt=1,
        )

    unseen = current.review.problems
    for decision in reversed(decisions):
        if decision.values["title"] != _TITLE or design_changes(revisions[decision.revision], current):
            continue
        if seen := [problem for problem in unseen if was_shown(problem, decision)]:
            unseen = [problem for problem in unseen if problem not in seen]
            yield hold(decision.values["finding"], seen)
    if unseen:
        yield hold(finding_key("design", [current.id, *unseen]), unseen)
