"""Thirty tablets upload 200 records each at the same moment."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from siteapp.actions import issuing
from siteapp.demo.crew import Crew
from siteapp.store.cases import load_overview
from siteapp.store.people import COMMAND_LINE, find_by_username
from siteapp.store.projects import get_project
from siteapp.store.revisions import current_revisions
from siteapp.store.site import Site
from tests.bench.tools import Client, report, serving

TABLETS, RECORDS = 30, 200


def shifts(site, tablets):
    """Each tablet's batch: whole checklists, on new connections like the project's own."""
    project, clock = get_project(site, 1), site.now
    likes = [revision.spec for revision in current_revisions(site, 1)]
    each = -(-RECORDS // 6)
    specs = [replace(likes[n % len(likes)], mark=f"New {n}") for n in range(tablets * each)]
    site.now = lambda: clock() - 3_600_000
    codes = issuing.issue(site, project, COMMAND_LINE, issuing.plan_changes(site, project, specs))
    site.now = clock
    batches = []
    for tablet in range(tablets):
        crew = Crew(site, find_by_username(site, "installer"), f"tablet-{tablet}")
        records = [record for code in codes[tablet::tablets] for record in crew.steps(code)]
        batches.append({"device": crew.device, "records": records[:RECORDS]})
    return batches


def upload(client, batch):
    answer = client.json("POST", "/api/records", batch | {"sent_at": time.time_ns() // 1_000_000})
    assert len(answer["accepted"]) == len(batch["records"]), answer["rejected"]


def measure(bench):
    site = Site(bench.site())
    batches = shifts(site, TABLETS)
    with serving(site.folder) as server, ThreadPoolExecutor(TABLETS) as pool:
        clients = [Client(server.port, "installer") for _ in batches]
        started = time.perf_counter()
        list(pool.map(upload, clients, batches))
        rate = TABLETS * RECORDS / (time.perf_counter() - started)
    # The server was killed, so what is found now was durable.
    sent = [record for batch in batches for record in batch["records"]]
    lost = sum(not site.row("SELECT 1 FROM records WHERE id = ?", record["id"]) for record in sent)
    assert all(load_overview(site, r["connection"]).summary.installed for r in sent if r["kind"] == "insert")
    measured = f"{rate:,.0f} records a second, {lost} lost"
    report(
        f"{TABLETS} tablets upload {RECORDS} records each",
        measured,
        "≥ 500, none lost",
        rate >= 500 and not lost,
    )
