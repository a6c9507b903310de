"""Findings with their decisions, and sign-offs with their refusals."""

from collections.abc import Iterator, Mapping
from datetime import tzinfo

from siteapp.qa.case import Case
from siteapp.qa.causes import evidence
from siteapp.qa.duties import Duty, duties_of
from siteapp.qa.findings import Finding
from siteapp.qa.records import NOT_STOOD, SIGNATURE, Record, show_time
from siteapp.qa.tablet_signatures import signature_behind, unanswered
from siteapp.reports.figures import draw_signature
from siteapp.reports.flow import LEFT, WIDTH, Column, Flow, Row, remark
from siteapp.reports.style import AMBER, BLUE, GREEN, INK, RED, SOFT, Box, Text
from siteapp.reports.wording import bars_named, soft, toned, verdict, who_and_when

_COLUMNS = (Column("", 19), Column("", 139), Column("", 22))
_SIGNATURE_WIDTH, _SIGNATURE_HEIGHT = 54, 18


def draw_findings(flow: Flow, case: Case, rule: str | None = None) -> None:
    """All of them, or those of one rule. Each keeps its number either way."""
    assessment, zone = case.assessment, case.project.programme.zone
    duties = {decision.id: duty for duty in duties_of(assessment) for decision in duty.order.decisions}
    rows = [
        row
        for number, finding in enumerate(assessment.findings, start=1)
        if rule in (None, finding.rule)
        for row in _finding_rows(f"F{number}", finding, case, duties)
    ]
    if rule is None:
        keys = {finding.key for finding in assessment.findings}
        for record in assessment.records:
            if record.kind == "decision" and record.values["finding"] not in keys:
                rows += _lapsed_rows(record, duties[record.id], zone)
        flow.heading("Findings and decisions", 1, room=20 if rows else 4)
        if not rows:
            flow.paragraph("No finding was raised.")
    flow.table(_COLUMNS, rows)


def _finding_rows(label: str, finding: Finding, case: Case, duties: Mapping[str, Duty]) -> Iterator[Row]:
    zone = case.project.programme.zone
    title = f"{finding.title} · {bars_named(finding.bars)}"
    title += f" · try {finding.attempt}" * (finding.attempt > 1)
    title += f" · {show_time(finding.record.at, zone)}" if finding.record else ""
    is_open = finding in case.assessment.open_findings
    state = verdict("fail", "Open") if is_open else Text("Decided", True, BLUE)
    if finding.is_open and not is_open:  # on a withdrawn connection
        state = Text("Undecided", True, AMBER)
    yield Row([Text(label, True), Text(title, True), state], band=True)
    yield from _details(finding.message, finding.required, finding.recorded)
    yield from _as_built(finding.as_built, finding.as_built_verdict)
    for record in evidence([finding], case.assessment.live):
        for words in filter(None, (record.reason, record.note)):
            yield Row([soft("On site"), f"{record.author_name}: {words}"])
    for duty in {duties[d.id].order.id: duties[d.id] for d in finding.decisions}.values():
        yield from _decision_rows(duty, zone)
    if is_open:
        waiting = f"missing for {bars_named(finding.open_bars)}"
        if finding.awaits_confirmation:
            waiting += (
                ". An installer's correction would clear this, once an inspector or engineer confirms it."
            )
        yield Row([soft("Decision"), Text(waiting, True, RED)])


def _details(*texts: str) -> Iterator[Row]:
    for label, words in zip(("Finding", "Required", "Recorded"), texts, strict=True):
        if words:
            yield Row([soft(label), words])


def _as_built(outcome: str, state: str) -> Iterator[Row]:
    if outcome:
        yield Row([soft("As built"), verdict("fail", f"Fails: {outcome}") if state == "fail" else outcome])


def _decision_rows(duty: Duty, zone: tzinfo) -> Iterator[Row]:
    decision = duty.order.decision
    yield Row([soft("Decision"), Text(duty.order.headline, True)])
    yield remark(decision.reason, 1)
    yield remark(soft(who_and_when(decision, zone)), 1)
    for state, words in (*duty.order.checked, *duty.remarks(zone)):
        yield remark(toned(f"Fails: {words}" if state == "fail" else words, state), 1)


