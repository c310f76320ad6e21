"""A design tool on one screen: the inputs, the machine and the answer in view together.

    toolbar:   presets, undo, compare, files
    verdict    key figures
    inputs  |  the machine, and what to change; or another tab of results

A finished edit draws the machine at once, and then runs the study. Until that has succeeded the results are
stale, and the last good design stays.
"""

import os
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import ipywidgets as widgets
import pandas as pd

from mechlib.errors import DesignError
from mechlib.ui import LiveFigure, Plot, Results, Scene, Table, downloads
from mechlib.ui.panel import Panel, Still, button, paragraph, preset_list
from mechlib.ui.plots import picture_metadata
from mechlib.ui.scripts import Call, Part
from mechlib.ui.style import RED
from mechlib.workshop.bench import verdict
from mechlib.workshop.bench.box_texts import typed_changes
from mechlib.workshop.bench.comparison import Studied, side_by_side
from mechlib.workshop.bench.downloading import ARCHIVE, DESIGN_FILE, Downloads, Makers, archive, makers
from mechlib.workshop.bench.form import Form
from mechlib.workshop.bench.machine import MachineView
from mechlib.workshop.bench.style import CSS, set_class
from mechlib.workshop.bench.uploads import UploadBox, file_button
from mechlib.workshop.bench.views import Gallery, Views
from mechlib.workshop.design import BaseDesign
from mechlib.workshop.files.designs import design_to_toml, load_design
from mechlib.workshop.files.reading import Source, Uploaded
from mechlib.workshop.results import StudyResults
from mechlib.workshop.uploads import Upload

_KEPT = "The last good design and its results stay."
_STEPS_BACK = 50
# After a study that took the processor longer than this, edits wait for a button.
_SLOW_SECONDS = 3.0
_NOTHING_KEPT = Table('Press "Keep to compare", and then change the design.', pd.DataFrame())


@dataclass(frozen=True)
class _Step:
    """All that Undo brings back."""

    design: BaseDesign
    tables: dict[str, Any]
    accounts: dict[str, str]
    results: Results
    cautions: list[str]


