"""The usual project's dossier with photos, made by the server."""

import hashlib
import io
import random
import time
from dataclasses import replace

from PIL import Image

from siteapp.actions import issuing, planning
from siteapp.demo.crew import Crew
from siteapp.store.people import COMMAND_LINE, find_by_username
from siteapp.store.photos import keep_tablet_photo
from siteapp.store.projects import get_project
from siteapp.store.revisions import current_revisions
from siteapp.store.site import Site
from tests.bench.tools import Client, finish_job, peak_megabytes, report, serving

CONNECTIONS, EACH = 500, 3


def _photo(site, chance):
    """Invented: coarse noise, at the size and quality that a tablet sends."""
    grain, encoded = Image.frombytes("L", (200, 150), chance.randbytes(200 * 150)), io.BytesIO()
    grain.resize((1600, 1200), Image.Resampling.BILINEAR).convert("RGB").save(encoded, "JPEG", quality=80)
    digest = hashlib.sha256(encoded.getvalue()).hexdigest()
    keep_tablet_photo(site, digest, encoded.getvalue())
    return digest


def _photograph(site):
    project, chance, like = get_project(site, 1), random.Random(1), current_revisions(site, 1)[0].spec
    specs = [replace(like, mark=f"P{n}", location="Photographed", bars=20) for n in range(CONNECTIONS)]
    crew = Crew(site, find_by_username(site, "installer"), "tablet")
    for code in issuing.issue(site, project, COMMAND_LINE, planning.plan_changes(site, project, specs)):
        records = crew.steps(code)
        for record in records[-EACH:]:
            record["photos"] = [_photo(site, chance)]
        crew.send(records)


def measure(bench):
    site = Site(bench.site(2000))
    _photograph(site)
    with serving(site.folder) as server:
        office, started = Client(server.port, "engineer"), time.perf_counter()
        job = finish_job(office, "POST", "/p/1/documents/report", "location=at:Photographed")
        seconds, content = time.perf_counter() - started, office.call("GET", f"{job}/file")
        megabytes = peak_megabytes(server)
    assert content.count(b"/Subtype /Image") == CONNECTIONS * EACH
    work = f"Dossier of {CONNECTIONS} connections with {CONNECTIONS * EACH:,} photos"
    report(work, f"{len(content) / 1e6:.0f} MB in {seconds:.0f} s")
    report("… the server's peak memory", f"{megabytes:.0f} MB", "< 500 MB", megabytes < 500)
