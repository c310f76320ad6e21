"""A CSV, TSV or xlsx file as rows of cells, whatever its encoding and separator."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from mechlib.errors import FileFormatError
from mechlib.files.reading import Uploaded

MOST_BYTES = 200_000_000
MOST_ROWS = 2_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
_SEPARATORS = "\t;,|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)

Rows = Iterator[tuple[int, list[Any]]]


@dataclass(frozen=True)
class Reading:
    """One way to read a file: a sheet, or an encoding with a separator. The header decides which is right."""

    place: str
    rows: Callable[[], Rows]
    separator: str = ""


def readings(file: Uploaded) -> list[Reading]:
    if file.content.startswith(b"PK\x03\x04"):
        return _sheets(file)
    if file.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileFormatError(f"{file.name} is an old or encrypted Excel file; save it as plain xlsx or CSV.")
    texts = _decodings(file)
    if max(texts[0].count("\n"), texts[0].count("\r")) > MOST_ROWS:
        raise _too_many_rows(file.name)
    return [_separated(file.name, text, separator) for text in texts for separator in _SEPARATORS]


def _too_many_rows(place: str) -> FileFormatError:
    return FileFormatError(f"{place} has more than the limit of {MOST_ROWS:,} rows.")


def _decodings(file: Uploaded) -> list[str]:
    content = file.content
    marked = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    if marked is None and b"\0" in content[:2000]:
        start = content[:2000]
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return [content.decode(marked or "utf-8")]
    except UnicodeDecodeError:
        if marked:
            raise FileFormatError(f"{file.name} is damaged, or no CSV, TSV or xlsx file.") from None
    # Numbers are spelled alike in both code pages, so the one that makes sense of the header is safe.
    texts = [content.decode(page, errors="replace") for page in ("cp1251", "cp1252")]
    return texts if re.search(rb"[\xc0-\xff]{3}", content[:20_000]) else texts[::-1]


def _separated(name: str, text: str, separator: str) -> Reading:
    def rows() -> Rows:
        lines = (line.group() for line in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text.rstrip("\x1a")))
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=False)
        try:
            for cells in reader:
                if any("\n" in cell and separator in cell.partition("\n")[2] for cell in cells):
                    _refuse_swallowed_rows(name, reader.line_num, cells, separator)
                yield reader.line_num, cells
        except csv.Error as error:
            raise FileFormatError(f"{name}, row {reader.line_num}: {error}; is a quote left open?") from None

    return Reading(name, rows, separator)


def _refuse_swallowed_rows(name: str, last_row: int, cells: list[str], separator: str) -> None:
    """A quote left open takes the following rows into one cell, and would drop them silently."""
    for column, cell in enumerate(cells, 1):
        if re.search(rf"\n[^\n]*\d\s*{re.escape(separator)}\s*[-+]?\d", cell):
            row = last_row - cell.rstrip("\r\n").count("\n")
            raise FileFormatError(f"{name}, row {row}, column {column}: a quote is opened and not closed.")


def _sheets(file: Uploaded) -> list[Reading]:
    import openpyxl

    damaged = f"{file.name} is damaged, or no xlsx workbook"
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MOST_UNPACKED_BYTES:
            limit = f"{MOST_UNPACKED_BYTES / 1e6:g} MB"
            raise FileFormatError(f"{file.name} unpacks to {unpacked / 1e6:.0f} MB; the limit is {limit}.")
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which hold no numbers.
            warnings.simplefilter("ignore", UserWarning)
            book = openpyxl.load_workbook(io.BytesIO(file.content), read_only=True, data_only=True)
    except FileFormatError:
        raise
    except Exception as error:  # openpyxl has no one type for a bad file.
        raise FileFormatError(f"{damaged} ({error}).") from None

    def reading(sheet: Any) -> Reading:
        place = f"{file.name}, sheet {sheet.title!r}"
        if (sheet.max_row or 0) > MOST_ROWS:
            raise _too_many_rows(place)
        # Some programs state too small a range, and the rows outside it would be lost.
        sheet.reset_dimensions()

        def rows() -> Rows:
            try:
                for number, cells in enumerate(sheet.iter_rows(values_only=True), 1):
                    if number > MOST_ROWS:
                        raise _too_many_rows(place)
                    yield number, ["" if cell is None else cell for cell in cells]
            except FileFormatError:
                raise
            except Exception as error:
                raise FileFormatError(f"{damaged} ({error}).") from None

        return Reading(place, rows)

    return [reading(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"]
