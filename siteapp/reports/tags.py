"""QR tags on label stock."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from siteapp.qa.codes import show_code
from siteapp.qa.revision import Revision
from siteapp.reports.address import is_local, tag_url
from siteapp.reports.document import Document, Printed
from siteapp.reports.figures import draw_qr
from siteapp.reports.fonts import Typeface
from siteapp.reports.style import A4, BLACK, LETTER, PT, Box, Text
from siteapp.rules.inputs import InputError
from siteapp.rules.numbers import show

_MARGIN = 2.5
_CODE_HEIGHT = 3.4
_LEADING = 1.18 * PT


@dataclass(frozen=True)
class Stock:
    """Labels that touch above and below, centred on their sheet. In mm."""

    title: str
    sheet: tuple[float, float]
    label: tuple[float, float]
    columns: int = 1
    rows: int = 1
    gap: float = 0  # between the columns

    @property
    def count(self) -> int:
        return self.columns * self.rows

    def place(self, index: int) -> Box:
        """Counted from 0, along each row."""
        (width, height), (row, column) = self.label, divmod(index, self.columns)
        left = (self.sheet[0] - self.columns * (width + self.gap) + self.gap) / 2
        top = (self.sheet[1] - self.rows * height) / 2
        return Box(left + column * (width + self.gap), top + row * height, width, height)


STOCKS = {
    "a4": Stock(
        title="A4, 14 labels of 99.1 × 38.1 mm (as Avery L7163)",
        sheet=A4,
        label=(99.1, 38.1),
        columns=2,
        rows=7,
        gap=2.5,
    ),
    "letter": Stock(
        title="Letter, 10 labels of 4 × 2 in (as Avery 5163)",
        sheet=LETTER,
        label=(101.6, 50.8),
        columns=2,
        rows=5,
        gap=4.76,
    ),
    "62mm": Stock(title="62 mm continuous roll, cut every 62 mm", sheet=(62, 62), label=(62, 62)),
}


@dataclass(frozen=True)
class TagRun:
    project: str
    base_url: str
    stock: Stock
    start: int = 1  # the first free label on the first sheet
    demo: bool = False
    font: Path | None = None


def print_tags(run: TagRun, revisions: Sequence[Revision], progress: Callable[[int, int], None]) -> Printed:
    if not 1 <= run.start <= run.stock.count:
        raise InputError({"start": f"This stock has labels 1 to {run.stock.count} on a sheet."})
    document = Document(f"Tags: {run.project}", run.stock.sheet, run.font)
    for index, revision in enumerate(revisions):
        progress(index, len(revisions))
        place = (run.start - 1 + index) % run.stock.count
        if index and place == 0:
            document.pdf.add_page()
        _draw_tag(document, run.stock.place(place), run, revision)
    return Printed(document.output(), tuple(document.face.warnings))


def _draw_tag(document: Document, label: Box, run: TagRun, revision: Revision) -> None:
    x, y = label.x + _MARGIN, label.y + _MARGIN
    width, height = label.width - 2 * _MARGIN, label.height - 2 * _MARGIN
    face, square = document.face, width < 1.5 * height
    side = 30 if square else height - _CODE_HEIGHT
    top = y + height - _CODE_HEIGHT - side
    draw_qr(document, x, top, side, tag_url(run.base_url, revision.code))
    code = show_code(revision.code)
    size = face.size_to_fit(code, side - 3, 10, True)
    document.text(x + side / 2, y + height - 0.6, Text(code, True, BLACK, size), align=0.5)

    beside = Box(x + side + 1, top + 1.5, width - side - 1, side + _CODE_HEIGHT - 1.5)
    main = Box(x + 1, y, width - 2, top - y - 0.5) if square else beside
    what = partial(_specification, face, revision, main.width)
    edition = partial(_edition, face, run, revision, beside.width)
    if square:
        _fit(document, main, what)
        _fit(document, beside._replace(y=top + 3, height=side - 3), edition)
    else:
        _fit(document, beside, lambda scale: what(scale) + edition(scale))


def _specification(face: Typeface, revision: Revision, width: float, scale: float) -> list[Text]:
    """The location gets two lines. The mark and the adhesive are never cut short."""
    spec, size = revision.spec, 9 * scale
    first, *rest = face.wrap(spec.location, width, size, False)
    location = [first, face.shorten(" ".join(rest), width, size)]
    bars = f"{spec.bars} × {spec.bar_label} · {show(spec.depth_mm)} mm deep"
    return [
        Text(spec.mark, True, BLACK, max(face.size_to_fit(spec.mark, width, 22 * scale, True), 10 * scale)),
        *(Text(line, False, BLACK, size) for line in location if line),
        Text(bars, True, BLACK, face.size_to_fit(bars, width, 11 * scale, True)),
        Text(revision.product.name, False, BLACK, size),
    ]


def _edition(face: Typeface, run: TagRun, revision: Revision, width: float, scale: float) -> list[Text]:
    size = 6.5 * scale
    lines = 1 if width > 30 else 4
    notes = ["Demo: invented data" if run.demo else face.shorten(run.project, lines * width, size)]
    notes += ["Trial print: the QR points at localhost"] * is_local(run.base_url)
    edition = Text(f"Revision {revision.number}", True, BLACK, 8 * scale)
    return [edition, *(Text(note, False, BLACK, size) for note in notes)]


def _fit(document: Document, box: Box, texts: Callable[[float], list[Text]]) -> None:
    """As large as fits the box."""
    scale = 1.15 if box.height > 40 else 1.0
    while True:
        blocks = [
            (text, document.face.wrap(text.words, box.width, text.size, text.bold)) for text in texts(scale)
        ]
        spare = box.height - sum(text.size * _LEADING * len(lines) for text, lines in blocks)
        if spare >= 0:
            break
        scale *= 0.94
    y = box.y
    for text, lines in blocks:
        for line in lines:
            y += text.size * _LEADING
            document.text(box.x, y - text.size * PT * 0.25, text._replace(words=line))
        y += min(spare / len(blocks), 1.2)
