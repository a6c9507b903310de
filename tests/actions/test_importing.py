"""A revised schedule, in the preview and by the command."""

import io

import openpyxl
import pytest

from siteapp.formats.schedule.marks import near_marks
from siteapp.store.cases import code_of_mark
from siteapp.store.log import head
from siteapp.store.revisions import current_revisions
from tests.site_support import run
from tests.support import SLAB_BAR
from tests.web.test_form_round_trip import Form


def table(*marks, columns=tuple(SLAB_BAR), **changes):
    rows = [[str((SLAB_BAR | changes | {"mark": mark})[name]) for name in columns] for mark in marks]
    return "\n".join(",".join(row) for row in (columns, *rows))


def marks(world):
    return sorted(revision.spec.mark for revision in current_revisions(world.site, 1))


@pytest.fixture
def command(world, tmp_path):
    def load(content, *options):
        (file := tmp_path / "schedule").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return run("import", file, "--site", world.site.folder, *options)

    return load


class Preview:
    def __init__(self, world, content):
        self.client = world.client("engineer")
        content = content if isinstance(content, bytes) else content.encode()
        self.text = self.client.post("/p/1/import", data={"file": (io.BytesIO(content), "invented")}).text

    def choose(self, answers):
        form = Form(self.text).values | answers
        self.text = self.client.post("/p/1/import", data=form, follow_redirects=True).text
        return self

    def confirm(self, **more):
        return self.choose({"confirm": self.text.split('name="confirm" value="')[1][:64], **more})


def test_the_preview_lists_absent_marks_and_says_what_each_choice_does(world):
    world.sign(renamed := world.ready(mark="S1"))
    world.installer.install(dropped := world.issue(mark="S2"))
    before, preview = head(world.site), Preview(world, table("ST-01"))
    assert "The new ST-01 looks like it" in preview.text
    preview.choose({f"fate-{renamed}": "rename:ST-01", f"fate-{dropped}": "rename:ST-01"})
    assert "one connection only" in preview.text
    preview.choose({f"fate-{renamed}": "rename:ST-01", f"fate-{dropped}": "withdraw:"})
    assert "The sign-off stands for ST-01" in preview.text and "4 bars in place" in preview.text
    assert "Give a reason" in preview.confirm().text and head(world.site) == before
    assert "1 changed, 0 unchanged; 1 withdrawn" in preview.confirm(reason="Cut off flush").text
    assert marks(world) == ["ST-01"] and world.case(renamed).standing.stage == "signed"
    assert world.case(dropped).assessment.withdrawal.reason.endswith("Cut off flush")

    preview = Preview(world, table("ST-01", "S2"))
    assert "Reinstate S2" in preview.text and 'name="confirm"' not in preview.text
    preview.choose({f"reinstate-{dropped}": "on"}).confirm(**{f"reinstate-{dropped}": "on"})
    assert marks(world) == ["S2", "ST-01"]


def test_work_that_arrives_during_the_preview_stops_the_import(world):
    code = world.issue(mark="S2")
    preview = Preview(world, table("B1")).choose({f"fate-{code}": "withdraw:"})
    world.installer.install(code)
    assert "Nothing is imported yet" in preview.confirm(reason="Omitted").text and marks(world) == ["S2"]


def test_near_marks_are_spellings_alone():
    borne = {"D2": ["D2"], "W1-1": ["W1-1"], "B3": ["B3"], "ST-01": ["S1", "ST-01"]}
    assert near_marks(borne, ["d-02", "W11", "B3a", "S1"]) == {"D2": "d-02", "ST-01": "S1"}


