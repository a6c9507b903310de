"""The pages that are opened most."""

import random
from contextlib import ExitStack
from statistics import median

from siteapp.store.cases import codes_of
from siteapp.store.site import Site
from tests.bench.tools import AS_BEFORE, Client, report, serving

_WARM_UP = 10


def _medians(clients, paths):
    """Milliseconds for each client. They take turns, so that the host's load falls on both."""
    times = [[] for _ in clients]
    for path in paths:
        for taken, client in zip(times, clients, strict=True):
            client.call("GET", path)
            taken.append(client.seconds * 1000)
    return [median(taken[_WARM_UP:]) for taken in times]


def measure(bench):
    demo = bench.demo()
    codes = random.Random(1).choices(codes_of(Site(bench.copy(demo)), 1), k=500 + _WARM_UP)
    with ExitStack() as stack:
        servers = [stack.enter_context(serving(version, folder)) for version, folder in bench.each(demo)]
        for work, role, paths in (
            ("Tag page", None, [f"/t/{code}" for code in codes]),
            ("Board", "engineer", ["/p/1/"] * (60 + _WARM_UP)),
            ("Filtered list", "engineer", ["/p/1/connections?stage=ready&q=hilti"] * (60 + _WARM_UP)),
        ):
            old, new = _medians([Client(server.port, role) for server in servers], paths)
            report(f"{work}, median", [f"{old:.2f} ms", f"{new:.2f} ms"], "as before", new <= AS_BEFORE * old)