def _lapsed_rows(decision: Record, duty: Duty, zone: tzinfo) -> Iterator[Row]:
    values = decision.values
    title = f"{values['title']} · no longer arises from the records and the revision in force"
    yield Row([Text("Earlier", True), Text(title, True)], band=True)
    yield from _details(*(values[name] for name in ("message", "required", "recorded")))
    yield from _as_built(values["as_built"], values.get("as_built_verdict", "note"))
    yield from _decision_rows(duty, zone)


def draw_signoffs(flow: Flow, case: Case) -> None:
    """Newest first. Only the last sign-off can stand."""
    log = case.assessment.records
    waiting = unanswered(log)
    records = [r for r in log if r.kind in ("signoff", "refusal", NOT_STOOD) or r in waiting]
    signed, zone = case.standing.stage == "signed", case.project.programme.zone
    flow.heading("Sign-off", 1, room=_SIGNATURE_HEIGHT + 6 if records else 4)
    if case.assessment.withdrawal:
        flow.paragraph("None is needed, and none stands: the connection is withdrawn.")
    elif not signed:
        flow.paragraph(Text("Signature missing: no sign-off stands for this connection.", True, RED))
    for record in reversed(records):
        made = signature_behind(record, log) or record
        who = f"{who_and_when(made, zone)}, revision {case.assessment.revision_of(made).number}"
        where = Text(_where(made, zone))
        if record.kind == "refusal":
            flow.facts([("Sign-off refused", [Text(who, True, RED), Text(record.reason), where])], label=26)
            continue
        stands = signed and record is case.last("signoff")
        flow.need(_SIGNATURE_HEIGHT + 6)
        top = flow.y
        box = Box(LEFT + WIDTH - _SIGNATURE_WIDTH, top, _SIGNATURE_WIDTH, _SIGNATURE_HEIGHT - 2)
        draw_signature(flow.document, box, made.values["signature"], INK if stands else SOFT)
        state = Text("✓ Signed off", True, GREEN) if stands else Text(_why_not(case, record), True, AMBER)
        pairs = [("State", state), ("Signed by", Text(who)), ("Where", where)]
        if record.kind == "signoff":
            pairs.append(("Records' fingerprint", Text(record.values["digest"], size=6.6)))
        if stands and made.revision != case.revision.id:
            pairs.append(
                ("Since then", Text(f"Only paperwork has changed, up to revision {case.revision.number}."))
            )
        flow.facts(pairs, WIDTH - _SIGNATURE_WIDTH - 4, label=30)
        flow.y = max(flow.y, top + _SIGNATURE_HEIGHT)


def _where(record: Record, zone: tzinfo) -> str:
    if record.device == "office":
        return "On the office page"
    clock = record.clock
    words = f"On the field screen of tablet {record.device[:8]}; received {show_time(clock.received, zone)}"
    if clock.doubtful:
        between = f"{show_time(clock.earliest, zone)} and {show_time(clock.latest, zone)}"
        words += f". Its clock is in doubt: made between {between}"
    return words


def _why_not(case: Case, signoff: Record) -> str:
    if signoff.kind == SIGNATURE:
        return "▲ Not yet released: records or photos are still to come from the tablet"
    if signoff.kind == NOT_STOOD:
        return f"▲ Did not stand. {signoff.reason}"
    if case.assessment.withdrawal:
        return "▲ No longer stands: the connection is withdrawn"
    if not case.assessment.is_covered_by(signoff):
        return "▲ No longer stands: a record or a technical revision came after it"
    if signoff is not case.last("signoff") or case.summary.refused:
        return "▲ Replaced by a later refusal or sign-off"
    if case.assessment.open_findings:
        return "▲ No longer stands: a check that was added or corrected since finds a fault"
    return "▲ No longer stands: a test among like bars failed since, or more is now required"
