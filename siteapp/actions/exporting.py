"""From the store to CSV or XLSX, for the pages and the commands alike."""

from collections.abc import Sequence
from pathlib import Path

from siteapp.formats.registers import export_tables
from siteapp.store.cases import each_case
from siteapp.store.revisions import current_revisions
from siteapp.store.site import Site, set_aside
from siteapp.store.summaries import Progress


def make_export(site: Site, project_id: int, names: Sequence[str], xlsx: bool, progress: Progress) -> bytes:
    with site.snapshot():
        specs = [revision.spec for revision in current_revisions(site, project_id)]
        return export_tables(names, xlsx, specs, each_case(site, project_id, progress=progress))


def export_for_download(
    site: Site, project_id: int, names: Sequence[str], xlsx: bool, progress: Progress
) -> bytes | Path:
    return set_aside(make_export(site, project_id, names, xlsx, progress))
