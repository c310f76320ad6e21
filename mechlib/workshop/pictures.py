"""What the five pictures of the reader's machine have in common."""

from collections.abc import Callable, Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.ui import Scene, sketch
from mechlib.workshop.design import BaseDesign

# In inches: what a workbench has beside its form.
_SIZE = (6.4, 3.7)


def machine_scene(title: str, layout: Callable[[Figure], Any], draw: Callable[..., None], alt: str) -> Scene:
    """A workbench draws it before any study, so it refuses a number out of range by itself."""

    def checked(axes: Any, design: BaseDesign, **more: Any) -> None:
        design.check_spans()
        draw(axes, design, **more)

    return Scene(title, layout, checked, _SIZE, alt)


def sheet_and_sizes(figure: Figure) -> tuple[Axes, Axes]:
    """A layout: a sheet to draw on, and a column beside it for `write_sizes`."""
    sheet, sizes = figure.subplots(1, 2, width_ratios=(2.2, 1))
    sketch.blank(sheet)
    sizes.set_axis_off()
    return sheet, sizes


def write_sizes(column: Axes, lines: Iterable[str]) -> None:
    column.text(0, 0.5, "\n".join(lines), va="center", linespacing=1.9, in_layout=False)
