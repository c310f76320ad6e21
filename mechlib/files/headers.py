"""Recognising a table's columns and their units from its header."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mechlib import units


@dataclass(frozen=True)
class Column:
    """A column to look for, under its `name` or one of its `aliases`.

    `unit` is any unit of the wanted kind, or empty for a plain number. A `text` column is kept as it is.
    """

    name: str
    unit: str = ""
    aliases: tuple[str, ...] = ()
    required: bool = True
    text: bool = False

    def unit_in(self, heading: Any) -> str | None:
        """The unit that `heading` states, empty if none; None if it is not this column's heading."""
        names = {_key(name) for name in (self.name, *self.aliases)}
        text = " ".join(str(heading).split()).lstrip("#\ufeff ")
        if _key(text) in names:
            return ""
        # Brackets or a comma mark a unit whatever it says; after a space only a known unit counts.
        marked = re.fullmatch(r"(.+?)(?:,? ?[(\[](.*)[)\]]|,(.+))", text)
        if marked and _key(marked[1]) in names:
            return (marked[2] or marked[3] or "").strip()
        for gap in re.finditer(r" in |[ _/-]+|(?=°)", text, re.IGNORECASE):
            if _key(text[: gap.start()]) in names and units.find(text[gap.end() :]):
                return text[gap.end() :]
        return None

    def size_of(self, unit: str) -> float | None:
        """The size of the stated unit, or None if it does not suit this column."""
        if self.text or (not self.unit and unit in ("", "-", "–", "1")):
            return 1.0
        return units.size_as(unit, self.unit)


def _key(name: str) -> str:
    return re.sub(r"[\s_.-]", "", unicodedata.normalize("NFKC", name)).casefold()


def match_header(cells: Sequence[Any], columns: Sequence[Column]) -> list[tuple[Column, int, str]]:
    """Each recognised heading as (column, position, stated unit)."""
    return [
        (column, position, unit)
        for position, cell in enumerate(cells)
        if isinstance(cell, str) and 0 < len(cell) < 200
        for column in columns
        if (unit := column.unit_in(cell)) is not None
    ]
