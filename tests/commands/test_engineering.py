import json

import pytest
from click.testing import CliRunner

from siteapp.commands.engineering import check, conditions
from tests.formats.schedule.samples import EPOXY, HEADER, saved, workbook

HOLE = f"--adhesive {EPOXY} --bar 16 --depth 400 --temperature 7"
# Hilti, Post-installed Reinforcing Bar Guide, 6.4.1: Ø12 at 200, 177 MPa, C20/25 needs 162 mm.
SCHEDULE = f"""mark,bars,bar,spacing_mm,cover_mm,depth_mm,concrete,stress_mpa,adhesive
A1,5,12,200,60,170,C20/25,177,{EPOXY}
A2,5,12,200,60,200,,,{EPOXY}
"""


def run(command, arguments, stdin=None):
    return CliRunner().invoke(command, arguments, input=stdin, catch_exceptions=False)


def test_conditions_as_json():
    result = run(conditions, f"{HOLE} --drilling hammer --moisture wet --json")
    answer = json.loads(result.stdout, parse_float=str)
    del answer["notes"]
    assert result.exit_code == 0
    assert answer == {
        "permitted": True,
        "reasons": [],
        "required_cover_mm": 54,  # 30 + 0.06 × 400
        "bit_mm": 20,
        "mortar_ml": 54,  # 1.2 × π/4 × (20² − 16²) × 0.4
        "working_min": 120,
        "initial_cure_min": 1920,  # 16 h, doubled when wet
        "cure_min": 2880,  # 24 h, doubled
    }


def test_conditions_for_people():
    result = run(conditions, f"{HOLE} --aid --temperature -4,5")
    assert result.exit_code == 0
    assert "Required cover   38 mm" in result.stdout  # 30 + 0.02 × 400
    assert "168 h" in result.stdout


@pytest.mark.parametrize(
    ("options", "permitted"), [("--temperature -6", False), ("--adhesive hit-hy-150", None)]
)
def test_not_permitted_or_unknown_exits_1(options, permitted):
    result = run(conditions, f"{HOLE} {options} --json")
    answer = json.loads(result.stdout)
    assert (result.exit_code, answer["permitted"], answer["cure_min"]) == (1, permitted, None)
    assert answer["reasons"]


@pytest.mark.parametrize(
    "option",
    ["--temperature nan", "--temperature inf", "--depth 0.4", "--adhesive HY200", "--bar -", "--bit 14"],
)
def test_a_bad_option_is_named_and_exits_2(option):
    result = run(conditions, f"{HOLE} {option} --json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith(option.split()[0])


def test_check_as_json():
    result = run(check, "- --json", SCHEDULE)
    first, second = json.loads(result.stdout, parse_float=str)["connections"]
    expected = {"mark": "A1", "location": "", "bars": 5, "bar_mm": 12, "depth_mm": 170, "adhesive": EPOXY}
    expected |= {"required_cover_mm": 41, "required_depth_mm": 162, "ok": True, "problems": []}
    assert result.exit_code == 0
    assert {key: first[key] for key in expected} == expected
    assert second["required_depth_mm"] is None


def test_a_failed_check_exits_1_and_shows_why():
    short = SCHEDULE.replace("170", "150")
    result = run(check, "-", short)
    assert result.exit_code == 1
    assert "A1: FAILS" in result.stdout
    assert "Depth 150 mm specified, 162 mm required; governed by" in result.stdout
    assert "Depth 200 mm specified, length not checked" in result.stdout
    assert "(12/4)·(177/2.3)" not in result.stdout
    assert "(12/4)·(177/2.3)" in run(check, "- --working", short).stdout
    assert json.loads(run(check, "- --json", short).stdout)["connections"][0]["ok"] is False


def test_an_unreadable_schedule_exits_2():
    result = run(check, "- --json", SCHEDULE.replace("170", "0.17"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("Row 2, column “depth_mm”, value “0.17”: ")


def test_check_takes_a_sheet(tmp_path):
    book = workbook(HEADER, ["A1", 4, 16, 300, EPOXY])
    book.copy_worksheet(book.active)["A2"] = "B1"
    file = tmp_path / "two.xlsx"
    file.write_bytes(saved(book))
    assert run(check, [str(file)]).exit_code == 2
    assert run(check, [str(file), "--sheet", "Sheet Copy"]).stdout.startswith("B1: ")
