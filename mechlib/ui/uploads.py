"""A table that the reader brings: its buttons, the naming of its columns, and what was understood."""

import html
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from mechlib.design import BaseDesign
from mechlib.files.account import accounts
from mechlib.files.reading import Source, Uploaded
from mechlib.ui.panel import button, row

_ENDINGS = ".csv,.tsv,.txt,.dat,.lvm,.xlsx"
_MARKS = [("as the file shows", None), ("point", "."), ("comma", ",")]


@dataclass(frozen=True)
class Upload:
    """A table that the reader may bring to a study.

    Attributes:
        name: The study's argument that takes the table.
        label: What the button calls it.
        read: Reads a file. It gets `headings` and `decimal` only if the reader sets them.
        example: A synthetic file to try.
        into_design: If given, `into_design(design, table)` makes the table part of the design instead.

    Examples:
        >>> from mechlib.cam import workshop
        >>> strokes = Upload("measured", "strokes", workshop.read_strokes, workshop.EXAMPLE_STROKES)
        >>> table, account = strokes.take(strokes.example)
        >>> "as r_start in mm" in account
        True
    """

    name: str
    label: str
    read: Callable[..., Any]
    example: Path
    into_design: Callable[[Any, Any], BaseDesign] | None = None

    def take(self, source: Source, **options: Any) -> tuple[Any, str]:
        """What `read` makes of a file, and the account of what was read and what was passed over."""
        with accounts() as told:
            table = self.read(source, **{name: value for name, value in options.items() if value})
        return table, "\n".join(told[-1:])


class UploadBox:
    """The widgets of one `Upload`. `take(source, headings=, decimal=)` gets each file, or None to drop it."""

    def __init__(self, upload: Upload, take: Callable[..., None]) -> None:
        self._take = take
        self._source: Source | None = None
        self._account = widgets.HTML()
        self._naming = widgets.VBox()
        self.headings: widgets.Text | None = None
        self.decimal: widgets.Dropdown | None = None
        buttons = [
            file_button(f"Upload {upload.label}", _ENDINGS, self._receive),
            button("Use the synthetic example", lambda: take(upload.example)),
        ]
        if not upload.into_design:
            buttons.append(button("Remove", lambda: take(None)))
        self.widget = widgets.VBox([row(buttons), self._naming, self._account])

    def offer_naming(self, source: Source) -> None:
        """Keep a file, read or refused, so that the reader can name its columns and try again."""
        self._source = source
        if self.headings is None:
            hint = "if not recognised: 1 = position (mm); Kraft = force (kN)"
            self.headings = widgets.Text(description="Columns", placeholder=hint, layout={"width": "520px"})
            self.decimal = widgets.Dropdown(options=_MARKS, description="Decimals", layout={"width": "250px"})
            again = button("Read again", lambda: self._receive(self._source))
            self._naming.children = [row([self.headings, self.decimal, again])]

    def show(self, account: str) -> None:
        style = (
            "line-height: 1.4; white-space: pre-line; max-height: 200px; overflow: auto; padding: 4px 12px"
        )
        markup = f'<div class="mathjax_ignore" role="note" style="{style}">{html.escape(account)}</div>'
        self._account.value = markup if account else ""

    def _receive(self, source: Source | None) -> None:
        headings, decimal = (box and box.value for box in (self.headings, self.decimal))
        self._take(source, headings=headings, decimal=decimal)


def file_button(label: str, accept: str, action: Callable[[Uploaded], None]) -> widgets.FileUpload:
    chooser = widgets.FileUpload(description=label, accept=accept, layout={"width": "auto"})

    def receive(change: Any) -> None:
        if change.new:
            # Emptied, the button takes the same file again after the reader has mended it.
            chooser.value = ()
            action(Uploaded(change.new[0].name, bytes(change.new[0].content)))

    chooser.observe(receive, "value")
    return chooser
