"""The reader's own indexer: a specification in; parts, curves, tolerances and a layout out."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from mechlib.design import Progress, no_progress
from mechlib.dwell import Design, DragLink, Indexer, drawing, tables
from mechlib.dwell import equations as eq
from mechlib.dwell.designer import STRUCTURES, best_geared, stretched_dwells
from mechlib.dwell.scenes import DEGREES, INPUT
from mechlib.errors import DesignError, caution
from mechlib.files import Column, Drawing, Layer, read_table
from mechlib.files.reading import Source
from mechlib.files.writing import Exportable
from mechlib.sources import DATA
from mechlib.ui import Results, Table, plot
from mechlib.ui.residuals import Comparison
from mechlib.ui.sketch import xy
from mechlib.ui.style import RED, legend_below

__all__ = ["EXAMPLE_OUTPUT", "read_output", "study"]

EXAMPLE_OUTPUT = DATA / "dwell" / "synthetic_output.csv"
_BUILDS = 40
_DRAG_LINK = ("driver", "coupler", "follower", "frame")


def read_output(source: Source, *, decimal: str | None = None) -> pd.DataFrame:
    """Measured `output` angle against `input` angle, with the output at 0 where the input is."""
    columns = [
        Column("input", "deg", ("input angle", "вход")),
        Column("output", "deg", ("output angle", "выход")),
    ]
    return read_table(source, columns, decimal=decimal)


def study(
    design: Design, *, measured: pd.DataFrame | None = None, progress: Progress = no_progress
) -> Results:
    """The indexer for `design`, and with `measured` (see `read_output`) the model's residuals."""
    design.check_spans()
    indexer = design.indexer()
    shown: dict[str, Exportable] = {
        "parts": tables.parts(indexer),
        "curves": _beside_geneva(indexer, design.stations),
        "structures": _structures(design, len(indexer.drag_links)),
        "tolerances": _tolerances(indexer, design.tolerance, progress),
    }
    files: dict[str, Exportable] = {"layout": _layout(indexer)}
    if measured is not None:
        x, y = measured.sort_values("input")[["input", "output"]].to_numpy().T
        title = "Measured output against the model"
        compared = Comparison(title, np.degrees(x), indexer.output_angle(x), y, INPUT, "output", "deg")
        shown["measured"], files["residuals"] = compared.plot(), compared.table()
    return Results(shown, files)


def _layout(indexer: Indexer) -> Drawing:
    geared, stages = indexer.geared, drawing.side_by_side(indexer, drawing.joints(indexer, 0))
    teeth = (geared.z1, geared.z2, geared.z3)
    circles = [(p.real, p.imag, geared.module * z / 2) for p, z in zip(stages[-1][1:], teeth, strict=True)]
    layers = {
        "LINKS": Layer(outlines=[xy(joints) for joints in stages]),
        "PITCH_CIRCLES": Layer(circles=circles),
    }
    return Drawing(layers)


def _with_errors(indexer: Indexer, errors: np.ndarray) -> Indexer:
    geared, (a, b, c, d) = indexer.geared, errors[-1]
    pairs = zip(indexer.drag_links, errors, strict=False)
    links = [replace(DragLink(*np.add(link.lengths, error)), mounting=link.mounting) for link, error in pairs]
    return Indexer(
        replace(geared, crank=geared.crank + a, frame=geared.frame + d, link_errors=(b, c)), tuple(links)
    )


def _tolerances(indexer: Indexer, tolerance: float, progress: Progress) -> Table:
    stages, nominal = len(indexer.drag_links) + 1, np.array(indexer.dwell())
    trials = [*np.eye(4 * stages), *np.random.default_rng(0).uniform(-1, 1, (_BUILDS, 4 * stages))]
    changes = []
    for done, errors in enumerate(trials):
        progress(done / len(trials))
        try:
            changes.append(
                np.degrees(_with_errors(indexer, tolerance * errors.reshape(-1, 4)).dwell() - nominal)
            )
        except DesignError:
            changes.append(np.nan * nominal)
    if jammed := np.isnan(changes).any(axis=1).sum():
        caution(
            f"With a tolerance of ±{tolerance:g} mm, {jammed} of {len(trials)} trial builds cannot turn "
            "and are left out. Tighten the tolerance, or raise the module or the least transmission angle."
        )
    frame = pd.DataFrame(np.array(changes)[:, [2, 0]], columns=["dwell (deg)", "reverse (deg)"])
    names = [f"drag link {k}, {part}" for k in range(1, stages) for part in _DRAG_LINK]
    names += [f"geared four-bar, {part}" for part in ("crank", "coupler", "rocker", "frame")]
    singles, builds = frame[: len(names)].set_axis(names), frame[len(names) :]
    singles = singles.sort_values("dwell (deg)", key=lambda change: -change.abs().round(6), kind="stable")
    singles = singles.add_suffix(f" +{tolerance:g} mm", axis=0)
    spread = builds.agg(["min", "max", "std"]).set_axis(["least", "greatest", "standard deviation"])
    spread = spread.add_prefix(f"{_BUILDS} random builds, ", axis=0)
    title = f"What length errors within ±{tolerance:g} mm change: all at once, then each alone, worst first"
    return Table(title, pd.concat([spread, singles]).reset_index(names="case"), decimals=3)


@plot("The motion of the output", size=(9, 3.3))
def _beside_geneva(figure: Figure, indexer: Indexer, stations: int) -> None:
    angle, engagement = np.radians(DEGREES - 180.5), np.pi / 2 - np.pi / stations
    ours = indexer.rates(angle + angle[indexer.rates(angle)[0].argmax()])
    labels = ("velocity (rad/rad)", "acceleration (1/rad)", "jerk (1/rad²)")
    for order, (ax, label) in enumerate(zip(figure.subplots(1, 3), labels, strict=True)):
        ax.plot(np.degrees(angle), ours[order], label="indexer")
        if stations >= 3:
            engaged = np.abs(angle) < engagement
            ax.plot(
                np.degrees(angle),
                engaged * eq.geneva_motion()(stations, angle)[order + 1],
                "--",
                label="Geneva drive",
            )
        ax.set(xlabel="input from peak velocity (deg)", ylabel=label)
    if stations >= 3:
        ends = np.degrees(engagement) * np.array([-1, 1])
        ax.vlines(ends, *ax.get_ylim(), RED, ":", label="its jerk is infinite here")
    legend_below(figure, *ax.get_legend_handles_labels()[0])


@plot("The longest dwell of each structure, within your limits", size=(9, 3))
def _structures(figure: Figure, design: Design, needed: int) -> None:
    reverses, ax = design.reverse * np.array([0.1, 0.4, 1, 2]), figure.subplots()
    teeth, least = (design.z1, design.z2, design.z1 * design.stations), design.min_transmission
    windows = [best_geared(teeth, design.module, least, reverse)[0] for reverse in reverses]
    for links, dwells in enumerate(
        np.transpose([stretched_dwells(w, least, design.size_cap) for w in windows])
    ):
        ax.plot(np.degrees(reverses), np.degrees(dwells), ".-", label=STRUCTURES[links])
    ax.plot(
        np.degrees(design.reverse),
        np.degrees(design.dwell),
        "k*",
        markersize=10,
        label=f"wanted: {STRUCTURES[needed]}",
    )
    ax.set(xlabel="allowed reverse (deg)", ylabel="dwell (deg)")
    figure.legend(loc="outside right center")
