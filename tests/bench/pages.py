"""Pages, side by side with a bare Flask route and with Datasette on the same database."""

import random
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from statistics import median

from siteapp.store.cases import codes_of
from siteapp.store.site import Site
from tests.bench.tools import Client, report, serving


@contextmanager
def running(*command):
    """A server that takes its port last."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    process = subprocess.Popen([*command, str(port)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        for _ in range(300):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield Client(port)
    finally:
        process.kill()
        process.wait()


def install_datasette(bench):
    """In an environment of its own, as it may want another sqlite-utils."""
    folder = bench.work / "datasette"
    if not (folder / "bin" / "datasette").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin" / "pip", "install", "datasette"], check=True, capture_output=True)
    return folder / "bin" / "datasette"


def medians(rounds, codes, *contenders):
    """Milliseconds for each (client, path), taking turns, with another connection each round."""
    times = [[] for _ in contenders]
    for code in random.Random(1).choices(codes, k=rounds + 10):
        for taken, (client, path) in zip(times, contenders, strict=True):
            client.call("GET", path.format(code))
            taken.append(client.seconds * 1000)
    return [median(taken[10:]) for taken in times]


def measure(bench):
    folder, datasette = bench.site(), install_datasette(bench)
    codes, database = codes_of(Site(folder), 1), folder / "site.db"
    version = subprocess.check_output([datasette, "--version"], text=True).split()[-1]
    with (
        serving(folder) as server,
        running(sys.executable, "-m", "tests.bench.bare", database) as bare,
        running(datasette, "serve", database, "--port") as rival,
    ):
        rows = (Client(server.port), "/t/{}"), (bare, "/{}"), (rival, "/site/connections/{}")
        tag, flask, row = medians(500, codes, *rows)
        report("Tag page, median", f"{tag:.2f} ms")
        report(
            "… against a bare Flask route",
            f"{tag / flask:.1f} × its {flask:.2f} ms",
            "≤ 3 ×",
            tag <= 3 * flask,
        )
        faster = f"{row / tag:.1f} × faster than its {row:.1f} ms"
        report(f"… against the row page of Datasette {version}", faster, "≥ 3 ×", row >= 3 * tag)

        office = Client(server.port, "engineer")
        lists = (office, "/p/1/"), (office, "/p/1/connections?stage=ready&q=hilti")
        board, listed, table = medians(60, codes, *lists, (rival, "/site/summaries?stage=ready"))
        for work, taken in (("Board", board), ("Filtered list", listed)):
            target = f"≤ 50 ms, and under the {table:.0f} ms of Datasette's filtered table"
            report(work, f"{taken:.1f} ms", target, taken <= 50 and taken < table)