def test_the_command_keeps_by_default_and_takes_the_same_choices(world, command):
    world.sign(renamed := world.ready(mark="S1"))
    world.installer.install(world.issue(mark="S2"))
    before, said = head(world.site), command(table("ST-01"), "--dry-run").output
    assert "S2: not in the file, and kept" in said and '--rename "S1" "ST-01"' in said
    options = ("--rename", "S1", "ST-01", "--withdraw", "S2")
    assert "4 bars in place" in command(table("ST-01"), *options, "--dry-run").output
    assert "Give a reason" in command(table("ST-01"), *options).output and head(world.site) == before
    for outcome in ("1 changed, 0 unchanged; 1 withdrawn", "0 changed, 1 unchanged."):
        assert outcome in command(table("ST-01"), *options, "--reason", "Cut off flush").output
    assert marks(world) == ["ST-01"] and world.case(renamed).standing.stage == "signed"

    assert "its row is passed over" in command(table("ST-01", "S2")).output and marks(world) == ["ST-01"]
    assert "1 reinstated" in command(table("ST-01", "S2"), "--reinstate", "S2").output
    assert marks(world) == ["S2", "ST-01"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--withdraw", "Z9"), "No connection has the mark Z9"),
        (("--withdraw", "A1"), "A1 is in the file"),
        (("--rename", "A1", "C1"), "in the file itself"),
        (("--rename", "B1", "A1"), "must be a new mark"),
        (("--withdraw", "B1", "--keep", "b1"), "two things"),
        (("--reinstate", "B1"), "B1 is not in the file"),
    ],
)
def test_an_option_that_cannot_hold_imports_nothing(world, command, options, cause):
    command(table("A1", "B1"))
    result = command(table("A1", "C1"), *options)
    assert (result.exit_code, cause in result.output, marks(world)) == (2, True, ["A1", "B1"])


def test_a_near_mark_is_queried_once(world, command):
    code, file = world.issue(mark="D2"), table("D 2", depth_mm=180)
    assert "QUERY" in command(file, "--dry-run").output and command(file).exit_code == 2
    preview = Preview(world, file)
    assert 'name="confirm"' not in preview.text
    preview.choose({f"fate-{code}": "same:D 2"}).confirm()
    assert marks(world) == ["D2"] and world.case(code).revision.spec.depth_mm == 180
    assert "is this connection, as last time" in command(file).output and marks(world) == ["D2"]
    assert command(file, "--keep", "D2").exit_code == 0 and marks(world) == ["D 2", "D2"]


def workbook(sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def test_the_sheet_and_the_columns_are_remembered(world, command):
    rows = [["Mark", "Qty", "Size", "Sunk (cm)", "Resin", "Pour"], ["A1", 4, 12, 17, "RE 500 V3", "Core"]]
    file = workbook({"Old": [["Mark", "Qty", "Size", "Depth"]], "Dowels": rows})
    preview = Preview(world, file).choose({"sheet": "Dowels"})
    preview.choose({"column-3": "depth_mm", "column-5": "location"}).confirm()
    assert "already holds all of this" in (text := Preview(world, file).text) and "as last time" in text
    said = command(file).output
    assert "Sheet “Dowels” is read, as last time" in said and "1 unchanged" in said
    assert command(file, "--afresh").exit_code == 2

    assert command("Pour,Resin,Sunk (cm),Size,Qty,Mark,Checked\nPit,RE 500 V3,18,12,4,B1,x").exit_code == 0
    spec = world.case(code_of_mark(world.site, 1, "B1")).revision.spec
    assert (spec.location, spec.depth_mm) == ("Pit", 180)
    # A further sheet may hold a newer schedule.
    assert (
        "as last time"
        not in command(workbook({"Old": [], "Dowels": rows, "Rev C": rows})).output.split("Columns")[0]
    )


def test_a_shorter_table_can_keep_what_it_has_no_column_for(world, command):
    code = world.issue()
    short = table("A1", columns=("mark", "bars", "bar", "depth_mm", "adhesive"), depth_mm=180)
    said = command(short, "--dry-run").output
    assert "--keep-missing keeps them" in said and "no longer checked:" in said and "length" in said
    preview = Preview(world, short)
    assert "Design stress" in preview.text and "No longer checked" not in preview.text
    assert "No longer checked" in preview.choose({"keep-missing": "no"}).text
    preview.choose({"keep-missing": "yes"}).confirm()
    assert "kept, as last time" in command(short.replace("180", "190")).output
    spec = world.case(code).revision.spec
    assert (spec.depth_mm, spec.stress_mpa, spec.location) == (190, 177, "Invented wall")
    command(short, "--blank-missing")
    assert world.case(code).revision.spec.stress_mpa is None
