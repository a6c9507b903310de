"""XLSX workbooks, read as their cells show."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any
from xml.parsers import expat

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from siteapp.formats.schedule.grid import (
    BLANK,
    LAST_ROW,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_TITLE_ROWS,
    MAX_UNPACKED_BYTES,
    Cell,
    Grid,
    Line,
    check_size,
    rows_named,
    trim,
)
from siteapp.formats.text import megabytes
from siteapp.rules.inputs import InputError

_UNCACHED = Cell(
    "=…", fault="This formula has no saved result. Open the file in a spreadsheet and save it again."
)
_SIDEWAYS = Cell(fault="This cell is merged with the one on its left. Unmerge it and give it its own value.")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_LITERAL = r'(?:"[^"]*"|\\.|[ Ø%])*'
_PLAIN_FORMAT = re.compile(rf"({_LITERAL})(?:General|[#,]*(0*)(?:\.(0*)#*)?)({_LITERAL})")

warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")  # about features not read here


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets any kind of error out of a damaged file
        raise InputError(
            "The file is damaged, or is not an XLSX workbook. Open it in a spreadsheet and save it as XLSX."
        ) from error


class Workbook:
    """Every method raises InputError for a file that cannot be read."""

    def __init__(self, data: bytes) -> None:
        with _damage_reported():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            if sum(part.file_size for part in self._archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"The workbook unpacks to more than {megabytes(MAX_UNPACKED_BYTES)}. "
                    "Copy the schedule into a workbook of its own."
                )
            if "mimetype" in self._archive.namelist():
                raise InputError("This is an OpenDocument file. Save it as XLSX or CSV.")
            reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            reader.read()
            self._sheets = {sheet.title: sheet for sheet in reader.wb.worksheets}
            self._parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        self.names = tuple(self._sheets)
        self.visible = tuple(name for name in self.names if self._sheets[name].sheet_state == "visible")
        if not self.names:
            raise InputError("The workbook has no sheet with cells.")

    def top(self, name: str) -> list[Line]:
        """Enough of a sheet to find its header."""
        with _damage_reported():
            rows = self._cells(name, range(1, 2 * MAX_TITLE_ROWS), MAX_COLUMNS)
        return [Line(number, cells) for number, cells in rows.items()]

    def grid(self, name: str) -> Grid:
        with _damage_reported():
            survey = _Survey()
            with self._archive.open(self._parts[name]) as part:
                survey.parser.ParseFile(part)
            rows = self._cells(name, survey.filled, survey.last_column) if survey.filled else {}
            for row, column in survey.uncached:
                rows.setdefault(row, [BLANK] * survey.last_column)[column - 1] = _UNCACHED
            _spread(rows, survey.merged)
        hidden = [number for number in survey.hidden if number in rows]
        notes = (f"Hidden rows are read like the others: {rows_named(hidden)}.",) if hidden else ()
        return Grid([Line(number, rows[number]) for number in sorted(rows)], notes)

    def _cells(self, name: str, wanted: Collection[int], last_column: int) -> dict[int, list[Cell]]:
        rows = {}
        source = self._sheets[name].iter_rows(max_row=max(wanted), max_col=last_column)
        for number, row in enumerate(source, 1):
            if number not in wanted:
                continue
            cells = [BLANK if cell.value is None else _cell(cell) for cell in row]
            if any(cell.text for cell in cells):
                rows[number] = cells
        return rows


class _Survey:
    """What openpyxl's fast reader leaves out: true extent, merges, hidden rows, formulas with no result."""

    def __init__(self) -> None:
        self.last_row = self.last_column = 0
        self.filled: set[int] = set()
        self.merged: list[str] = []
        self.hidden: list[int] = []
        self.uncached: set[tuple[int, int]] = set()
        self._row = self._offset = 0
        self._reference = self._kind = ""
        self._formula: tuple[int, int] | None = None
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if self._formula and tag not in ("v", "is"):
            self._formula = self.parser.CharacterDataHandler = None
        if tag == "c":
            self._kind = attributes.get("t", "")
            if "r" in attributes:
                self._reference, self._offset = attributes["r"], 0
            else:
                self._offset += 1
        elif tag in ("v", "is"):
            self._place()
            if self._formula and (tag == "is" or self._kind == "str"):  # empty text is a result
                self._has_result("text")
            elif self._formula:
                self.parser.CharacterDataHandler = self._has_result
        elif tag == "f" and (self._reference or self._offset):
            self._formula = self._place()
            self.uncached.add(self._formula)
        elif tag == "row":
            self._row = int(float(attributes.get("r", self._row + 1)))
            self._reference, self._offset = "", 0
            if not 0 < self._row <= LAST_ROW:
                raise ValueError("no such row")
            if attributes.get("hidden") in ("1", "true"):
                self.hidden.append(self._row)
        elif tag == "mergeCell":
            self.merged.append(attributes["ref"])
        elif tag == "extLst":  # its data validations hold formulas that belong to no cell
            self._reference, self._offset = "", 0

    def _has_result(self, text: str) -> None:
        if self._formula and text.strip():
            self.uncached.discard(self._formula)

    def _place(self) -> tuple[int, int]:
        column = (coordinate_to_tuple(self._reference)[1] if self._reference else 0) + self._offset
        if self._row < self.last_row:
            raise ValueError("rows out of order, which openpyxl would drop")
        if self._row > self.last_row or column > self.last_column:
            self.filled.add(self._row)
            self.last_row, self.last_column = self._row, max(column, self.last_column)
            check_size(len(self.filled), column)
        return self._row, column


