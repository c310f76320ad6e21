"""The thesis' six figures, and the error of its finite differences."""

import numpy as np
from matplotlib.figure import Figure

from mechlib.dwell import Indexer, case, drawing, tables
from mechlib.dwell import equations as eq
from mechlib.dwell.designer import STRUCTURES, stretched_dwells
from mechlib.dwell.scenes import DEGREES, INPUT
from mechlib.ui import Results, plot, sketch
from mechlib.ui.style import COLOURS, GREY, INK, SHADE, legend_below, plain_ticks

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

_TURN = np.radians(DEGREES)


@plot("Fig. 1. The geared four-bar", size=(9, 4.6))
def figure_1(figure: Figure) -> None:
    sketch.blank(ax := figure.subplots())
    (pins,) = drawing.joints(Indexer(case.alone()), 1.9)
    drawing.draw_geared(ax, case.alone(), pins)
    drawing.label_loop(ax, pins, "abcd", "φμγ")
    sketch.guide(ax, sketch.xy(pins[1::2]), linestyle=":")
    names = ("Z₁, fixed\nto the crank", "Z₂, idler", "Z₃, output ψ")
    for centre, name, offset in zip(pins[1:], names, ((-8, 24), (0, 22), (0, -30)), strict=True):
        sketch.label(ax, sketch.xy(centre), name, offset)
    ax.set_ylim(-24, 56)


@plot("Three readings of the dwell, at 0.5 deg of reverse", size=(9, 3.4))
def dwell_readings(figure: Figure) -> None:
    geared, ax = case.alone(), figure.subplots()
    dwell = geared.dwell()
    reverse, reversal, stop_to_return, band, _ = np.degrees(dwell)
    angle = np.linspace(stop_to_return - band - 6, stop_to_return + 6, 200)
    output = geared.output_angle(dwell.start + np.radians([0, *angle]))
    ax.axhspan(-reverse, 0, color=SHADE, label="reverse angle")
    ax.plot(angle, np.degrees(output[1:] - output[0]), color=INK, label="output")
    spans = {"band": (stop_to_return - band, stop_to_return), "stop_to_return": (0, stop_to_return)}
    for row, (name, ends) in enumerate({**spans, "reversal": (0, reversal)}.items()):
        label = f"{name.replace('_', ' ')}, {ends[1] - ends[0]:.1f} deg"
        ax.plot(
            ends, [-reverse * (1.4 + 0.35 * row)] * 2, "|-", color=COLOURS[row], markersize=9, label=label
        )
    ax.set(xlabel="input angle from the stop (deg)", ylabel="output (deg)", ylim=(-2.4 * reverse, reverse))
    figure.legend(loc="outside right center")


@plot(
    "Fig. 3. Two drag links ahead of the geared four-bar; each follower turns the next crank", size=(9, 3.4)
)
def figure_3(figure: Figure) -> None:
    indexer = case.indexer(case.INPUTS["dwells"][1])
    *links, geared = drawing.joints(indexer, 5.75)
    titles = [f"drag link {number + 1}, enlarged" for number in range(len(links))]
    *sheets, last = sketch.sheets(figure, [*titles, "geared four-bar"], [1] * len(links) + [1.3])
    for ax, pins in zip(sheets, links, strict=True):
        drawing.draw_drag_link(ax, pins)
        drawing.label_loop(ax, pins, "rlme")
    drawing.draw_geared(last, indexer.geared, geared)


@plot("A drag link", size=(9, 3.6))
def drag_link(figure: Figure) -> None:
    sketch.blank(ax := figure.subplots())
    link = case.indexer(case.INPUTS["dwells"][1]).drag_links[0]
    pins, _ = drawing.joints(Indexer(case.alone(), (link,)), 0.6)
    drawing.draw_drag_link(ax, pins)
    drawing.label_loop(ax, pins, "rlme", "ανφ")


@plot("Fig. 2. Three equal wheels, transmission angle up to 135 deg", size=(9, 3.4))
def figure_2(figure: Figure) -> None:
    ratio, axes = np.linspace(0.19, 0.25, 61), figure.subplots(1, 3)
    sweep = case.with_ratio(ratio)
    dwell = sweep.dwell()
    axes[0].plot(ratio, np.degrees(dwell.reverse), color=INK)
    for name in ("band", "stop_to_return", "reversal"):
        axes[1].plot(ratio, np.degrees(getattr(dwell, name)), label=name.replace("_", " "))
    limit = case.solved("reverse", case.INPUTS["most_reverse"])
    axes[2].plot(ratio, np.abs(sweep.motion(_TURN[:, None])[2]).max(axis=0), color=INK)
    for ax, label in zip(axes, ("reverse (deg)", "dwell (deg)", "peak acceleration (1/rad)"), strict=True):
        ax.set(xlabel="crank over frame, a / d", ylabel=label)
        mark = ax.axvline(limit.crank / limit.frame, color=GREY, linestyle=":", label="1 deg of reverse")
    legend_below(figure, *axes[1].lines[:-1], mark)


