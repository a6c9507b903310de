"""What the tests of running and keeping a site share."""

import hashlib
import http.client
import io
import json
import sqlite3
from contextlib import closing
from pathlib import Path

from click.testing import CliRunner
from PIL import Image

from siteapp.cli import main
from siteapp.store import log, photos
from siteapp.store.site import write_file
from siteapp.store.summaries import refresh_for_photo
from tests.support import PASSWORD

DOSSIER = b"%PDF-1.7 invented"


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def jpeg(number, side=32):
    """A different one for each number."""
    encoded = io.BytesIO()
    Image.new("RGB", (side, side), "grey").save(encoded, "JPEG", comment=str(number))
    return encoded.getvalue()


def send_photo(site, content):
    photos.keep_tablet_photo(site, sha256(content), content)
    refresh_for_photo(site, sha256(content))


def fill(world):
    """A1 is signed, with jpeg(1). B1 has two revisions and is drilled, with jpeg(2). A dossier is issued."""
    world.set_plan()
    signed = world.issue()
    world.installer.install(signed, photos=[sha256(jpeg(1))])
    send_photo(world.site, jpeg(1))
    world.wait(hours=8)
    world.pass_tests()
    world.sign(signed)
    world.issue(mark="B1")
    started = world.issue(mark="B1", depth_mm=180)
    world.installer.install(started, until="drill", photos=[sha256(jpeg(2))])
    send_photo(world.site, jpeg(2))
    write_file(world.site.folder / "reports" / f"{sha256(DOSSIER)}.pdf", DOSSIER)
    with world.site.write():
        record = log.office_record(
            world.site, world.engineer.person, "dossier", values={"sha256": sha256(DOSSIER)}
        )
        log.append(world.site, world.project.id, record)
    return signed, started


def edit_database(folder, script):
    """As someone with a database editor would: with the triggers out of the way, and put back afterwards."""
    with closing(sqlite3.connect(folder / "site.db")) as db:
        triggers = db.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        db.executescript("".join(f"DROP TRIGGER {name};" for name, _ in triggers))
        db.executescript(script)
        db.executescript("".join(f"{sql};" for _, sql in triggers))


def contents(folder):
    """Every file's hash, bar SQLite's index of the WAL, which any reader updates."""
    paths = (path for path in Path(folder).rglob("*") if path.is_file() and not path.name.endswith("-shm"))
    return {path.relative_to(folder).as_posix(): sha256(path.read_bytes()) for path in paths}


class Caller:
    """One connection to a real server on loopback, with its cookie."""

    def __init__(self, port=None, connection=None, cookie=""):
        self.connection = connection or http.client.HTTPConnection("127.0.0.1", port, timeout=30)
        self.cookie = cookie

    def ask(self, method, path, body=None, headers=None):
        body = json.dumps(body) if isinstance(body, dict) else body
        self.connection.request(method, path, body, {"Cookie": self.cookie} | (headers or {}))
        response = self.connection.getresponse()
        response.content = response.read()
        return response

    def sign_in(self, role, headers=None):
        """Returns the cookie's attributes."""
        response = self.ask("POST", "/api/session", {"username": role, "password": PASSWORD}, headers)
        self.cookie, *attributes = response.getheader("Set-Cookie").split("; ")
        return attributes
