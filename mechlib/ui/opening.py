"""The curves with which a figure opened, kept faintly in view once its controls have moved."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from mechlib.checks import Array

FAINT = "_opening"
_ALPHA = 0.25


@dataclass(frozen=True, eq=False)
class Opening:
    """The curves and bar outlines of one axes, and the limits that showed them."""

    curves: list[tuple[Array, dict[str, Any]]]
    x_limits: tuple[float, float]
    y_limits: tuple[float, float]

    @classmethod
    def of(cls, ax: Axes, artists: list[Artist]) -> "Opening":
        curves: list[tuple[Array, dict[str, Any]]] = []
        for artist in artists:
            if isinstance(artist, Line2D) and artist.get_transform() is ax.transData:
                style = {
                    "color": artist.get_color(),
                    "linestyle": artist.get_linestyle(),
                    "drawstyle": artist.get_drawstyle(),
                    "marker": artist.get_marker(),
                    "markevery": artist.get_markevery(),
                    "linewidth": min(artist.get_linewidth(), 2),
                    "zorder": 1.6,
                }
                curves.append((np.array(artist.get_xydata()), style))
            elif isinstance(artist, Rectangle) and artist.get_data_transform() is ax.transData:
                # Behind a longer bar the outline would be hidden, so it goes in front.
                style = {"color": to_rgba("black"), "linewidth": 1, "zorder": 1.6}
                curves.append((artist.get_corners()[[0, 1, 2, 3, 0]], style))
        return cls(curves, ax.get_xlim(), ax.get_ylim())

    def draw(self, ax: Axes) -> None:
        """Add the faint curves, and widen the limits so that they stay in view."""
        for points, style in self.curves:
            ax.add_artist(Line2D(points[:, 0], points[:, 1], alpha=_ALPHA, label=FAINT, **style))
        ax.set_xlim(_union(ax.get_xlim(), self.x_limits))
        ax.set_ylim(_union(ax.get_ylim(), self.y_limits))


def _union(limits: tuple[float, float], others: tuple[float, float]) -> tuple[float, float]:
    low, high = min(*limits, *others), max(*limits, *others)
    inverted = limits[0] > limits[1]
    return (high, low) if inverted else (low, high)
