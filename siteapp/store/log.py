"""The append-only record log and its hash chain."""

import dataclasses
import hashlib
import json
import sqlite3
import uuid
from collections.abc import Iterator
from typing import Any

from siteapp.qa.records import Clock, Record, canonical
from siteapp.store.people import Person
from siteapp.store.site import Site

GENESIS = "0" * 64
# What a row's body holds. So a field that is added to either class changes the stored format.
_CLOCK = [field.name for field in dataclasses.fields(Clock)]
_FIELDS = [field.name for field in dataclasses.fields(Record) if field.name not in ("clock", "crew", "seq")]


def chain_hash(previous: str, body: str) -> str:
    return hashlib.sha256(f"{previous}\n{body}".encode()).hexdigest()


def head(site: Site) -> str:
    """The hash of the last row, which stands for the whole log."""
    return str(site.value("SELECT hash FROM records ORDER BY seq DESC LIMIT 1") or GENESIS)


def append(site: Site, project_id: int, record: Record) -> None:
    """Inside `site.write()`. The UNIQUE constraint on the id lets no record in twice."""
    data = {name: getattr(record, name) for name in _FIELDS}
    if record.crew:
        data["crew"] = record.crew
    body = canonical(data | {name: getattr(record.clock, name) for name in _CLOCK} | {"project": project_id})
    site.db.execute(
        "INSERT INTO records (id, project, connection, kind, body, hash) VALUES (?, ?, ?, ?, ?, ?)",
        [record.id, project_id, record.connection, record.kind, body, chain_hash(head(site), body)],
    )
    index_record(site, record)


def index_record(site: Site, record: Record) -> None:
    """Fill the look-up tables that follow from a record."""
    for photo in record.photos:
        site.db.execute("INSERT OR IGNORE INTO record_photos VALUES (?, ?)", [photo, record.connection])
    if record.kind in ("draw", "pick"):
        site.db.conn.executemany("INSERT OR REPLACE INTO picks VALUES (?, ?, ?, ?)", record.values["picks"])


def office_record(site: Site, person: Person, kind: str, **fields: Any) -> Record:
    """A record made at the server, by the server's own clock."""
    now = site.now()
    return Record(
        id=str(uuid.uuid4()),
        kind=kind,
        clock=Clock(device_time=now, offset=0, upload_offset=0, received=now),
        author=person.id,
        author_name=person.name,
        role=person.role,
        sender=person.id,
        sender_name=person.name,
        **fields,
    )


def record_from_row(row: sqlite3.Row) -> Record:
    data = json.loads(row["body"])
    fields = {name: data[name] for name in _FIELDS}
    fields.update(bars=tuple(data["bars"]), photos=tuple(data["photos"]), crew=data.get("crew", {}))
    return Record(clock=Clock(**{name: data[name] for name in _CLOCK}), seq=row["seq"], **fields)


def find_record(site: Site, record_id: str) -> Record | None:
    row = site.row("SELECT seq, body FROM records WHERE id = ?", record_id)
    return record_from_row(row) if row else None


def records_of(site: Site, code: str) -> list[Record]:
    rows = site.rows("SELECT seq, body FROM records WHERE connection = ? ORDER BY seq", code)
    return [record_from_row(row) for row in rows]


def last_record(site: Site, code: str, kind: str) -> Record | None:
    sql = "SELECT seq, body FROM records WHERE connection = ? AND kind = ? ORDER BY seq DESC LIMIT 1"
    row = site.row(sql, code, kind)
    return record_from_row(row) if row else None


def records_of_kind(site: Site, project_id: int, *kinds: str) -> list[Record]:
    sql = "SELECT seq, body FROM records WHERE project = ? AND kind IN (SELECT value FROM json_each(?))"
    records = map(record_from_row, site.rows(sql, project_id, json.dumps(kinds)))
    return sorted(records, key=lambda record: record.seq)


def log_lines(site: Site) -> Iterator[str]:
    """The whole log as JSON Lines. `record` is, character for character, the text that is hashed."""
    for row in site.db.execute("SELECT seq, hash, body FROM records ORDER BY seq"):
        yield f'{{"seq":{row["seq"]},"hash":"{row["hash"]}","record":{row["body"]}}}\n'
