"""The paper's figures, redrawn from the model, and the plots that test its results."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullLocator

from mechlib.checks import Array
from mechlib.parallelogram import DoubleParallelogram, case, scenes, shape, tables
from mechlib.parallelogram.design import Design
from mechlib.parallelogram.equations import PARTS
from mechlib.parallelogram.setting import survey
from mechlib.parallelogram.turn import Turn
from mechlib.ui import Results, plot, sketch
from mechlib.ui.style import BLUE, COLOURS, GREEN, INK, RED, SHADE, key, legend_below

__all__ = [
    "angle_map",
    "conclusions",
    "crank_turn",
    "figure_1",
    "figures_2_and_3",
    "reproduction",
    "table_1_bars",
]

_OFFSETS = {"O1": (-17, 2), "O2": (18, -4), "A": (-3, 12), "B": (13, 0), "B1": (13, -9), "C": (-17, 0)}
_OFFSETS |= {"D": (-11, 0), "E": (10, 7), "O'": (-13, 8)}
_SUBSCRIPTS = str.maketrans("12'", "₁₂′")


def _scheme(ax: Axes, design: Design) -> None:
    at = shape.pins(design.linkage(), design.psi_0, design.theta_0)
    sketch.blank(ax)
    sketch.frame(ax, list(at.values()), 0.12)
    scenes.draw_bodies(ax, at)
    sketch.link(ax, scenes.members(at, ["O1A", "O2B", "CD", "B1E"]), BLUE, 3)
    sketch.link(ax, scenes.members(at, ["AB", "AB1", "BB1", "AC"]), INK, 3)
    merged = {"B1": ("B", design.gamma == 0), "A": ("C", design.a1 == design.a2)}
    names = {name: name for name in _OFFSETS}
    for name, (other, coincide) in merged.items():
        if coincide:
            names[other] += f"\n{names.pop(name)}"
    for name, text in names.items():
        sketch.label(ax, at[name], text.translate(_SUBSCRIPTS), _OFFSETS[name])


@plot("Fig. 1. The general scheme", size=(9, 5))
def figure_1(figure: Figure) -> None:
    """The MA-459's lengths with a triangle, so that every member shows."""
    design = replace(case.design(case.OVERHUNG), gamma=np.radians(15))
    ax = figure.subplots()
    _scheme(ax, design)
    at = shape.pins(design.linkage(), design.psi_0, design.theta_0)
    angles = (
        ("O1", 0, design.psi_0, "ψ"),
        ("B1", 0, design.theta_0, "θ"),
        ("A", 0, design.gamma, "γ"),
        ("A", -design.gamma, 0, "γ"),
    )
    for name, start, end, text in angles:
        radius = 45 if name == "A" else 24
        sketch.angle(ax, at[name], radius, start, end, text)
        sketch.guide(ax, np.array([at[name], at[name] + (1.5 * radius, 0)]))
    lengths = (
        ("A", "B", "a₁", (0, -11)),
        ("D", "E", "a₂", (0, -11)),
        ("O2", "B", "b", (8, -8)),
        ("B", "B1", "c", (9, 0)),
    )
    for one, other, text, offset in lengths:
        sketch.label(ax, (at[one] + at[other]) / 2, text, offset, style="italic")
    centre = at["O'"] + (14, 8)
    sketch.guide(ax, sketch.arc(centre, float(np.hypot(14, 8))))
    sketch.link(ax, [centre, at["O'"]], RED, 3)
    sketch.pins(ax, [centre])
    sketch.label(ax, centre, "crank OO′", (52, 8), color=RED)
    sketch.label(ax, (at["D"] + at["E"] + at["O'"]) / 3, "tool holder", (0, 0))


@plot("Figs. 2 and 3. The layouts of the machines MA-459 and 4592", size=(9, 3.6))
def figures_2_and_3(figure: Figure) -> None:
    titles = [f"Fig. {number}: {name}" for number, name in zip(("2a", "2b", "3"), case.LAYOUTS, strict=True)]
    for ax, layout in zip(sketch.sheets(figure, titles), case.LAYOUTS, strict=True):
        _scheme(ax, case.design(layout))


@plot("Table 1. Where the error comes from", size=(9, 4))
def table_1_bars(figure: Figure) -> None:
    """Printed, predicted and first-principles rows. Calibration cells are hatched."""
    for ax, layout in zip(figure.subplots(1, 3, sharey=True), case.LAYOUTS, strict=True):
        published = {part: float(case.PRINTED[layout].get(part, 0)) for part in PARTS}
        rows = (published, case.table_1()[layout], case.first_principles(layout))
        bottom = np.zeros(3)
        for part, colour in zip(PARTS, COLOURS, strict=False):
            heights = np.round([float(row[part]) for row in rows], 9)
            bars = ax.bar(["printed", "eq. 2", "unit load"], heights, 0.7, bottom, color=colour)
            if (layout, part) in case.CALIBRATION:
                bars[1].set_hatch("//")
            bottom = bottom + heights
        ax.set(title=layout, ylim=(0, 56))
    figure.axes[0].set_ylabel("offset per moment (1e-7, the paper's unit)")
    keys = [Patch(color=colour, label=part) for part, colour in zip(PARTS, COLOURS, strict=False)]
    keys.append(Patch(facecolor="white", hatch="//", label="calibration"))
    figure.legend(handles=keys[::-1], loc="outside right center")


