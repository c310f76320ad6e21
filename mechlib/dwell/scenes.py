"""The mechanism turning beside its output."""

from functools import lru_cache, partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.checks import Array
from mechlib.dwell import Dwell, Indexer, drawing
from mechlib.ui import Scene, sketch
from mechlib.ui.style import BLUE, GREEN, RED, key, legend_below, steady_limits

DEGREES = np.arange(361.0)
INPUT = "input angle (deg)"


@lru_cache(maxsize=8)
def _turn(indexer: Indexer) -> tuple[Array, Array, Dwell]:
    angles = np.radians(DEGREES)
    return indexer.output_angle(angles), indexer.rates(angles)[0], indexer.dwell()


def _layout(figure: Figure, mosaic: str) -> dict[str, Axes]:
    """The mosaic's letters stand for geared stage, drag links, output and velocity."""
    axes = figure.subplot_mosaic(mosaic, width_ratios=(3, 2))
    for name in set(axes) & set("gd"):
        sketch.blank(axes[name])
    turn = {"xlim": (0, 360), "xticks": range(0, 361, 90)}
    axes["o"].set(**turn, ylim=(-25, 125), ylabel="output (% of a step)", xticklabels=[])
    axes["v"].set(**turn, xlabel=INPUT, ylabel="velocity (rad/rad)")
    links = [key("drag links from the input on, not to scale", GREEN)] if "d" in axes else []
    legend_below(figure, *links, key("dwell, stop to return", RED, linewidth=3))
    return axes


def _draw(axes: dict[str, Axes], indexer: Indexer, alpha: float) -> str:
    *links, geared = drawing.joints(indexer, alpha)
    output, velocity, dwell = _turn(indexer)
    now = round(np.degrees(alpha))
    drawing.draw_geared(axes["g"], indexer.geared, geared)
    drawing.draw_stations(axes["g"], indexer.geared, output[now])
    if links:
        drawing.draw_drag_links(axes["d"], indexer.drag_links, links)
    paused = (np.radians(DEGREES) - dwell.start) % (2 * np.pi) < dwell.stop_to_return
    for name, values in (("o", 100 * output / output[-1]), ("v", velocity)):
        sketch.curve(axes[name], DEGREES, np.where(paused, values, np.nan), RED, linewidth=5)
        sketch.curve(axes[name], DEGREES, values, BLUE, now=now)
    # A fixed share below zero keeps the limits still as the reversal comes and goes.
    top = steady_limits(velocity)[1]
    axes["v"].set_ylim(min(-0.2 * top, 1.1 * velocity.min()), top)
    if not dwell.reverse:
        return "The output never runs back, so there is no dwell."
    readings = "Output runs back {:.3f} deg. Input: reversal {:.1f}, stop to return {:.1f}, band {:.1f} deg."
    return readings.format(*np.degrees(dwell))


MOTION = Scene("Fig. 1 in motion: the geared four-bar", partial(_layout, mosaic="go;gv"), _draw, (9, 4.2))
CHAIN = Scene("Fig. 3 in motion: the whole indexer", partial(_layout, mosaic="do;gv"), _draw, (9, 5))
