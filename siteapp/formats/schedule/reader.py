"""The engineer's schedule, from CSV, TSV, XLSX or pasted rows to specifications."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from siteapp.formats.names import find_adhesive
from siteapp.formats.schedule.cells import FREE_TEXT, LOOSELY_WORDED, read_cell
from siteapp.formats.schedule.columns import Column, Columns, Problem, shorten
from siteapp.formats.schedule.delimited import read_delimited
from siteapp.formats.schedule.grid import (
    MAX_FILE_BYTES,
    MAX_ROWS,
    Cell,
    Grid,
    Line,
    rows_named,
    some,
    too_many_rows,
)
from siteapp.formats.schedule.headers import REQUIRED, Header, find_header, score
from siteapp.formats.schedule.workbook import Workbook
from siteapp.formats.text import megabytes
from siteapp.formats.units import decimal_marks
from siteapp.rules.adhesive import Adhesive
from siteapp.rules.inputs import Input, InputError, Value
from siteapp.rules.reading import all_inputs, read_spec
from siteapp.rules.spec import Spec
from siteapp.rules.uses import UNREAD

__all__ = ["MAX_FILE_BYTES", "Column", "Problem", "Row", "Schedule", "find_adhesive", "read_schedule"]

_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "This is an old XLS workbook, or has a password. Save it as XLSX without one.",
    b"%PDF": "This is a PDF. Ask for the schedule as XLSX or CSV, or paste its rows.",
    b"\x1f\x8b": "This file is compressed. Unpack it first.",
}
_TOTAL = re.compile(r"\b((sub)?totals?|sum|(zwischen)?summe|gesamt|totaal|totale)\b|^Σ", re.IGNORECASE)
_OTHER_UNIT = re.compile(
    r"\b(dim|length|ma[sß]+e|unit)\w*\.?( are)?( in|:) (cm|m|met[er]+s|inch(es)?)\b", re.I
)
_SERVICE_HEAT = re.compile(r"(service|operating)\W+temp|temp\w*\W+in\W+service", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")
_LIKE_A_MARK = re.compile(r"\S*\d\S*|\S{1,3}|\w{1,2} \d+")
_MANGLED_MARK = re.compile(
    r"\d([.,]\d+)?E\+\d\d|\d{1,2}[./]\d\d[./]\d{4}|\d{4}-\d\d-\d\d"
    r"|(\d{1,2}[-. ]+)?(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(?(2)|[-. ]\d\d)"
)


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet counts it
    spec: Spec


@dataclass(frozen=True)
class Schedule:
    """What was read. Import `rows` only where there are no `problems`: rows at fault are left out."""

    rows: tuple[Row, ...] = ()
    columns: tuple[Column, ...] = ()
    problems: tuple[Problem, ...] = ()
    notes: tuple[str, ...] = ()  # what was skipped or assumed
    sheets: tuple[str, ...] = ()
    sheet: str | None = None


def read_schedule(
    data: bytes,
    products: Mapping[str, Adhesive],
    *,
    mapping: Mapping[int, str] | None = None,
    sheet: str | None = None,
    cover_allowance_mm: float = 10,
) -> Schedule:
    """Read a schedule, reporting bad input in `problems` and never by raising.

    `mapping` gives an input's name, or "" to ignore, by column index. `sheet` chooses among a workbook's.
    """
    source = Schedule()
    try:
        _refuse_other_files(data)
        if data.startswith(b"PK\x03\x04"):
            book = Workbook(data)
            source = Schedule(sheets=book.names)
            source = _choose_sheet(book, sheet)
            grid = book.grid(source.sheet or "")
        else:
            grid = read_delimited(data, score)
        table = _Table(grid, products, mapping or {}, cover_allowance_mm)
    except InputError as error:
        return replace(source, problems=(*source.problems, Problem(message=str(error))))
    return replace(
        source,
        rows=tuple(table.rows),
        columns=table.columns.all,
        problems=(*source.problems, *table.columns.problems, *table.problems),
        notes=(*source.notes, *grid.notes, *table.columns.notes, *table.notes),
    )


def _refuse_other_files(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"The file is larger than {megabytes(MAX_FILE_BYTES)}. Remove pictures, or split it."
        )
    for start, message in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(message)


def _choose_sheet(book: Workbook, wanted: str | None) -> Schedule:
    def listed(names: Sequence[str]) -> str:
        return some([f"“{name}”" for name in names], 30)

    problems = []
    if wanted:
        named = [name for name in book.names if name.strip().casefold() == wanted.strip().casefold()]
        if not named:
            raise InputError(f"No sheet is named “{shorten(wanted)}”. Choose one of: {listed(book.names)}.")
        chosen = wanted if wanted in named else named[0]
    elif len(candidates := book.visible or book.names) == 1:
        chosen = candidates[0]
    else:
        found = {name: find_header(book.top(name)).required for name in candidates}
        chosen = max(found, key=found.__getitem__)
        if len(rivals := [name for name in found if found[name] == len(REQUIRED)]) > 1:
            message = f"Several sheets hold a schedule: {listed(rivals)}. Choose the sheet to read."
            problems.append(Problem(message=message))
    others = [name for name in book.names if name != chosen]
    notes = (f"Sheet “{chosen}” is read. Not read: {listed(others)}.",) if others else ()
    return Schedule(problems=tuple(problems), notes=notes, sheets=book.names, sheet=chosen)


def _not_understood(column: Column, item: Input) -> str:
    remedy = f"one of {', '.join(item.choices)}" if item.choices else item.help.lower()
    outcome = f"taken as “{UNREAD[item.name]}”" if item.name in UNREAD else "left blank"
    return f"Not understood in column “{column.title}” ({remedy}), so {outcome}"


class _Table:
    """One sheet's rows, each read as a connection, reported as a problem, or skipped with a note."""

    def __init__(
        self, grid: Grid, products: Mapping[str, Adhesive], mapping: Mapping[int, str], allowance_mm: float
    ) -> None:
        if not grid.lines:
            raise InputError("The schedule is empty. It needs a header row, then one row per connection.")
        self._header: Header = find_header(grid.lines)
        body = grid.lines[self._header.end :]
        if len(body) > MAX_ROWS:
            raise too_many_rows()
        self._grid, self._products, self._allowance_mm = grid, products, allowance_mm
        self._header_rows = [line.filled() for line in grid.lines[self._header.start : self._header.end]]
        self._inputs = all_inputs()
        self.columns = Columns(self._header, body, self._inputs, mapping)
        self._by_name = {column.name or "": column for column in self.columns.used}
        self._technical = [
            column for name, column in self._by_name.items() if name not in FREE_TEXT | LOOSELY_WORDED
        ]
        # Such as one in °F. A column that the user chose to ignore is not among them.
        self._unread_heat = [
            column.index
            for column in self.columns.all
            if not column.name and column.index not in mapping and _SERVICE_HEAT.search(column.header)
        ]
        self._decimal_mark = self._find_decimal_mark(body)
        self._values: dict[tuple[int, Cell], Value | ValueError | None] = {}
        self._specs: dict[tuple[tuple[str, Value], ...], Spec] = {}
        self._marks: dict[str, int] = {}
        self._noted: dict[str, list[str]] = defaultdict(list)
        self.rows: list[Row] = []
        self.problems: list[Problem] = []
        self.notes: list[str] = []

        for line in grid.lines[: self._header.start]:
            self._note("Skipped above the header", line)
            self._check_units(line)
        if self._by_name.keys() & set(REQUIRED):
            self._read(body)
        self.notes += [f"{what}: {some(where)}." for what, where in self._noted.items()]

    def _read(self, body: Sequence[Line]) -> None:
        connections = [line for line in body if not self._skip(line)]
        if not connections:
            self.problems.append(Problem(message="There are no connections below the header."))
        usual_fields = min((line.fields for line in connections), default=0)
        for line in connections:
            if not self._out_of_step(line, usual_fields):
                self._read_row(line)
        if (mark := self._by_name.get("mark")) and (
            numeric := [line.number for line in connections if line.cell(mark.index).numeric]
        ):
            self.notes.append(
                f"Marks are stored as numbers in {rows_named(numeric)}. Check that none has lost a zero, "
                "as 007 and 1.10 would."
            )

    def _find_decimal_mark(self, body: Sequence[Line]) -> str:
        cells = {line.cell(column.index) for column in self._technical for line in body}
        marks = decimal_marks(cell.text for cell in cells if not cell.numeric)
        if not marks and self._grid.separator == ",":
            return "."
        return marks.pop() if len(marks) == 1 else ""

    def _note(self, what: str, line: Line, text: str = "") -> None:
        self._noted[what].append(f"row {line.number} “{shorten(text or ' '.join(line.filled()))}”")

    def _text(self, line: Line, name: str) -> str:
        return line.cell(self._by_name[name].index).text if name in self._by_name else ""

    def _skip(self, line: Line) -> bool:
        if kind := self._other_kind(line):
            self._note(f"Skipped as a {kind}", line)
            self._check_units(line)
        return bool(kind)

    def _check_units(self, line: Line) -> None:
        """A remark such as "All dimensions in cm" must not leave a column to be read as mm."""
        if not (remark := _OTHER_UNIT.search(" ".join(line.filled()))):
            return
        for column in self._technical:
            stated = column.index in self.columns.units or "mm" in column.header.lower()
            if self._inputs[column.name or ""].unit == "mm" and not stated:
                message = "This remark gives another unit than mm. Put the column's unit in its header."
                self.problems.append(
                    Problem(row=line.number, column=column.title, value=remark[0], message=message)
                )

    def _other_kind(self, line: Line) -> str | None:
        """What the row is, if not a connection. In doubt it is one, and so gets a problem."""
        filled = line.filled()
        if filled in self._header_rows:
            return "repeated header"
        if all(re.fullmatch(r"[-–—=_:+ ]+", text) for text in filled):
            return "ruled line"
        given = [column.name for column in self._technical if line.cell(column.index).text]
        mark = self._text(line, "mark")
        if "adhesive" in given and "bar" in given:
            return None
        if _TOTAL.fullmatch(mark) or (given == ["bars"] and len(filled) == 1 and filled[0].isdecimal()):
            return "total"
        if filled[0].endswith(":") or filled[0].startswith(("# ", "//")):
            return "heading or remark" if len(given) < len(REQUIRED) - 2 else None
        if _LIKE_A_MARK.fullmatch(mark):
            return None
        if "adhesive" not in given and "bar" not in given and any(map(_TOTAL.search, filled[:2])):
            return "total"
        alone = len(filled) == 1 and (not given or (line.cells[0].text and " " in filled[0]))
        return "heading or remark" if alone else None

    def _out_of_step(self, line: Line, usual_fields: int) -> bool:
        """Report a text row that a stray separator or quotation mark has pushed out of its columns."""
        separator = self._grid.separator
        if not separator or not self._header.titles:
            return False
        width = self._grid.lines[self._header.start].fields
        if self.columns.used:
            width = max(width, self.columns.used[-1].index + 1)
        notes = self._by_name.get("notes")
        for index, cell in enumerate(line.cells):
            if "\n" in cell.text and cell.text.count(separator) >= width - 1:
                in_notes = notes is not None and notes.index == index
                if not in_notes or cell.text.startswith(separator) or cell.text.endswith(separator):
                    message = "A quotation mark here swallows the next row. Close it or remove it."
                    self.problems.append(Problem(row=line.number, value=shorten(cell.text), message=message))
                    return True
        if len(line.cells) > width or line.fields > max(width, usual_fields):
            message = (
                f"This row has {line.fields} cells and the header {width}. "
                f"Put quotation marks round any value that holds a “{separator}”."
            )
            self.problems.append(
                Problem(row=line.number, value=shorten(line.cells[-1].text), message=message)
            )
            return True
        return False

    def _value(self, column: Column, cell: Cell) -> Value | ValueError | None:
        """Most cells repeat, so each is read once."""
        if (column.index, cell) not in self._values:
            item, unit = self._inputs[column.name or ""], self.columns.units.get(column.index, "")
            try:
                self._values[column.index, cell] = read_cell(
                    cell, item, self._products, unit, self._decimal_mark
                )
            except ValueError as error:
                self._values[column.index, cell] = error.with_traceback(None)
        return self._values[column.index, cell]

    def _read_row(self, line: Line) -> None:
        given: dict[str, Value] = {}
        faults: dict[str, str] = {}
        for name, column in self._by_name.items():
            cell = line.cell(column.index)
            value = self._value(column, cell)
            if isinstance(value, ValueError) and name in LOOSELY_WORDED:
                self._note(_not_understood(column, self._inputs[name]), line, cell.text)
                if name in UNREAD:
                    given[name] = UNREAD[name]
            elif isinstance(value, ValueError):
                faults[name] = str(value)
            elif value is not None:
                given[name] = value
                if column.index not in self.columns.units:
                    self._note_doubts(line, name, cell, value)
            elif name in REQUIRED:
                faults[name] = f"{self._inputs[name].label} is required. Fill it in on every row."
        if any(line.cell(index).text for index in self._unread_heat):
            given.setdefault("service_temperature", UNREAD["service_temperature"])
        if "mark" in given:
            first = self._marks.setdefault(str(given["mark"]).casefold(), line.number)
            if first != line.number:
                faults["mark"] = (
                    f"Row {first} has this mark too. Give each connection its own, or delete one."
                )

        # A bad mark or adhesive has no bearing on the other cells, so they are still checked together.
        if not self.columns.problems and faults.keys() <= {*FREE_TEXT, "adhesive"}:
            try:
                spec = self._spec(given)
                if not faults:
                    self.rows.append(Row(line.number, spec))
            except InputError as error:
                faults |= error.problems
        for name, message in faults.items():
            title = self._by_name[name].title if name in self._by_name else name
            self.problems.append(
                Problem(row=line.number, column=title, value=shorten(self._text(line, name)), message=message)
            )

    def _spec(self, given: dict[str, Value]) -> Spec:
        """Many connections differ only in mark and place, so the rest is checked once."""
        shared = tuple((name, value) for name, value in given.items() if name not in FREE_TEXT)
        if shared not in self._specs:
            self._specs[shared] = read_spec(
                {"mark": "?", "adhesive": "?", **dict(shared)}, self._allowance_mm
            )
        own: dict[str, Any] = {name: given[name] for name in FREE_TEXT if name in given}
        return replace(self._specs[shared], **own)

    def _note_doubts(self, line: Line, name: str, cell: Cell, value: Value) -> None:
        if name == "mark" and _MANGLED_MARK.fullmatch(cell.text):
            self._note(
                "Check these marks, which a spreadsheet may have made dates or numbers", line, cell.text
            )
        elif (
            name not in FREE_TEXT
            and _THOUSANDS.fullmatch(cell.text)
            and value == int(cell.text[:-4] + cell.text[-3:])
        ):
            self._note("Read as thousands", line, cell.text)
