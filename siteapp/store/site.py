"""Opening a site folder, and its transactions."""

import os
import secrets
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from siteapp.qa.case import Project
from siteapp.store.schema import FORMAT_VERSION, migrations

DATABASE = "site.db"
SECRET = "secret.key"
_STORAGE_FAULTS = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_READONLY,
    sqlite3.SQLITE_CANTOPEN,
)


class SiteError(Exception):
    """The folder cannot be used as a site. The message says why."""


class StorageError(SiteError):
    """Nothing was saved: the disk is full, failing or busy."""


class NotFoundError(LookupError):
    """No such project, connection or person."""


class Site:
    """One site folder. Each thread gets its own database connection."""

    def __init__(self, folder: Path, create: bool = False) -> None:
        self.folder = folder.resolve()
        self.now: Callable[[], int] = lambda: time.time_ns() // 1_000_000
        self.project_cache: dict[int, Project] = {}
        self._local = threading.local()
        self._writer = threading.Lock()
        if not create and not (folder / DATABASE).is_file():
            raise SiteError(f"There is no site in {folder}. Start one with: siteapp serve --site {folder}")
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._upgrade()
        except (OSError, sqlite3.Error) as error:
            self.close()
            raise SiteError(f"The site in {folder} cannot be opened: {error}.") from error

    @property
    def db(self) -> Database:
        if not hasattr(self._local, "db"):
            connection = sqlite3.connect(self.folder / DATABASE, timeout=60)
            connection.row_factory = sqlite3.Row
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA synchronous = FULL")  # an acknowledged record survives a power cut
            self._local.db = Database(connection, execute_plugins=False)
        db: Database = self._local.db
        return db

    def close(self) -> None:
        """Close this thread's connection."""
        if hasattr(self._local, "db"):
            self._local.db.close()
            del self._local.db

    def _upgrade(self) -> None:
        found = self.value("PRAGMA user_version")
        if found > FORMAT_VERSION:
            self.close()
            raise SiteError(
                f"The site in {self.folder} was written by a newer siteapp (format {found}; this one reads "
                f"up to {FORMAT_VERSION}). It was left untouched. Upgrade siteapp."
            )
        if found == FORMAT_VERSION and self.setting("epoch"):
            return
        if found == 0 and set(self.db.table_names()) - {migrations.migrations_table}:
            self.close()
            raise SiteError(f"{self.folder / DATABASE} is not a siteapp database.")
        if 0 < found < FORMAT_VERSION:
            (self.folder / "backups").mkdir(exist_ok=True)
            self.copy_database(self.folder / "backups" / f"before-format-{found + 1}.db")
        (self.folder / DATABASE).chmod(0o600)
        self.db.enable_wal()
        migrations.apply(self.db)
        with self.write():
            for name in ("site", "epoch"):
                self.db.execute("INSERT OR IGNORE INTO settings VALUES (?, ?)", [name, secrets.token_hex(8)])

    def copy_database(self, target: Path) -> None:
        """A consistent copy, also while others write."""
        with closing(sqlite3.connect(target)) as copy:
            self.db.conn.backup(copy)

    @contextmanager
    def write(self) -> Iterator[None]:
        """All or nothing. It begins IMMEDIATE, as a deferred read-then-write fails under contention."""
        if getattr(self._local, "writing", False):
            yield
            return
        with self._writer:  # queue here, since SQLite's own waiting polls and starves some
            self._local.writing = True
            try:
                self.db.execute("BEGIN IMMEDIATE")
                yield
                self.db.commit()
            except sqlite3.OperationalError as error:
                fault = error.sqlite_errorcode & 0xFF
                if fault in _STORAGE_FAULTS:
                    raise StorageError(
                        f"Nothing was saved: the server's disk is full or failing ({error})."
                    ) from error
                if fault == sqlite3.SQLITE_BUSY:
                    raise StorageError("Nothing was saved: the database is busy. Try again.") from error
                raise
            finally:
                self._local.writing = False
                self.db.rollback()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Reads that all see one state of the database. It holds up no writer."""
        if self.db.conn.in_transaction:
            yield
            return
        self.db.begin()
        try:
            yield
        finally:
            self.db.rollback()

    def rows(self, sql: str, *parameters: Any) -> Sequence[sqlite3.Row]:
        return self.db.execute(sql, parameters).fetchall()

    def row(self, sql: str, *parameters: Any) -> sqlite3.Row | None:
        return next(iter(self.rows(sql, *parameters)), None)

    def value(self, sql: str, *parameters: Any) -> Any:
        row = self.row(sql, *parameters)
        return None if row is None else row[0]

    def setting(self, name: str) -> str | None:
        value: str | None = self.value("SELECT value FROM settings WHERE name = ?", name)
        return value

    def set_setting(self, name: str, value: str) -> None:
        with self.write():
            self.db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", [name, value])

    @property
    def epoch(self) -> str:
        """Changes when the site is restored from a backup, which tells tablets to send again."""
        return self.setting("epoch") or ""

    @cached_property
    def is_demo(self) -> bool:
        return self.setting("demo") == "yes"

    @cached_property
    def secret(self) -> bytes:
        """Signs sessions and authors' vouchers."""
        with self.write():
            if not (self.folder / SECRET).exists():
                write_file(self.folder / SECRET, secrets.token_hex(32).encode())
        return (self.folder / SECRET).read_bytes()


def write_file(path: Path, content: bytes, private: bool = True) -> None:
    """Whole and durable, or not at all. A private file is readable by its owner alone."""
    partial = path.with_name(f".{path.name}.{secrets.token_hex(4)}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(
            partial, "wb", opener=lambda name, flags: os.open(name, flags, 0o600 if private else 0o666)
        ) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
        if os.name == "posix":
            folder = os.open(path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise StorageError(f"Nothing was saved: the disk refused the file ({error.strerror}).") from error
