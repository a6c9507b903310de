"""Every character is printed, joined and in its direction, or else marked."""

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import ImageChops, ImageOps

from siteapp.reports import fonts
from siteapp.reports.document import Document
from siteapp.reports.style import Text
from siteapp.rules.inputs import InputError
from tests.reports.pdfs import picture, report, text_of

pytestmark = pytest.mark.usefixtures("no_installed_fonts")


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


def test_a_character_that_no_font_has_is_marked_and_reported(world):
    world.issue(location="Wall 王")
    printed = report(world)
    assert "Wall [U+738B]" in text_of(printed.content)
    assert "U+738B" in printed.warnings[0] and printed.warnings[0] in text_of(printed.content)


def test_a_configured_or_installed_font_supplies_it(world, small_font, monkeypatch):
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


def line(*pieces):
    """The pieces, each shaped by itself, from left to right."""
    document, x = Document("Line", (120, 20)), 5
    for piece in pieces:
        document.text(x, 12, Text(piece, size=20))
        x += document.face.width(piece, 20)
    assert not document.face.warnings
    return picture(document.output(), per_mm=6)


def alike(one, other):
    return not ImageChops.difference(one, other).point(lambda level: level > 128).getbbox()


def shapes_across(image):
    """How many stretches of ink a white column parts."""
    inked, _ = image.point(lambda level: level < 128).getprojection()
    return len(bytes(inked).replace(b"\0", b" ").split())


@pytest.mark.parametrize("name", ["محمد", "سہیل"])  # the second has a letter that only Urdu uses
def test_arabic_letters_join(name):
    assert shapes_across(line(name)) == 1


@pytest.mark.parametrize(
    ("typed", "left_to_right"),
    [
        ("محمد علي, 2026-01-02", ["علي", " ", "محمد", ", 2026-01-02"]),
        ("At جدار (شمال) 3 end", ["At 3 (", "شمال", ") ", "جدار", " end"]),
        ("علی\u200cرضا", ["رضا", "\u200a", "علی"]),
        ("דוד כהן", ["ן", "ה", "כ", " ", "ד", "ו", "ד"]),
    ],
)
def test_right_to_left_words_keep_their_order(typed, left_to_right):
    assert alike(line(typed), line(*left_to_right))


@pytest.mark.parametrize(("consonant", "vowel"), [("क", "ि"), ("ক", "ি"), ("ਕ", "ਿ"), ("க", "ெ"), ("ക", "െ")])
def test_an_indic_vowel_that_is_typed_after_its_consonant_is_printed_before_it(consonant, vowel):
    def right_end(image):
        right = ImageOps.invert(image).getbbox()[2]
        return image.crop((right - 15, 50, right, 80))  # below the vowel's hook

    alone, syllable = line(consonant), line(consonant + vowel)
    assert ImageOps.invert(syllable).getbbox()[2] > ImageOps.invert(alone).getbbox()[2]
    assert alike(right_end(alone), right_end(syllable))


def test_such_names_reach_a_report_and_what_cannot_be_joined_is_reported(world):
    world.issue(location="किरण محمد")
    printed = report(world)
    assert not printed.warnings and "[U+" not in text_of(printed.content)
    world.issue(location="مُحَمَّد")
    assert "unjoined" in report(world).warnings[0]