@plot("Eq. 3. The error over a crank turn, with assumed sections and load", size=(9, 3.5))
def crank_turn(figure: Figure) -> None:
    paper, own = figure.subplots(1, 2, sharey=True)
    for layout in case.LAYOUTS:
        design = case.design(layout)
        turn = design.turn()
        by_paper = turn.moment * turn.linkage.paper_offset_per_moment(*turn.angles)
        for ax, offset in ((paper, by_paper), (own, design.a2 * turn.rotation)):
            ax.plot(
                np.degrees(turn.phi), 1e3 * offset, label=f"{layout}: swing {1e3 * np.ptp(offset):.0f} µm"
            )
    for ax, title in ((paper, "The paper's eq. 2"), (own, "Unit load")):
        ax.set(title=title, xlabel="crank angle φ (deg)")
        ax.legend(loc="upper center")
    paper.set(ylabel="offset of E against D (µm)", ylim=(-200, 260))


def _offsets(linkage: DoubleParallelogram) -> tuple[Array, Array]:
    """The offset of E against D per moment, by eq. 2 and by unit load."""
    rotation = linkage.rotation_per_moment(*case.SETTING)
    return linkage.paper_offset_per_moment(*case.SETTING), np.asarray(linkage.a2, float) * rotation


@plot("Conclusions 2 to 5. The error relative to the unchanged layout", size=(9, 3.2))
def conclusions(figure: Figure) -> None:
    overhang, a, b, gamma = np.arange(81), np.arange(150, 501, 5), np.arange(20, 121), np.arange(1, 71)
    sweeps = (
        (case.OVERHUNG, "overhang AC (mm)", overhang, {"a1": case.INPUTS["a2"] - overhang}),
        (case.STRAIGHT, "spacing a (mm)", a, {"a1": a, "a2": a}),
        (case.STRAIGHT, "link length b (mm)", b, {"b": b}),
        (case.STRAIGHT, "half angle γ (deg)", gamma, {"gamma": np.radians(gamma)}),
    )
    for ax, (layout, label, values, changes) in zip(figure.subplots(1, 4), sweeps, strict=True):
        linkage = case.calibrated(layout)
        pairs = zip(_offsets(replace(linkage, **changes)), _offsets(linkage), (RED, BLUE), strict=True)
        for changed, unchanged, colour in pairs:
            ax.plot(values, changed / unchanged, color=colour)
        ax.set(title=layout, xlabel=label, ylim=(0, 2))
    figure.axes[0].set_ylabel("relative offset of E against D")
    legend_below(figure, key("eq. 2", RED), key("unit load", BLUE))


@plot("Swing against the two setting angles", size=(9, 5))
def angle_map(figure: Figure, design: Design, best: Turn) -> None:
    """Grey where the turn meets a singular position; the window holds the design and its bounds."""
    ax, gamma = figure.subplots(), np.degrees(design.gamma)
    box = np.degrees(sketch.box(design.psi_low, design.theta_low, design.psi_high, design.theta_high))
    own, found = np.degrees([design.psi_0, design.theta_0]), np.degrees(np.array([best.psi_0, best.theta_0]))
    corners = np.vstack([box, own, (-gamma, gamma), (180 - gamma, 180 + gamma)])
    psi, theta = np.linspace(corners.min(axis=0), corners.max(axis=0), 91).T
    grid = survey(design.turn(), np.radians(psi), np.radians(theta)[:, None])
    swing = 1e6 * grid.swing
    ax.set_facecolor(SHADE)
    ax.grid(False)
    low = float(np.nanmin(swing, initial=1e6 * float(best.swing))) or 1.0
    shown = np.clip(swing, low, 20 * low)
    mesh = ax.pcolormesh(psi, theta, shown, norm="log", vmin=low, vmax=20 * low, rasterized=True)
    bar = figure.colorbar(
        mesh, label="swing (µrad)", extend="max", ticks=LogLocator(subs=(1, 2, 5)), format="%g"
    )
    bar.ax.yaxis.set_minor_locator(NullLocator())
    margin = np.nan_to_num(grid.transmission_angle) - design.min_transmission
    if margin.max() > 0 > margin.min():
        ax.contour(psi, theta, margin, [0], colors=[GREEN], linewidths=1.2)
    ax.plot(*np.vstack([box, box[:1]]).T, color=RED, linewidth=1.2, label="bounds")
    ax.plot(*own, "o", color="white", markeredgecolor=INK, markersize=8, label="your angles")
    ax.plot(*found.round(1), "*", color="white", markeredgecolor=INK, markersize=14, label="best")
    ax.set(xlabel="ψ₀ (deg)", ylabel="θ₀ (deg)")
    keys = [key("least angle from singular", GREEN), Patch(color=SHADE, label="singular in the turn")]
    legend_below(figure, *ax.get_legend_handles_labels()[0], *keys)


def reproduction() -> Results:
    """The paper's figures and table, and the tests of them."""
    printed = (figure_1, figures_2_and_3, tables.mends, tables.table_1, table_1_bars)
    return Results.of(*printed, tables.eccentricity_trial, tables.comparison, crank_turn, conclusions)
