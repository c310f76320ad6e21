"""The paper's figures, the studies that it describes without one, and the section against six struts."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from mechlib.hexapod import case
from mechlib.hexapod import equations as eq
from mechlib.hexapod.machine import Hexapod
from mechlib.hexapod.scenes import draw_section
from mechlib.hexapod.section import support_angle_change
from mechlib.ui import Results, plot, sketch
from mechlib.ui.style import BLUE, COLOURS, INK, RED, SHADE, legend_below

__all__ = [
    "counter_example",
    "figure_3",
    "figure_4",
    "figures_1_and_2",
    "lost_bracket",
    "reproduction",
    "six_struts",
    "studies",
]

_SWINGS = ("Δα (deg)", "Δβ (deg)")
_LABELS = {"m": "m = a / L", "n": "n = b / a", "i": "i = shortest strut / L"}
_TILT = "tilt φ (deg)"


@plot("Figs. 1 and 2. The section at the start of its travel, and in grey at the end", size=(9, 5))
def figures_1_and_2(figure: Figure) -> None:
    titles, (m, n, i) = ("Fig. 1: no tilt", "Fig. 2: tilted by φ"), case.SKETCHED
    for ax, tilt in zip(sketch.sheets(figure, titles), case.TILTS[::2], strict=True):
        joints = draw_section(ax, m, n, i, tilt, 0)
        for joint, name, side in zip(joints, "ACDB", (-11, -11, 11, 11), strict=True):
            sketch.label(ax, joint, name, (side, 0))
        long, short = np.angle((joints[1:3] - joints[::3]) @ (1, 1j))
        sketch.angle(ax, joints[0], 0.07, 0, long, "β")
        sketch.angle(ax, joints[3], 0.07, np.pi, short, "α")
        sketch.label(ax, (0, 0), "base, a", (0, -11))
        sketch.label(ax, joints[1:3].mean(axis=0), "b", (-8, 11))
    sketch.label(figure.axes[0], (0, 0.22), "feed axis", (8, 0), rotation=90)
    axis = np.array([np.sin(tilt), np.cos(tilt)])
    sketch.guide(ax, [(0, 0), (0, 0.42)])
    sketch.angle(ax, (0, 0), 0.33, np.pi / 2, np.pi / 2 - tilt, "φ")
    for joint, name in zip(joints[1:3], "MG", strict=True):
        foot = joint - joint[1] / axis[1] * axis
        sketch.guide(ax, np.array([joint, foot]))
        sketch.label(ax, foot, name, (0, -11))


def _against(figure: Figure, names: str, others: tuple[float, ...] = case.SETS[0]) -> None:
    for row, name in zip(figure.subplots(len(names), 2, squeeze=False), names, strict=True):
        values = case.span(name, 91)
        ratios: dict[str, Any] = {**dict(zip("mni", others, strict=True)), name: values}
        for tilt in case.TILTS:
            for ax, swing, label in zip(row, support_angle_change(**ratios, tilt=tilt), _SWINGS, strict=True):
                ax.plot(values, np.degrees(swing), label=f"{np.degrees(tilt):.0f}")
                ax.set(xlabel=_LABELS[name], ylabel=label)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right center", title=_TILT)


@plot("Fig. 3. Swing against the platform's size", size=(9, 3.2))
def figure_3(figure: Figure) -> None:
    _against(figure, "n")
    for ax in figure.axes:
        ax.axhline(0, color=INK, linewidth=0.8)


@plot("Swing against m and i; a curve ends where the machine cannot exist", size=(9, 5.2))
def studies(figure: Figure) -> None:
    _against(figure, "mi")


@plot("Swing against m with a short travel, as in the second parameter set", size=(9, 3.2))
def counter_example(figure: Figure) -> None:
    _against(figure, "m", case.SETS[1])


@plot("Fig. 4. Swing against tilt; a cross marks the last tilt with travel left")
def figure_4(figure: Figure) -> None:
    tilts = case.span("tilt", 801)
    for which, ax in enumerate(figure.subplots(1, 2)):
        for number, (ratios, colour) in enumerate(zip(case.SETS, COLOURS, strict=False), 1):
            m, n, i = ratios
            x, y = np.degrees([tilts, support_angle_change(m, n, i, tilts)[which]])
            ax.plot(x, y, color=colour, label=f"{number}: {m}, {n}, {i}")
            if np.isnan(y[-1]):
                last = np.flatnonzero(np.isfinite(y))[-1]
                ax.plot(x[last], y[last], "x", color=colour, markersize=7)
        ax.set(xlabel=_TILT, ylabel=_SWINGS[which])
    figure.legend(*ax.get_legend_handles_labels(), loc="outside right center", title="m, n, i")


@plot("The lost bracket, for the first parameter set", size=(9, 3.2))
def lost_bracket(figure: Figure) -> None:
    tilts = case.span("tilt", 81)
    mended, text = (np.degrees(form(*case.SETS[0], tilts)) for form in (eq.mended, eq.as_text))
    for which, ax in enumerate(figure.subplots(1, 2, sharey=True)):
        ax.plot(np.degrees(tilts), mended[which], color=BLUE, label="mended")
        ax.plot(np.degrees(tilts), text[which], "--", color=RED, label="available text")
        ax.set(xlabel=_TILT, ylabel=_SWINGS[which])
    legend_below(figure, *ax.lines)


@plot("The section against the worst of six struts, third parameter set", size=(9, 3.4))
def six_struts(figure: Figure) -> None:
    m, n, i = case.SETS[2]
    tilts, directions = case.span("tilt", 41), np.radians(np.arange(0, 120, 2))
    section = np.degrees(np.abs(support_angle_change(m, n, i, tilts)).max(axis=0))
    for ax, pair in zip(figure.subplots(1, 2, sharey=True), (60, 20), strict=True):
        machine = Hexapod.from_radii(m / 2, m * n / 2, np.radians(pair), np.radians(pair))
        worst = np.degrees(machine.feed_swings(tilts[:, None], directions, i, 1).max(axis=-1))
        ax.fill_between(
            np.degrees(tilts), worst.min(1), worst.max(1), color=SHADE, label="all tilt directions"
        )
        ax.plot(np.degrees(tilts), worst.max(1), color=RED, label="six struts, worst direction")
        ax.plot(np.degrees(tilts), section, "--", color=BLUE, label="the section")
        ax.set(title=f"pair angles of {pair} deg", xlabel=_TILT, ylabel="largest swing (deg)")
    legend_below(figure, *ax.get_legend_handles_labels()[0])


def reproduction() -> Results:
    """Every figure of the notebook that concerns the paper's own case."""
    return Results.of(figures_1_and_2, figure_3, figure_4, studies, counter_example, lost_bracket, six_struts)
