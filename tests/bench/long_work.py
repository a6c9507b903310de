"""Dossiers, imports, exports and verification: their time, their growth and their memory."""

import re
import time
from pathlib import Path

from fpdf import FPDF

from siteapp import shipped
from siteapp.reports.canvas import Document, Text
from siteapp.reports.flow import Flow
from siteapp.reports.register import COLUMNS, draw_register, register_rows
from siteapp.store.cases import each_case
from siteapp.store.site import Site
from tests.bench.tablet import first_sync
from tests.bench.tools import Client, report, serving, siteapp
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


def measure_server(bench):
    """One server does all the long work in turn, while a tablet uploads."""
    site = Site(bench.site())
    batches = shifts(site, 12)
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    jobs = (
        ("POST", "/backup", "do=verify"),
        ("GET", "/p/1/export/all.xlsx", None),
        ("POST", "/p/1/documents/report", ""),
    )
    with serving(site.folder) as server:
        first_sync(Client(server.port, "installer"))

        def timed_upload():
            upload(tablet := Client(server.port, "installer"), batches.pop())
            return tablet.seconds

        idle, busy = [timed_upload() for _ in range(3)], []
        for method, path, body in jobs:
            office = Client(server.port, "engineer")
            office.call(method, path, body, **form)
            job = office.response.getheader("Location", "")
            busy += [timed_upload() for _ in range(3)]
            while job.startswith("/jobs/") and b'id="job"' in office.call("GET", job):
                time.sleep(0.5)
        status = Path(f"/proc/{server.process.pid}/status").read_text()
    megabytes = int(re.search(r"VmHWM:\s+(\d+)", status)[1]) * 1024 / 1e6
    work = "Server's peak memory over a first sync, verify, export and dossier"
    report(work, f"{megabytes:.0f} MB", "< 500 MB", megabytes < 500)
    report("Slowest upload of 200 records during that work", f"{max(busy):.1f} s (idle: {max(idle):.1f} s)")
