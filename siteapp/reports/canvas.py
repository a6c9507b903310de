"""Pages to draw on, in mm from the top left, and binding them into a PDF/A file.

fpdf2 embeds the fonts and pictures and writes the file. Text and lines are drawn here, as it holds every
page uncompressed until the end, and cannot put a contents list of unknown length in front.
"""

import io
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

from fpdf import FPDF
from fpdf.enums import DocumentCompliance
from fpdf.output import OutputProducer, PDFPage
from fpdf.syntax import Name, PDFArray, PDFContentStream

from siteapp import __version__
from siteapp.reports.fonts import PT, Typeface

A4 = (210.0, 297.0)
_PAGES_WITH_ALL_BOOKMARKS = 2000
# Colours are red, green and blue, as PDF writes them.
BLACK, WHITE = "0 0 0", "1 1 1"
INK, SOFT, RULE, WASH = ".07 .1 .14", ".3 .35 .4", ".78 .81 .84", ".93 .945 .955"
GREEN, RED, AMBER, BLUE = ".04 .38 .19", ".66 .07 .11", ".5 .3 0", ".04 .29 .61"
ACCENT = "1 .69 .12"
TINTS = {GREEN: ".88 .96 .9", RED: ".99 .91 .9", AMBER: "1 .95 .82", BLUE: ".89 .93 .99", SOFT: WASH}
# fpdf2's own declares its namespaces on rdf:RDF, where Apache PDFBox's validator does not find them.
_XMP = """<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/">
<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<xmp:CreatorTool>siteapp {version}</xmp:CreatorTool><xmp:CreateDate>{created}</xmp:CreateDate>
</rdf:Description></rdf:RDF></x:xmpmeta>"""


class Text(NamedTuple):
    words: str
    bold: bool = False
    colour: str = INK
    size: float = 7.6
    maths: bool = False


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Anchor(NamedTuple):
    """A place that a bookmark or the contents can lead to."""

    title: str
    level: int
    page: "Page"
    y: float


class Printed(NamedTuple):
    content: bytes
    warnings: tuple[str, ...]
    draft: bool = False


@dataclass(eq=False)
class Page:
    face: Typeface
    height: float
    store: bytearray  # the whole document's compressed drawing
    number: int = 0  # once its place in the document is known
    subject: str = ""  # for the running head
    draft: bool | None = None  # None: as the whole document
    anchors: list[Anchor] = field(default_factory=list)
    links: list[tuple[Box, Anchor]] = field(default_factory=list)
    pictures: list[tuple[Box, bytes]] = field(default_factory=list)
    streams: list[slice] = field(default_factory=list)
    _operators: list[str] = field(default_factory=list)

    def _at(self, x: float, y: float) -> str:
        return f"{x / PT:.2f} {(self.height - y) / PT:.2f}"

    def text(self, x: float, baseline: float, text: Text, align: float = 0) -> None:
        """One line. `align` is the share of it that lies left of x: 0.5 centres it."""
        if align:
            x -= align * self.face.width(text.words, text.size, text.bold)
        shown = self.face.encode(text.words, text.size, text.bold, text.maths)
        self._operators.append(f"BT {text.colour} rg {self._at(x, baseline)} Td {shown} ET")

    def fill(self, box: Box, colour: str) -> None:
        corner = self._at(box.x, box.y + box.height)
        self._operators.append(f"{colour} rg {corner} {box.width / PT:.2f} {box.height / PT:.2f} re f")

    def path(
        self, points: Iterable[Sequence[float]], colour: str, weight: float = 0, dashed: bool = False
    ) -> None:
        """A line of this weight through the points; with no weight, the area that they enclose."""
        first, *rest = (self._at(x, y) for x, y in points)
        course = f"{first} m {' l '.join(rest or [first])} l"
        pen = f"RG {weight / PT:.2f} w 1 j {'[3 2] 0 d' if dashed else '1 J'}"
        self._operators.append(f"q {colour} {pen} {course} S Q" if weight else f"{colour} rg {course} f")

    def grid(self, box: Box, rows: Sequence[Sequence[bool]]) -> None:
        """Black squares, filled as one shape so that no seam shows between them."""
        runs = []
        for y, row in enumerate(rows):
            edges = [x for x, (a, b) in enumerate(zip([False, *row], [*row, False], strict=True)) if a != b]
            runs += [f"{a} {y} {b - a} 1 re" for a, b in zip(edges[::2], edges[1::2], strict=True)]
        unit = box.width / len(rows) / PT
        place = f"{unit:.4f} 0 0 {-unit:.4f} {self._at(box.x, box.y)} cm"
        self._operators.append(f"q {BLACK} rg {place} {' '.join(runs)} f Q")

    def pack(self) -> None:
        """Compress what was drawn so far, which keeps a long document small in memory."""
        if self._operators:
            start = len(self.store)
            self.store += zlib.compress("\n".join([*self._operators, ""]).encode("latin-1"))
            self.streams.append(slice(start, len(self.store)))
            self._operators.clear()


class _Stream(PDFContentStream):
    """Read from the store only as it is written out."""

    def __init__(self, store: bytearray, part: slice) -> None:
        super().__init__(b"")
        self._store, self._part = store, part
        self.filter, self.length = Name("FlateDecode"), part.stop - part.start

    def content_stream(self) -> bytes:
        return bytes(self._store[self._part])


class Document:
    def __init__(self, title: str, size: tuple[float, float] = A4, font: Path | None = None) -> None:
        self.size, self._store = size, bytearray()
        self._pdf = pdf = FPDF(format=size, enforce_compliance=DocumentCompliance.PDFA_2B)
        pdf.single_resources_object = True  # every page can then use every font
        pdf.render_color_fonts = pdf.allow_images_transparency = False
        pdf.set_auto_page_break(False)
        title = escape("".join(character if character.isprintable() else " " for character in title))
        created = pdf.creation_date.isoformat(timespec="seconds")
        pdf.set_xmp_metadata(_XMP.format(title=title, created=created, version=__version__))
        pdf.set_lang("en")
        self.face = Typeface(pdf, font)

    def new_page(self) -> Page:
        return Page(self.face, self.size[1], self._store)

    def bind(self, pages: Sequence[Page]) -> bytes:
        """The file. Pages that links lead to must have their numbers."""
        pdf = self._pdf
        for page in pages:
            page.pack()
            pdf.add_page()
            for anchor in page.anchors:
                if anchor.level == 0 or len(pages) <= _PAGES_WITH_ALL_BOOKMARKS:
                    pdf.set_y(anchor.y)
                    pdf.start_section(anchor.title, anchor.level)
            for box, anchor in page.links:
                pdf.link(*box, pdf.add_link(y=anchor.y, page=anchor.page.number))
            while page.pictures:
                box, jpeg = page.pictures.pop()
                pdf.image(io.BytesIO(jpeg), *box)

        class Producer(OutputProducer):
            def _add_pages(self, _slice: slice = slice(0, None)) -> list[PDFPage]:
                bound = super()._add_pages(_slice)
                for page, target in zip(pages, bound, strict=True):
                    streams = [_Stream(page.store, part) for part in page.streams]
                    for stream in streams:
                        self._add_pdf_obj(stream)
                    target.contents = PDFArray([*streams, target.contents])  # type: ignore[assignment]
                return bound

        content = pdf.output(output_producer_class=Producer)
        self._store.clear()  # before the copy, so that the drawing is never held three times
        return bytes(content)
