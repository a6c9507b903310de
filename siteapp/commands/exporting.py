"""`siteapp export`."""

from pathlib import Path

import click

from siteapp.actions.exporting import make_export
from siteapp.commands.common import (
    Refusal,
    choose_project,
    open_site,
    project_option,
    save_output,
    showing_progress,
    site_option,
)
from siteapp.formats.registers import TABLES
from siteapp.store.log import log_lines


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
