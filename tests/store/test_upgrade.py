"""Opening a site of another format."""

import shutil
import sqlite3
from contextlib import closing, contextmanager

import pytest
from sqlite_utils import Migrations

from siteapp.backup import restore, verify_summaries
from siteapp.store import log, schema
from siteapp.store import site as site_module
from siteapp.store.site import Site, SiteError
from tests.site_support import contents, fill, run

NEXT = schema.FORMAT_VERSION + 1


@contextmanager
def next_release(*statements):
    """siteapp as it would be with one more migration."""
    migrations = Migrations("siteapp")
    for released in schema.migrations._migrations:
        migrations(name=released.name)(released.fn)

    @migrations()
    def invented_format(db):
        for statement in (*statements, f"PRAGMA user_version = {NEXT}"):
            db.execute(statement)

    with pytest.MonkeyPatch.context() as patch:
        for module in (site_module, verify_summaries):
            patch.setattr(module, "migrations", migrations)
        for module in (site_module, restore):
            patch.setattr(module, "FORMAT_VERSION", NEXT)
        yield


@pytest.fixture
def folder(world):
    fill(world)
    world.site.close()
    return world.site.folder


def state_of(folder):
    with closing(Site(folder)) as site:
        return site.value("PRAGMA user_version"), "invented" in site.db.table_names(), log.head(site)


def test_the_copy_from_before_a_migration_restores_under_both_releases(folder, tmp_path):
    old = state_of(folder)
    new, copy = (NEXT, True, old[2]), folder / "backups" / f"before-format-{NEXT}.zip"
    with next_release("CREATE TABLE invented (id)"):
        assert "older format" in run("verify", "--site", folder).stderr
        assert not copy.exists()
        assert state_of(folder) == new
        assert run("verify", "--site", folder).exit_code == 0
        assert run("restore", copy, "--site", tmp_path / "forward").exit_code == 0
        assert state_of(tmp_path / "forward") == new
    assert run("restore", copy, "--site", tmp_path / "back").exit_code == 0
    assert state_of(tmp_path / "back") == old


def test_a_migration_that_fails_leaves_the_old_format(folder):
    old = state_of(folder)
    with next_release("CREATE TABLE invented (id)", "NOT SQL"), pytest.raises(SiteError, match="syntax"):
        Site(folder)
    assert state_of(folder) == old


def test_no_migration_runs_without_its_copy(folder):
    old = state_of(folder)
    (folder / "backups").write_text("in the way")
    with next_release("CREATE TABLE invented (id)"), pytest.raises(SiteError, match="backups"):
        Site(folder)
    assert state_of(folder) == old


@pytest.mark.parametrize("crashed", [False, True])
@pytest.mark.parametrize("command", [("serve", "--port", 0), ("verify", "--rebuild"), ("user",), ("demo",)])
def test_a_newer_site_is_refused_untouched(folder, tmp_path, command, crashed):
    with next_release("CREATE TABLE invented (id)"), closing(Site(folder)):
        shutil.copytree(folder, tmp_path / "crashed")  # the migration is still only in its WAL
    folder = tmp_path / "crashed" if crashed else folder
    before = contents(folder)
    assert ("site.db-wal" in before) == crashed
    result = run(*command, "--site", folder)
    assert (result.exit_code, "newer siteapp" in result.stderr) == (2, True)
    assert contents(folder) == before


@pytest.mark.parametrize("version", [0, 1])
def test_another_programs_database_is_refused_untouched(tmp_path, version):
    with closing(sqlite3.connect(tmp_path / "site.db")) as other:
        other.executescript(f"CREATE TABLE recipes (name); PRAGMA user_version = {version}")
    before = contents(tmp_path)
    assert "not a siteapp database" in run("serve", "--site", tmp_path).stderr
    assert contents(tmp_path) == before


def test_a_folder_may_have_any_name(tmp_path):
    folder = tmp_path / "Süd #2 100%41"
    Site(folder, create=True).close()
    assert [path.name for path in folder.iterdir()] == ["site.db"]