class Workbench(Panel):
    """A design tool. It studies each change of its boxes, and changes nothing unless that succeeds.

    Args:
        design: The design with which it opens.
        study: Called as `study(design, progress=..., **tables)`.
        uploads: The tables that the reader may bring.
        live: `live(design)` gives a live figure for a tab of its own.
        reproduction: Adds the paper's own figures and tables to the downloads.
        presets: Whole designs by name.
        machine: Draws a `design` quickly, without the study.
        draft: For a machine that takes a search. `draft(design, last_good_design)` gives what `machine`
            draws as its `draft` meanwhile, or None if there is nothing to wait for.

    Attributes:
        design: The last good design.
        results: Its results.
        inputs: The boxes, by field name.
        accounts: What was understood of each uploaded table, by its name.
        error: The message on show, empty after a success.
    """

    def __init__(
        self,
        design: BaseDesign,
        study: Callable[..., Results],
        *,
        uploads: Sequence[Upload] = (),
        live: Callable[[Any], LiveFigure | None] | None = None,
        reproduction: Callable[[], Results] | None = None,
        presets: Mapping[str, BaseDesign] | None = None,
        machine: Scene | None = None,
        draft: Callable[[Any, Any], Any] | None = None,
    ) -> None:
        super().__init__(f"Your own machine: {design.paper}")
        self.design = self._first_design = design
        self.results = self._reproduction = Results({})
        self.tables: dict[str, Any] = {}
        self.uploads = {upload.name: upload for upload in uploads}
        self.accounts = dict.fromkeys(self.uploads, "")
        self.presets = dict(presets or {})
        self._study, self._make_live, self._make_reproduction = study, live, reproduction
        self._machine, self._make_draft = MachineView(machine), draft
        self._live: LiveFigure | None = None
        self._history: deque[_Step] = deque(maxlen=_STEPS_BACK)
        self._kept: Studied | None = None
        self._slow = False
        self._upload_calls: dict[str, Call] = {}  # By the account that each gave.

        self._boxes = {name: UploadBox(one, partial(self.upload, name)) for name, one in self.uploads.items()}
        uploading = {"Uploads": widgets.VBox([box.widget for box in self._boxes.values()])} if uploads else {}
        self._form = Form(design, self._box_changed, uploading)
        self.inputs = self._form.inputs
        self._verdict = widgets.HTML()
        toolbar, views = self._make_toolbar(), self._make_views()
        body = widgets.HBox([self._form.widget, views])
        style = widgets.HTML(CSS).add_class("bench-hidden")
        self.widget = widgets.VBox([style, toolbar, self._handout, self._verdict, self._status, body])
        self.widget.add_class("mechlib-workbench")
        self.reset()
        # The first study also compiles the formulas.
        self._slow = False
        self._show_status()

    @property
    def stale(self) -> bool:
        """Whether the boxes hold something else than the design of the results."""
        return bool(self._form.edited())

    @property
    def live(self) -> LiveFigure | None:
        """The live figure of the design, if the tool has one."""
        if self._live is None and self._make_live and self.results:
            self._live = self._make_live(self.design)
            if self._live:
                self._live._part_of = Part(self._opened_by, self._steps(), "live")
        return self._live

    def set(self, **values: Any) -> None:
        """Type into boxes, in the units that they show, and run the study once."""
        self._form.type_in(values)
        self.compute()

    def compute(self) -> None:
        """Run the study for the numbers in the boxes."""
        with self._working(from_boxes=True):
            self._adopt(self._form.read(), self.tables, self.accounts)

    def reset(self) -> None:
        """Return to the first design, without uploaded tables."""
        with self._working():
            self._adopt(self._first_design, {}, dict.fromkeys(self.uploads, ""))

    def apply_preset(self, name: str) -> None:
        """Take one of the presets as the design."""
        with self._working():
            self._adopt(self.presets[name], self.tables, self.accounts)

    def load(self, source: Source) -> None:
        """Take the design from a TOML file."""
        with self._working():
            self._adopt(load_design(source, paper=self.design.paper), self.tables, self.accounts)

    def upload(self, name: str, source: Source | None, **options: Any) -> None:
        """Read the table called `name` from a file, or drop it if `source` is None.

        `options` are `headings` and `decimal`, as in `read_table`.
        """
        upload, account = self.uploads[name], ""
        if source is not None:
            self._boxes[name].offer_naming(source)
        with self._working():
            design = self._form.read()
            tables = {other: table for other, table in self.tables.items() if other != name}
            if source is not None:
                table, account = upload.take(source, **options)
                if upload.into_design:
                    design = upload.into_design(design, table)
                else:
                    tables[name] = table
                    path = source.name if isinstance(source, Uploaded) else os.fspath(source)
                    given = {option: value for option, value in options.items() if value}
                    self._upload_calls[account] = Call("upload", name, path, **given)
            self._adopt(design, tables, {**self.accounts, name: account})

    def undo(self) -> None:
        """Take back what is refused or waiting in the boxes, or else the last change of design or tables."""
        self._return_to(self._history.pop() if self._history and not self.stale else self._present())

    def keep(self) -> None:
        """Keep the present design, to compare others with it."""
        self._kept = Studied(self.design, self.results)
        self._views.refresh()
        self._views.open("Compare")

    def comparison(self) -> Table:
        """The kept design beside the present one."""
        if self._kept is None:
            raise DesignError('No design is kept: press "Keep to compare", or call keep().')
        return side_by_side(self._kept, Studied(self.design, self.results))

    def files(self) -> Makers:
        """The files of the last good design: each one's name, and the function that makes its content."""
        design = self.design
        if isinstance(self.results, StudyResults):
            self.results.remarks = [*self.cautions, *filter(None, self.accounts.values())]
        results = dict(self.results)
        if self.live:
            snapshot = self.live.snapshot()
            stamped = self.results.stamped(snapshot) if isinstance(self.results, StudyResults) else snapshot
            results["live_figure"] = stamped
        own: Makers = {DESIGN_FILE: lambda: design_to_toml(design).encode(), **makers(results)}
        paper = makers({f"paper_{name}": result for name, result in self._reproduction.items()})
        examples = {upload.example.name: upload.example.read_bytes for upload in self.uploads.values()}
        return {**own, ARCHIVE: partial(archive, design, results, self._show_progress), **examples, **paper}

    def close(self) -> None:
        self._drop_live()
        self._form.close()
        self._machine.close()
        self._history.clear()
        super().close()

    def _steps(self) -> list[Call]:
        """From the nearest preset. An uploaded table goes by its file's name."""
        starts = {"": self._first_design, **self.presets}
        changes = {name: typed_changes(start, self.design) for name, start in starts.items()}
        nearest = min(changes, key=lambda name: len(changes[name]))
        steps = [Call("apply_preset", nearest)] if nearest else []
        steps += [Call("set", **changes[nearest])] if changes[nearest] else []
        return [*steps, *(self._upload_calls[self.accounts[name]] for name in self.tables)]

    def _make_toolbar(self) -> widgets.Widget:
        listing = (
            [button("List the paper's files too", self._list_reproduction)] if self._make_reproduction else []
        )
        self._downloads = Downloads(self._download, listing)
        self._preset_list = preset_list(self.presets, self._preset_chosen, "300px")
        self._undo = button("Undo", self.undo)
        self._keep = button("Keep to compare", self.keep)
        self._compute = button("Compute", self.compute, button_style="primary")
        self._progress = widgets.FloatProgress(max=1, layout={"visibility": "hidden", "width": "70px"})
        tools = [self._preset_list, self._undo, button("Reset", self.reset), self._keep]
        tools += [
            file_button("Load design", ".toml", self.load),
            *self._downloads.shortcuts,
            self._code_button(),
        ]
        return widgets.HBox([*tools, self._compute, self._progress]).add_class("bench-toolbar")

    def _make_views(self) -> widgets.Widget:
        self._motion, gallery = widgets.VBox().add_class("bench-of-results"), Gallery()
        self._views = views = Views()
        views.add(self._machine.title, self._machine.widget, lambda: None)
        views.add_results("Checks", lambda: self._shown_tables(checks=True))
        views.add_results("Tables", lambda: self._shown_tables(checks=False))
        views.add("Figures", gallery.widget, lambda: gallery.show(self.results))
        if self._make_live:
            views.add("Explore", self._motion, self._show_live)
        views.add_results("Compare", lambda: [self.comparison() if self._kept else _NOTHING_KEPT])
        views.add("Files", self._downloads.page, lambda: self._downloads.offer(list(self.files())))
        return views.widget

    def _shown_tables(self, *, checks: bool) -> list[Table]:
        shown = self.results.shown.items()
        return [one for name, one in shown if isinstance(one, Table) and (name == "checks") == checks]

    def _preset_chosen(self, name: str) -> None:
        if self.presets[name] != self.design or self.stale:
            self.apply_preset(name)

    def _box_changed(self) -> None:
        if not self.stale:
            self._return_to(self._present())
        elif self._slow:
            with self._working(from_boxes=True, same_design=True):
                self._draw_new(self._form.read())
        else:
            self.compute()

    @contextmanager
    def _working(self, *, from_boxes: bool = False, same_design: bool = False) -> Iterator[None]:
        """Show progress, and a refusal where it belongs: at its box if the work comes `from_boxes`."""
        self._from_boxes = from_boxes
        self._show_progress(0.05)
        self._progress.layout.visibility = "visible"
        try:
            with (self._keeping_cautions if same_design else self._reporting)(_KEPT):
                yield
        finally:
            self._progress.layout.visibility = "hidden"

    def _show_progress(self, fraction: float) -> None:
        self._progress.value = round(fraction, 2)

    def _present(self) -> _Step:
        return _Step(self.design, self.tables, self.accounts, self.results, self.cautions)

    def _return_to(self, step: _Step) -> None:
        with self._working():
            self._machine.draw(step.design)
            self._show(step)
        self.cautions = step.cautions
        self._show_status()

    def _adopt(self, design: BaseDesign, tables: dict[str, Any], accounts: dict[str, str]) -> None:
        self._show_verdict("The study is running.")
        self._draw_new(design)
        start = time.process_time()
        try:
            results = self._study(design, progress=self._show_progress, **tables)
        except BaseException:
            self._machine.draw(self.design)
            raise
        self._slow = time.process_time() - start > _SLOW_SECONDS
        if self.results and (design != self.design or accounts != self.accounts):
            self._history.append(self._present())
        self._show(_Step(design, tables, accounts, results, []))

    def _draw_new(self, design: BaseDesign) -> None:
        if self._make_draft and self.results and (draft := self._make_draft(design, self.design)):
            self._machine.draw(design, draft=draft)
        self._machine.draw(design)

    def _show(self, step: _Step) -> None:
        self._drop_live()
        self.design, self.tables, self.accounts = step.design, step.tables, step.accounts
        self.results = step.results
        self._form.show(step.design)
        for name, box in self._boxes.items():
            box.show(step.accounts[name])
        self._preset_list.value = next(
            (name for name, one in self.presets.items() if one == step.design), None
        )
        self._views.refresh()

    def _show_verdict(self, stale: str) -> None:
        self._verdict.value = verdict.verdict_strip(self.results, self.cautions, stale)
        set_class(self.widget, "bench-stale", bool(stale))
        self._downloads.allow(not stale)
        self._keep.disabled = bool(stale)

    def _show_status(self) -> None:
        """Bring up to date all that depends on how the last piece of work ended."""
        refused = self._form.refuse(self.error) if self.error and self._from_boxes and self.stale else None
        if refused:
            reason = f'"{self._form.entries[refused].label}" was refused. Mend it, or undo.'
        elif self.stale:
            reason = "This study is slow: press Compute." if self._slow else "Mend the boxes, or undo."
        else:
            reason = ""
        self._show_verdict(reason)
        self._status.value = paragraph(self.error, RED, "alert") if self.error and not refused else ""
        set_class(self._status, "bench-hidden", not self._status.value)
        set_class(self._compute, "bench-hidden", not self._slow)
        self._undo.disabled = not (self._history or self.stale)
        advice = verdict.advice(self.results, self.cautions, self._form.entries, self._form.lead_to)
        if self._preset_list.value is None and self.design.name in self.presets:
            advice += verdict.renaming(self.design.name, self._form.lead_to)
        self._machine.advise(advice)

    def _show_live(self) -> None:
        self._motion.children = [self.live.widget] if self.live else []

    def _drop_live(self) -> None:
        if self._live:
            self._motion.children = []
            self._live.close()
        self._live = None

    def _list_reproduction(self) -> None:
        if self._make_reproduction and not self._reproduction:
            with self._working(same_design=True):
                self._reproduction = self._make_reproduction()
                self._views.refresh()

    def _download(self, name: str) -> None:
        # A click may arrive before its button was disabled.
        if self.stale:
            self.compute()
        if not self.stale:
            with self._working(same_design=True):
                if name not in (files := self.files()):
                    raise DesignError(f"This design has no {name}.")
                self._handout.value = downloads.link(name, files[name]())

    def _stills(self) -> list[Still]:
        first: list[Any] = [self.results.key_table()] if isinstance(self.results, StudyResults) else []
        first += [self.results["machine"]] if "machine" in self.results else []
        shown: list[Any] = [*first, *self.results.shown.values()]
        stills = [
            Still(one._repr_mimebundle_(), picture_metadata(one) if isinstance(one, Plot) else {})
            for one in shown
        ]
        messages = [Still({"text/plain": text}) for text in (self.error, *self.cautions) if text]
        return [*messages, *stills] or [Still({"text/plain": self.title})]
