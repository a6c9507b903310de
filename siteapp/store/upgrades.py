"""The list of connections whose verdict an upgrade changed.

The old verdicts are put aside in the transaction that marks the summaries stale, and each is removed in the
one that lists it, so a crash loses none.
"""

import json
from dataclasses import dataclass
from typing import Any

from siteapp import __version__
from siteapp.qa.assess import Assessment, assess
from siteapp.qa.records import canonical, name_bars, show_deadline
from siteapp.qa.revision import Revision
from siteapp.rules.review import review
from siteapp.store.log import records_of
from siteapp.store.projects import get_project
from siteapp.store.revisions import revisions_of
from siteapp.store.site import Site

_CHUNK = 100
_VERDICT = (
    "json_object('stage', s.stage, 'superseded', s.superseded, 'open_findings', s.open_findings, "
    "'due', s.due, 'cured_at', s.cured_at, 'design_hold', json_extract(s.body, '$.design_hold'))"
)
Verdict = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Upgraded:
    code: str
    version: str
    seen: bool
    was: str  # one of STAGES
    became: str
    reasons: list[str]


def put_verdicts_aside(site: Site) -> None:
    """Inside `site.write()`. Those of an upgrade that never finished are the older, and stay."""
    site.db.execute(
        f"INSERT OR IGNORE INTO verdicts_before SELECT s.code, {_VERDICT} FROM summaries s "
        "WHERE json_valid(s.body)"
    )


def list_changed_verdicts(site: Site) -> None:
    """Once every connection has been judged again."""
    sql = f"SELECT code, project, b.body, {_VERDICT} FROM verdicts_before b JOIN summaries s USING (code)"
    while rows := site.rows(f"{sql} LIMIT ?", _CHUNK):
        with site.write():
            for code, project_id, before, after in rows:
                if body := _change(site, project_id, code, json.loads(before), json.loads(after)):
                    site.db.execute(
                        "INSERT OR REPLACE INTO upgrade_changes VALUES (?, ?, 0, ?)",
                        [code, __version__, canonical(body)],
                    )
                site.db.execute("DELETE FROM verdicts_before WHERE code = ?", [code])


def _change(site: Site, project_id: int, code: str, before: Verdict, after: Verdict) -> dict[str, Any] | None:
    early = _relied_on_early(site, project_id, code) if before["cured_at"] != after["cured_at"] else []
    for verdict in (before, after):
        if (verdict["cured_at"] or 0) <= site.now():
            verdict["cured_at"] = None  # a cure that is over either way changes nothing
        elif verdict["stage"] in ("to-test", "ready", "signed"):
            verdict["stage"] = "curing"
    unchecked = early + _length_lost_to_corrected_data(site, code)
    if before == after:
        return {"was": before["stage"], "became": after["stage"], "reasons": unchecked} if unchecked else None
    programme = get_project(site, project_id).programme
    assessment = assess(revisions_of(site, code), records_of(site, code), programme, site.now())
    reasons = _reasons(assessment, before, after)
    if after["cured_at"] != before["cured_at"] and after["cured_at"]:
        reasons.append(f"Its cure now ends {show_deadline(after['cured_at'], programme.zone)}.")
    reasons = reasons or ["Its cure, or the tests of like bars, count otherwise now."]
    return {"was": before["stage"], "became": after["stage"], "reasons": reasons + unchecked}


def _reasons(assessment: Assessment, before: Verdict, after: Verdict) -> list[str]:
    reasons = [
        f"{finding.title}, {name_bars(finding.open_bars)}: {finding.message}"
        for finding in assessment.open_findings
    ]
    if after["design_hold"] and _fails_by_corrected_data(assessment.revision):
        name = assessment.revision.product.name
        reasons.append(f"The data of {name} that it was issued with has been corrected.")
    if after["open_findings"] < before["open_findings"]:
        reasons.append("A finding that was open no longer arises.")
    if after["due"] > before["due"]:
        reasons += [
            f"The proof load of bar {test.bar} does not count: {' '.join(test.reasons)}"
            for test in assessment.tests
            if test.verdict == "invalid"
        ]
    if before["superseded"] and after["stage"] == "signed":
        reasons.append("Its sign-off stands again: nothing technical has changed since.")
    return reasons


def _relied_on_early(site: Site, project_id: int, code: str) -> list[str]:
    """Tests and sign-offs within a wet hole's cure, if the figure typed for it was the dry one."""
    programme = get_project(site, project_id).programme
    assessment = assess(revisions_of(site, code), records_of(site, code), programme, site.now())
    signed = [record.at for record in assessment.records if record.kind == "signoff"]
    ends = {bar.number: bar.cure.cured_at or 0 for bar in assessment.bars if bar.cure and bar.cure.as_typed}
    tested = {test.bar for test in assessment.tests if test.record.at < ends.get(test.bar, 0)}
    end = max(ends.values(), default=0)
    done = [f"tested ({name_bars(tested)})"] * bool(tested) + ["signed"] * any(at < end for at in signed)
    if not done:
        return []
    return [
        f"If the cure typed for its wet holes was the dry figure, it lasts until "
        f"{show_deadline(end, programme.zone)}. It was {' and '.join(done)} before then. "
        "Ask the crew which figure it was, and whether the bars were loaded early."
    ]


def _fails_by_corrected_data(revision: Revision) -> bool:
    return (
        revision.corrected_product is not None
        and review(revision.spec, revision.product).problems != revision.review.problems
    )


def _length_lost_to_corrected_data(site: Site, code: str) -> list[str]:
    """A pass that rested on a figure which the catalogue has withdrawn. It is said once."""
    revision = revisions_of(site, code)[-1]
    length = revision.review.design.length
    if revision.corrected_product is None or length.verdict != "not-checked":
        return []
    if review(revision.spec, revision.product).design.length.verdict != "pass":
        return []
    reason = f"Its length passed by adhesive data that has been corrected. {length.message}"
    earlier = site.rows("SELECT body FROM upgrade_changes WHERE code = ?", code)
    return [] if any(reason in json.loads(row["body"])["reasons"] for row in earlier) else [reason]


def unseen_count(site: Site) -> int:
    return int(site.value("SELECT count(DISTINCT code) FROM upgrade_changes WHERE NOT seen"))


def upgraded(site: Site) -> list[Upgraded]:
    """The unseen first, and among them those that lost their sign-off."""
    rows = site.rows(
        "SELECT u.* FROM upgrade_changes u JOIN connections c USING (code) "
        "ORDER BY seen, json_extract(body, '$.was') != 'signed', project, location, sort_key, u.rowid DESC"
    )
    return [
        Upgraded(code=row["code"], version=row["version"], seen=bool(row["seen"]), **json.loads(row["body"]))
        for row in rows
    ]


def mark_seen(site: Site) -> None:
    with site.write():
        site.db.execute("UPDATE upgrade_changes SET seen = 1")
