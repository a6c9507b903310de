"""The benchmark: .venv/bin/python -m tests.bench [--bars N] [--work DIR] [PART ...]

It prints a Markdown table. Everything runs on loopback. Peak memory is read from /proc, so it needs Linux.
"""

import argparse
import os
import platform
import sqlite3
import tempfile
from pathlib import Path

from tests.bench import long_work, pages, photos, sync, tablet, uploads
from tests.bench.tools import Bench

PARTS = {
    "pages": pages.measure,
    "uploads": uploads.measure,
    "sync": sync.measure,
    "tablet": tablet.measure,
    "dossier": long_work.measure_dossier,
    "photos": photos.measure,
    "scaling": long_work.measure_scaling,
    "server": long_work.measure_server,
}


def _busy_and_stolen():
    """In clock ticks. On a virtual machine, stolen time is what the host gave to others."""
    user, nice, system, _, _, hard, soft, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return user + nice + system + hard + soft + stolen, stolen


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; default: all")
    parser.add_argument("--bars", type=int, default=100_000, help="the large project; the usual is a tenth")
    parser.add_argument("--work", type=Path, help="keep the demo sites here between runs")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"There is no part {', '.join(unknown)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, ", end="")
    print(f"SQLite {sqlite3.sqlite_version}; {options.bars:,} bars\n")
    print("| Work | Measured | Target | |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.bars, options.work or Path(scratch), Path(scratch))
        shares = []
        for part in options.parts or PARTS:
            before = _busy_and_stolen()
            PARTS[part](bench)
            busy, stolen = (now - then for now, then in zip(_busy_and_stolen(), before, strict=True))
            shares.append(f"{part} {stolen / busy:.0%}")
    print(f"\nProcessor time taken away by a host: {', '.join(shares)}.")


main()
