"""A panel that follows its controls, with presets and reset."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from mechlib.errors import DesignError
from mechlib.ui.controls import Control
from mechlib.ui.panel import Panel, button, columns, preset_list, row


class Controlled(Panel):
    """A preset gives some controls' values, in the units shown; the others return to their defaults.

    `inputs` holds the widgets by control name.
    """

    def __init__(
        self, title: str, controls: Sequence[Control], presets: Mapping[str, Mapping[str, Any]] | None
    ) -> None:
        super().__init__(title)
        self.controls = {control.name: control for control in controls}
        self.presets = dict(presets or {})
        self.inputs = {control.name: control.widget() for control in controls}
        self._drawn: dict[str, Any] | None = None
        self._setting = self._closed = False
        self._preset_list: widgets.Dropdown | None = None

    def _open(self, view: widgets.Widget, tools: Sequence[widgets.Widget], css_class: str) -> None:
        """Lay the panel out, with `tools` beside its reset button, and fill `view` for the first time."""
        toolbar = [button("Reset", self.reset), *tools]
        if self.presets:
            self._preset_list = preset_list(self.presets, self.apply_preset, "380px")
            toolbar.append(self._preset_list)
        marked = any(control.status for control in self.controls.values())
        controls = columns(list(self.inputs.values()), 500 if marked else 400)
        # The controls come first, so that a message never moves a slider from under the pointer.
        self.widget = widgets.VBox([row(toolbar), controls, self._status, view]).add_class(css_class)
        for widget in self.inputs.values():
            widget.observe(self._control_moved, "value")
        self._redraw()

    @property
    def values(self) -> dict[str, Any]:
        """The controls' values in library units."""
        return {name: control.to_library(self.inputs[name].value) for name, control in self.controls.items()}

    def set(self, **values: Any) -> None:
        """Move controls, in the units they show, and redraw once."""
        for name, value in values.items():
            if name not in self.controls:
                raise DesignError(f"There is no control {name!r}; choose from {', '.join(self.controls)}.")
            self.controls[name].check(value)
        self._setting = True
        try:
            for name, value in values.items():
                self.inputs[name].value = value
        finally:
            self._setting = False
        self._control_moved()

    def apply_preset(self, name: str) -> None:
        """Move the controls to the preset of that name."""
        self.set(**{**self._defaults(), **self.presets[name]})

    def reset(self) -> None:
        """Move the controls back to their opening values."""
        self.set(**self._defaults())

    def close(self) -> None:
        self._closed = True
        super().close()

    def _defaults(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _control_moved(self, _: Any = None) -> None:
        if not self._setting and self.values != self._drawn:
            self._redraw()

    def _redraw(self) -> None:
        if self._closed:
            return
        self._drawn = self.values
        if self._preset_list is not None:
            shown = {name: widget.value for name, widget in self.inputs.items()}
            chosen = self.presets.get(self._preset_list.value, {})
            if {**self._defaults(), **chosen} != shown:
                self._preset_list.value = None
        with self._reporting("What is shown below is the last design that worked."):
            self._show(self._drawn)

    @abstractmethod
    def _show(self, values: dict[str, Any]) -> None:
        """Bring the view and the line of results up to date."""
