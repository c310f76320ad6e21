"""The press under load, beside its wear."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.checks import Array
from mechlib.ui import Scene, sketch
from mechlib.ui.style import BLUE, GREY, INK, RED, key, legend_below, steady_limits
from mechlib.wear import Design, Profiles, wear_profiles
from mechlib.wear import equations as eq
from mechlib.wear.profiles import face_forces

_HALF_HEIGHT, _MM_PER_MPA = 90, 90


def draw_press(ax: Axes, design: Design, degree: int, labels: bool = False) -> str:
    position, reaction, moment = (values[degree] for values in _cycle(design))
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
    height = 200 if labels else 260
    sketch.frame(ax, [(-1.3 * crank, -height), (ends[1] + 150, height)], margin=0.02)
    if labels:
        _label_press(ax, design, joints, angle)
    return (
        f"Force {force / 1e3:.1f} kN, reaction {reaction / 1e3:.2f} kN, moment {moment / 1e6:.2f} kN·m, "
        f"peak pressure {pressure.max():.2f} MPa."
    )


def _label_press(ax: Axes, design: Design, joints: Array, angle: float) -> None:
    middle, half = joints[2, 0], design.slider_length / 2
    sketch.guide(ax, [(-1.3 * design.crank, 0), (middle + half + 60, 0)])
    sketch.angle(ax, (0, 0), 42, np.pi, np.pi - angle, "φ")
    sketch.line(ax, [(middle + half + 40, 0), (middle + half + 40, -design.offset)], linewidth=0.9)
    for point, text, offset in (
        (0.8 * joints[1], "crank r", (-6, 15)),
        (0.6 * joints[1] + 0.4 * joints[2], "rod L", (0, 10)),
        ((middle, 0), "slider, length ℓ", (0, 18)),
        ((middle - half, -_HALF_HEIGHT), "rear", (14, 9)),
        ((middle + half, -_HALF_HEIGHT), "front", (-16, 9)),
        ((middle + half + 40, -design.offset / 2), "e", (7, 0)),
        ((middle + half + 80, -design.offset), "force P", (0, -12)),
        ((middle + half / 2, _HALF_HEIGHT), "upper guide", (0, 12)),
        ((middle - 1.4 * half, -_HALF_HEIGHT), "lower guide", (0, -13)),
    ):
        sketch.label(ax, point, text, offset)


@lru_cache(maxsize=8)
def _cycle(design: Design) -> tuple[Array, Array, Array]:
    return design.cycle()


@lru_cache(maxsize=8)
def _per_cycle(design: Design) -> Profiles:
    return wear_profiles(*_cycle(design), **design.faces())


def _layout(figure: Figure) -> Any:
    axes = figure.subplot_mosaic("ps;pg", width_ratios=(3, 2))
    sketch.blank(axes["p"])
    for name, body in (("g", "guide"), ("s", "slider")):
        axes[name].set(xlim=(0, 100), xlabel=f"along the {body} (%)", ylabel="wear (µm)")
    legend_below(figure, key("lower face: pressure and wear", BLUE), key("upper face", RED))
    return axes


def _draw(axes: Any, angle: float, millions: float, **sizes: Any) -> str:
    design = Design(cycles=1, **sizes)
    worn = _per_cycle(design)
    for name, faces in (
        ("g", (worn.guide_lower, worn.guide_upper)),
        ("s", (worn.slider_lower, worn.slider_upper)),
    ):
        for depth, colour in zip(faces, (BLUE, RED), strict=True):
            sketch.curve(axes[name], np.linspace(0, 100, len(depth)), 1e9 * millions * depth, colour)
        axes[name].set_ylim(steady_limits(1e9 * max(millions, 10) * np.array(faces)))
    return draw_press(axes["p"], design, round(np.degrees(angle)) % 360)


MOTION = Scene("Fig. 1 in motion: the loads, and the wear they leave", _layout, _draw)
