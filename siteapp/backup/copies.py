"""Backups on request, and the copies that the server keeps by itself."""

import sqlite3
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from siteapp.store.archive import write_archive
from siteapp.store.files import BACKUPS, DATABASE, DOWNLOADS, remove
from siteapp.store.site import Site, StorageError
from siteapp.store.summaries import Progress

DAILY_COPIES = 14
_HOUR_S = 3600


@dataclass(frozen=True)
class Copy:
    path: Path
    made_at: int
    size: int


def _now(site: Site) -> datetime:
    return datetime.fromtimestamp(site.now() / 1000, UTC)


def backup_name(site: Site) -> str:
    return f"siteapp-backup-{_now(site):%Y-%m-%d-%H%M%S}.zip"


def _write(site: Site, target: Path, whole: bool, progress: Progress | None = None) -> list[str]:
    try:
        return write_archive(site.folder, site.db.conn, target, whole, progress)
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or error
        raise StorageError(f"{target} was not written: {cause}.") from error


def back_up(site: Site, target: Path, progress: Progress | None = None) -> list[str]:
    """One archive of everything. Returns warnings."""
    changed = _write(site, target, True, progress)
    if not changed:
        return []
    more = f" and {len(changed) - 1} more" if len(changed) > 1 else ""
    return [f"Changed since it was stored: {changed[0]}{more}. Keep your older backups, and verify."]


def back_up_for_download(site: Site, progress: Progress | None = None) -> tuple[Path, list[str]]:
    """Only the newest is kept, as each holds every photo."""
    folder = site.folder / DOWNLOADS
    folder.parent.mkdir(mode=0o700, exist_ok=True)
    for old in folder.glob("*.zip"):
        remove(old)
    target = folder / backup_name(site)
    return target, back_up(site, target, progress)


def list_copies(site: Site) -> list[Copy]:
    """The daily copies and those from before upgrades, newest first."""
    copies = []
    for pattern in ("daily-*.zip", "before-format-*.zip"):
        for path in (site.folder / BACKUPS).glob(pattern):
            with suppress(FileNotFoundError):  # rotated out just now
                copies.append(Copy(path, round(path.stat().st_mtime * 1000), path.stat().st_size))
    return sorted(copies, key=lambda copy: copy.made_at, reverse=True)


def keep_daily_copy(site: Site, run: Callable[..., object] = lambda site, task: task(site)) -> None:
    """Call often. Makes today's copy, brings it up to date every hour, and clears old files away.

    `run` is given the writing itself, which the server has done in a child process.
    """
    folder, now = site.folder / BACKUPS, _now(site)
    for left_over in [*folder.glob(".*.partial"), *folder.glob("download/*")]:
        if _changed_at(left_over) < now.timestamp() - 6 * _HOUR_S:
            remove(left_over)
    today = folder / f"daily-{now:%Y-%m-%d}.zip"
    copied = _changed_at(today)
    written = max(_changed_at(site.folder / name) for name in (DATABASE, f"{DATABASE}-wal"))
    if copied and (written < copied - _HOUR_S or now.timestamp() < copied + _HOUR_S):
        return
    run(site, partial(_write, target=today, whole=False))
    for old in sorted(set(folder.glob("daily-*.zip")) - {today})[: 1 - DAILY_COPIES]:
        remove(old)


def _changed_at(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except FileNotFoundError:
        return 0
