"""From a file's bytes to its text, whichever way it was saved."""

import codecs
import re
from itertools import islice, pairwise

from siteapp.rules.inputs import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SYMBOLS = "\xa0\xad°²³±×µ·½¼¾§©®™€£‘’“”„«»–—…•Øø"
_WESTERN = "àáâãäåæçèéêëíîïñòóôõöùúûüœßìºª"
# The code pages that spreadsheets write, likeliest first, with the letters that their users type.
_CODE_PAGES = {
    "cp1252": ("Western European (Windows-1252)", _WESTERN + "šž"),
    "mac_roman": ("Western European (Mac)", _WESTERN),
    "cp1250": ("Central European (Windows-1250)", "áâäăąćčďéęěíîĺľłńňóôöőřśşšţťúůüűýźżžđ"),
    "cp850": ("Western European (DOS)", _WESTERN),
    "cp1251": ("Cyrillic (Windows-1251)", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє№"),
}
_FENCED = re.compile(r"```\w*([\r\n].*)```", re.DOTALL)  # pasted from a message
_SAMPLE_WORDS = 500
_SAVE_AGAIN = "Save it again as UTF-8."


def megabytes(size: int) -> str:
    return f"{size / 1024 / 1024:g} MB"


def decode(data: bytes) -> tuple[str, str | None]:
    """The text, and a note where its encoding is a guess. Raises InputError."""
    declared = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    note = None
    try:
        text = data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared:
            raise InputError(
                f"The file is damaged at byte {error.start}: it is not all {declared.upper()}. {_SAVE_AGAIN}"
            ) from None
        _refuse_binary(data.decode("latin-1"))
        text, note = _guess(data)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    _refuse_binary(text)
    if fenced := _FENCED.fullmatch(text.strip()):
        text = fenced[1]
    return text, note


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(text: str) -> None:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"This is not a text file, or it is damaged at line {line}. {_SAVE_AGAIN}")


def _guess(data: bytes) -> tuple[str, str]:
    """The first code page in which the words beyond ASCII look like words."""
    pieces = (found[0] for found in re.finditer(rb"[A-Za-z\x80-\xff]{1,80}", data))
    words = list(islice((piece for piece in pieces if not piece.isascii()), _SAMPLE_WORDS))
    for encoding, (title, letters) in _CODE_PAGES.items():
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        sample = [word.decode(encoding) for word in words]
        if all(_is_word(word, letters, latin=encoding != "cp1251") for word in sample):
            shown = max(sample[:10], key=len)
            return text, f"The file is not UTF-8, and is read as {title}. Check that “{shown}” is right."
    line = len(data[: data.index(words[0])].splitlines()) or 1
    raise InputError(f"The file's encoding cannot be told from its text (see line {line}). {_SAVE_AGAIN}")


def _is_word(word: str, letters: str, latin: bool) -> bool:
    if any(not c.isascii() and c not in _SYMBOLS and c.lower() not in letters for c in word):
        return False
    for before, character in pairwise(word):
        if before.islower() and character.isupper() and not character.isascii():
            return False
    if not latin:
        return not re.search("[A-Za-z]", word)
    return not re.search(r"[^\W\x00-\x7f]{4}|[A-Za-z][£³¼½¾§][a-z]|£[^\W\d]", word)