def _spread(rows: dict[int, list[Cell]], merged: list[str]) -> None:
    """A merged cell's value holds for each of its rows, but only for its first column."""
    budget = MAX_ROWS * MAX_COLUMNS
    last_row = max(rows, default=0)
    for reference in merged:
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(reference))
        if top not in rows or left > len(rows[top]) or not (value := rows[top][left - 1]).text:
            continue
        beside = range(left, min(right, len(rows[top])))
        for number in range(top, min(bottom, last_row) + 1):
            budget -= 1 + len(beside)
            if budget < 0:
                raise ValueError("merged ranges overlap")
            if cells := rows.get(number):
                cells[left - 1] = value
                for index in beside:
                    cells[index] = _SIDEWAYS


def _cell(source: Any) -> Cell:
    value = source.value
    if source.data_type == "e":
        return Cell(str(value), fault="The cell's formula gives an error. Mend it, or type the value.")
    if isinstance(value, bool):
        cell = Cell("TRUE" if value else "FALSE")
    elif isinstance(value, int | float):
        cell = Cell(_as_shown(value, source.number_format), numeric=True)
    elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        cell = Cell(str(value).removesuffix(" 00:00:00"), date=True)
    else:
        cell = Cell(trim(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), str(value))))
    if cell.text and source.has_style and source.font.strike:
        return cell._replace(fault="This is struck through. Delete it, or remove the line through it.")
    return cell


@lru_cache(maxsize=4096)
def _as_shown(value: float, number_format: str | None) -> str:
    """With the zeros and words that its format adds (007, 1.10, 1.2 m, 50%), but never rounded."""
    found = _PLAIN_FORMAT.fullmatch((number_format or "").split(";")[0])
    before, zeros, places, after = (part or "" for part in found.groups()) if found else ("", "", "", "")
    if "%" in re.sub(r'"[^"]*"|\\.', "", after):
        value *= 100
    text = f"{value:.15g}"
    if "e" not in text:
        whole, _, fraction = text.partition(".")
        text = f"{whole.zfill(len(zeros))}.{fraction.ljust(len(places), '0')}".rstrip(".")
    return re.sub(r'["\\]', "", before + text + after).strip()
