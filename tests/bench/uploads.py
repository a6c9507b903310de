"""Invented site work, and thirty tablets that upload it at the same moment."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import chain, cycle

from siteapp.demo.crew import Crew
from siteapp.formats.tables import schedule_table, write_csv
from siteapp.store.cases import code_of_mark
from siteapp.store.people import find_by_username
from siteapp.store.revisions import current_revisions
from siteapp.store.site import Site
from tests.bench.tools import AS_BEFORE, Client, report, serving

TABLETS = 30


def shifts(bench, folder, connections, **changes):
    """Add connections like the project's own to the site. Returns each one's checklist, not yet sent.

    This tree's code opens only copies, as it may upgrade them beyond the old version.
    """
    likes = cycle(revision.spec for revision in current_revisions(Site(bench.copy(folder)), 1))
    specs = [replace(next(likes), mark=f"New {n}", **changes) for n in range(connections)]
    schedule = bench.scratch / "new.csv"
    schedule.write_bytes(write_csv(*schedule_table(specs)))
    bench.old.run("import", schedule, "--site", folder)
    site = Site(bench.copy(folder))
    crew = Crew(site, find_by_username(site, "installer"), "tablet")
    return [crew.steps(code_of_mark(site, 1, spec.mark)) for spec in specs]


def upload(client, records):
    batch = {"device": "tablet", "sent_at": time.time_ns() // 1_000_000, "records": records}
    answer = client.json("POST", "/api/records", batch)
    assert len(answer["accepted"]) == len(records), answer["rejected"]


def _rate(version, folder, batches):
    with serving(version, folder) as server, ThreadPoolExecutor(TABLETS) as pool:
        clients = [Client(server.port, "installer") for _ in batches]
        started = time.perf_counter()
        list(pool.map(upload, clients, batches))
        return sum(map(len, batches)) / (time.perf_counter() - started)


def measure(bench):
    demo = bench.demo()
    checklists = shifts(bench, demo, max(bench.bars // 10, TABLETS))
    batches = [list(chain.from_iterable(checklists[tablet::TABLETS])) for tablet in range(TABLETS)]
    old, new = (_rate(version, folder, batches) for version, folder in bench.each(demo))
    work = f"{TABLETS} tablets upload {sum(map(len, batches)):,} records"
    report(work, [f"{rate:,.0f} a second" for rate in (old, new)], "as before", AS_BEFORE * new >= old)
