"""What the benchmark's parts share."""

import gzip
import http.client
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.support import start_server

FORM = {"Content-Type": "application/x-www-form-urlencoded"}


@dataclass
class Bench:
    bars: int
    work: Path
    scratch: Path

    def site(self, bars=None):
        """A scratch copy of the demo with this many bars."""
        built = self.work / f"demo-{bars or self.bars}"
        siteapp("demo", "--no-serve", "--bars", bars or self.bars, "--site", built)
        return Path(shutil.copytree(built, tempfile.mkdtemp(dir=self.scratch), dirs_exist_ok=True))


def report(work, measured, target="", met=None):
    verdict = "" if met is None else "met" if met else "**missed**"
    print(f"| {work} | {measured} | {target} | {verdict} |", flush=True)


def siteapp(*arguments):
    """Run a command; returns its seconds."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "siteapp", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return time.perf_counter() - started


@contextmanager
def serving(folder):
    server = start_server(folder)
    try:
        yield server
    finally:
        server.kill()


def peak_megabytes(server):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s+(\d+)", status)[1]) * 1024 / 1e6


def finish_job(office, method, path, body):
    """Start long work and wait for its end. Returns the address of its page."""
    office.call(method, path, body, **FORM)
    job = office.response.getheader("Location", "")
    while job.startswith("/jobs/") and b'id="job"' in office.call("GET", job):
        time.sleep(1)
    return job


class Client:
    """One kept-alive connection, which asks for compression as a browser does."""

    def __init__(self, port, role=None):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=600)
        self.headers = {"Accept-Encoding": "gzip"}
        if role:
            self.json("POST", "/api/session", {"demo_role": role})
            self.headers["Cookie"] = self.response.getheader("Set-Cookie").split(";")[0]

    def call(self, method, path, body=None, **headers):
        """Sets `seconds` and `size`, the bytes of the body as sent. Returns the body."""
        started = time.perf_counter()
        self.connection.request(method, path, body, self.headers | headers)
        self.response = self.connection.getresponse()
        content = self.response.read()
        self.seconds, self.size = time.perf_counter() - started, len(content)
        assert self.response.status < 400, (path, self.response.status, content[:300])
        return gzip.decompress(content) if self.response.getheader("Content-Encoding") else content

    def json(self, method, path, data=None):
        return json.loads(self.call(method, path, data and json.dumps(data)))
