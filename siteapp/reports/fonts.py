"""Measuring, wrapping and writing text, so that no character vanishes."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

from fontTools.ttLib import TTFont  # type: ignore[import-untyped]
from fpdf import FPDF

from siteapp import shipped
from siteapp.reports.style import PT
from siteapp.rules.inputs import InputError

_VENDOR = shipped.DATA / "fonts" / "vendor"
_DEJAVU = {
    "": _VENDOR / "dejavu" / "DejaVuSansCondensed.ttf",
    "B": _VENDOR / "dejavu" / "DejaVuSansCondensed-Bold.ttf",
}
_NOTO = sorted((_VENDOR / "noto").glob("*.ttf"))
_FONT_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.local/share/fonts",
    "~/.fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
    "~/Library/Fonts",
    "C:/Windows/Fonts",
)
_BROAD_FONTS = (
    "wqy-microhei.ttc",
    "wqy-zenhei.ttc",
    "droidsansfallbackfull.ttf",
    "notosanscjk-regular.ttc",
    "arial unicode.ttf",
    "msyh.ttc",
    "msjh.ttc",
    "simsun.ttc",
    "malgun.ttf",
    "freeserif.ttf",
)
# DejaVu lacks some of Urdu's letters, and a word cannot join across two fonts.
_NOT_FROM_DEJAVU = range(0x600, 0x700)
# Hebrew to Myanmar, and presentation forms: their letters change form or place with their neighbours.
_SHAPED = re.compile("[\u0590-\u109f\ufb1d-\ufdff\ufe70-\ufefc]")
_RTL = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
# Right-to-left words with their punctuation, brackets and numbers, but not the date in "name, date".
_RTL_PHRASE = re.compile(
    rf"({_RTL}(?:{_RTL}|(?:[^\w()·]|[0-9])+(?=\(?{_RTL})|\({_RTL}[^()A-Za-z]*\)| [0-9]+(?:[.,/-][0-9]+)*\b)*)"
)
# fpdf2 shapes the letters on either side of an Arabic vowel mark or a zero-width joiner apart.
_BREAKS_JOINING = re.compile("[\u064b-\u0655\u0670]|[\u0600-\u0dff]\u200d")
_CACHED = 20_000


@cache
def installed_fonts() -> tuple[Path, ...]:
    """This machine's fonts that are known to cover many scripts, best first."""
    folders = (Path(folder).expanduser() for folder in _FONT_FOLDERS)
    found = {f.name.lower(): f for folder in folders if folder.is_absolute() for f in folder.rglob("*.tt?")}
    return tuple(found[name] for name in _BROAD_FONTS if name in found)


@lru_cache(maxsize=32)
def _characters(path: Path) -> frozenset[str]:
    try:
        with TTFont(path, fontNumber=0, lazy=True) as font:
            return frozenset(map(chr, font.getBestCmap()))
    except Exception as error:  # a damaged font can fail anywhere in its parser
        raise _unusable(path, error) from error


def _unusable(path: Path, error: Exception) -> InputError:
    return InputError(f"The font {path} cannot be used: {error}. Give a .ttf, .ttc or .otf.")


class Typeface:
    """DejaVu Sans Condensed, then the fallbacks, for one document. Sizes are in points, widths in mm."""

    def __init__(self, pdf: FPDF, fallback: Path | None) -> None:
        self._pdf, self._configured = pdf, (fallback,) if fallback else ()
        if fallback:
            _characters(fallback)
        own = {
            style: {c for c in _characters(path) if ord(c) not in _NOT_FROM_DEJAVU}
            for style, path in _DEJAVU.items()
        }
        for style, path in _DEJAVU.items():
            pdf.add_font("main", style, path, unicode_range=[ord(c) for c in own[style]])
        pdf.set_font("main")
        self._own = own[""]
        self._plain = {c for c in own[""] & own["B"] if not _SHAPED.match(c)}
        self._fallbacks = {_DEJAVU[""]: "main"}  # for the few characters that only its bold lacks
        pdf.set_fallback_fonts(["main"], exact_match=False)
        self._missing: set[str] = set()
        self._unjoined = False
        self._shown = cache(self._find_font)
        self._ems = lru_cache(_CACHED)(self._measure)
        self.wrap = lru_cache(_CACHED)(self._wrap)

    @property
    def warnings(self) -> list[str]:
        found = []
        if self._missing:
            codes = ", ".join(f"U+{ord(character):04X}" for character in sorted(self._missing)[:12])
            found.append(
                f"No font here has {codes}{' and more' if len(self._missing) > 12 else ''}, so each is "
                "printed as its code in brackets. Name a font that has them in SITEAPP_FONT."
            )
        if self._unjoined:
            found.append("Letters beside an Arabic vowel mark or a zero-width joiner are printed unjoined.")
        return found

    def _find_font(self, character: str) -> str:
        """The character, once a font that has it is loaded. Else its code, as fpdf2 would leave it out."""
        if character in self._own:
            return character
        for path in (*self._configured, *_NOTO, *installed_fonts()):
            try:
                if character.isprintable() and character in _characters(path):
                    self._fall_back_on(path)
                    return character
            except InputError:
                if path in self._configured:
                    raise
        self._missing.add(character)
        return f"[U+{ord(character):04X}]"

    def _fall_back_on(self, path: Path) -> None:
        if path not in self._fallbacks:
            family = f"fallback{len(self._fallbacks)}"
            try:
                self._pdf.add_font(family, fname=path)
            except Exception as error:
                raise _unusable(path, error) from error
            self._fallbacks[path] = family
            self._pdf.set_fallback_fonts(list(self._fallbacks.values()), exact_match=False)

    def _phrases(self, text: str) -> Iterator[str]:
        """From left to right. fpdf2 is set to shape each in its own direction while it is in hand."""
        self._unjoined |= bool(_BREAKS_JOINING.search(text))
        # A hair space parts letters as a zero-width non-joiner does, which fpdf2 would put out of order.
        for index, phrase in enumerate(_RTL_PHRASE.split(text.replace("\u200c", "\u200a"))):
            if phrase:
                self._pdf.set_text_shaping(True, direction="rtl" if index % 2 else "ltr")
                yield "".join(map(self._shown, phrase))
        self._pdf.set_text_shaping(False)

    def write(self, x: float, baseline: float, text: str, size: float, bold: bool) -> None:
        pdf, style = self._pdf, "B" if bold else ""
        if pdf.font_size_pt != size or pdf.font_style != style:
            pdf.set_font("main", style, size)
        if self._plain.issuperset(text):
            pdf.text(x, baseline, text)  # several times as fast as cell(), but with no fallback or shaping
            return
        pdf.set_xy(x, baseline - 0.3 * size * PT)  # a cell's baseline is that far below its middle
        for phrase in self._phrases(text):
            with pdf.local_context():  # or a fallback font would stay in use
                pdf.cell(h=0, text=phrase)

    def _measure(self, text: str, bold: bool) -> float:
        plain = self._plain.issuperset(text)
        if plain and len(text) != 1:
            return sum(self._ems(character, bold) for character in text)
        self._pdf.set_font("main", "B" if bold else "", 1 / PT)
        return sum(map(self._pdf.get_string_width, [text] if plain else self._phrases(text)))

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
