"""The section and the whole machine, as sketches."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.checks import Array
from mechlib.hexapod import equations as eq
from mechlib.hexapod.machine import Hexapod, tilt_rotation
from mechlib.hexapod.section import feasible_ratios, support_angle_change
from mechlib.hexapod.sizing import LIMIT_NAMES, Limits
from mechlib.ui import Scene, sketch
from mechlib.ui.style import BLUE, GREY, INK, RED, key


def draw_section(ax: Axes, m: float, n: float, i: float, tilt: float, share: float) -> Array:
    """The section at `share` of its travel, with both ends faint. Gives the joints A, C, D, B."""
    start, end, _ = eq.travel(*feasible_ratios(m, n, i, tilt))
    axis, half = np.array([np.sin(tilt), np.cos(tilt)]), m * n / 2 * np.array([np.cos(tilt), -np.sin(tilt)])
    feeds = (start, end, start + share * (end - start))
    *ends, joints = (np.array([(-m / 2, 0), t * axis - half, t * axis + half, (m / 2, 0)]) for t in feeds)
    sketch.line(ax, np.vstack([ends[0], ends[1][::-1]]), GREY, linewidth=0.8)
    sketch.line(ax, np.array([(0, 0), 1.05 * end * axis]), GREY, linewidth=0.8, linestyle="-.")
    sketch.link(ax, joints, BLUE, 3)
    sketch.link(ax, np.vstack([joints[1:3], (np.nan, np.nan), joints[::3]]))
    sketch.pins(ax, joints)
    sketch.frame(ax, np.vstack(ends))
    return joints


def _layout(figure: Figure) -> Sequence[Axes]:
    axes = figure.subplots(1, 2)
    for ax in axes:
        sketch.blank(ax)
    handles = [
        key("strut", BLUE),
        key("past a limit", RED, marker="X"),
        key("ends of the section's travel", GREY),
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return axes


def _draw(
    axes: Sequence[Axes],
    share: float,
    tilt: float,
    m: float,
    n: float,
    i: float,
    direction: float,
    pair: float,
    cone: float,
    azimuth: float,
    elevation: float,
) -> str:
    draw_section(axes[0], m, n, i, tilt, share)
    start, end, _ = eq.travel(m, n, i, tilt)
    machine, rotation = Hexapod.from_radii(m / 2, m * n / 2, pair, pair), tilt_rotation(tilt, direction)
    position = (start + share * (end - start)) * rotation[:, 2]
    excess = Limits(i, 1, cone, cone).excess(machine, position, rotation)
    base = machine.base_joints
    top = base + machine.strut_vectors(position, rotation)[0]
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
    view = np.column_stack(
        [right, -tilt_rotation(np.pi / 2 - elevation, azimuth) @ np.cross(right, (0, 0, 1))]
    )
    ax, broken = axes[1], excess.max(axis=1) > 1e-9
    sketch.body(ax, base @ view)
    sketch.body(ax, top @ view, zorder=4, alpha=0.8)
    struts = np.stack([base, (base + top) / 2, top, np.full((6, 3), np.nan)], axis=1) @ view
    sketch.link(ax, struts[~broken], BLUE, 3)
    sketch.line(ax, struts[broken], RED, linewidth=3, marker="X", markersize=9, zorder=3)
    sketch.label(ax, base[0] @ view, "1", (0, -10), color=INK)
    reach = max(m / 2, np.sin(tilt) + m * n / 2)
    sketch.frame(ax, np.array([(-reach, -m / 2), (reach, 1.05)]), margin=0.03)
    d_alpha, d_beta = np.degrees(support_angle_change(m, n, i, tilt))
    faults = ", ".join(f"{k + 1} ({LIMIT_NAMES[excess[k].argmax()]})" for k in np.flatnonzero(broken))
    return f"Section: Δα = {d_alpha:.2f} deg, Δβ = {d_beta:.2f} deg. Struts past a limit: {faults or 'none'}."


MOTION = Scene("Figs. 1 and 2 in motion: the section, and six struts in the same pose", _layout, _draw)
