"""The bar register: one row for each bar as it stands."""

from collections import defaultdict
from collections.abc import Iterator

from siteapp.qa.assess import Bar
from siteapp.qa.case import Case
from siteapp.qa.records import Record, show_deadline, show_time
from siteapp.reports.flow import Cell, Column, Flow, Row
from siteapp.reports.style import AMBER, RED, Text
from siteapp.reports.wording import MISSING, soft, verdict
from siteapp.rules.numbers import show

COLUMNS = (
    Column("Bar", 10, 1),
    Column("Try", 7, 1),
    Column("Depth\nmm", 13.5, 1),
    Column("Cover\nmm", 13.5, 1),
    Column("Bit\nmm", 13.5, 1),
    Column("Lot", 21.5),
    Column("Installed", 26),
    Column("Cured from", 26),
    Column("Proof\nload", 15),
    Column("Findings", 13),
    Column("State", 21),
)
_READINGS = (("drill", "depth_mm"), ("drill", "cover_mm"), ("drill", "bit_mm"), ("inject", "lot"))
_NONE = soft("–")
_Failures = set[tuple[str, str]]  # (record id, rule)


def draw_register(flow: Flow, case: Case) -> None:
    flow.table(COLUMNS, register_rows(case))


def register_rows(case: Case) -> Iterator[Row]:
    assessment = case.assessment
    failures = {
        (e.record.id, line.rule) for e in assessment.entries for line in e.lines if line.verdict == "fail"
    }
    findings = defaultdict(list)
    for number, finding in enumerate(assessment.findings, start=1):
        for bar_number in finding.bars:
            findings[bar_number].append(f"F{number}")
    # Bars with the same history share an attempt, so its cells are worked out once.
    alike = {bar.attempt: bar for bar in assessment.bars}
    shared = {attempt: _history(case, bar, failures) for attempt, bar in alike.items()}
    for bar in assessment.bars:
        tests = [verdict(test.verdict) for test in bar.tests]
        tests += [Text("due", True, AMBER)] if bar.number in case.due else []
        name, found = Text(str(bar.number), True), ", ".join(findings[bar.number])
        yield Row([name, *shared[bar.attempt], tests or _NONE, found, verdict(bar.state(case.now))])


def _history(case: Case, bar: Bar, failures: _Failures) -> list[Cell]:
    steps, zone = bar.attempt.by_kind, case.project.programme.zone
    cells: list[Cell] = [str(bar.attempt.number)]
    for kind, name in _READINGS:
        overdue = MISSING if steps.keys() & {"inject", "insert"} else _NONE
        readings = (_reading(record, name, failures) for record in steps.get(kind, ()))
        cells.append(list(dict.fromkeys(readings)) or overdue)
    if bar.cure is None:
        return [*cells, _NONE, _NONE]
    cured = show_deadline(bar.cure.cured_at, zone)
    known = bar.cure.cured_at
    return [*cells, show_time(bar.cure.set_at, zone), cured if known else Text(cured, True, AMBER)]


def _reading(record: Record, name: str, failures: _Failures) -> Text:
    value = record.values.get(name)
    if value is None:
        return MISSING
    words = value if isinstance(value, str) else show(value, 3)
    return Text(f"✕ {words}", True, RED) if (record.id, name) in failures else Text(words)
