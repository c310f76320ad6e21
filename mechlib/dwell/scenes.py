"""The indexer drawn and moving. Points are complex numbers, and the stages stand side by side."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.checks import Array
from mechlib.dwell import Dwell, Indexer
from mechlib.ui import Scene, sketch
from mechlib.ui.style import BLUE, GREEN, ORANGE, RED, SHADE, SKY

DEGREES = np.arange(361.0)
INPUT = "input angle (deg)"


def xy(points: Any) -> Array:
    return np.column_stack([np.real(points), np.imag(points)])


def linkages(indexer: Indexer, alpha: float) -> list[Any]:
    """The four joints of each stage, from the input; the geared stage's crank turns about the origin."""
    geared, stages = indexer.geared, []
    reaches = [max(link.driver, link.frame + link.follower) for link in indexer.drag_links]
    left = -geared.crank - geared.module * (geared.z1 + geared.z3) / 2 - 2.1 * sum(reaches)
    for link, reach in zip(indexer.drag_links, reaches, strict=True):
        angle = float(link.follower_angle(alpha))
        joints = [
            0,
            link.driver * np.exp(1j * alpha),
            link.frame + link.follower * np.exp(1j * angle),
            link.frame,
        ]
        stages.append(left + reach + np.array(joints))
        left, alpha = left + 2.1 * reach, angle + link.mounting
    pin = geared.frame + geared.rocker * np.exp(1j * geared.rocker_angle(alpha))
    return [*stages, np.array([0, geared.crank * np.exp(1j * alpha), pin, geared.frame])]


def draw_indexer(ax: Axes, indexer: Indexer, alpha: float, labels: bool = False) -> None:
    geared, stages = indexer.geared, linkages(indexer, alpha)
    centres, teeth = stages[-1][1:], (geared.z1, geared.z2, geared.z3)
    # Each wheel has a gap where the one before it has a tooth.
    turned = [np.angle(centres[0])]
    for k, line in enumerate(np.angle(np.diff(centres))):
        turned.append(line + np.pi + (np.pi - teeth[k] * (turned[k] - line)) / teeth[k + 1])
    for centre, count, angle, colour in zip(centres, teeth, turned, (ORANGE, SHADE, SKY), strict=True):
        along = (np.arange(count)[:, None] + [-0.36, -0.14, 0.14, 0.36]).ravel() * 2 * np.pi / count
        radius = geared.module * (count / 2 + np.tile([-1.2, 1, 1, -1.2], count))
        sketch.body(ax, xy(centre + radius * np.exp(1j * (angle + along))), colour, linewidth=0.5, alpha=0.75)
    for joints in stages:
        sketch.link(ax, xy(joints), BLUE if joints is stages[-1] else GREEN, 2.5)
    sketch.pins(ax, xy(np.ravel(stages)))
    sketch.pivots(ax, xy(np.array(stages)[:, ::3].ravel()))
    low, high = -geared.crank - geared.module * (geared.z1 / 2 + 1), geared.module * (geared.z3 / 2 + 1)
    reach = max([0, *(max(link.driver, link.follower) for link in indexer.drag_links)])
    top = max(geared.rocker + geared.module * (geared.z2 / 2 + 1), reach)
    corners = [(min(low, stages[0][0].real - reach), min(low, -high, -reach)), (geared.frame + high, top)]
    sketch.frame(ax, corners, margin=0.02)
    if labels:
        for joints, names in zip(stages, ["rlme"] * (len(stages) - 1) + ["abcd"], strict=True):
            for start, end, name in zip(joints, np.roll(joints, -1), names, strict=True):
                aside = 9j * (end - start) / abs(end - start)
                sketch.label(ax, xy((start + end) / 2)[0], name, (aside.real, aside.imag))
        for centre, name in zip(xy(centres), ("Z₁", "Z₂", "Z₃"), strict=True):
            sketch.label(ax, centre, name, (-12, 9) if name == "Z₁" else (12, 8))


@lru_cache(maxsize=8)
def _curve(indexer: Indexer) -> tuple[Array, Dwell]:
    return np.degrees(indexer.output_angle(np.radians(DEGREES))), indexer.dwell()


def _layout(figure: Figure) -> Any:
    sheet, curve = figure.subplots(1, 2, width_ratios=(2, 1))
    sketch.blank(sheet)
    curve.set(xlim=(0, 360), ylim=(-25, 125), xlabel=INPUT, ylabel="output (% of a step); dwell in red")
    return sheet, curve


def _draw(axes: Any, indexer: Indexer, alpha: float) -> str:
    draw_indexer(axes[0], indexer, alpha)
    output, dwell = _curve(indexer)
    points = np.c_[DEGREES, 100 * output / output[-1]]
    paused = (np.radians(DEGREES) - dwell.start) % (2 * np.pi) < dwell.stop_to_return
    sketch.line(axes[1], points, BLUE)
    sketch.line(axes[1], np.where(paused[:, None], points, np.nan), RED, linewidth=3)
    sketch.pins(axes[1], points[round(np.degrees(alpha))])
    return "Reverse {:.3f} deg; reversal {:.1f}, stop to return {:.1f}, band {:.1f} deg.".format(
        *np.degrees(dwell)
    )


MOTION = Scene("The mechanism and its output", _layout, _draw)
