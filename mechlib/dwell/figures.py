"""The thesis' six figures, and the error of its finite differences."""

import numpy as np
from matplotlib.figure import Figure

from mechlib.dwell import Indexer, case, tables
from mechlib.dwell import equations as eq
from mechlib.dwell.designer import stretched_dwells
from mechlib.dwell.scenes import DEGREES, INPUT, draw_indexer
from mechlib.ui import Results, plot, sketch

__all__ = [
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


@plot("Fig. 1. The geared four-bar", size=(9, 3.4))
def figure_1(figure: Figure) -> None:
    sketch.blank(ax := figure.subplots())
    draw_indexer(ax, Indexer(case.solved("reverse", case.INPUTS["reverse"])), 1.9, labels=True)


@plot("Fig. 3. Two drag links ahead of it; each follower turns the next stage's crank", size=(9, 3))
def figure_3(figure: Figure) -> None:
    sketch.blank(ax := figure.subplots())
    draw_indexer(ax, case.indexer(case.INPUTS["dwells"][1]), 1, labels=True)


@plot("Fig. 2. Three equal wheels, transmission angle up to 135 deg", size=(9, 3.2))
def figure_2(figure: Figure) -> None:
    ratio, axes = np.linspace(0.19, 0.25, 41), figure.subplots(1, 3)
    dwell = case.with_ratio(ratio).dwell()
    axes[0].plot(ratio, np.degrees(dwell.reverse))
    for name in ("band", "stop_to_return", "reversal"):
        axes[1].plot(ratio, np.degrees(getattr(dwell, name)), label=name.replace("_", " "))
    axes[1].legend()
    axes[2].plot(ratio, np.abs(case.with_ratio(ratio).motion(_TURN[:, None])[2]).max(axis=0))
    for ax, label in zip(axes, ("reverse (deg)", "dwell (deg)", "peak acceleration (1/rad)"), strict=True):
        ax.set(xlabel="a / d", ylabel=label)


@plot("Fig. 4. The gain in dwell, with links of at most three frames", size=(9, 3.2))
def figure_4(figure: Figure) -> None:
    windows, axes = np.linspace(20, 80, 5), figure.subplots(1, 2)
    for least in (40, 45, 50):
        dwells = np.degrees(
            [stretched_dwells(w, np.radians(least), case.CAP, 2) for w in np.radians(windows)]
        )
        for links, ax in enumerate(axes, 1):
            ax.plot(windows, dwells[:, links] / windows, "o-", label=f"ν ≥ {least} deg")
            ax.set(title=f"drag links: {links}", xlabel="dwell of the geared four-bar (deg)", ylabel="gain")
    ax.legend()


@plot("Fig. 5. A drag link's proportions, for a driver of three frames", size=(9, 3))
def figure_5(figure: Figure) -> None:
    least, ax = np.linspace(30, 53, 47), figure.subplots()
    lengths = (case.CAP + 0 * least, *eq.balanced_links(case.CAP, np.radians(least)))
    for length, name in zip(lengths, ("r", "longer of l and m", "shorter of l and m"), strict=True):
        ax.plot(least, length, label=name)
    ax.set(xlabel="least transmission angle ν (deg)", ylabel="length / e")
    ax.legend()


@plot("Fig. 6. The output from the first stop on", size=(9, 3.2))
def figure_6(figure: Figure) -> None:
    whole, close = figure.subplots(1, 2)
    alone = Indexer(case.solved("reverse", case.INPUTS["reverse"]))
    for indexer in (alone, case.indexer(case.INPUTS["dwells"][1])):
        dwell = indexer.dwell().stop_to_return
        output = np.degrees(indexer.output_angle(indexer.dwell().start + _TURN))
        for ax in (whole, close):
            ax.plot(
                DEGREES,
                output - output[0],
                label=f"{np.degrees(dwell):.0f} deg, {len(indexer.drag_links)} drag links",
            )
            ax.set(xlabel=INPUT, ylabel="output (deg)")
    close.set(xlim=(0, 200), ylim=(-0.6, 0.6))
    whole.legend()


@plot("The thesis' finite differences against the exact derivatives", size=(9, 3.2))
def finite_differences(figure: Figure) -> None:
    indexer, ax = case.indexer(case.INPUTS["dwells"][1]), figure.subplots()
    link, steps = indexer.drag_links[0], np.radians(np.geomspace(0.5, 20, 9))[:, None]
    stages = (
        (indexer.geared.output_angle, indexer.geared.motion(_TURN), (4, 5)),
        (link.follower_angle, link.motion(_TURN), (12, 13)),
    )
    for angle, exact, numbers in stages:
        ahead, behind = angle(_TURN + steps) - exact[0], angle(_TURN - steps) - exact[0]
        for estimate, true, number in zip(
            (ahead / steps, (ahead + behind) / steps**2), exact[1:], numbers, strict=True
        ):
            error = 100 * np.abs(estimate - true).max(axis=1) / np.abs(true).max()
            ax.loglog(np.degrees(steps), error, label=f"eq. {number}")
    ax.set(xlabel="step (deg)", ylabel="largest error (% of peak)")
    ax.legend()


def reproduction() -> Results:
    """Every figure and table of the notebook that concerns the thesis' own cases."""
    plots = (figure_1, figure_2, figure_3, figure_4, figure_5, figure_6, finite_differences)
    return Results(
        {make.__name__: make() for make in (*plots, tables.tooth_ratios, tables.procedure, tables.rig)}
    )
