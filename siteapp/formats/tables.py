"""Tables going out, as CSV and XLSX. Text stays text."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from siteapp.formats.schedule.delimited import guard
from siteapp.rules.inputs import Input, Value, number_readings
from siteapp.rules.reading import all_inputs
from siteapp.rules.spec import Spec

Rows = Iterable[Sequence[Value | None]]

_LEADING = ("mark", "location", "bars", "bar", "depth_mm", "adhesive")
# Their defaults depend on the project or on another column, so a blank might not read back the same.
_ALWAYS_WRITTEN = ("cover_allowance_mm", "drilling_aid")
# Characters that XML forbids, and text that looks like the escape for them (ECMA-376 part 1, 22.9.2.19).
_TO_ESCAPE = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_NOT_PLAINLY_TEXT = re.compile(r"[=+\-@#]|[\d.,/:Ee -]+$")
_SHEET_NAME_CHARACTERS = 31
_EXAMPLE: dict[str, Value | None] = {
    "mark": "EXAMPLE-1",
    "location": "Invented example: replace this row",
    "bars": 10,
    "bar": "16",
    "depth_mm": 400,
    "adhesive": "hit-re-500-v3",
    "spacing_mm": 200,
    "cover_mm": 70,
    "thickness_mm": 600,
    "concrete": "C30/37",
    "drilling": "hammer",
    "drilling_aid": False,
    "orientation": "horizontal",
    "moisture": "dry",
    "exposure": "XC3",
    "stress_mpa": 250,
    "proof_load_kn": None,
    "drawing": None,
    "notes": None,
}


def write_csv(header: Sequence[str], rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. An apostrophe guards text that starts a formula."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(_csv_text, header))
    writer.writerows(map(_csv_text, row) for row in rows)
    return out.getvalue().encode("utf-8-sig", errors="replace")


def _csv_text(value: Value | None) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return guard(value.replace("\0", ""))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) or not math.isfinite(value):
        return str(value)
    text = format(Decimal(repr(value)), "f").removesuffix(".0")
    return f"{text}0" if len(number_readings(text)) > 1 else text  # 1.125 could be read as 1125


def write_xlsx(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> bytes:
    """A workbook with one sheet for each title. Rows are written as they come, not held."""
    book = Workbook(write_only=True)
    for title, (header, rows) in sheets.items():
        name = re.sub(r"[\\/*?:\[\]\0-\x1f]", " ", title)[:_SHEET_NAME_CHARACTERS].strip("' ")
        sheet: Any = book.create_sheet(name or "Sheet")
        sheet.freeze_panes = "A2"
        for index, text in enumerate(header, 1):
            column = sheet.column_dimensions[get_column_letter(index)]
            column.width = min(max(len(text) + 3, 14), 40)
            if text == "mark":
                column.number_format = "@"  # so that a 007 typed in later stays 007
        titles = [_text_cell(sheet, text) for text in header]
        for cell in titles:
            cell.font = Font(bold=True)
        sheet.append(titles)
        for row in rows:
            sheet.append([_xlsx_value(sheet, value) for value in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _xlsx_value(sheet: Any, value: Value | None) -> Any:
    if isinstance(value, str):
        return _text_cell(sheet, value) if _NOT_PLAINLY_TEXT.match(value) else _escape(value) or None
    if isinstance(value, bool) or (isinstance(value, float) and not math.isfinite(value)):
        return _csv_text(value)
    return value


def _escape(text: str) -> str:
    return _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def _text_cell(sheet: Any, text: str) -> Any:
    cell = WriteOnlyCell(sheet, _escape(text))
    cell.data_type = "s"
    cell.number_format = "@"
    return cell


def schedule_table(specs: Iterable[Spec]) -> tuple[list[str], list[list[Value | None]]]:
    """A schedule that imports to equal specifications. Defaults that were taken stay blank."""
    inputs = all_inputs()
    given = [_given(spec, inputs) for spec in specs]
    used = {name for values in given for name in values}
    header = [*_LEADING, *(name for name in inputs if name in used and name not in _LEADING)]
    return header, [[values.get(name) for name in header] for values in given]


def _given(spec: Spec, inputs: Mapping[str, Input]) -> dict[str, Value]:
    blank = spec.defaulted.intersection(inputs).difference(_ALWAYS_WRITTEN)
    return {
        name: value
        for name, value in spec.values().items()
        if name not in blank or value != inputs[name].default
    }


def template_table() -> tuple[list[str], list[list[Value | None]]]:
    """The usual columns, with one invented row."""
    return list(_EXAMPLE), [list(_EXAMPLE.values())]
