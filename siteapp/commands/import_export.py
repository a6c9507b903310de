"""`siteapp import` and `siteapp export`."""

import os
from pathlib import Path
from typing import BinaryIO

import click

from siteapp import shipped
from siteapp.actions import issuing, planning
from siteapp.actions.exporting import make_export
from siteapp.commands.common import (
    Refusal,
    choose_project,
    default_folder,
    open_site,
    project_option,
    save_output,
    showing_progress,
    site_option,
)
from siteapp.formats.registers import TABLES
from siteapp.formats.schedule.reader import MAX_FILE_BYTES, read_schedule
from siteapp.qa.records import count
from siteapp.store import projects
from siteapp.store.catalogue import site_catalogue
from siteapp.store.log import log_lines
from siteapp.store.people import COMMAND_LINE
from siteapp.store.site import DATABASE


def _local_zone() -> str:
    linked = Path("/etc/localtime").resolve().as_posix().partition("zoneinfo/")[2]
    return (
        next((zone for zone in (os.environ.get("TZ"), linked) if zone in projects.time_zones()), None)
        or "UTC"
    )


@click.command("import")
@click.argument("file", type=click.File("rb"))
@site_option
@project_option
@click.option("--sheet", help="Where a workbook has several schedules.")
@click.option("--dry-run", is_flag=True, help="Say what would change, and store nothing.")
def import_schedule(
    file: BinaryIO, folder: Path | None, project_name: str | None, sheet: str | None, dry_run: bool
) -> None:
    """Load a schedule, all or nothing. A site with no project gets one, named by --project or the file.

    A connection that fails a check is stored, on hold. Exits 2 if the file cannot be read.
    """
    site = open_site(folder) if ((folder or default_folder()) / DATABASE).exists() else None
    project = choose_project(site, project_name) if site and projects.list_projects(site) else None
    schedule = read_schedule(
        file.read(MAX_FILE_BYTES + 1),
        site_catalogue(site) if site else shipped.catalogue(),
        sheet=sheet,
        cover_allowance_mm=project.cover_allowance_mm if project else 10,
    )
    if schedule.problems:
        raise Refusal("\n".join(["Nothing was imported.", *map(str, schedule.problems)]))
    for note in schedule.notes:
        click.echo(f"Note: {note}")
    specs = [row.spec for row in schedule.rows]
    if project is None and dry_run:
        click.echo(f"Would create a project with {count(len(specs), 'connection')}.")
        return

    site = site or open_site(folder, create=True)
    if project is None:
        name = project_name or Path(file.name).stem[:120]
        project = projects.create_project(site, {"name": name, "time_zone": _local_zone()})
        click.echo(f"Created the project “{project.name}”, with times in {project.time_zone}.")
    with showing_progress("Checking") as progress:
        changes = planning.plan_changes(site, project, specs, progress)
    for change in changes:
        _report(change)
    if not dry_run:
        with showing_progress("Importing") as progress:
            issuing.issue(site, project, COMMAND_LINE, changes, "Imported from a schedule", progress)
    click.echo(f"{'Would import' if dry_run else 'Imported'}: {planning.describe(changes)}.")


def _report(change: planning.Change) -> None:
    mark = change.spec.mark
    if change.status == "changed":
        click.echo(
            f"{mark}: " + "; ".join(f"{label} {a} to {b}" for label, a, b in change.differences.values())
        )
        if change.signoff_falls:
            click.echo(f"{mark}: WARNING: its sign-off will no longer stand.")
        elif change.signed:
            click.echo(f"{mark}: paperwork only, so its sign-off stands.")
        if change.shortfall:
            click.echo(f"{mark}: WARNING: work has begun, and will be held. {change.shortfall}")
        elif change.started and change.technical:
            click.echo(f"{mark}: WARNING: work has begun. What is recorded raises no finding of its own.")
    if change.status != "unchanged":
        for problem in change.problems:
            click.echo(f"{mark}: ON HOLD: {problem}")


@click.command()
@click.argument("table", type=click.Choice([*TABLES, "log"]), required=False)
@click.option(
    "--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help=".csv, .xlsx or .jsonl"
)
@site_option
@project_option
def export(table: str | None, out: Path, folder: Path | None, project_name: str | None) -> None:
    """Write a table as CSV or XLSX, or the whole site's log as JSON Lines.

    With no TABLE, an .xlsx file gets all four tables and a .csv file the schedule.
    """
    ending = out.suffix.lower()
    if ending not in (".csv", ".xlsx", ".jsonl") or (table and (table == "log") != (ending == ".jsonl")):
        raise Refusal("--out must end in .csv or .xlsx for a table, and in .jsonl for the log.")
    site = open_site(folder)
    if ending == ".jsonl":
        save_output(out, "".join(log_lines(site)).encode())
        return
    project = choose_project(site, project_name)
    names = [table] if table else list(TABLES)[: None if ending == ".xlsx" else 1]
    with showing_progress("Exporting") as progress:
        content = make_export(site, project.id, names, ending == ".xlsx", progress)
    save_output(out, content)
