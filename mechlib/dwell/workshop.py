"""The reader's own indexer: a specification in; parts, curves, tolerances and a layout out."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from mechlib import checks
from mechlib.design import Progress, no_progress
from mechlib.dwell import Design, DragLink, Indexer, tables
from mechlib.dwell import equations as eq
from mechlib.dwell.designer import best_geared, stretched_dwells
from mechlib.dwell.scenes import DEGREES, INPUT, linkages, xy
from mechlib.files import Column, Drawing, Layer, read_table
from mechlib.files.reading import Source
from mechlib.files.writing import Exportable
from mechlib.sources import DATA
from mechlib.ui import Results, Table, plot

__all__ = ["EXAMPLE_OUTPUT", "read_output", "study"]

EXAMPLE_OUTPUT = DATA / "dwell" / "synthetic_output.csv"
_BUILDS = 40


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
    indexer = design.indexer()
    shown: dict[str, Exportable] = {
        "parts": tables.parts(indexer),
        "curves": _beside_geneva(indexer, design.stations),
        "structures": _structures(design),
        "tolerances": _tolerances(
            indexer, float(checks.not_negative("tolerance", design.tolerance)), progress
        ),
    }
    if measured is not None:
        shown["measured"] = _measured(indexer, measured)
    geared, stages = indexer.geared, linkages(indexer, 0)
    teeth = (geared.z1, geared.z2, geared.z3)
    circles = [(p.real, p.imag, geared.module * z / 2) for p, z in zip(stages[-1][1:], teeth, strict=True)]
    layers = {
        "LINKS": Layer(outlines=[xy(joints) for joints in stages]),
        "PITCH_CIRCLES": Layer(circles=circles),
    }
    return Results(shown, {"layout": Drawing(layers)})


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
        changes.append(np.degrees(_with_errors(indexer, tolerance * errors.reshape(-1, 4)).dwell() - nominal))
    frame = pd.DataFrame(np.array(changes)[:, [2, 0]], columns=["dwell (deg)", "reverse (deg)"])
    names = [
        f"stage {k + 1}, {part}" for k in range(stages) for part in ("driver", "coupler", "follower", "frame")
    ]
    singles, builds = frame[: len(names)].set_axis(names), frame[len(names) :]
    singles = singles.sort_values("dwell (deg)", key=lambda change: -change.abs().round(6), kind="stable")
    spread = builds.agg(["min", "max", "std"]).add_prefix(
        f"{_BUILDS} seeded builds, all lengths off: ", axis=0
    )
    title = f"Change for errors within ±{tolerance:g} mm; then for each length alone too long, worst first"
    return Table(title, pd.concat([spread, singles]).reset_index(names="case"), decimals=3)


@plot("Beside a Geneva drive (three stations or more), about the middle of the moving time", size=(9, 3))
def _beside_geneva(figure: Figure, indexer: Indexer, stations: int) -> None:
    dwell, angle = indexer.dwell(), np.radians(DEGREES - 180.5)
    ours = indexer.rates(angle + dwell.start + dwell.stop_to_return / 2 + np.pi)
    labels = ("velocity (rad/rad)", "acceleration (1/rad)", "jerk (1/rad²)")
    for order, (ax, label) in enumerate(zip(figure.subplots(1, 3), labels, strict=True)):
        ax.plot(np.degrees(angle), ours[order], label="indexer")
        if stations >= 3:
            engaged = np.abs(angle) < np.pi / 2 - np.pi / stations
            ax.plot(
                np.degrees(angle),
                engaged * eq.geneva_motion()(stations, angle)[order + 1],
                "--",
                label="Geneva",
            )
        ax.set(xlabel=INPUT, ylabel=label)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside right center")


@plot("Which structure serves which dwell: each reaches up to its line", size=(9, 3))
def _structures(figure: Figure, design: Design) -> None:
    reverses, ax = design.reverse * np.array([0.1, 0.4, 1, 2]), figure.subplots()
    teeth, least = (design.z1, design.z2, design.z1 * design.stations), design.min_transmission
    windows = [best_geared(teeth, design.module, least, reverse)[0] for reverse in reverses]
    for links, dwells in enumerate(
        np.transpose([stretched_dwells(w, least, design.size_cap) for w in windows])
    ):
        ax.plot(np.degrees(reverses), np.degrees(dwells), ".-", label=f"{links} drag links")
    ax.plot(np.degrees(design.reverse), np.degrees(design.dwell), "k*", markersize=10, label="wanted")
    ax.set(xlabel="allowed reverse (deg)", ylabel="dwell (deg)")
    figure.legend(loc="outside right center")


@plot("Measured output against the model", size=(9, 3))
def _measured(figure: Figure, indexer: Indexer, measured: pd.DataFrame) -> None:
    curve, residuals = figure.subplots(1, 2)
    x, y = measured.sort_values("input")[["input", "output"]].to_numpy().T
    curve.plot(np.degrees(x), np.degrees(indexer.output_angle(x)), label="model")
    curve.plot(np.degrees(x), np.degrees(y), ".", label="measured")
    curve.set(xlabel=INPUT, ylabel="output (deg)")
    curve.legend()
    residuals.plot(np.degrees(x), np.degrees(y - indexer.output_angle(x)), ".")
    residuals.set(xlabel=INPUT, ylabel="measured minus model (deg)")
