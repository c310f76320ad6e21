"""A figure's curves as a table, and a table as a picture, for downloading what is on show."""

import textwrap
from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.container import BarContainer
from matplotlib.figure import Figure

from mechlib.checks import Array
from mechlib.ui.opening import FAINT
from mechlib.ui.plots import Plot
from mechlib.ui.style import GREY, SHADE
from mechlib.ui.tables import Table

_CHARACTER_WIDTH, _LINE_HEIGHT = 0.085, 0.2  # inches
_HEADING_WIDTH, _CELL_WIDTH = 14, 40  # characters


def curves_table(plot: Plot) -> Table:
    """A row for each point of each curve or bar. A sketch's coordinates have no axis names."""
    rows = []
    for number, ax in enumerate(plot.figure().axes, 1):
        panel = f"{number} {ax.get_title()}".strip()
        for count, (label, points) in enumerate(_series(ax), 1):
            name = f"line {count}" if label.startswith("_") else label
            rows += [(panel, name, ax.get_xlabel(), x, ax.get_ylabel(), y) for x, y in points]
    return Table(plot.title, pd.DataFrame(rows, columns=["panel", "curve", "x is", "x", "y is", "y"]))


def _series(ax: Axes) -> Iterator[tuple[str, Array]]:
    for line in ax.lines:
        if line.get_label() != FAINT and line.get_transform() is ax.transData:
            yield str(line.get_label()), np.asarray(line.get_xydata())
    for bars in ax.containers:
        if isinstance(bars, BarContainer):
            points = np.array([bar.get_center() for bar in bars.patches]).reshape(-1, 2)
            points[:, int(bars.orientation == "vertical")] = bars.datavalues
            yield str(bars.get_label()), points


def table_picture(table: Table) -> Plot:
    head, *body = table.texts()
    rows = [[textwrap.fill(text, _HEADING_WIDTH, break_long_words=False) for text in head]]
    rows += [[textwrap.fill(text, _CELL_WIDTH) for text in row] for row in body]
    widths = [
        2 + max(len(line) for text in cells for line in text.split("\n")) for cells in zip(*rows, strict=True)
    ]
    heights = [1.4 + max(text.count("\n") for text in row) for row in rows]

    def draw(figure: Figure) -> None:
        ax = figure.subplots()
        ax.set_axis_off()
        grid = ax.table(rows, cellLoc="center", colWidths=widths, bbox=ax.viewLim)
        grid.auto_set_font_size(False)
        for (row, _), cell in grid.get_celld().items():
            cell.set(height=heights[row], edgecolor=GREY, linewidth=0.5, facecolor="white" if row else SHADE)

    width = _CHARACTER_WIDTH * max(sum(widths), 1.15 * len(table.title)) + 0.4
    return Plot(table.title, draw, (width, _LINE_HEIGHT * sum(heights) + 0.6))
