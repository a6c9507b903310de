"""Loads that cannot be true, gauges that read other units, and test loads that do not suit the design.

Ø16 yields at 201.06 mm² × 500 MPa = 100.5 kN. SLAB_BAR is designed for 113.1 mm² × 177 MPa = 20.0 kN.
"""

import csv
import io
from datetime import UTC, timedelta

import pytest

from siteapp.actions import proof_tests
from siteapp.demo.crew import GAUGE
from siteapp.formats.registers import export_tables
from siteapp.qa.records import local_date
from siteapp.rules.inputs import InputError
from tests.qa.test_proof_loads import installed, log, population, verdicts
from tests.reports.pdfs import report, text_of

FIFTY = {"basis": "kn", "load": 50}
SIXTEEN = {"bar": 16, "depth_mm": 300}
# A ram of 14.4 cm²: 146 bar × 0.144 = 21.024 kN.
ON_THE_DIAL = {
    "dial_unit": "bar",
    "dial_load": 146,
    "dial_end_load": 146,
    "load_kn": 21.02,
    "end_load_kn": 21.02,
}


def register(world, **entry):
    calibrated = str(local_date(world.site.now(), UTC) - timedelta(days=30))
    given = {"name": GAUGE, "calibrated": calibrated} | entry
    proof_tests.register_gauge(world.site, world.project, world.inspector.person, given)
    return proof_tests.list_gauges(world.site, world.project.id)[-1]


def only_test(world, code):
    (test,) = world.case(code).assessment.tests
    return test


@pytest.mark.parametrize(
    ("values", "verdict", "held_for"),
    [
        ({"load_kn": 250, "end_load_kn": 250}, "invalid", ["overload"]),
        ({"end_load_kn": 480}, "invalid", ["overload"]),
        ({"load_kn": 101, "end_load_kn": 101}, "invalid", ["overload"]),
        ({"readings": [[0, 0], [350, 0.2]]}, "invalid", ["overload"]),
        ({"end_load_kn": 53}, "invalid", []),
        ({"readings": [[0, 0], [70, 0.2]]}, "invalid", []),
        ({"readings": [[2.5, 0.1], [5.1, 0.2]]}, "invalid", []),  # in tonnes
        ({"load_kn": 55, "end_load_kn": 54}, "pass", []),
        ({"end_load_kn": 51, "readings": [[25, 0.1], [51, 0.2]]}, "pass", []),
        ({"load_kn": 250, "end_load_kn": 100}, "fail", ["overload", "proof"]),
        ({"end_load_kn": 60, "damage": True}, "fail", ["proof"]),
    ],
)
def test_a_50_kn_test_of_a_16_mm_bar(world, values, verdict, held_for):
    code = installed(world, FIFTY, **SIXTEEN)
    log(world, code, **values)
    test = only_test(world, code)
    assert (test.verdict, world.open_rules(code)) == (verdict, held_for)
    assert len(population(world).failures) == (verdict == "fail")
    assert ("Does the gauge read pressure" in " ".join(test.reasons)) == (verdict == "invalid")


def test_a_slipped_point_below_yield_is_invalid_but_a_lower_plan_doubts_no_pass(world):
    code = installed(world, {"basis": "kn", "load": 8}, **SIXTEEN)
    log(world, code, 1, load_kn=80, end_load_kn=80)
    world.set_plan(**FIFTY)
    log(world, code, 2)
    world.set_plan(basis="kn", load=8)
    assert verdicts(world, code) == ["invalid", "pass"]


def test_a_test_to_yield_may_overshoot_a_little(world):
    code = installed(world, {"basis": "yield", "load": 100}, **SIXTEEN)
    log(world, code, 1, load_kn=103, end_load_kn=102)
    log(world, code, 2, load_kn=106, end_load_kn=106)  # 1.05 × 100.5 = 105.5
    assert verdicts(world, code) == ["pass", "invalid"]


def test_a_hold_cannot_outlast_the_time_since_the_gauges_last_test(world):
    code = installed(world, {"hold_s": 600})
    log(world, code, 1)
    world.wait(minutes=1)
    log(world, code, 2)
    log(world, code, 2, afterwards=True)
    log(world, code, 3, gauge="Another")
    world.wait(minutes=11)
    log(world, code, 4)
    assert verdicts(world, code) == ["pass", "invalid", "pass", "pass", "pass"]


def test_a_bar_that_pulls_out_is_told_against_the_test_load(world):
    code = installed(world, {"basis": "kn", "load": 30})
    log(world, code, load_kn=22, end_load_kn=0)
    (finding,) = world.case(code).assessment.findings
    assert finding.message.startswith("Pulled out at 22 kN; the test load is 30 kN.")
    assert finding.required == "Load reached: ≥ 30 kN; Load at the end: ≥ 27 kN"


def test_a_load_that_is_reached_and_then_falls_did_not_hold(world):
    code = installed(world, {"basis": "kn", "load": 30})
    log(world, code, load_kn=30, end_load_kn=8)
    (finding,) = world.case(code).assessment.findings
    assert finding.message.startswith("The load did not hold: it fell from 30 to 8 kN.")


@pytest.mark.parametrize(("drop", "verdict"), [({}, "pass"), ({"drop_percent": None}, "fail")])
def test_the_presets_let_the_gauge_relax_and_a_plan_with_no_drop_does_not(world, drop, verdict):
    code = installed(world, drop, action_kn=36, **SIXTEEN)
    log(world, code, load_kn=54, end_load_kn=53.5)
    assert verdicts(world, code) == [verdict]


