"""The stages as sketches. Points are complex numbers here, so that turning is multiplying."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mechlib.dwell import DragLink, GearedFourBar, Indexer
from mechlib.ui import sketch
from mechlib.ui.sketch import xy
from mechlib.ui.style import BLUE, GREEN, INK, ORANGE, SHADE, SKY


def joints(indexer: Indexer, alpha: float) -> list[Any]:
    """The four joints of each stage, from the input. In each, the input turns about the origin."""
    stages = []
    for link in indexer.drag_links:
        follower = float(link.follower_angle(alpha))
        stages.append(_loop(link, alpha, follower))
        alpha = follower + link.mounting
    return [*stages, _loop(indexer.geared, alpha, float(indexer.geared.rocker_angle(alpha)))]


def _loop(stage: DragLink | GearedFourBar, first_angle: float, last_angle: float) -> Any:
    first, _, last, frame = stage.lengths
    return np.array([0, first * np.exp(1j * first_angle), frame + last * np.exp(1j * last_angle), frame])


def _reach(link: DragLink) -> float:
    """The radius about the driver's pivot that holds the whole turn."""
    return max(link.driver, link.frame + link.follower)


def side_by_side(indexer: Indexer, stages: list[Any]) -> list[Any]:
    """The drag links' `joints` moved to the left of the geared stage, with room to turn."""
    geared, placed = indexer.geared, [stages[-1]]
    left = -geared.crank - geared.module * (geared.z1 + geared.z3) / 2
    for link, pins in zip(indexer.drag_links[::-1], stages[-2::-1], strict=True):
        reach = _reach(link)
        placed.insert(0, pins + left - 1.1 * reach)
        left -= 2.1 * reach
    return placed


def _draw_loops(ax: Axes, loops: list[Any], colour: str) -> None:
    sketch.link(ax, xy(*(point for pins in loops for point in (pins, np.nan))), colour, 2.5)
    sketch.pins(ax, xy(*(pins[1:3] for pins in loops)))
    sketch.pivots(ax, xy(*(pins[::3] for pins in loops)))


def draw_geared(ax: Axes, geared: GearedFourBar, pins: Any) -> None:
    centres, teeth = pins[1:], (geared.z1, geared.z2, geared.z3)
    # Each wheel has a gap where the one before it has a tooth.
    turned = [np.angle(centres[0])]
    for k, line in enumerate(np.angle(np.diff(centres))):
        turned.append(line + np.pi + (np.pi - teeth[k] * (turned[k] - line)) / teeth[k + 1])
    for centre, count, angle, colour in zip(centres, teeth, turned, (ORANGE, SHADE, SKY), strict=True):
        along = (np.arange(count)[:, None] + [-0.36, -0.14, 0.14, 0.36]).ravel() * 2 * np.pi / count
        radius = geared.module * (count / 2 + np.tile([-1.2, 1, 1, -1.2], count))
        sketch.body(ax, xy(centre + radius * np.exp(1j * (angle + along))), colour, linewidth=0.5, alpha=0.6)
    _draw_loops(ax, [pins], BLUE)
    low, high = -geared.crank - geared.module * (geared.z1 / 2 + 1), geared.module * (geared.z3 / 2 + 1)
    top = geared.rocker + geared.module * (geared.z2 / 2 + 1)
    sketch.frame(ax, [(low, min(low, -high)), (geared.frame + high, top)], margin=0.02)


def draw_stations(ax: Axes, geared: GearedFourBar, output: float) -> None:
    """A mark on the output wheel for each station, so that its pause can be seen."""
    count = geared.z3 // geared.z1 if geared.z3 % geared.z1 == 0 else 1
    marks = 0.36 * geared.module * geared.z3 * np.exp(1j * (output + 2 * np.pi * np.arange(count) / count))
    sketch.line(ax, xy(geared.frame + marks), INK, linestyle="", marker="o")


def draw_drag_links(ax: Axes, links: tuple[DragLink, ...], stages: list[Any]) -> None:
    """In a row, each to the scale that fills its place."""
    loops = [
        pins / _reach(link) + 2.1 * place
        for place, (link, pins) in enumerate(zip(links, stages, strict=True))
    ]
    _draw_loops(ax, loops, GREEN)
    sketch.frame(ax, [(-1, -1), (2.1 * len(loops) - 1.1, 1)], margin=0.02)


def draw_drag_link(ax: Axes, pins: Any) -> None:
    """One drag link standing still."""
    _draw_loops(ax, [pins], GREEN)
    sketch.frame(ax, xy(pins, 2 * pins[3]), margin=0.18)


def label_loop(ax: Axes, pins: Any, sides: str, angles: str = "") -> None:
    """Name the four `sides` from the input on, and the `angles` of input, transmission and output."""
    # The names go outside the loop, whichever way round it runs.
    outwards = -10j * np.sign(np.sum(np.conj(pins) * np.roll(pins, -1)).imag)
    for start, end, name in zip(pins[:3], pins[1:], sides, strict=False):
        aside = outwards * (end - start) / abs(end - start)
        sketch.label(
            ax,
            xy(0.4 * start + 0.6 * end if start == 0 else 0.6 * start + 0.4 * end),
            name,
            (aside.real, aside.imag),
            style="italic",
        )
    sketch.label(ax, xy(pins[3] / 2), sides[3], (0, -9), style="italic")
    radius = 0.38 * np.abs(pins - np.roll(pins, 1)).min()
    sketch.guide(ax, xy(0, pins[3] + 2 * radius))
    if angles:
        first, coupler, last = np.angle(np.array([pins[1], pins[1] - pins[2], pins[2] - pins[3]])) % (
            2 * np.pi
        )
        between = np.angle((pins[3] - pins[2]) / (pins[1] - pins[2]))
        sweeps = ((0, 0, first), (2, coupler, coupler + between), (3, 0, last))
        for (corner, start, end), name in zip(sweeps, angles, strict=True):
            sketch.angle(ax, xy(pins[corner]), radius, start, end, name)
