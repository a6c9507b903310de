"""Schedules in, and all data out."""

import base64
import csv
import hashlib
import html
import io
import json
import re

import openpyxl
import pytest
from click.testing import CliRunner
from PIL import Image

from siteapp import shipped
from siteapp.cli import main
from siteapp.store import projects
from siteapp.store.log import head
from siteapp.store.revisions import current_revisions
from siteapp.store.site import Site

SCHEDULE = """Ref;Qty;Size;Depth (cm);Resin;Cover;Odd one
007;4;H12;17;RE 500 V3;60;Core
=1+1;2;H16;40,5;RE 500 V3;45;Pit
"""


def preview(client, text=SCHEDULE):
    return client.post("/p/1/import", data={"file": (io.BytesIO(text.encode()), "invented.csv")})


def submit(client, page, **changes):
    """Post the preview's form as a browser would."""
    form = dict(re.findall(r'name="(\w+)" value="([^"]*)"', page.text))
    form |= dict(
        re.findall(r'name="(column-\d+)">(?:(?!</select>).)*?value="(\w+)" selected', page.text, re.S)
    )
    form = {name: html.unescape(value) for name, value in (form | changes).items() if value is not None}
    return client.post("/p/1/import", data=form, follow_redirects=True)


def specs(world):
    return [revision.spec for revision in current_revisions(world.site, 1)]


def run(folder, *arguments):
    return CliRunner().invoke(main, [*map(str, arguments), "--site", str(folder)])


def test_the_preview_stores_nothing_and_shows_defaults_and_failures(world):
    page = preview(world.client("engineer"))
    assert "Cover 45 mm, needs 55 mm." in page.text  # 30 + 0.06 × 405 = 54.3
    assert "Drilling: <b>Hammer drill</b>" in page.text and "Odd one" in page.text
    assert specs(world) == []


def test_only_the_mapping_that_was_previewed_is_imported(world):
    client = world.client("engineer")
    page = submit(client, preview(client), **{"column-6": "location"})
    assert "Nothing is imported yet" in page.text and specs(world) == []
    assert "2 new, 0 changed, 0 unchanged; 1 failing a check" in submit(client, page).text
    assert [(spec.mark, spec.depth_mm, spec.location) for spec in specs(world)] == [
        ("007", 170, "Core"),
        ("=1+1", 405, "Pit"),
    ]


def test_the_same_file_changes_nothing_and_a_changed_row_warns(world):
    client = world.client("engineer")
    submit(client, preview(client))
    world.wait(minutes=5)
    world.installer.install(current_revisions(world.site, 1)[0].code)
    before = head(world.site)
    assert "already holds all of this" in preview(client).text
    page = client.post("/p/1/import", data={"pasted": SCHEDULE.replace(";17;", ";18;").replace(";", "\t")})
    assert "Work on 007 will be held" in page.text and head(world.site) == before
    submit(client, page)
    assert [revision.number for revision in current_revisions(world.site, 1)] == [2, 1]


def test_one_bad_row_imports_nothing_and_every_problem_is_listed(world):
    client = world.client("engineer")
    page = preview(client, SCHEDULE + "X;1;H12;17;HY 200;60;\nY;many;H12;17;RE 500 V3;60;\n")
    assert "2 problems" in page.text and "HIT-HY 200-A" in page.text
    submit(client, page, confirm="forged")
    assert specs(world) == []


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_template_imports(world, ending):
    client = world.client("engineer")
    template = io.BytesIO(client.get(f"/schedule-template.{ending}").data)
    submit(client, client.post("/p/1/import", data={"file": (template, "t")}))
    assert len(specs(world)) == 1


