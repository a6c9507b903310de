"""What a tablet fetches."""

import json
import re
import time

from tests.bench.tools import Client, report, serving


def first_sync(client):
    """Returns its bytes, its seconds, and the address of the next sync."""
    size, started, path, more = 0, time.perf_counter(), "/api/sync", True
    while more:
        answer = client.json("GET", path)
        size, more = size + client.size, answer["more"]
        path = f"/api/sync?epoch={answer['epoch']}&since={answer['cursor']}&shared_tag={answer['shared_tag']}"
    return size, time.perf_counter() - started, path


def measure(bench):
    for bars in (bench.bars // 10, bench.bars):
        with serving(bench.site(bars)) as server:
            client = Client(server.port, "inspector")
            size, seconds, again = first_sync(client)
            target = ("≤ 500 kB", size <= 500_000) if bars < bench.bars else ()
            report(f"First sync, {bars:,} bars", f"{size / 1000:,.0f} kB in {seconds:.1f} s", *target)
            if bars < bench.bars:
                continue
            size = 0
            for path in ("/api/session", again):
                client.call("GET", path)
                size += client.size + len(client.response.headers.as_bytes())
            report("A sync with nothing new, with headers", f"{size / 1000:.1f} kB", "< 2 kB", size < 2000)

            worker = client.call("GET", "/sw.js").decode()
            size = client.size
            paths = json.loads(re.search(r'\[[^\[\]]*"/field/"[^\[\]]*\]', worker)[0])
            for path in (path for path in paths if "/vendor/" not in path):
                client.call("GET", path)
                size += client.size
            report(
                "Field shell, compressed, less the QR decoder",
                f"{size / 1000:.0f} kB",
                "≤ 100 kB",
                size <= 100_000,
            )
