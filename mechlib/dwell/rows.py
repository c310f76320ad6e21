"""Axes at fixed margins. Fitting the margins to the labels would take a third of each figure's time."""

from typing import Any

from matplotlib.figure import Figure

# In inches: for a y label with its ticks, an x label with its ticks, a title, and one row of legend.
_Y_LABEL, _X_LABEL, _TITLE, _LEGEND = 0.85, 0.5, 0.24, 0.32
_EDGE = 0.15


def margins(figure: Figure, *, titles: bool = False, legend_width: float = 0) -> dict[str, Any]:
    """Turn the fitting off, and give the options for a grid. Without a `legend_width` the legend is below."""
    figure.set_layout_engine("none")
    width, height = figure.get_size_inches()
    return {
        "left": _Y_LABEL / width,
        "right": 1 - (_EDGE + legend_width) / width,
        "bottom": (_X_LABEL + (0 if legend_width else _LEGEND)) / height,
        "top": 1 - (_EDGE + _TITLE * (2 if titles else 1)) / height,
    }


def axes_row(figure: Figure, count: int, *, titles: bool = False, legend_width: float = 0) -> Any:
    """So many axes side by side, or the one axes."""
    grid = margins(figure, titles=titles, legend_width=legend_width)
    row_width = figure.get_figwidth() * (grid["right"] - grid["left"])
    axes_width = (row_width - (count - 1) * _Y_LABEL) / count
    return figure.subplots(1, count, gridspec_kw={**grid, "wspace": _Y_LABEL / axes_width})
