"""The one reader for uploaded tables. It reads a file rightly or says why it cannot; it never guesses."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from mechlib import units
from mechlib.errors import FileFormatError
from mechlib.files import numerals
from mechlib.files.cells import MOST_BYTES, Reading, readings
from mechlib.files.headers import Column, match_header
from mechlib.files.reading import Source, read_source

__all__ = ["Column", "read_table"]

_HEADER_WITHIN_ROWS = 100


@dataclass(frozen=True)
class _Header:
    reading: Reading
    row: int
    cells: list[Any]
    matches: list[tuple[Column, int, str]]

    def lacks(self, columns: Sequence[Column]) -> list[Column]:
        found = [column for column, _, _ in self.matches]
        return [column for column in columns if column.required and column not in found]

    def error(self, row: int, position: int, cause: str) -> FileFormatError:
        heading = f" ({self.cells[position]!r})" if position < len(self.cells) else ""
        return FileFormatError(f"{self.reading.place}, row {row}, column {position + 1}{heading}: {cause}.")


def read_table(source: Source, columns: Sequence[Column], *, decimal: str | None = None) -> pd.DataFrame:
    """The wanted columns of a CSV, TSV or xlsx file, in mm, N and radians, indexed by the file's row numbers.

    An optional column that the file lacks is left out. `attrs["file"]` is the file's name.
    `decimal` ("." or ",") is needed only where no number in the file shows which mark it uses.
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal is {decimal!r}; it must be '.' or ','.")
    file = read_source(source, MOST_BYTES)
    header = _find_header(file.name, readings(file), columns)
    numbers, rows = _body(header)
    stated = [unit for _, _, unit in header.matches]
    if rows and _is_units_row(header, rows[0]):
        numbers.pop(0)
        stated = [unit or str(cell).strip(" ()[]") for unit, cell in zip(stated, rows.pop(0), strict=True)]
    if not rows:
        raise FileFormatError(f"{header.reading.place} has no data below its header in row {header.row}.")

    cells = list(zip(*rows, strict=True))
    numeric = [column for column, match in zip(cells, header.matches, strict=True) if not match[0].text]
    mark = decimal or numerals.proven_mark(itertools.chain(*numeric))
    data: dict[str, Any] = {}
    for (column, position, _), unit, values in zip(header.matches, stated, cells, strict=True):
        if column.text:
            data[column.name] = [str(value).strip() for value in values]
        else:
            size = _unit_size(header, column, position, unit)
            data[column.name] = size * _parse_column(header, position, numbers, values, mark)
    order = [column.name for column in columns if column.name in data]
    frame = pd.DataFrame(data, index=pd.Index(numbers, name="row"), columns=order)
    frame.attrs["file"] = file.name
    return frame


def _find_header(name: str, candidates: list[Reading], columns: Sequence[Column]) -> _Header:
    def merit(header: _Header) -> tuple[int, int, int]:
        suitable = sum(column.size_of(unit) is not None for column, _, unit in header.matches)
        return -len(header.lacks(columns)), suitable, len(header.matches)

    headers, failures = [], []
    for reading in candidates:
        found = []
        try:
            for number, cells in itertools.islice(reading.rows(), _HEADER_WITHIN_ROWS):
                if matches := match_header(cells, columns):
                    found.append(_Header(reading, number, cells, matches))
        except FileFormatError as failure:
            failures.append(failure)
        if found:
            headers.append(max(found, key=merit))
    if not headers:
        wanted = ", ".join(_heading(column) for column in columns)
        no_header = (
            f"{name} has no header in its first {_HEADER_WITHIN_ROWS} rows; it needs one with {wanted}."
        )
        raise failures[0] if failures else FileFormatError(no_header)

    # Of two separators that suit a one-column match alike, the right one is that which splits the header.
    best = max(headers, key=lambda header: (merit(header), len(header.cells)))
    if lacking := best.lacks(columns):
        wanted = ", ".join(_heading(column) for column in lacking)
        raise FileFormatError(f"{best.reading.place}, row {best.row}: the header has no column {wanted}.")
    sheets = [header.reading.place for header in headers if not header.lacks(columns)]
    if len(set(sheets)) > 1:
        raise FileFormatError(f"{' and '.join(sheets)} each hold such a table; keep one, or save it as CSV.")
    seen: dict[str, int] = {}
    for column, position, _ in best.matches:
        if (first := seen.setdefault(column.name, position)) != position:
            raise best.error(best.row, position, f"column {first + 1} also gives {column.name}; keep one")
    return best


def _heading(column: Column) -> str:
    return repr(units.labelled(column.name, column.unit))


def _body(header: _Header) -> tuple[list[int], list[list[Any]]]:
    """The row numbers and the wanted cells of the rows that have any."""
    positions = [position for _, position, _ in header.matches]
    width, separator = len(header.cells), header.reading.separator
    numbers, rows = [], []
    for number, cells in header.reading.rows():
        if number <= header.row or not any(str(cell).strip() for cell in cells):
            continue
        if separator and any(cell.strip() for cell in cells[width:]):
            cause = "the row has more cells than the header"
            hint = "; with decimal commas, separate the columns by semicolons" if separator == "," else ""
            raise header.error(number, width, cause + hint)
        wanted = [cells[position] if position < len(cells) else "" for position in positions]
        if any(str(cell).strip() for cell in wanted):
            numbers.append(number)
            rows.append(wanted)
        elif separator and len(cells) == 1 and any(map(str.isdigit, cells[0])):
            raise header.error(number, 0, f"the row is not separated by {separator!r} as the header is")
    return numbers, rows


def _is_units_row(header: _Header, cells: list[Any]) -> bool:
    below = [
        (column, str(cell).strip(" ()[]")) for (column, _, _), cell in zip(header.matches, cells, strict=True)
    ]
    sizes = [column.size_of(unit) for column, unit in below]
    stated = [column.size_of(unit) for column, _, unit in header.matches]
    return None not in sizes and all(above in (None, size) for above, size in zip(stated, sizes, strict=True))


def _unit_size(header: _Header, column: Column, position: int, unit: str) -> float:
    size = column.size_of(unit)
    if size is not None:
        return size
    if not column.unit:
        raise header.error(
            header.row, position, f"{column.name} is a plain number and takes no unit {unit!r}"
        )
    fault = f"the unit {unit!r} does not suit {column.name}" if unit else "the heading states no unit"
    known = ", ".join(units.alternatives(column.unit))
    raise header.error(header.row, position, f"{fault}; write it as {_heading(column)}, with one of {known}")


def _parse_column(
    header: _Header, position: int, numbers: list[int], cells: Sequence[Any], mark: str | None
) -> np.ndarray:
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        value = numerals.parse(cell, mark or ".")
        if value is None:
            raise header.error(numbers[index], position, _why_no_number(cell, mark))
        # Where commas part the columns, a point is a decimal point. Elsewhere 1.234 may be 1234.
        settled = mark or (header.reading.separator == "," and "," not in cell)
        if not settled and (other := numerals.parse(cell, ",")) != value:
            cause = f"{cell!r} may mean {value:g} or {other:g}, and no other number shows the decimal mark"
            raise header.error(numbers[index], position, f"{cause}; write one number with more decimals")
        values[index] = value
    return values


def _why_no_number(cell: Any, mark: str | None) -> str:
    if not str(cell).strip():
        return "the cell is empty, or holds a formula that was never calculated"
    if any(numerals.parse(cell, other) is not None for other in ".,"):
        return f"{cell!r} does not use the decimal mark {mark!r} of the other numbers"
    return f"{str(cell)[:60]!r} is not a finite number"
