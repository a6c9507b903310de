import shutil

import pytest

from siteapp.store import summaries
from siteapp.store.site import Site
from tests.site_support import run

NEW_YEAR_2027 = 1_798_761_600_000


@pytest.fixture(params=["folder", "backup"])
def site(request, tmp_path):
    """The site that the test's module names in KEPT, opened as it was stored or from its backup."""
    kept = request.module.KEPT
    if request.param == "folder":
        shutil.copytree(kept / "site", tmp_path / "site")
    else:
        assert run("restore", kept / "backup.zip", "--site", tmp_path / "site").exit_code == 0
    site = Site(tmp_path / "site")
    site.now = lambda: NEW_YEAR_2027
    summaries.bring_up_to_date(site)
    yield site
    site.close()
