"""Every kind of PDF is PDF/A-2b."""

import io
import re

import pytest
from page import validate_pdf_bytes
from pypdf import PdfReader

from siteapp.reports.tags import STOCKS, TagRun, print_tags
from tests.reports.pdfs import ADDRESS, photo, report

STREAM_LENGTH = "PDFA2B-STREAM-LENGTH-001"


def faults(content):
    result = validate_pdf_bytes(content, profile="2b")
    assert result.rules.total > 100
    return [(f.rule_id, f.message) for f in result.failures if not is_false_alarm(content, f)]


def is_false_alarm(content, failure):
    """It misjudges a stream that ends in a carriage return. It does not say which, so all are measured."""
    if failure.rule_id != STREAM_LENGTH:
        return False
    streams = re.finditer(rb"/Length (\d+)\n(?:(?!endobj).)*?>>\nstream\n", content, re.DOTALL)
    ends = [stream.end() + int(stream[1]) for stream in streams]
    return (
        len(ends) == content.count(b"\nendstream")
        and all(content.startswith(b"\nendstream", end) for end in ends)
        and any(content[end - 1] == 0x0D for end in ends)
    )


@pytest.fixture
def revisions(world):
    """Signed work with tests, and a draft with a photo and names in fallback fonts."""
    world.sign(signed := world.ready())
    draft = world.issue(mark="B<2>", location="محمد किरण 王")
    world.installer.install(draft, until="scan", photos=[photo(world)])
    return [world.case(code).revision for code in (signed, draft)]


@pytest.mark.parametrize("options", [{}, {"issue": True, "paper": "letter"}, {"proof_loads": True}], ids=str)
def test_reports_validate(world, revisions, options):
    assert faults(report(world, **options).content) == []


def test_tags_validate(revisions):
    for stock in STOCKS.values():
        run = TagRun(project="Smith & <Sons>\x00", base_url=ADDRESS, stock=stock)
        content = print_tags(run, revisions, lambda *_: None).content
        assert faults(content) == []
        assert (
            PdfReader(io.BytesIO(content)).xmp_metadata.dc_title["x-default"].strip()
            == "Tags: Smith & <Sons>"
        )


def test_the_validator_finds_a_fault(world):
    world.issue()
    content = report(world).content
    assert faults(content.replace(b"/OutputIntents", b"/OutputIntentz"))
    wrong_length = re.sub(rb"/Length [1-9](\d\d\d)\n", rb"/Length 0\1\n", content, count=1)
    assert STREAM_LENGTH in dict(faults(wrong_length))


def test_it_carries_what_pdf_a_asks_for(world):
    world.issue()
    reader = PdfReader(io.BytesIO(report(world).content), strict=True)
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "B")
    assert reader.xmp_metadata.dc_title == {"x-default": "QA dossier: Invented project"}
    (intent,) = reader.root_object["/OutputIntents"]
    assert intent["/S"] == "/GTS_PDFA1" and intent["/DestOutputProfile"].get_data()[36:40] == b"acsp"
    assert "/ID" in reader.trailer and not reader.is_encrypted
    assert all(link.get_object()["/F"] & 4 for link in reader.pages[0]["/Annots"])
    for page in reader.pages:
        embedded = page["/Resources"]["/Font"]
        assert {args[0] for args, op in page.get_contents().operations if op == b"Tf"} <= set(embedded)
        assert all(
            "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"] for font in embedded.values()
        )
