"""What the benchmark's parts share: a server, a client, and the table's rows."""

import gzip
import http.client
import json
import time
from contextlib import contextmanager

from tests.support import start_server

FORM = {"Content-Type": "application/x-www-form-urlencoded"}
AS_BEFORE = 1.1  # two runs of the same code differ by this much


def report(work, measured, target="", met=None):
    """`measured` has the old version's figure, then the new one's. The verdict is on the new."""
    verdict = "" if met is None else "met" if met else "**missed**"
    print(f"| {work} | {' | '.join(measured)} | {target} | {verdict} |", flush=True)


@contextmanager
def serving(version, folder):
    server = start_server(folder, python=version.python, **version.launch)
    try:
        yield server
    finally:
        server.kill()


def finish_job(office, method, path, body=None):
    """Start long work and wait for its end, as its page does. Returns its file, if it makes one."""
    content = office.call(method, path, body, **FORM)
    job = office.response.getheader("Location", "")
    if not job.startswith("/jobs/"):
        return content
    while b'id="job"' in (page := office.call("GET", job)):
        time.sleep(1)
    return office.call("GET", f"{job}/file") if f"{job}/file".encode() in page else page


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
