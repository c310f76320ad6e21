"""The drive as a sketch. Points are complex numbers here, so that turning is multiplying."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mechlib.cam.lobe import Lobe
from mechlib.cam.model import TurretDrive, single_sizes
from mechlib.ui import sketch
from mechlib.ui.sketch import xy
from mechlib.ui.style import BLUE, GREY, INK, ORANGE, RED

_SLIDE_LENGTH, _SLIDE_HEIGHT = 62, 26


def _cam_outline(lobe: Lobe, roller: float, sense: float) -> Any:
    """The lobe, closed by a made-up back and a relief that lets the roller reach the lobe's start."""
    surface = (lobe.x + 1j * lobe.y)[::10]
    centre = surface[0] + roller * complex(*lobe.normal[0])
    lean = np.angle(complex(*lobe.normal[0]) / centre)
    relief = centre - roller * centre / abs(centre) * np.exp(1j * np.linspace(0, lean, 8))
    end = np.unwrap(np.angle(surface))[-1]
    rest = np.linspace(0, 1, 60)
    gap = max(2 * np.pi + sense * (np.angle(relief[0]) - end), 0)
    radius = abs(relief[0]) + (abs(surface[-1]) - abs(relief[0])) * np.clip(1 - 3 * rest, 0, 1) ** 2
    return np.concatenate([surface, radius * np.exp(1j * (end + sense * gap * rest)), relief])


def draw_drive(ax: Axes, drive: TurretDrive, lobe: Lobe, share: float, labels: bool = False) -> None:
    """The drive when the cam has made `share` of its turn over the lobe."""
    roller, arm, stop_arm, along, across, lead, sense = single_sizes(drive, "a sketch")
    turn = share * lobe.cam_angle[-1]
    lever = np.interp(turn, lobe.cam_angle, lobe.lever_angle)
    axis, placed = complex(along, -across), np.exp(1j * (lobe.mounting_angle - sense * turn))
    surface = axis + placed * (lobe.x + 1j * lobe.y)
    contact = np.interp(turn, lobe.cam_angle, surface)
    centre = arm * np.exp(1j * lever)
    tips = 1j * stop_arm * np.exp(1j * (lobe.lever_angle + lead))
    tip = 1j * stop_arm * np.exp(1j * (lever + lead))
    low, way = tips.imag.min() - 8, stop_arm + _SLIDE_HEIGHT
    left, right = tips.real.min() - _SLIDE_LENGTH - 4, tips.real.max() + 8

    outline = _cam_outline(lobe, roller, sense)
    sketch.body(ax, xy(axis + placed * outline), edge=GREY)
    sketch.line(ax, xy(surface[::10]), RED, linewidth=2.5)
    slide = [tip.real + 1j * low, tip.real + 1j * way, tip.real - _SLIDE_LENGTH + 1j * way]
    slide += [slide[-1] - 18j, tip.real - 10 + 1j * (way - 18), tip.real - 10 + 1j * low]
    sketch.body(ax, xy(slide), ORANGE, alpha=0.8)
    sketch.line(ax, [(left, way + 2), (right, way + 2)], GREY, linewidth=3)
    sketch.link(ax, xy(tip, 0, centre), BLUE)
    sketch.body(ax, sketch.arc(xy(centre), roller), "white", BLUE, linewidth=1.5, zorder=4)
    sketch.pivots(ax, xy(0, axis))
    sketch.line(ax, xy(contact, centre, tip), linestyle="", marker=".", zorder=6)
    # The frame holds the whole motion, so that the picture stands still while it plays.
    swept = np.outer(outline, np.exp(1j * (lobe.mounting_angle - sense * lobe.cam_angle[::100]))).ravel()
    rollers = arm * np.exp(1j * lobe.lever_angle[::100]) + roller * (1 + 1j)
    sketch.frame(ax, xy(axis + swept, rollers, left + 1j * way, right, -20j), margin=0.04)
    if not labels:
        return

    sketch.guide(ax, xy(axis, 0, arm, np.nan, 0, 1j * way))
    sketch.line(ax, xy(axis, centre), INK, linewidth=0.8, zorder=4.5)
    datum = np.angle(axis)
    for radius, end, name in ((42, lever, "γ"), (66, 0, "γ₀")):
        sketch.line(ax, sketch.arc((0, 0), radius, datum, end), linewidth=0.8)
        sketch.label(ax, xy((radius + 8) * np.exp(0.7j * datum)), name, (0, 0))
    spin = sketch.arc(xy(axis), 16, 0.3 + 0.9 * sense, 0.3 - 0.9 * sense)
    sketch.line(ax, spin)
    sketch.arrow(ax, spin[-14], spin[-1], head=0.9)
    for point, text, offset in (
        (0, "pivot O", (-28, 0)),
        (axis, "cam", (0, -18)),
        (centre, "roller", (10, 18)),
        (axis + 0.45 * (centre - axis), "R", (-7, 2)),
        (0.5 * centre, "$l_r$", (-3, 11)),
        (0.5 * tip, "$l_s$", (-11, -3)),
        (tip, "stop", (17, 3)),
        (tip.real - _SLIDE_LENGTH / 2 + 1j * (way - 9), "← slide", (0, 0)),
    ):
        sketch.label(ax, xy(point), text, offset)
