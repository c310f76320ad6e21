"""Quick frames of a scene: a kept figure, with the moving artists blitted over a kept background."""

from collections.abc import Hashable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from mechlib.ui.plots import Scene, new_figure
from mechlib.ui.png import canvas_png
from mechlib.ui.quick import QuickFigure, StampingCanvas, TextLayouts
from mechlib.ui.style import styled

_BACKGROUNDS_KEPT = 24
# To find a title its place, matplotlib would measure both axes again.
_LEVEL_TITLES = {"axes.titley": 1.0}


class Canvas:
    """Each frame starts from the bare layout, so a picture never depends on the frames before it."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        with styled(_LEVEL_TITLES):
            self.figure = new_figure(scene.title, scene.size, QuickFigure)
            self._canvas = StampingCanvas(self.figure)
            self._axes = scene.layout(self.figure)
        self._fixed = {ax: set(ax.get_children()) for ax in self.figure.axes}
        self._limits = {ax: (ax.get_xlim(), ax.get_ylim()) for ax in self.figure.axes}
        # The limits of an empty sheet without axes leave no mark on the background.
        self._sheets = {ax for ax in self.figure.axes if not (ax.axison or ax.has_data() or ax.texts)}
        self._backgrounds: dict[Hashable, Any] = {}
        self._legends: list[Any] = []
        self._text_layouts = TextLayouts()

    def frame(self, values: dict[str, Any]) -> tuple[bytes, str]:
        """The PNG and the scene's line of results."""
        with styled(_LEVEL_TITLES):
            self._clear()
            readout = self._scene.draw(self._axes, **values)
            moving = {ax: self._moving(ax) for ax in self._fixed}
            self._restore_background([artist for artists in moving.values() for artist in artists])
            renderer = self._canvas.get_renderer()
            for ax, artists in moving.items():
                if ax.get_aspect() != "auto":
                    ax.apply_aspect()
                self._text_layouts.serve(artists)
                for artist in sorted(artists, key=Artist.get_zorder):
                    artist.draw(renderer)
        return canvas_png(self.figure, compression=1), readout or ""

    def _moving(self, ax: Axes) -> list[Artist]:
        return [artist for artist in ax.get_children() if artist not in self._fixed[ax]]

    def _clear(self) -> None:
        for ax, (x_limits, y_limits) in self._limits.items():
            for artist in self._moving(ax):
                artist.remove()
            ax.containers.clear()
            ax.set_prop_cycle(None)
            ax.viewLim.intervalx, ax.viewLim.intervaly = x_limits, y_limits
            ax.set_autoscale_on(False)

    def _restore_background(self, moving: list[Artist]) -> None:
        if not self._backgrounds:
            # Freeze the first frame's layout, or the axes would shift with the width of the tick labels.
            engine: Any = self.figure.get_layout_engine()
            engine.execute(self.figure)
            self.figure.set_layout_engine("none")
        look = tuple(
            (ax.get_title(), ax.get_xlabel(), ax.get_ylabel(), ax in self._sheets or ax.viewLim.bounds)
            for ax in self._fixed
        )
        if look in self._backgrounds:
            self._backgrounds[look] = self._backgrounds.pop(look)
            self._canvas.restore_region(self._backgrounds[look])
            return
        for ax in self._fixed:
            for axis in (ax.xaxis, ax.yaxis) if ax.axison else ():
                self._text_layouts.serve([axis.label, *(tick.label1 for tick in axis.majorTicks)])
        shown = [artist for artist in moving if artist.get_visible()]
        for artist in shown:
            artist.set_visible(False)
        self._canvas.draw()
        for artist in shown:
            artist.set_visible(True)
        self._paste_legends()
        self._backgrounds[look] = self._canvas.copy_from_bbox(self.figure.bbox)
        if len(self._backgrounds) > _BACKGROUNDS_KEPT:
            del self._backgrounds[next(iter(self._backgrounds))]

    def _paste_legends(self) -> None:
        """A legend that is clear of the axes never changes, so it is drawn once and then pasted."""
        for pixels in self._legends:
            self._canvas.restore_region(pixels)
        for legend in self.figure.legends if not self._backgrounds else ():
            box = legend.get_window_extent()
            if not box.count_overlaps([ax.bbox for ax in self._fixed]):
                self._legends.append(self._canvas.copy_from_bbox(box.padded(1)))
                legend.set_visible(False)
