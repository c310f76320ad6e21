"""The live figure: a scene under sliders, with presets, reset and play."""

from collections.abc import Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from mechlib.errors import DesignError
from mechlib.ui.canvas import Canvas
from mechlib.ui.controls import Control, Slider
from mechlib.ui.panel import Panel, columns, picture, row
from mechlib.ui.player import Player
from mechlib.ui.plots import Plot, Scene
from mechlib.ui.summary import summarise


class LiveFigure(Panel):
    """A `Scene` that redraws as its controls move.

    A preset gives some controls' values, in the units shown; the others return to their defaults.
    `play` names the slider that the play button steps through. `inputs` holds the widgets by control name,
    `image.value` the PNG on show.
    """

    def __init__(
        self,
        scene: Scene,
        controls: Sequence[Control],
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        play: str | None = None,
    ) -> None:
        super().__init__(scene.title)
        self.scene = scene
        self.controls = {control.name: control for control in controls}
        self.presets = dict(presets or {})
        self.inputs = {control.name: control.widget() for control in controls}
        self.image = picture()
        self._canvas: Canvas | None = Canvas(scene)
        self._drawn: dict[str, Any] | None = None
        self._setting = False

        self._preset_list = widgets.Dropdown(
            options=list(self.presets), value=None, description="Preset", layout={"width": "380px"}
        )
        self._preset_list.observe(self._preset_chosen, "value")
        reset = widgets.Button(description="Reset", layout={"width": "80px"})
        reset.on_click(lambda _: self.reset())
        self._player = self._make_player(self.controls[play]) if play else None
        self._preset_list.layout.display = None if self.presets else "none"
        toolbar = row([*([self._player.widget] if self._player else []), reset, self._preset_list])
        # The controls come first, so that a message never moves a slider from under the pointer.
        self.widget = widgets.VBox([toolbar, columns(list(self.inputs.values())), self._status, self.image])
        self.widget.add_class("mechlib-live")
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
        self.set(**{**self._defaults(), **self.presets[name]})

    def reset(self) -> None:
        self._pause()
        self.set(**self._defaults())

    def snapshot(self) -> Plot:
        """The picture at the present values, to be saved at print quality."""
        return self.scene.plot(**self.values)

    def close(self) -> None:
        self._pause()
        super().close()
        self._canvas = None

    def _defaults(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _make_player(self, slider: Control) -> Player:
        if not isinstance(slider, Slider):
            raise TypeError(f"Only a slider can be played, and {slider.name!r} is none.")
        return Player(slider, self.inputs[slider.name])

    def _pause(self) -> None:
        if self._player:
            self._player.pause()

    def _preset_chosen(self, change: Any) -> None:
        if change.new is not None:
            self.apply_preset(change.new)

    def _control_moved(self, _: Any = None) -> None:
        if not self._setting and self.values != self._drawn:
            self._redraw()

    def _redraw(self) -> None:
        if self._canvas is None:
            return
        self._drawn = self.values
        shown = {name: widget.value for name, widget in self.inputs.items()}
        chosen = self.presets.get(self._preset_list.value, {})
        if {**self._defaults(), **chosen} != shown:
            self._preset_list.value = None
        with self._reporting("The picture shows the last design that worked."):
            self.image.value, self._readout = self._canvas.frame(self._drawn)

    def _stills(self) -> list[dict[str, Any]]:
        if self._canvas is None:
            return [{"text/plain": f"{self.title}: closed when its cell ran again."}]
        text = [self.title, self.error or self._readout, *self.cautions, summarise(self._canvas.figure)]
        return [{"image/png": bytes(self.image.value), "text/plain": "\n".join(filter(None, text))}]
