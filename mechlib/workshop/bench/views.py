"""The tabs on which a workbench shows its results. Only the open one is drawn."""

from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import Figure

from mechlib.ui import Plot, Results, Table, sketch
from mechlib.ui.panel import rendered
from mechlib.ui.style import COLOURS, key
from mechlib.workshop.files import Drawing
from mechlib.workshop.report import as_html


class Views:
    """Each tab has a page, and a function that brings the page up to date when it is looked at."""

    def __init__(self) -> None:
        self.widget = widgets.Tab().add_class("bench-views")
        self._updates: list[Callable[[], None]] = []
        self._current: set[int] = set()
        self.widget.observe(self._update_open_tab, "selected_index")

    def add(self, title: str, page: widgets.Widget, update: Callable[[], None]) -> None:
        self._updates.append(update)
        self._current.add(len(self.widget.children))
        titles = [*self.widget.titles, title]
        self.widget.children = [*self.widget.children, page]
        self.widget.titles = titles

    def add_results(self, title: str, make: Callable[[], Iterable[Plot | Table]]) -> None:
        page = widgets.HTML().add_class("bench-of-results").add_class(f"bench-{title.lower()}")
        self.add(title, page, lambda: setattr(page, "value", rendered("".join(map(as_html, make())))))

    def open(self, title: str) -> None:
        self.widget.selected_index = self.widget.titles.index(title)

    def refresh(self) -> None:
        self._current.clear()
        self._update_open_tab()

    def _update_open_tab(self, _change: Any = None) -> None:
        index = self.widget.selected_index
        if index is not None and index not in self._current:
            self._current.add(index)
            self._updates[index]()


class Gallery:
    """The figures and drawings of a study, one at a time. The choice stays as the design changes."""

    def __init__(self) -> None:
        self._pictures: dict[str, Plot] = {}
        self._choice = widgets.Dropdown(description="Show", layout={"width": "95%"})
        self._picture = widgets.HTML().add_class("bench-of-results")
        self._choice.observe(self._draw, "value")
        self.widget = widgets.VBox([self._choice, self._picture]).add_class("bench-gallery")

    def show(self, results: Results) -> None:
        self._pictures = {
            name: _preview(name, result) if isinstance(result, Drawing) else result
            for name, result in results.items()
            if isinstance(result, Plot | Drawing) and name != "machine"
        }
        chosen = (
            self._choice.value if self._choice.value in self._pictures else next(iter(self._pictures), None)
        )
        self._choice.unobserve(self._draw, "value")
        self._choice.options = [(plot.title, name) for name, plot in self._pictures.items()]
        self._choice.value = chosen
        self._choice.observe(self._draw, "value")
        self._draw()

    def _draw(self, _change: Any = None) -> None:
        chosen = self._choice.value
        self._picture.value = rendered(as_html(self._pictures[chosen])) if chosen else ""


def _preview(name: str, drawing: Drawing) -> Plot:
    """The lines of a DXF, a colour a layer."""

    def draw(figure: Figure) -> None:
        ax = figure.subplots()
        keys = []
        for index, (title, layer) in enumerate(drawing.layers.items()):
            colour = COLOURS[index % len(COLOURS)]
            closed = [np.vstack([outline, np.asarray(outline)[0]]) for outline in layer.outlines]
            circles = [sketch.arc((x, y), radius) for x, y, radius in layer.circles]
            if lines := [*layer.paths, *closed, *circles]:
                keys.append(key(title, colour))
            for points in lines:
                ax.plot(*np.transpose(points), color=colour, linewidth=0.9)
        ax.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)")
        figure.legend(handles=keys, loc="outside right center")

    return Plot(f"The drawing {name}.dxf, without its texts", draw, (8, 3.4))
