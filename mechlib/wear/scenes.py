"""The press under load, beside its wear."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.ui import Scene, sketch
from mechlib.ui.style import BLUE, GREY, INK, RED, key, steady_limits
from mechlib.wear import Design, Profiles, wear_profiles
from mechlib.wear import equations as eq
from mechlib.wear.profiles import face_forces

_HALF_HEIGHT, _MM_PER_MPA = 90, 90


def draw_press(ax: Axes, design: Design, degree: int) -> str:
    position, reaction, moment = (values[degree] for values in design.cycle())
    crank, length, angle = design.crank, design.slider_length, np.radians(degree)
    middle, along = design.rod - crank + position, np.linspace(0, 1, 41)
    ends = (design.rod - crank - length / 2, design.rod + crank + length / 2)
    pressure = face_forces(reaction, moment, length) @ np.array(eq.shapes(along)) / (length * design.width)
    x = middle + length * (along - 0.5)
    sketch.body(ax, sketch.box(x[0], -_HALF_HEIGHT, x[-1], _HALF_HEIGHT))
    for side, colour, face in zip((-1, 1), (BLUE, RED), pressure, strict=True):
        y = side * (_HALF_HEIGHT + 5)
        sketch.line(ax, [(ends[0], y), (ends[1], y)], GREY)
        sketch.body(
            ax, np.array([(x[0], y), *np.c_[x, y + side * _MM_PER_MPA * face], (x[-1], y)]), colour, colour
        )
    joints = np.array([(0, 0), (-crank * np.cos(angle), crank * np.sin(angle)), (middle, 0)])
    sketch.link(ax, joints, width=3)
    sketch.pins(ax, joints)
    sketch.pivots(ax, (0, 0))
    if force := design.process_force()[degree]:
        sketch.arrow(ax, (x[-1] + 30 + force / 1e3, -design.offset), (x[-1], -design.offset), INK)
    sketch.frame(ax, [(-crank, -260), (ends[1] + 150, 260)], margin=0.02)
    return (
        f"Force {force / 1e3:.1f} kN, reaction {reaction / 1e3:.2f} kN, moment {moment / 1e6:.2f} kN·m, "
        f"peak pressure {pressure.max():.2f} MPa."
    )


@lru_cache(maxsize=8)
def _per_cycle(design: Design) -> Profiles:
    return wear_profiles(*design.cycle(), **design.faces())


def _layout(figure: Figure) -> Any:
    axes = figure.subplot_mosaic("pg;ps", width_ratios=(3, 2))
    sketch.blank(axes["p"])
    for name, body in (("g", "guide"), ("s", "slider")):
        axes[name].set(xlim=(0, 100), xlabel=f"along the {body} (%)", ylabel="wear (µm)")
    handles = [key("lower face: pressure, wear", BLUE), key("upper face", RED)]
    figure.legend(handles=handles, loc="outside lower left", ncols=2)
    return axes


def _draw(axes: Any, angle: float, millions: float, **sizes: Any) -> str:
    design = replace(Design(cycles=1), **sizes)
    worn = _per_cycle(design)
    for name, faces in (
        ("g", (worn.guide_lower, worn.guide_upper)),
        ("s", (worn.slider_lower, worn.slider_upper)),
    ):
        for depth, colour in zip(faces, (BLUE, RED), strict=True):
            sketch.line(axes[name], np.c_[np.linspace(0, 100, len(depth)), 1e9 * millions * depth], colour)
        axes[name].set_ylim(steady_limits(1e9 * max(millions, 10) * np.array(faces)))
    return draw_press(axes["p"], design, round(np.degrees(angle)) % 360)


MOTION = Scene("Fig. 1 in motion: the loads, and the wear they leave", _layout, _draw)
