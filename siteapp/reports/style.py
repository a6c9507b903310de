"""Pages to draw on, in mm from the top left.

Text and lines are drawn here, as fpdf2 holds every page uncompressed until the end, and cannot put a
contents list of unknown length in front.
"""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from siteapp.reports.fonts import PT, Typeface
from siteapp.reports.spool import Spool

A4, LETTER = (210.0, 297.0), (215.9, 279.4)
PAPERS = {"a4": A4, "letter": LETTER}
# Colours are red, green and blue, as PDF writes them.
BLACK, WHITE = "0 0 0", "1 1 1"
INK, SOFT, RULE, WASH = ".07 .1 .14", ".3 .35 .4", ".78 .81 .84", ".93 .945 .955"
GREEN, RED, AMBER, BLUE = ".04 .38 .19", ".66 .07 .11", ".5 .3 0", ".04 .29 .61"
ACCENT = "1 .69 .12"
TINTS = {GREEN: ".88 .96 .9", RED: ".99 .91 .9", AMBER: "1 .95 .82", BLUE: ".89 .93 .99", SOFT: WASH}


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


@dataclass(eq=False)
class Page:
    face: Typeface
    height: float
    store: Spool  # the whole document's compressed drawing and its pictures
    number: int = 0  # once its place in the document is known
    subject: str = ""  # for the running head
    draft: bool | None = None  # None: as the whole document
    anchors: list[Anchor] = field(default_factory=list)
    links: list[tuple[Box, Anchor]] = field(default_factory=list)
    pictures: list[tuple[Box, slice]] = field(default_factory=list)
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

    def picture(self, box: Box, jpeg: bytes) -> None:
        self.pictures.append((box, self.store.add(jpeg)))

    def pack(self) -> None:
        """Put away what was drawn so far, which keeps a long document small in memory."""
        if self._operators:
            drawing = "\n".join([*self._operators, ""]).encode("latin-1")
            self.streams.append(self.store.add(zlib.compress(drawing)))
            self._operators.clear()
