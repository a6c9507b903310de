"""The file itself: its frame, bookmarks, fonts and PDF/A marks."""

import io
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pypdf import PdfReader

from siteapp import __version__
from siteapp.actions import decisions
from siteapp.actions.printing import Order, Scope, make_report
from siteapp.reports import fonts
from siteapp.rules.inputs import InputError
from siteapp.store import log
from tests.reports.pdfs import letter_boxes, page_texts, report, text_of


@pytest.fixture
def no_installed_fonts(monkeypatch):
    monkeypatch.setattr(fonts, "installed_fonts", tuple)


@pytest.fixture
def small_font(tmp_path):
    """A font whose only character is 王, drawn as a triangle."""
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 700))
    pen.lineTo((900, 0))
    pen.closePath()
    names, builder = [".notdef", "space", "wang"], FontBuilder(1000)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({32: "space", ord("王"): "wang"})
    builder.setupGlyf(dict.fromkeys(names, TTGlyphPen(None).glyph()) | {"wang": pen.glyph()})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Invented", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(tmp_path / "invented.ttf")
    return tmp_path / "invented.ttf"


def test_each_page_is_framed_and_the_contents_and_bookmarks_lead_to_it(world):
    for mark in ("A1", "A2"):
        world.issue(mark=mark, bars=120)
    content = report(world).content
    pages, reader = page_texts(content), PdfReader(io.BytesIO(content))
    for number, page in enumerate(pages, start=1):
        for words in ("Invented project", f"Page {number} of {len(pages)}", f"siteapp {__version__}"):
            assert words in page
        assert re.search(r"Log head ([0-9a-f]{64})\b", page)[1] == log.head(world.site)
    assert sum("Cured from" in page for page in pages) >= 6  # the register's head is repeated

    tops = {
        item.title: reader.get_destination_page_number(item)
        for item in reader.outline
        if not isinstance(item, list)
    }
    assert list(tops) == [
        *("Cover", "Contents", "A1 · Invented wall", "A2 · Invented wall"),
        *("Test plan and sample", "Adhesive data and lots"),
    ]
    assert pages[tops["A2 · Invented wall"]].count("A2 Invented wall") == 1
    assert {"Bar register", "Proof loads", "Sign-off"} < {item.title for item in reader.outline[3]}
    starts = list(tops.values())[2:]
    linked = [link.get_object()["/Dest"][0].get_object() for link in reader.pages[0]["/Annots"]]
    assert [page.indirect_reference for page in linked] == [
        reader.pages[n].indirect_reference for n in starts
    ]
    assert pages[0].endswith(" ".join(str(start + 1) for start in starts))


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


def test_long_text_flows_over_pages_and_stays_text(world):
    numbered = "\n".join(f"line{n}" for n in range(300))
    typed = "<b>(a\\b)</b> **bold** {nb} ) Tj ≥ σ ł"
    code = world.issue(mark="M" * 40, location="Long place " * 18, notes=f"{typed}\n{numbered}")
    decisions.raise_findings(world.site, world.project, world.inspector.person, {code: [1]}, "§" * 10_000)
    content = report(world).content
    text = text_of(content)
    assert typed in text and re.findall(r"line\d+", text) == numbered.split()
    assert "F1 (continued)" in text
    assert text.count("§") == 2 * 10_000  # as a finding, and in the installation record
    for number in range(len(page_texts(content))):
        for left, top, right, bottom in letter_boxes(content, number):
            assert 16.5 < left < right < 197.5 and not 279.5 < bottom < 282 and 9 < top < 290


def test_a_character_that_no_font_has_is_marked_and_reported(world, no_installed_fonts):
    world.issue(location="Wall 王")
    printed = report(world)
    assert "Wall [U+738B]" in text_of(printed.content)
    assert "U+738B" in printed.warnings[0] and printed.warnings[0] in text_of(printed.content)


def test_a_configured_or_installed_font_supplies_it(world, no_installed_fonts, small_font, monkeypatch):
    world.issue(location="Wall 王")
    configured = report(world, font=small_font)
    monkeypatch.setattr(fonts, "installed_fonts", lambda: (small_font.with_name("gone.ttf"), small_font))
    for printed in (configured, report(world)):
        assert "Wall 王" in text_of(printed.content) and not printed.warnings


def test_a_file_that_is_no_font_is_refused_by_name(world, tmp_path):
    world.issue()
    (tmp_path / "bad.ttf").write_text("no font")
    with pytest.raises(InputError, match=r"bad\.ttf cannot be used"):
        report(world, font=tmp_path / "bad.ttf")


def test_a_record_that_arrives_while_printing_is_in_neither_the_text_nor_the_hash(world):
    world.issue()
    code, head = world.issue(mark="A2"), log.head(world.site)
    records = world.installer.steps(code)

    def upload():
        world.installer.send(records)
        world.site.close()

    def progress(done, total):
        if done == 0:
            with ThreadPoolExecutor() as other_thread:
                other_thread.submit(upload).result()

    order = Order(world.project.id, world.engineer.person, Scope(), None)
    text = text_of(make_report(world.site, order, progress)[0].content)
    assert log.head(world.site) != head
    assert head in text and "DEMO-0417" not in text
