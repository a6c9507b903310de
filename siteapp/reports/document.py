"""Binding pages into a PDF/A file. fpdf2 embeds the fonts and pictures, and writes it to a spool."""

import io
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, cast
from xml.sax.saxutils import escape

from fpdf import FPDF
from fpdf.enums import DocumentCompliance
from fpdf.image_parsing import preload_image
from fpdf.output import OutputProducer, PDFPage, PDFXObject
from fpdf.syntax import Name, PDFArray, PDFContentStream

from siteapp import __version__
from siteapp.reports.fonts import Typeface
from siteapp.reports.spool import Spool
from siteapp.reports.style import A4, Box, Page

_PAGES_WITH_ALL_BOOKMARKS = 2000
# fpdf2's own declares its namespaces on rdf:RDF, where Apache PDFBox's validator does not find them.
_XMP = """<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/">
<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<xmp:CreatorTool>siteapp {version}</xmp:CreatorTool><xmp:CreateDate>{created}</xmp:CreateDate>
</rdf:Description></rdf:RDF></x:xmpmeta>"""


class Printed(NamedTuple):
    content: bytes
    warnings: tuple[str, ...]
    draft: bool = False


class _Pdf(FPDF):
    def file_id(self) -> str:
        """fpdf2's own is a hash, for which it needs the whole file in memory."""
        return f"<{secrets.token_hex(16).upper()}>" * 2


def _feed(stream: PDFContentStream, store: Spool, part: slice) -> None:
    """Have it read from the store only as it is written out."""
    stream.length = part.stop - part.start
    stream.content_stream = lambda: store[part]  # type: ignore[method-assign]


class Document:
    def __init__(self, title: str, size: tuple[float, float] = A4, font: Path | None = None) -> None:
        self.size, self._store = size, Spool()
        self._pdf = pdf = _Pdf(format=size, enforce_compliance=DocumentCompliance.PDFA_2B)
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

    def _embed(self, box: Box, part: slice) -> None:
        """fpdf2 learns the picture's size and colours, but does not keep its bytes."""
        jpeg = io.BytesIO(self._store[part])
        _, _, known = preload_image(self._pdf.image_cache, jpeg)
        self._pdf.image(jpeg, *box)
        known.update(data=b"", part=part)

    def bind(self, pages: Sequence[Page]) -> bytes:
        """The file. Pages that links lead to must have their numbers."""
        pdf, store, file = self._pdf, self._store, Spool()
        for page in pages:
            page.pack()
            pdf.add_page()
            for anchor in page.anchors:
                if anchor.level == 0 or len(pages) <= _PAGES_WITH_ALL_BOOKMARKS:
                    pdf.set_y(anchor.y)
                    pdf.start_section(anchor.title, anchor.level)
            for box, anchor in page.links:
                pdf.link(*box, pdf.add_link(y=anchor.y, page=anchor.page.number))
            for box, part in page.pictures:
                self._embed(box, part)

        class Producer(OutputProducer):
            def __init__(self, fpdf: FPDF) -> None:
                super().__init__(fpdf)
                self.buffer = file  # type: ignore[assignment]

            def _add_pages(self, _slice: slice = slice(0, None)) -> list[PDFPage]:
                bound = super()._add_pages(_slice)
                for page, target in zip(pages, bound, strict=True):
                    streams = [self._add_drawing(part) for part in page.streams]
                    target.contents = PDFArray([*streams, target.contents])  # type: ignore[assignment]
                return bound

            def _add_drawing(self, part: slice) -> PDFContentStream:
                stream = PDFContentStream(b"")
                stream.filter = Name("FlateDecode")
                _feed(stream, store, part)
                self._add_pdf_obj(stream)
                return stream

            def _add_image(self, info: dict[str, object]) -> PDFXObject:
                image = super()._add_image(info)
                _feed(image, store, cast(slice, info["part"]))
                return image

        pdf.output(output_producer_class=Producer)
        store.discard()
        return bytes(file)