def test_the_command_creates_a_site_and_refuses_a_bad_file_whole(tmp_path):
    file, folder = tmp_path / "Invented depot.csv", tmp_path / "site"
    file.write_text(SCHEDULE + "X;1;H12;17;HY 200;60;\n")
    result = run(folder, "import", file)
    assert (result.exit_code, "Row 4" in result.stderr, folder.exists()) == (2, True, False)
    file.write_text(SCHEDULE)
    assert "=1+1: ON HOLD: Cover 45 mm" in run(folder, "import", file).output
    assert "0 new, 0 changed, 2 unchanged" in run(folder, "import", file).output

    projects.create_project(Site(folder), {"name": "Second", "time_zone": "UTC"})
    assert "1 Invented depot; 2 Second" in run(folder, "import", file).stderr
    assert "Would import: 2 new" in run(folder, "import", file, "--project", "second", "--dry-run").output
    assert current_revisions(Site(folder), 2) == []


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_exported_schedule_imports_unchanged_with_every_method(world, tmp_path, name):
    world.ready(mark="=1+1", notes="Two\nlines")
    assert run(world.site.folder, "import", shipped.DATA / "demo" / "methods.csv").exit_code == 0
    assert run(world.site.folder, "export", "--out", tmp_path / name).exit_code == 0
    assert "0 new, 0 changed, 14 unchanged" in run(world.site.folder, "import", tmp_path / name).output


def test_registers_hold_the_work_and_text_stays_text(world):
    world.set_plan()
    world.installer.install(
        code := world.issue(), changes={"inject": {"lot": "=1+1"}, "drill": {"depth_mm": 165}}
    )
    world.decide(code, "accept")
    world.wait(days=1)
    world.inspector.send([world.inspector.proof(code, 2)])
    client = world.client("inspector")
    book = openpyxl.load_workbook(io.BytesIO(client.get("/p/1/export/all.xlsx").data))

    def first_row(sheet):
        return {header.value: cell for header, cell in zip(book[sheet][1], book[sheet][2], strict=True)}

    lot = first_row("Bar register")["injected_lot"]
    assert (lot.value, lot.data_type, book["Bar register"].max_row) == ("=1+1", "s", 5)
    assert [first_row("Proof loads")[name].value for name in ("bar_number", "verdict", "required_kn")] == [
        2,
        "pass",
        21,
    ]
    assert "Accept as built, by Test engineer" in first_row("Findings")["decisions"].value
    rows = list(csv.DictReader(io.StringIO(client.get("/p/1/export/bars.csv").data.decode("utf-8-sig"))))
    assert (rows[0]["injected_lot"], rows[0]["built_depth_mm"]) == ("'=1+1", "165")


def test_the_exported_log_can_be_checked_without_the_app(world, tmp_path):
    world.sign(world.ready())
    assert run(world.site.folder, "export", "--out", tmp_path / "log.jsonl").exit_code == 0
    exported = (tmp_path / "log.jsonl").read_bytes()
    assert world.client("engineer").get("/log.jsonl").data == exported
    previous = "0" * 64
    for line in exported.splitlines():
        body = line.partition(b'"record":')[2][:-1]
        previous = hashlib.sha256(previous.encode() + b"\n" + body).hexdigest()
        assert json.loads(line)["hash"] == previous
    assert previous == head(world.site)


def test_a_tablets_file_loads_once_and_names_what_is_wrong(world):
    code, picture = world.issue(), io.BytesIO()
    Image.new("RGB", (8, 8)).save(picture, "JPEG")
    digest = hashlib.sha256(picture.getvalue()).hexdigest()
    records = world.installer.steps(code, photos=[digest])
    file = {"format": "siteapp-outbox-1", "records": [*records, {"id": 1}]}
    file["photos"] = {digest: base64.b64encode(picture.getvalue()).decode(), "../x": "AAAA"}
    client = world.client("installer")

    def load(content):
        return client.post("/tablet-file", data={"file": (io.BytesIO(content.encode()), "f")}).text

    assert "another site" in load(json.dumps(file | {"site": "other"}))
    assert "not a whole file" in load(json.dumps(file)[:-9])
    page = load(json.dumps(file))
    assert all(text in page for text in ("6 new records", "Record 7 was rejected", "Photo 2: It is damaged"))
    assert "0 new records, 6 already here" in load(json.dumps(file))
    assert (world.case(code).summary.installed, world.case(code).missing_photos) == (4, frozenset())