@plot("Fig. 4. The gain in dwell, with no link longer than 3e", size=(9, 3.2))
def figure_4(figure: Figure) -> None:
    windows, axes = np.linspace(20, 80, 5), figure.subplots(1, 2)
    for least in (40, 45, 50):
        dwells = np.degrees(
            [stretched_dwells(w, np.radians(least), case.CAP, 2) for w in np.radians(windows)]
        )
        for links, ax in enumerate(axes, 1):
            ax.plot(windows, dwells[:, links] / windows, "o-", label=f"ν ≥ {least} deg")
            ax.set(title=STRUCTURES[links], xlabel="dwell of the geared four-bar (deg)", ylabel="gain")
    figure.legend(handles=ax.lines, loc="outside right center")


@plot("Fig. 5. A drag link's proportions, for a driver r = 3e", size=(9, 3))
def figure_5(figure: Figure) -> None:
    least, ax = np.linspace(30, 53, 47), figure.subplots()
    lengths = (case.CAP + 0 * least, *eq.balanced_links(case.CAP, np.radians(least)))
    for length, name in zip(lengths, ("r", "longer of l and m", "shorter of l and m"), strict=True):
        ax.plot(least, length, label=name)
    ax.set(xlabel="least transmission angle ν (deg)", ylabel="length / e")
    figure.legend(loc="outside right center")


@plot("Fig. 6. The output from the first stop on", size=(9, 3.4))
def figure_6(figure: Figure) -> None:
    whole, close = figure.subplots(1, 2)
    for indexer in (Indexer(case.alone()), case.indexer(case.INPUTS["dwells"][1])):
        dwell = indexer.dwell()
        output = np.degrees(indexer.output_angle(dwell.start + _TURN))
        label = f"{STRUCTURES[len(indexer.drag_links)]}: {np.degrees(dwell.stop_to_return):.0f} deg"
        for ax in (whole, close):
            ax.plot(DEGREES, output - output[0], label=label)
            ax.set(xlabel=INPUT, ylabel="output (deg)")
    whole.set(title="one turn", xticks=range(0, 361, 90))
    close.set(title="the dwell, magnified", xlim=(0, 200), ylim=(-0.6, 0.6))
    legend_below(figure, *whole.lines)


@plot("The thesis' finite differences against the exact derivatives", size=(9, 3.4))
def finite_differences(figure: Figure) -> None:
    indexer, degrees = case.indexer(case.INPUTS["dwells"][1]), (0.5, 1, 2, 5, 10, 20)
    link, steps = indexer.drag_links[0], np.radians(degrees)[:, None]
    stages = {
        "geared four-bar, eqs. 4 and 5": indexer.geared.motion,
        "drag link, eqs. 12 and 13": link.motion,
    }
    for ax, (title, motion) in zip(figure.subplots(1, 2, sharey=True), stages.items(), strict=True):
        angle, *exact = motion(_TURN)
        ahead, behind = motion(_TURN + steps)[0] - angle, motion(_TURN - steps)[0] - angle
        estimates = {"velocity": ahead / steps, "acceleration": (ahead + behind) / steps**2}
        for (name, estimate), true in zip(estimates.items(), exact, strict=True):
            ax.loglog(
                degrees, 100 * np.abs(estimate - true).max(axis=1) / np.abs(true).max(), "o-", label=name
            )
        ax.set(title=title, xlabel="step (deg)")
        plain_ticks(ax, degrees)
    figure.axes[0].set_ylabel("largest error (% of peak)")
    legend_below(figure, *ax.lines)


def reproduction() -> Results:
    """Every figure and table of the notebook that concerns the thesis' own cases."""
    printed = (figure_1, figure_2, figure_3, figure_4, figure_5, figure_6)
    studies = (
        dwell_readings,
        drag_link,
        finite_differences,
        tables.tooth_ratios,
        tables.procedure,
        tables.rig,
    )
    return Results.of(*printed, *studies)
