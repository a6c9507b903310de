"""Dossiers, imports, exports and verification: their time, their growth and their memory."""

import re
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import groupby
from statistics import median
from urllib.parse import urlencode

from fpdf import FPDF

from siteapp import shipped
from siteapp.formats.tables import schedule_table, write_csv
from siteapp.reports.document import Document
from siteapp.reports.flow import Flow
from siteapp.reports.register import COLUMNS, draw_register, register_rows
from siteapp.reports.style import Text
from siteapp.store.cases import each_case
from siteapp.store.revisions import current_revisions
from siteapp.store.site import Site
from tests.bench.sync import first_sync
from tests.bench.tools import FORM, Client, finish_job, peak_megabytes, report, serving, siteapp
from tests.bench.uploads import shifts, upload


def _words(cell):
    return (
        cell
        if isinstance(cell, str)
        else cell.words
        if isinstance(cell, Text)
        else "\n".join(map(_words, cell))
    )


def measure_dossier(bench):
    folder = bench.site(2000)
    seconds = siteapp("report", "--site", folder, "--out", bench.scratch / "dossier.pdf")
    report("Dossier of 2,000 bars in 100 connections", f"{seconds:.1f} s", "≤ 10 s", seconds <= 10)

    cases = list(each_case(Site(folder), 1))
    started = time.perf_counter()
    flow = Flow(document := Document("Register"))
    flow.begin("")
    for case in cases:
        draw_register(flow, case)
    document.bind(flow.pages)
    ours, started = time.perf_counter() - started, time.perf_counter()
    pdf = FPDF()
    pdf.add_font("same", fname=next(shipped.DATA.glob("fonts/**/DejaVuSansCondensed.ttf")))
    pdf.set_font("same", size=7.6)
    pdf.add_page()
    for case in cases:
        with pdf.table(col_widths=[column.width for column in COLUMNS], first_row_as_headings=False) as table:
            for row in register_rows(case):
                table.row([_words(cell) for cell in row.cells])
    pdf.output()
    theirs = time.perf_counter() - started
    measured = f"{theirs / ours:.0f} × faster ({ours:.2f} s against {theirs:.1f} s)"
    report("… its bar register against fpdf2's `table()`", measured, "≥ 3 ×", theirs >= 3 * ours)


def measure_scaling(bench):
    taken = {}
    for bars in (bench.bars // 10, bench.bars):
        folder, schedule = bench.site(bars), bench.scratch / "schedule.csv"
        siteapp("export", "--site", folder, "--out", schedule)
        commands = {
            "Import": ("import", schedule, "--site", bench.scratch / f"imported-{bars}"),
            "Verify": ("verify", "--site", folder),
            "Dossier": ("report", "--site", folder, "--out", bench.scratch / "dossier.pdf"),
            "Export as XLSX": ("export", "--site", folder, "--out", bench.scratch / "all.xlsx"),
        }
        for work, command in commands.items():
            taken.setdefault(work, []).append(siteapp(*command))
    for work, (usual, large) in taken.items():
        measured = f"{large / usual:.1f} × ({usual:.1f} s, then {large:.1f} s)"
        report(f"{work} at 10 times the size", measured, "≤ 12 ×", large <= 12 * usual)


def _revised_schedule(office, site):
    """The form that confirms a new drawing number for every connection of the demo."""
    specs = [replace(each.spec, drawing="Revised") for each in current_revisions(site, 1)]
    specs = [spec for spec in specs if not spec.mark.startswith("New ")]  # those that the tablet works on
    form = {"pasted": write_csv(*schedule_table(specs)).decode("utf-8-sig")}
    preview = office.call("POST", "/p/1/import", urlencode(form), **FORM).decode()
    return urlencode(form | {"confirm": re.search(r'name="confirm" value="(\w+)"', preview)[1]})


def measure_server(bench):
    """One server does all the long work in turn, while a tablet sends a checklist every second."""
    site = Site(bench.site())
    records = [record for batch in shifts(site, 15) for record in batch["records"]]
    checklists = [list(group) for _, group in groupby(records, lambda record: record["connection"])]
    with serving(site.folder) as server, ThreadPoolExecutor(1) as pool:
        first_sync(Client(server.port, "installer"))

        def uploads_during(*work):
            running, tablet, taken = pool.submit(*work), Client(server.port, "installer"), []
            while not wait([running], 1).done and checklists:
                upload(tablet, {"device": "tablet", "records": checklists.pop()})
                taken.append(tablet.seconds * 1000)
            running.result()
            return f"{median(taken):.0f} ms (slowest of {len(taken)}: {max(taken):,.0f})"

        report("Upload of one checklist to an idle server, median", uploads_during(time.sleep, 10))
        for name, *request in (
            ("verify", "POST", "/backup", "do=verify"),
            ("an XLSX export", "GET", "/p/1/export/all.xlsx", None),
            ("a dossier", "POST", "/p/1/documents/report", ""),
        ):
            report(f"… during {name}", uploads_during(finish_job, Client(server.port, "engineer"), *request))
        office = Client(server.port, "engineer")
        measured = uploads_during(finish_job, office, "POST", "/p/1/import", _revised_schedule(office, site))
        revised = sum(each.spec.drawing == "Revised" for each in current_revisions(site, 1))
        report(f"… during an import that revises {revised:,} connections", measured)
        megabytes = peak_megabytes(server)
    work = "Server's peak memory over a first sync and all that work"
    report(work, f"{megabytes:.0f} MB", "< 500 MB", megabytes < 500)