@pytest.mark.parametrize(
    ("entry", "reading", "kn"),
    [
        ({"unit": "bar", "factor": "0.144"}, 146, 21.02),
        ({"unit": "psi", "factor": "0.00993"}, 2120, 21.05),
        ({"unit": "tonnes"}, 2.15, 21.08),  # × 9.80665
        ({"unit": "lbf"}, 4730, 21.04),  # × 0.004448222
    ],
)
def test_the_register_turns_the_dial_into_kn_whatever_was_sent(world, entry, reading, kn):
    code = installed(world)
    register(world, **entry)
    log(world, code, dial_load=reading, dial_end_load=reading, load_kn=40, end_load_kn=40)
    test = only_test(world, code)
    assert (test.verdict, test.values["load_kn"]) == ("pass", kn)
    assert f"{kn} kN, not the 40 kN first recorded" in " ".join(line.message for line in test.lines)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"unit": "bar"}, "needs its factor"),
        ({"unit": "bar", "factor": "6.94"}, "Divide the certificate's kN by its bar"),
        ({"unit": "tonnes", "factor": "1"}, "Leave it blank"),
        ({"factor": "0.144"}, "Choose what the dial reads"),
    ],
)
def test_a_factor_that_cannot_be_right_is_refused(world, entry, words):
    with pytest.raises(InputError, match=words):
        register(world, **entry)


def test_a_new_calibration_does_not_slip_back_into_kn(world):
    register(world, unit="bar", factor=0.144)
    with pytest.raises(InputError, match="registered in bar"):
        register(world)


def test_a_corrected_factor_judges_again_but_leaves_failures(world):
    code = installed(world)
    entry = register(world, unit="bar", factor=0.144)
    log(world, code, 1, **ON_THE_DIAL)
    log(world, code, 3, **ON_THE_DIAL | {"dial_end_load": 100, "end_load_kn": 14.4})
    assert (verdicts(world, code), population(world).passed) == (["pass", "fail"], 1)
    register(world, unit="bar", factor=0.114, replaces=entry.id)  # 146 bar is 16.64 kN
    assert (verdicts(world, code), population(world).passed) == (["invalid", "fail"], 0)


def test_kn_typed_for_a_gauge_in_bar_prove_nothing(world):
    code = installed(world)
    register(world, unit="bar", factor=0.144)
    log(world, code)  # 21 bar would be 3 kN
    assert (verdicts(world, code), world.open_rules(code)) == (["invalid"], [])


def test_a_gauge_outside_the_register_is_named_once_there_is_one(world):
    code = installed(world)
    log(world, code, gauge="Hired")
    assert world.case(code).assessment.unmeasured == []
    register(world)
    assert verdicts(world, code) == ["pass"]
    assert "“Hired” is not registered" in world.case(code).assessment.unmeasured[0]


def test_a_gauge_that_was_wrongly_registered_in_kn_loses_its_passes(world):
    code, entry = installed(world), register(world)
    log(world, code, dial_unit="kN")
    assert verdicts(world, code) == ["pass"]
    register(world, unit="bar", factor=0.144, replaces=entry.id)
    assert "this gauge reads bar" in only_test(world, code).reasons[0]


def test_the_report_has_the_dials_figure_and_the_factor(world):
    code = installed(world)
    register(world, unit="bar", factor=0.144)
    log(world, code, **ON_THE_DIAL)
    text = text_of(report(world).content)
    assert "(146 bar)" in text
    assert text.count("0.144 kN per bar") == 2  # at the test, and in the register


def test_a_dial_that_is_not_registered_proves_nothing(world):
    code = installed(world)
    log(world, code, **ON_THE_DIAL)
    assert "not in the register" in only_test(world, code).reasons[0]


def test_the_office_shows_exports_and_corrects_the_dials_figures(world):
    code, client = installed(world), world.client("inspector")
    register(world, unit="bar", factor=0.144)
    log(world, code, **ON_THE_DIAL)
    assert "21.02 kN (146 bar)" in client.get(f"/c/{code}").text
    assert "0.144 kN per bar" in client.get("/p/1/tests").text
    exported = export_tables(["tests"], False, [], [world.case(code)]).decode("utf-8-sig")
    (row,) = csv.DictReader(io.StringIO(exported))
    names = ("load_kn", "dial_load", "dial_unit", "kn_per_dial_unit")
    assert [row[name] for name in names] == ["21.02", "146", "bar", "0.144"]

    record = only_test(world, code).record
    address = f"/c/{code}/records/{record.id}"
    assert 'name="load_kn"' not in client.get(address).text
    typed = {"bars": 1, "reason": "Misread", "dial_load": 150, "dial_end_load": 150}
    assert client.post(address, data=record.values | typed).status_code == 302
    assert only_test(world, code).record.values["load_kn"] == 21.6


@pytest.mark.parametrize(
    ("load", "spec", "words"),
    [
        # 113.1 mm² × 500/1.15 MPa = 49.2 kN
        (1.5, {"stress_mpa": "yield", "depth_mm": 450}, "1.5 kN is far below the 49.2 kN"),
        (45, {}, "45 kN is far above the 20 kN"),
        (10, {"stress_mpa": ""}, "characteristic action, 14 kN"),
    ],
)
def test_a_test_load_that_does_not_suit_the_design_warns_the_engineer(world, load, spec, words):
    code, client = world.issue(**spec), world.client("engineer")
    pages = ("/p/1/tests", "/p/1/tests/plan", f"/c/{code}")
    world.set_plan(basis="kn", load=load)
    assert [words in client.get(page).text for page in pages] == [True] * 3
    world.set_plan(basis="kn", load=28)
    assert world.case(code).terms.warning is None


def test_the_board_asks_once_for_bars_that_connections_share(world):
    installed(world)
    world.installer.install(world.issue(mark="A2"))
    board = world.client("inspector").get("/p/1/").text
    assert board.lower().count("pick 3 bars") == 1
