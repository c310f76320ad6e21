"""Result tables. Every row is shown, since nbval cannot compare the rows that pandas would hide."""

import csv
import html
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from mechlib.ui.rounding import fixed, significant
from mechlib.writing import Exportable

_FORMULA_STARTS = ("=", "+", "-", "@")
_ROWS_WITHOUT_SCROLLING = 20
_PINNED = "position:sticky;top:0;background:var(--jp-layout-color0)"


@dataclass(frozen=True, eq=False, repr=False)
class Table(Exportable):
    """A titled DataFrame that shows every row in a notebook and saves as CSV, at full precision.

    Attributes:
        title: Stands above the table.
        frame: The numbers. Column names carry their units, and the index is left out.
        decimals: The decimals shown, for all columns or by name. Other numbers show five digits.
        note: A line under the title.
        marks: A sign and a colour for the cells that hold certain words, such as verdicts.
        footer: Says what a saved file shows. It fills a last column, "source", since a line of comment
            would trouble a spreadsheet or `pandas.read_csv`.

    Examples:
        >>> Table.of_columns("Strokes", {"stroke (mm)": ([54.0809], 2)})
        Strokes
        stroke (mm)
        54.08
    """

    title: str
    frame: pd.DataFrame
    decimals: int | Mapping[str, int] = field(default_factory=dict)
    note: str = ""
    marks: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    footer: str = ""
    formats = ("csv",)

    @classmethod
    def of_columns(cls, title: str, columns: Mapping[str, tuple[Any, int | None]], note: str = "") -> "Table":
        """A table from `{name: (values, decimals)}`."""
        frame = pd.DataFrame({name: values for name, (values, _) in columns.items()})
        decimals = {name: places for name, (_, places) in columns.items() if places is not None}
        return cls(title, frame, decimals, note)

    def _text(self, column: str, value: Any) -> str:
        if pd.isna(value):
            return "–"
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no"
        if isinstance(value, Integral) or not isinstance(value, Real):
            return str(value)
        decimals = self.decimals if isinstance(self.decimals, int) else self.decimals.get(column)
        return significant(float(value), 5) if decimals is None else fixed(float(value), decimals)

    def texts(self) -> list[list[str]]:
        """The header and every row, as they are shown."""
        names = [str(name) for name in self.frame.columns]
        body = self.frame.to_numpy(dtype=object)
        return [names, *([self._text(*cell) for cell in zip(names, row, strict=True)] for row in body)]

    def __repr__(self) -> str:
        heading = [self.title, self.note] if self.note else [self.title]
        return "\n".join([*heading, *(" | ".join(row) for row in self.texts())])

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {"text/html": self.html(), "text/plain": repr(self)}

    def html(self, earlier: "Table | None" = None) -> str:
        """The table as HTML. Where a cell of `earlier` is another, it stands faintly below this one's."""
        sides = ["right" if pd.api.types.is_numeric_dtype(kind) else "left" for kind in self.frame.dtypes]

        def line(tag: str, texts: list[str], before: list[str]) -> str:
            cells = (
                f'<{tag} style="text-align:{side}">{self._cell(text, old)}</{tag}>'
                for side, text, old in zip(sides, texts, before, strict=True)
            )
            return f"<tr>{''.join(cells)}</tr>\n"

        head, *body = self.texts()
        old_body = earlier.texts()[1:] if earlier and earlier.frame.shape == self.frame.shape else body
        rows = "".join(line("td", row, old) for row, old in zip(body, old_body, strict=True))
        scroll, cue = "overflow:auto", ""
        if len(body) > _ROWS_WITHOUT_SCROLLING:
            scroll = "max-height:600px;overflow:auto"
            cue = f'<span class="mechlib-scroll-cue"> (scroll for all {len(body)} rows)</span>'
        note = f"<br>{html.escape(self.note)}" if self.note else ""
        # The class keeps MathJax away from dollar signs in the reader's text.
        return (
            f'<div class="mathjax_ignore"><p><b>{html.escape(self.title)}</b>{cue}{note}</p>\n'
            f'<div style="{scroll}"><table style="margin-left:0;table-layout:auto">'
            f'<thead style="{_PINNED}">{line("th", head, head)}</thead>'
            f"<tbody>{rows}</tbody></table></div></div>"
        )

    def _cell(self, text: str, earlier: str) -> str:
        markup = html.escape(text)
        if text in self.marks:
            sign, colour = self.marks[text]
            style = f"display:block;border-left:5px solid {colour};padding-left:5px"
            markup = f'<span style="{style}"><b>{sign}</b>&nbsp;{markup}</span>'
        if earlier != text:
            markup += f'<br><small style="opacity:0.55">{html.escape(earlier)}</small>'
        return markup

    def _encode(self, suffix: str) -> bytes:
        text = io.StringIO()
        rows = [self.frame.columns, *self.frame.itertuples(index=False)]
        if self.footer:
            rows = [[*rows[0], "source"], *([*row, self.footer] for row in rows[1:])]
        csv.writer(text).writerows([_spreadsheet_cell(value) for value in row] for row in rows)
        # Without the byte-order mark a spreadsheet reads µ and Cyrillic in the local code page.
        return text.getvalue().encode("utf-8-sig")


def _spreadsheet_cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    return "" if pd.isna(value) else value
