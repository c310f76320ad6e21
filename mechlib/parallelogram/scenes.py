"""The moving picture: the loaded linkage, the tool's orbit and the parts' shares."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.checks import Array
from mechlib.parallelogram import equations as eq
from mechlib.parallelogram import shape
from mechlib.parallelogram.design import Design
from mechlib.parallelogram.turn import Turn
from mechlib.ui import Scene, sketch
from mechlib.ui.style import BLUE, COLOURS, GREY, INK, RED, key, legend_below, steady_limits

MEMBERS = {
    "O1A": ("O1", "A"),
    "O2B": ("O2", "B"),
    "CD": ("C", "D"),
    "B1E": ("B1", "E"),
    "AB": ("A", "B"),
    "AB1": ("A", "B1"),
    "BB1": ("B", "B1"),
    "AC": ("A", "C"),
}
_LIFT = np.full(2, np.nan)


def members(at: dict[str, Array], names: list[str]) -> Array:
    """The named members as one polyline."""
    return np.array([point for name in names for point in (*(at[end] for end in MEMBERS[name]), _LIFT)])


def draw_bodies(ax: Axes, at: dict[str, Array]) -> None:
    """The holder, the pins and the frame's pivots."""
    sketch.body(ax, [at["D"], at["E"], at["O'"]])
    sketch.pins(ax, [at[name] for name in ("A", "B", "B1", "C", "D", "E", "O'")])
    sketch.pivots(ax, [at["O1"], at["O2"]])


@lru_cache(maxsize=4)
def _turn(design: Design) -> Turn:
    return design.turn()


def _layout(figure: Figure) -> Any:
    linkage, orbit, shares = figure.subplots(1, 3, width_ratios=(2.1, 1.2, 0.8))
    sketch.blank(linkage)
    linkage.set(xlim=(-1, 1), ylim=(-0.85, 0.85))
    orbit.set(aspect="equal", title="tool orbit, error magnified", xlabel="x (mm)", ylabel="y (mm)")
    shares.set(title="share of the swing", xlabel="%", xlim=(0, 100), ylim=(5.6, -0.6))
    shares.set_yticks(range(len(eq.PARTS)), eq.PARTS)
    keys = [key("tension", RED, lw=4), key("compression", BLUE, lw=4), key("unloaded", GREY, lw=1, ls="--")]
    legend_below(figure, *keys, key("cutting force, orbit", INK))
    return linkage, orbit, shares


def _draw_linkage(ax: Axes, design: Design, phi: float, magnification: float) -> float:
    """Draw on a sheet of fixed limits, so that no slider forces a full redraw. Returns the moment."""
    linkage, point = _turn(design).linkage, np.array([design.x, design.y])
    psi, theta = map(float, linkage.link_angles(design.psi_0, design.theta_0, design.eccentricity, phi))
    moment = float(eq.moment(design.force, *point, phi))
    rest = shape.pins(linkage, design.psi_0, design.theta_0)
    extent = np.array([*rest.values(), rest["O'"] + point])
    centre = (extent.min(axis=0) + extent.max(axis=0)) / 2
    scale = 1 / np.max((np.ptp(extent, axis=0) / 2 + design.eccentricity) / (0.85, 0.68))

    true = {name: (pin - centre) * scale for name, pin in shape.pins(linkage, psi, theta).items()}
    moved = shape.displacements(linkage, psi, theta, moment * magnification)
    at = {name: pin + scale * moved[name] for name, pin in true.items()}
    outline = [*members(true, list(MEMBERS)), *(true[name] for name in ("D", "E", "O'", "D")), _LIFT]
    crank = sketch.arc((rest["O'"] - centre) * scale, design.eccentricity * scale)
    sketch.guide(ax, np.vstack([outline, crank]))
    draw_bodies(ax, at)
    forces = linkage.tensions(psi, theta, moment)
    signs = {name: np.sign(np.round(force, 6)) for name, force in forces.items()}
    for sign, colour in ((0, GREY), (1, RED), (-1, BLUE)):
        if names := [name for name in MEMBERS if signs[name] == sign]:
            sketch.link(ax, members(at, names), colour)
    turned = magnification * moment * linkage.rotation_per_moment(psi, theta)
    tool = at["O'"] + scale * (point + turned * np.array([design.y, -design.x]))
    sketch.line(ax, [at["O'"], tool], GREY, linewidth=1)
    sketch.arrow(ax, tool, tool + 0.16 * np.array([np.sin(phi), -np.cos(phi)]))
    return moment


def _draw(axes: Any, design: Design, phi: float, magnification: float) -> str:
    linkage, orbit, shares = axes
    turn = _turn(design)
    moment = _draw_linkage(linkage, design, phi, magnification)

    path = turn.orbit(magnification)
    now = np.argmax(np.cos(turn.phi - phi))
    sketch.guide(orbit, sketch.arc((0, 0), design.eccentricity))
    sketch.line(orbit, np.vstack([path, path[:1]]), marker="o", markevery=[int(now)])
    reach = steady_limits(np.abs(path), design.eccentricity)[1]
    orbit.set(xlim=(-reach, reach), ylim=(-reach, reach))

    swing = float(turn.swing)
    for row, part in enumerate(turn.swing_parts.values()):
        share = 100 * float(part) / swing if swing else 0.0
        sketch.body(shares, sketch.box(0, row - 0.35, share, row + 0.35), COLOURS[row], "none")
    return (
        f"Moment {round(moment / 1e3, 1) + 0.0:.1f} N·m; swing {1e6 * swing:.1f} µrad; "
        f"orbit out of round by {1e3 * turn.roundness:.1f} µm; "
        f"{np.degrees(turn.transmission_angle):.1f} deg from a singular position."
    )


MOTION = Scene("Fig. 1 in motion: the double parallelogram under load", _layout, _draw)
