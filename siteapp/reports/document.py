"""A PDF/A file to draw in, in mm from the top left of its page."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from fpdf import FPDF
from fpdf.enums import DocumentCompliance, RenderStyle

from siteapp import __version__
from siteapp.reports.fonts import Typeface
from siteapp.reports.style import PT, RULE, Box, Colour, Text

_SUBSCRIPT = re.compile(r"(?<=\w)_([^\W_]+(?:,[^\W_]+)*(?: $)?)")
_HAIRLINE = 0.1
_UNUSED_COLOUR = Colour(1, 0, 1)


class Printed(NamedTuple):
    content: bytes
    warnings: tuple[str, ...]
    draft: bool = False


class Document:
    def __init__(self, title: str, size: tuple[float, float], font: Path | None = None) -> None:
        """It starts with one empty page."""
        self.pdf = pdf = FPDF(format=size, enforce_compliance=DocumentCompliance.PDFA_2B)
        pdf.render_color_fonts = pdf.allow_images_transparency = False
        pdf.c_margin = 0
        pdf.set_auto_page_break(False)
        pdf.alias_nb_pages("")  # or a typed "{nb}" would become the number of pages
        pdf.set_title("".join(character if character.isprintable() else " " for character in title))
        pdf.set_creator(f"siteapp {__version__}")
        pdf.set_lang("en")
        self.face = Typeface(pdf, font)
        pdf.set_draw_color(RULE)
        pdf.set_line_width(_HAIRLINE)
        pdf.add_page()

    def draw_first_page_last(self, draw: Callable[[], None]) -> None:
        """Turns to page 2. `output` calls `draw` on page 1, and any pages that it adds follow that one."""
        self.pdf.insert_toc_placeholder(lambda _pdf, _outline: draw(), allow_extra_pages=True)

    def return_to(self, page: int) -> None:
        self.pdf.page = page
        # fpdf2 writes a font or a colour only when it changes, and this page may have ended with others.
        self.pdf.set_font_size(1)
        self.pdf.set_fill_color(_UNUSED_COLOUR)

    def text(self, x: float, baseline: float, text: Text, align: float = 0) -> None:
        """One line. `align` is the share of it that lies left of x: 0.5 centres it."""
        if align:
            x -= align * self.face.width(text.words, text.size, text.bold)
        if text.colour is not self.pdf.fill_color or text.colour is not self.pdf.text_color:
            self.pdf.set_text_color(text.colour)
            self.pdf.set_fill_color(text.colour)  # while the two differ, fpdf2 sets the colour for each line
        words = f"{text.words} "  # keeps neighbouring cells and lines apart for search and copy
        if not (text.maths and "_" in words):
            self.face.write(x, baseline, words, text.size, text.bold)
            return
        for index, part in enumerate(_SUBSCRIPT.split(words)):
            size, drop = (text.size * 0.8, text.size * PT / 6) if index % 2 else (text.size, 0)
            if part:
                self.face.write(x, baseline + drop, part, size, text.bold)
                x += self.face.width(part, size, text.bold)

    def fill(self, box: Box, colour: Colour) -> None:
        self.pdf.set_fill_color(colour)
        self.pdf.rect(*box, style=RenderStyle.F)

    def rule(self, x: float, y: float, width: float) -> None:
        """A table's hairline. It is stroked, which leaves the colour of the text as it is."""
        self.pdf.line(x, y + _HAIRLINE / 2, x + width, y + _HAIRLINE / 2)

    def area(self, points: Sequence[tuple[float, float]], colour: Colour) -> None:
        self.pdf.set_fill_color(colour)
        self.pdf.polygon(points, style=RenderStyle.F)

    def line(
        self, points: Sequence[tuple[float, float]], colour: Colour, weight: float, dashed: bool = False
    ) -> None:
        """A single point makes a dot."""
        with self.pdf.local_context(
            draw_color=colour,
            line_width=weight,
            dash_pattern=(3 * PT, 2 * PT, 0) if dashed else None,
            stroke_cap_style="butt" if dashed else "round",
            stroke_join_style="round",
        ):
            self.pdf.polyline(points if len(points) > 1 else [*points, *points])

    def output(self) -> bytes:
        return bytes(self.pdf.output())
