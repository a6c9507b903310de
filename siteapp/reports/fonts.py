"""Measuring, wrapping and encoding text, so that no character vanishes."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import cast

from fpdf import FPDF
from fpdf.bidi import BidiParagraph
from fpdf.enums import TextDirection
from fpdf.fonts import TTFFont

from siteapp import shipped
from siteapp.rules.inputs import InputError

PT = 25.4 / 72  # mm
_DEJAVU = shipped.DATA / "fonts" / "vendor" / "dejavu"
_FONT_FOLDERS = (
    *("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"),
    *("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts", "C:/Windows/Fonts"),
)
_BROAD_FONTS = (
    *("wqy-microhei.ttc", "wqy-zenhei.ttc", "droidsansfallbackfull.ttf", "notosanscjk-regular.ttc"),
    *("arial unicode.ttf", "msyh.ttc", "msjh.ttc", "simsun.ttc", "malgun.ttf", "freeserif.ttf"),
)
_SUBSCRIPT = re.compile(r"(?<=\w)_([^\W_]+(?:,[^\W_]+)*)")
# Arabic to Myanmar, and Khmer: their letters change form or place with their neighbours.
_SHAPED = re.compile("[\u0600-\u109f\u1780-\u17ff]")
_CACHED = 20_000


@cache
def installed_fonts() -> tuple[Path, ...]:
    """This machine's fonts that are known to cover many scripts, best first."""
    folders = (Path(folder).expanduser() for folder in _FONT_FOLDERS)
    found = {f.name.lower(): f for folder in folders if folder.is_absolute() for f in folder.rglob("*.tt?")}
    return tuple(found[name] for name in _BROAD_FONTS if name in found)


def _add(pdf: FPDF, path: Path) -> TTFFont:
    name = f"font{len(pdf.fonts)}"
    pdf.add_font(name, fname=path)
    return cast(TTFFont, pdf.fonts[name])


@lru_cache(maxsize=16)
def _characters(path: Path) -> frozenset[int]:
    try:
        font = _add(FPDF(), path)
    except Exception as error:  # a damaged font can fail anywhere in its parser
        raise InputError(f"The font {path} cannot be used: {error}. Give a .ttf, .ttc or .otf.") from error
    characters = frozenset(font.cmap)
    font.close()
    return characters


class Typeface:
    """DejaVu Sans Condensed, then the fallbacks, for one document. Sizes are in points, widths in mm."""

    def __init__(self, pdf: FPDF, fallback: Path | None) -> None:
        self._pdf = pdf
        self._configured = (fallback,) if fallback else ()
        if fallback:
            _characters(fallback)
        self._main = [_add(pdf, _DEJAVU / f"DejaVuSansCondensed{style}.ttf") for style in ("", "-Bold")]
        self._fallbacks: dict[Path, TTFFont] = {}
        self._missing: set[str] = set()
        self._unshaped = False
        self._font_of = cache(self._find_font)
        self._ems = lru_cache(_CACHED)(self._measure)
        self.wrap = lru_cache(_CACHED)(self._wrap)
        self.encode = lru_cache(_CACHED)(self._encode)

    @property
    def warnings(self) -> list[str]:
        found = []
        if self._missing:
            codes = ", ".join(f"U+{ord(character):04X}" for character in sorted(self._missing)[:12])
            found.append(
                f"No font here has {codes}{' and more' if len(self._missing) > 12 else ''}, so each is "
                "printed as its code in brackets. Name a font that has them in SITEAPP_FONT."
            )
        if self._unshaped:
            found.append("Scripts such as Arabic, Hindi and Thai are printed letter by letter, unjoined.")
        return found

    def _find_font(self, character: str, bold: bool) -> TTFFont | None:
        for font in (self._main[bold], self._main[0]):
            if ord(character) in font.cmap:
                return font
        for path in (*self._configured, *installed_fonts()):
            try:
                if character.isprintable() and ord(character) in _characters(path):
                    if path not in self._fallbacks:
                        self._fallbacks[path] = _add(self._pdf, path)
                    return self._fallbacks[path]
            except InputError:
                continue  # an installed font that is damaged; the warning below still tells
        self._missing.add(character)
        return None

    def _runs(self, text: str, bold: bool) -> Iterator[tuple[TTFFont, str]]:
        if text.isascii() and text.isprintable():
            yield self._main[bold], text
            return
        for font, run in groupby(text, lambda character: self._font_of(character, bold)):
            yield font or self._main[bold], "".join(c if font else f"[U+{ord(c):04X}]" for c in run)

    def _measure(self, text: str, bold: bool) -> float:
        return sum(font.cw[ord(c)] for font, run in self._runs(text, bold) for c in run) / 1000

    def width(self, text: str, size: float, bold: bool = False) -> float:
        return self._ems(text, bold) * size * PT

    def size_to_fit(self, text: str, width: float, largest: float, bold: bool = False) -> float:
        """The size at which the text is one line of at most this width."""
        return min(largest, 0.99 * width / max(self.width(text, 1, bold), 0.01))

    def _wrap(self, text: str, width: float, size: float, bold: bool) -> tuple[str, ...]:
        """Lines no wider than `width`. A word is broken only where it is longer than a line."""
        room, space, lines = width / (size * PT), self._ems(" ", bold), []
        for paragraph in text.split("\n"):
            line, used = "", 0.0
            for word in paragraph.split(" "):
                needed = self._ems(word, bold)
                if line and used + space + needed > room:
                    lines.append(line)
                    line, used = "", 0
                elif line:
                    line, used = f"{line} ", used + space
                for piece in word if needed > room else [word]:
                    if line and used + self._ems(piece, bold) > room + 1e-9:
                        lines.append(line)
                        line, used = "", 0
                    line, used = line + piece, used + self._ems(piece, bold)
            lines.append(line)
        return tuple(lines)

    def shorten(self, text: str, width: float, size: float, bold: bool = False) -> str:
        """One line, with an ellipsis where it was cut."""
        text = " ".join(text.split())
        if self.width(text, size, bold) <= width:
            return text
        while text and self.width(f"{text}…", size, bold) > width:
            text = text[:-1]
        return f"{text.rstrip()}…"

    def _encode(self, text: str, size: float, bold: bool, maths: bool) -> str:
        """The PDF operators that show one line. With `maths`, f_bd gets its subscript."""
        if not text.isascii():
            self._unshaped |= bool(_SHAPED.search(text))
            if any(unicodedata.bidirectional(character) in ("R", "AL") for character in text):
                text = BidiParagraph(text, TextDirection.LTR).get_reordered_string()
        text += " "  # keeps neighbouring cells and lines apart for search and copy
        operators = []
        for index, part in enumerate(_SUBSCRIPT.split(text) if maths else [text]):
            points = size * 0.8 if index % 2 else size
            shown = " ".join(
                f"/F{font.i} {points:.1f} Tf {font.encode_text(run)}" for font, run in self._runs(part, bold)
            )
            operators.append(f"{-size / 6:.1f} Ts {shown} 0 Ts" if index % 2 else shown)
        return " ".join(operators)
