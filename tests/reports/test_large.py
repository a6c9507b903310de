"""A dossier of several megabytes."""

import hashlib
import io
import random
import subprocess
import sys

import pytest
from PIL import Image, ImageStat
from pypdf import PdfReader

from siteapp.store import dossiers
from siteapp.store.photos import keep_office_photo
from siteapp.web import jobs
from tests.reports.pdfs import ADDRESS

GREYS = [*range(70, 190, 10), 90]  # the last photo is the third again


def grainy(grey):
    grain = Image.frombytes("L", (900, 600), random.Random(grey).randbytes(900 * 600))
    encoded = io.BytesIO()
    grain.point(lambda level: grey + (level - 128) // 3).save(encoded, "JPEG")
    return encoded.getvalue()


@pytest.fixture
def photographed(world):
    for number, grey in enumerate(GREYS):
        photos = [keep_office_photo(world.site, grainy(grey))]
        world.installer.install(world.issue(mark=f"M{number}"), until="scan", photos=photos)


def greys_in(content):
    """Of the photos, in the order that the pages draw them."""
    greys = []
    for page in PdfReader(io.BytesIO(content), strict=True).pages:
        for operands, operator in page.get_contents().operations:
            if operator == b"Do":
                image = page["/Resources"]["/XObject"][operands[0]]
                if image["/Filter"] == "/DCTDecode":
                    greys.append(ImageStat.Stat(Image.open(io.BytesIO(image.get_data()))).mean[0])
    return greys


def test_it_arrives_whole_with_each_photo_in_its_place(world, photographed, monkeypatch):
    monkeypatch.setattr(jobs, "_QUICK_S", 120)
    client = world.client("engineer")
    with client.post("/p/1/documents/report", data={"base_url": ADDRESS}) as response:
        assert len(response.data) > 2_000_000
        assert greys_in(response.data) == pytest.approx(GREYS, abs=2)

    client.post("/p/1/documents/issue", data={"base_url": ADDRESS})
    (record,) = dossiers.issued_dossiers(world.site, 1)
    with client.get("/p/1/documents/dossier-1.pdf") as response:
        assert record.values["sha256"] == hashlib.sha256(response.data).hexdigest()
        assert record.values["bytes"] == len(response.data) > 2_000_000


@pytest.mark.skipif(sys.platform == "win32", reason="needs ulimit")
def test_a_full_disk_is_named_and_nothing_is_issued(world, photographed, tmp_path):
    out = tmp_path / "dossier.pdf"
    command = [sys.executable, "-m", "siteapp", "report", "--issue"]
    command += ["--site", world.site.folder, "--out", out]
    # The kernel refuses a file past 1 MB, as a full disk would.
    limited = ["bash", "-c", 'ulimit -f 1000; exec "$@"', "bash", *command]
    result = subprocess.run(limited, capture_output=True, text=True, check=False)
    assert result.returncode == 2
    assert "the disk refused the file" in result.stderr and "Traceback" not in result.stderr
    assert not out.exists() and not dossiers.issued_dossiers(world.site, 1)
