"""A workbench's files: the list to choose from, and the buttons."""

import io
import zipfile
from collections.abc import Callable, Mapping
from functools import partial

import ipywidgets as widgets

from mechlib.ui.panel import button, row
from mechlib.workshop.design import BaseDesign, Progress
from mechlib.workshop.files.designs import design_to_toml
from mechlib.writing import Exportable, files_of

DESIGN_FILE, REPORT, ARCHIVE = "design.toml", "report.html", "results.zip"
Makers = dict[str, Callable[[], bytes]]


class Downloads:
    """`shortcuts` are buttons for the toolbar, and `page` has the others. Each calls `download(name)`."""

    def __init__(self, download: Callable[[str], None], more: list[widgets.Widget]) -> None:
        self._list = widgets.Select(rows=16, layout={"width": "340px"})
        self.shortcuts = [
            button("Save design", partial(download, DESIGN_FILE)),
            button(
                "Report", partial(download, REPORT), tooltip="The whole study as one page, to keep or print"
            ),
            button("Download all", partial(download, ARCHIVE)),
        ]
        self._chosen = button("Download the chosen file", lambda: download(self._list.value))
        self.page = widgets.VBox([self._list, row([self._chosen, *more])])

    def offer(self, names: list[str]) -> None:
        chosen = self._list.value
        # What a shop needs comes first.
        self._list.options = sorted(names, key=lambda name: not name.endswith((".dxf", REPORT)))
        self._list.value = chosen if chosen in names else DESIGN_FILE

    def allow(self, allowed: bool) -> None:
        for one in (*self.shortcuts, self._chosen):
            one.disabled = not allowed


def makers(results: Mapping[str, Exportable]) -> Makers:
    return {
        f"{name}.{suffix}": partial(result.to_bytes, suffix)
        for name, result in results.items()
        for suffix in result.formats
    }


def archive(design: BaseDesign, results: Mapping[str, Exportable], progress: Progress) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as bundle:
        bundle.writestr(DESIGN_FILE, design_to_toml(design))
        for done, (name, result) in enumerate(results.items()):
            progress(done / len(results))
            for file, content in files_of(name, result).items():
                bundle.writestr(file, content)
    return buffer.getvalue()
