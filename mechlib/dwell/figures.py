"""The thesis' figures and the studies beside them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib import sources
from mechlib.dwell import equations as eq
from mechlib.dwell import sketches
from mechlib.dwell.case import PAPER, Case
from mechlib.dwell.claims import mechanisms
from mechlib.dwell.claims.printed import differences
from mechlib.dwell.model.linkages import DragLink, GearedFourBar, Indexer
from mechlib.dwell.model.longest import require_drag_link, stretched_dwells
from mechlib.dwell.model.pause import READINGS, ends
from mechlib.dwell.model.specification import STRUCTURES
from mechlib.dwell.sketches import DEGREES, TURN_AXIS, axes_row
from mechlib.ui import Element, Results, Slider, sketch
from mechlib.ui.declared import paper_figure, reproduce
from mechlib.ui.style import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    INK,
    RED,
    SHADE,
    key,
    legend_below,
    legend_beside,
    plain_ticks,
    steady_limits,
)

__all__ = [
    "drag_link",
    "dwell_readings",
    "figure_1",
    "figure_2",
    "figure_3",
    "figure_4",
    "figure_5",
    "figure_6",
    "finite_differences",
    "reproduction",
]

PUBLISHED = sources.published("dwell")
_FIGURE_6_DWELL, _FIGURE_6_LONG_DWELL = PUBLISHED["fig_6_dwells"]
_TURN = np.radians(DEGREES)
_READING_COLOURS = dict(zip(reversed(READINGS), COLOURS, strict=False))
_PRINTED: dict[str, Any] = {"color": INK, "linestyle": "--", "linewidth": 1}
# The input angles at which Figs. 1 and 3 open, in degrees.
_FIGURE_1_ANGLE, _FIGURE_3_ANGLE = 109, 329
_LONG_DWELL_CONTROL = Element("dwells", 1, "Dwell with drag links")


def _spaced(reading: str) -> str:
    return reading.replace("_", " ")


@paper_figure(
    "Fig. 1. The geared four-bar",
    sketch.sheet,
    size=(9, 4.2),
    alt="A four-bar linkage with three gears in mesh: on the crank pin, "
    "on the rocker's pin and on its pivot.",
    controls=[
        "figure_6_reverse",
        "mu_max",
        "teeth",
        Slider("phi", "Crank angle φ", "deg", 0, 359, 1, _FIGURE_1_ANGLE),
    ],
)
def figure_1(ax: Axes, *, case: Case = PAPER, phi: float = np.radians(_FIGURE_1_ANGLE)) -> str:
    """Fig. 1: the geared four-bar with its symbols, at the crank angle `phi` in rad."""
    geared = mechanisms.figure_6_geared(case)
    pins = geared.joints(phi)
    sketches.draw_geared(ax, geared, phi)
    sketches.frame_whole(ax, geared)
    # The teeth meet at the middle of the coupler and of the rocker.
    sketches.label_sides(ax, pins, "abcd", places=(0.6, 0.3, 0.7))
    sketches.label_angles(ax, pins, "φμγ")
    sketch.guide(ax, sketch.xy(pins[1::2]), linestyle=":")
    names = {"Z₁, fixed\nto the crank": (-14, 21), "Z₂, idler": (0, 22), "Z₃, output ψ": (0, -30)}
    for centre, (name, offset) in zip(pins[1:], names.items(), strict=True):
        sketch.label(ax, sketch.xy(centre), name, offset)
    return (
        f"The thesis gives no sizes. These have a = {geared.crank:.2f}, b = c = {geared.coupler:g} and "
        f"d = {geared.frame:.2f} mm, and dwell for {np.degrees(geared.dwell().stop_to_return):.1f} deg; "
        f"Fig. 6 has {_FIGURE_6_DWELL}."
    )


def _layout_figure_2(figure: Figure) -> Any:
    axes = axes_row(figure, 3)
    for ax, label in zip(axes, ("reverse (deg)", "dwell (deg)", "peak acceleration (1/rad)"), strict=True):
        ax.set(xlabel="crank over frame, a / d", ylabel=label)
        ax.locator_params(nbins=4, steps=[1, 2, 5, 10])
        # These axes change often, and a label that has its place need not be fitted to the ticks each time.
        ax.xaxis.set_label_coords(0.5, -0.13)
        ax.yaxis.set_label_coords(-0.19, 0.5)
    limit = PUBLISHED["longest_dwells"][0]
    axes[1].axhline(limit, **_PRINTED)
    readings = [key(_spaced(reading), colour) for reading, colour in _READING_COLOURS.items()]
    acceptable = key("acceptable reverse", GREY, linestyle=":")
    legend_below(figure, *readings, acceptable, key(f"printed limit, {limit} deg", INK, linestyle="--"))
    return axes


@paper_figure(
    "Fig. 2. What the crank's length does",
    _layout_figure_2,
    size=(9, 3.4),
    alt="Reverse angle, dwell and peak acceleration, all rising with the ratio of crank to frame.",
    controls=[
        Element("gear_ratios", 0, "Z2 over Z1"),
        Element("gear_ratios", 1, "Z3 over Z1"),
        "mu_max",
        "most_reverse",
    ],
    presets={"Five stations": {"gear_ratios_1": 5}},
)
def figure_2(axes: Any, *, case: Case = PAPER) -> str:
    """Fig. 2: reverse angle, dwell and acceleration against the crank's length."""
    teeth = mechanisms.figure_2_teeth(case)
    limit = mechanisms.solved(case, teeth, "reverse", case.most_reverse)
    limit_ratio = limit.crank / limit.frame
    # The sweep moves in coarse steps, so that the axes seldom change.
    middle = max(0.04, 0.02 + 0.04 * (limit_ratio // 0.04))
    ratio = np.linspace(middle - 0.03, middle + 0.03, 61)
    sweep = mechanisms.with_ratio(case, teeth, ratio)
    dwell = sweep.dwell()
    _, _, acceleration = sweep.motion(_TURN[:-1:2, None])
    peak = np.abs(acceleration).max(axis=0)

    reverse_ax, dwell_ax, peak_ax = axes
    sketch.curve(reverse_ax, ratio, np.degrees(dwell.reverse), INK, label="reverse")
    for reading, colour in _READING_COLOURS.items():
        sketch.curve(dwell_ax, ratio, np.degrees(getattr(dwell, reading)), colour, label=_spaced(reading))
    sketch.curve(peak_ax, ratio, peak, INK, label="peak acceleration")
    for ax, limits in zip(axes, ((-0.2, 5), (-6, 160), steady_limits(peak, 1.5)), strict=True):
        sketch.curve(ax, [limit_ratio] * 2, limits, GREY, label="acceptable reverse", linestyle=":")
        ax.set_xlim(ratio[0], ratio[-1])
        ax.set_ylim(limits)
    reached, printed = np.degrees(getattr(limit.dwell(), case.reading)), PUBLISHED["longest_dwells"][0]
    return (
        f"Teeth {mechanisms.slashed(teeth)} reach {np.degrees(case.most_reverse):g} deg of reverse "
        f"at a / d = {limit_ratio:.4f}, with {reached:.1f} deg of dwell ({_spaced(case.reading)}): "
        f"{'within' if reached <= printed else 'beyond'} the printed limit of {printed}."
    )


@paper_figure(
    "Fig. 3. Drag links ahead of the geared four-bar; each follower turns the next crank",
    lambda figure: sketch.sheets(
        figure, ["drag links from the input on, not to scale", "geared four-bar"], [2, 1.3]
    ),
    size=(9, 3.6),
    alt="Two drag links in a row, and the geared four-bar that they drive.",
    controls=[
        _LONG_DWELL_CONTROL,
        "transmission",
        "size_cap",
        Slider("alpha", "Input angle α", "deg", 0, 359, 1, _FIGURE_3_ANGLE),
    ],
)
def figure_3(sheets: list[Axes], *, case: Case = PAPER, alpha: float = np.radians(_FIGURE_3_ANGLE)) -> str:
    """Fig. 3: the chain of drag links and geared four-bar, at the input angle `alpha` in rad."""
    indexer, (links_ax, geared_ax) = mechanisms.figure_6_indexer(case), sheets
    *link_joints, _ = sketches.stage_joints(indexer, alpha)
    if link_joints:
        first, *_ = sketches.draw_drag_links(links_ax, indexer.drag_links, link_joints)
        sketches.label_sides(links_ax, first, "rlme")
    sketches.draw_geared(geared_ax, indexer.geared, float(indexer.stage_inputs(alpha)[-1]))
    sketches.frame_whole(geared_ax, indexer.geared)
    return _structure_line(indexer)


def _structure_line(indexer: Indexer) -> str:
    return (
        f"A dwell of {np.degrees(indexer.dwell().stop_to_return):.0f} deg takes "
        f"{STRUCTURES[len(indexer.drag_links)]}; the thesis has {STRUCTURES[PUBLISHED['fig_6_links']]} for "
        f"{_FIGURE_6_LONG_DWELL} deg."
    )


# Fig. 4's curves: the case's least transmission angle, and this much to either side of it.
_NU_OFFSETS = {"ν 5 deg less": -5, "ν as set": 0, "ν 5 deg more": 5}


def _layout_figure_4(figure: Figure) -> Any:
    one, two = axes = axes_row(figure, 2, titles=True)
    for links, (ax, top) in enumerate(zip(axes, (4.5, 10), strict=True), 1):
        ax.set(title=STRUCTURES[links], xlabel="dwell of the geared four-bar (deg)", ylabel="gain")
        ax.set(xlim=(17, 83), ylim=(1, top))
    for gain in PUBLISHED["gain_one_link"]:
        one.axhline(gain, **_PRINTED)
    two.axhline(PUBLISHED["gain_two_links"], **_PRINTED)
    curves = [key(label, colour) for label, colour in zip(_NU_OFFSETS, COLOURS, strict=False)]
    legend_below(figure, *curves, key("printed limits of the gain", INK, linestyle="--"))
    return axes


@paper_figure(
    "Fig. 4. The gain in dwell",
    _layout_figure_4,
    size=(9, 3.4),
    alt="The gain of one and of two drag links, falling as the geared four-bar's own dwell grows.",
    controls=["transmission", "size_cap"],
)
def figure_4(axes: Any, *, case: Case = PAPER) -> str:
    """Fig. 4: the gain in dwell of one and of two drag links."""
    require_drag_link(case.transmission, case.size_cap)
    accepted = getattr(mechanisms.equal_gears(case, case.most_reverse).dwell(), case.reading)
    windows = np.append(np.radians(np.linspace(20, 80, 5)), accepted)
    limits = case.transmission + np.radians(list(_NU_OFFSETS.values()))
    _, *dwells = stretched_dwells(windows, limits[:, None], case.size_cap, links=2)
    gains = dwells / windows
    for ax, by_limit in zip(axes, gains, strict=True):
        for gain, label, colour in zip(by_limit, _NU_OFFSETS, COLOURS, strict=False):
            sketch.curve(ax, np.degrees(windows[:-1]), gain[:-1], colour, label=label, marker="o")
        if np.nanmax(by_limit) > ax.get_ylim()[1]:
            ax.set_ylim(1, steady_limits(by_limit)[1])
    one, two = gains[:, 1, -1]
    low, high = PUBLISHED["gain_one_link"]
    return (
        f"At the acceptable reverse the dwell is {np.degrees(accepted):.1f} deg. "
        f"One drag link multiplies it by {one:.2f} (printed: {low} to {high}), "
        f"and two by {two:.2f} (printed: up to {PUBLISHED['gain_two_links']})."
    )


_LINK_NAMES = ("driver r, at the cap", "longer of l and m", "shorter of l and m")


def _layout_figure_5(figure: Figure) -> Axes:
    ax = axes_row(figure, 1, legend_width=1.8)
    ax.set(xlabel="least transmission angle ν (deg)", ylabel="length / e", xlim=(29, 61), ylim=(0, 6.4))
    curves = [key(name, colour) for name, colour in zip(_LINK_NAMES, COLOURS, strict=False)]
    legend_beside(figure, *curves, key("ν as set", GREY, linestyle=":"))
    return ax


@paper_figure(
    "Fig. 5. A drag link's proportions",
    _layout_figure_5,
    size=(9, 3),
    alt="The lengths of coupler and follower, drawing together as the least transmission angle rises.",
    controls=["transmission", "size_cap"],
)
def figure_5(ax: Axes, *, case: Case = PAPER) -> str:
    """Fig. 5: a drag link's proportions against its transmission angle."""
    link, degrees = mechanisms.figure_5_link(case), np.linspace(30, 60, 61)
    longer, shorter = eq.balanced_links(case.size_cap, np.radians(degrees))
    driver = np.where(np.isnan(longer), np.nan, case.size_cap)
    for length, name, colour in zip((driver, longer, shorter), _LINK_NAMES, COLOURS, strict=False):
        sketch.curve(ax, degrees, length, colour, label=name)
    ax.set_ylim(0, max(6.4, 1.06 * case.size_cap))
    as_set = np.degrees(case.transmission)
    sketch.curve(ax, [as_set, as_set], ax.get_ylim(), GREY, label="ν as set", linestyle=":")
    least, greatest = np.degrees(link.transmission_range)
    return (
        f"The text gives no lengths, but asks that the extremes of ν add up to 180 deg. Links of "
        f"{link.driver:g}, {link.coupler:.3f} and {link.follower:.3f} frames "
        f"swing from {least:.1f} to {greatest:.1f} deg."
    )


_FIGURE_6_CURVES = {"no drag link": BLUE, "with drag links": RED}


def _layout_figure_6(figure: Figure) -> Any:
    whole, close = axes = axes_row(figure, 2, titles=True)
    for ax in axes:
        ax.set(xlabel="input angle from the stop (deg)", ylabel="output (deg)")
    whole.set(**TURN_AXIS, title="one turn", ylim=(-15, 375), yticks=range(0, 361, 90))
    close.set(title="the dwell, magnified", xlim=(0, 250), ylim=(-1.1, 0.6))
    for dwell in PUBLISHED["fig_6_dwells"]:
        close.axvline(dwell, **_PRINTED)
    curves = [key(name, colour) for name, colour in _FIGURE_6_CURVES.items()]
    legend_below(figure, *curves, key("printed dwells", INK, linestyle="--"))
    return axes


@paper_figure(
    "Fig. 6. The output from the first stop on",
    _layout_figure_6,
    size=(9, 3.4),
    alt="The output over a turn with and without drag links, and the two dwells magnified.",
    controls=["figure_6_reverse", _LONG_DWELL_CONTROL, "transmission", "size_cap"],
)
def figure_6(axes: Any, *, case: Case = PAPER) -> str:
    """Fig. 6: the output with and without drag links."""
    alone, chain = Indexer(mechanisms.figure_6_geared(case)), mechanisms.figure_6_indexer(case)
    for indexer, (name, colour) in zip((alone, chain), _FIGURE_6_CURVES.items(), strict=True):
        output = np.degrees(indexer.output_angle(indexer.dwell().start + _TURN))
        for ax in axes:
            sketch.curve(ax, DEGREES, output - output[0], colour, label=name)
    dwell = np.degrees(alone.dwell().stop_to_return)
    return f"With no drag link: {dwell:.1f} deg; printed: {_FIGURE_6_DWELL}. {_structure_line(chain)}"


def _layout_readings(figure: Figure) -> Axes:
    ax = axes_row(figure, 1, legend_width=1.5)
    ax.set(xlabel="input angle from the stop (deg)", ylabel="output (deg)", xlim=(-35, 70), ylim=(-1.6, 0.5))
    readings = [key(_spaced(reading), colour) for reading, colour in _READING_COLOURS.items()]
    legend_beside(figure, key("output", INK), key("reverse angle", SHADE, linewidth=8), *readings)
    return ax


@paper_figure(
    "Three readings of the dwell",
    _layout_readings,
    size=(9, 3.2),
    alt="The output's small run back, magnified, over three bars "
    "that mark the three ways to measure the dwell.",
    controls=["figure_6_reverse", "mu_max"],
)
def dwell_readings(ax: Axes, *, case: Case = PAPER) -> str:
    """The three ways to measure a dwell."""
    geared = mechanisms.figure_6_geared(case)
    dwell = geared.dwell()
    angle, reverse = np.linspace(-35, 70, 211), np.degrees(dwell.reverse)
    output = geared.output_angle(dwell.start + np.radians(angle)) - geared.output_angle(dwell.start)
    sketch.body(ax, sketch.box(-35, -reverse, 70, 0), SHADE, "none", zorder=0.5)
    sketch.curve(ax, angle, np.degrees(output), INK, label="output")
    for row, (reading, colour) in enumerate(_READING_COLOURS.items()):
        span = np.degrees(np.subtract(ends(dwell, reading), dwell.start))
        height = -reverse - 0.15 * (row + 1)
        sketch.curve(ax, span, [height] * 2, colour, label=_spaced(reading), marker="|", markersize=9)
    lengths = ", ".join(f"{_spaced(name)} {np.degrees(getattr(dwell, name)):.1f}" for name in READINGS)
    return f"Fig. 6 prints a dwell of {_FIGURE_6_DWELL} deg. At {reverse:.2f} deg of reverse: {lengths} deg."


@paper_figure(
    "A drag link",
    sketch.sheet,
    size=(9, 3),
    alt="A four-bar whose frame is its shortest link, so that driver and follower both turn fully.",
    controls=["transmission", "size_cap"],
)
def drag_link(ax: Axes, *, case: Case = PAPER) -> None:
    """Fig. 5's drag link, with its symbols."""
    pins = mechanisms.figure_5_link(case).joints(0.6)
    sketches.draw_drag_link(ax, pins)
    sketches.label_sides(ax, pins, "rlme")
    sketches.label_angles(ax, pins, "ανφ")


_STEPS = (0.5, 1, 2, 5, 10, 20)
_ESTIMATES = {"velocity": BLUE, "acceleration": GREEN}


def _layout_differences(figure: Figure) -> Any:
    axes = axes_row(figure, 2, titles=True)
    for ax, title in zip(axes, ("geared four-bar, eqs. 4 and 5", "drag link, eqs. 12 and 13"), strict=True):
        ax.set(title=title, xlabel="step (deg)", xscale="log", yscale="log", xlim=(0.4, 25), ylim=(3e-4, 50))
        ax.set_ylabel("largest error (% of peak)")
        plain_ticks(ax, _STEPS)
    legend_below(figure, *(key(name, colour, marker="o") for name, colour in _ESTIMATES.items()))
    return axes


@paper_figure(
    "The thesis' finite differences against the exact derivatives",
    _layout_differences,
    size=(9, 3.2),
    alt="The error of the finite differences, growing with their step, "
    "for the geared four-bar and a drag link.",
    controls=["figure_6_reverse", "transmission"],
)
def finite_differences(axes: Any, *, case: Case = PAPER) -> str:
    """The error of the thesis' finite differences."""
    indexer, steps = mechanisms.figure_6_indexer(case), np.radians(_STEPS)[:, None]
    at_one_degree = []
    stages: list[GearedFourBar | DragLink] = [indexer.geared, *indexer.drag_links]
    # A dwell that needs no drag link leaves the second axes empty.
    for ax, stage in zip(axes, stages, strict=False):
        _, *exact = stage.motion(_TURN)
        estimates = differences(stage.motion, _TURN, steps)
        for (name, colour), estimate, true in zip(_ESTIMATES.items(), estimates, exact, strict=True):
            error = 100 * np.abs(estimate - true).max(axis=1) / np.abs(true).max()
            sketch.curve(ax, _STEPS, error, colour, label=name, marker="o")
            at_one_degree.append(error[_STEPS.index(1)])
    velocity, acceleration, *_ = at_one_degree
    return (
        f"The thesis names no step. At 1 deg, the geared four-bar's velocity is off by {velocity:.2f} % "
        f"of its peak and its acceleration by {acceleration:.3f} %."
    )


def reproduction(*, case: Case = PAPER) -> Results:
    """Every figure and table of the thesis, each under the name of its function."""
    return reproduce(case)
