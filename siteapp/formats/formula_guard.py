"""The apostrophe that keeps a spreadsheet from taking a CSV file's text for a formula."""

import re

_NEEDS_GUARD = re.compile(r"'*\s*[=+\-@＝＋－＠]|'+\d")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def guard(text: str) -> str:
    """With an apostrophe in front where a spreadsheet would take the text for a formula."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguard(text: str) -> str:
    """Undoes `guard`, and the ="007" with which other programs keep text as text."""
    if text[0] == "'" and (_NEEDS_GUARD.match(text, 1) or text[1:2].isdecimal()):
        return text[1:]
    if text[0] == "=" and (formula := _TEXT_FORMULA.fullmatch(text)):
        return formula[1]
    return text
