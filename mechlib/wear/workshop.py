"""The reader's own press: a load in; wear, lost accuracy and a graded guide out."""

import dataclasses

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from mechlib.checks import Array
from mechlib.design import Progress, no_progress
from mechlib.errors import FileFormatError, caution
from mechlib.files import Column, read_table
from mechlib.files.reading import Source
from mechlib.files.writing import Exportable
from mechlib.sources import DATA
from mechlib.ui import Results, Table, plot
from mechlib.ui.residuals import Comparison
from mechlib.ui.style import GREEN, GREY, INK, PURPLE, legend_below
from mechlib.wear import ContactWear, Design, Profiles, contact_wear, graded_resistance, wear_profiles
from mechlib.wear.design import ANGLES
from mechlib.wear.figures import CRANK_ANGLE, draw_profiles, faces_legend

__all__ = ["EXAMPLE_LOAD", "read_load", "study"]

EXAMPLE_LOAD = DATA / "wear" / "synthetic_load.csv"


def read_load(source: Source, *, decimal: str | None = None) -> pd.DataFrame:
    """The process force against the crank angle, or against the position on the forward stroke."""
    columns = [
        Column("angle", "deg", ("crank angle", "угол", "кут"), required=False),
        Column("position", "mm", ("перемещение", "переміщення"), required=False),
        Column("force", "kN", ("load", "сила")),
    ]
    table = read_table(source, columns, decimal=decimal)
    file, along = table.attrs["file"], table.iloc[:, 0]
    if table.shape[1] == 1 or len(table) < 2:
        raise FileFormatError(
            f"{file} needs two rows or more, and a column 'angle (deg)' or 'position (mm)'."
        )
    for row in table.index[1:][np.diff(along) <= 0]:
        raise FileFormatError(
            f"{file}, row {row}, column {along.name}: the values must rise from row to row."
        )
    if "angle" in table and np.ptp(along.to_numpy()) > 2 * np.pi + 1e-9:
        raise FileFormatError(f"{file}, row {table.index[-1]}, column angle: give one turn at most.")
    return table


def _force(design: Design, load: pd.DataFrame) -> Array:
    if "angle" in load:
        return np.interp(ANGLES, load["angle"], load["force"], period=2 * np.pi)
    return np.interp(design.motion()[0], load["position"], load["force"], 0, 0) * (np.pi >= ANGLES)


def study(design: Design, *, load: pd.DataFrame | None = None, progress: Progress = no_progress) -> Results:
    """Both wear models for `design`, under its own force or under `load` (see `read_load`)."""
    design.check_spans()
    force = design.process_force() if load is None else _force(design, load)
    cycle, faces = design.cycle(force), design.faces(force)
    summed = wear_profiles(*cycle, **faces)
    faces |= {"clearance": design.clearance, "stiffness": design.stiffness}
    run = contact_wear(*cycle, **faces, progress=progress)
    if (deepest := max(summed.slider_lower.max(), summed.guide_lower.max())) > design.slider_length / 100:
        caution(f"The wear is {deepest:.3g} mm deep; both models need it far below the slider's length.")
    depth = run.profiles.guide_lower
    # A guide that does not wear has nothing to level.
    gradings = [
        graded_resistance(depth, design.least_resistance, design.most_resistance, zones)
        if depth.any()
        else (np.nan * depth, np.nan)
        for zones in (None, design.zones)
    ]
    (smooth, gain), (zoned, zoned_gain) = gradings
    life, outlasts = run.cycles_until(design.accuracy) / 1e6, f"over {design.cycles / 1e6:g}: run more cycles"
    columns = {
        "accuracy lost after (million cycles)": ([life if np.isfinite(life) else outlasts], 2),
        "regrind lower guide (µm)": ([1e3 * depth.max()], 1),
        "regrind upper guide (µm)": ([1e3 * run.profiles.guide_upper.max()], 1),
        "life gain, graded": ([gain], 2),
        "life gain, zones": ([zoned_gain], 2),
    }
    shown: dict[str, Exportable] = {
        "summary": Table.of_columns("By the contact model", columns),
        "profiles": _profiles(run.profiles, summed),
        "accuracy": _accuracy(run, design.accuracy, smooth, zoned),
    }
    table = pd.DataFrame(dataclasses.asdict(summed)).add_suffix(" (mm)")
    files: dict[str, Exportable] = {"profile_table": Table("Wear by the paper's model", table)}
    if load is not None:
        title = "The uploaded load, interpolated to every degree, against the design's own"
        compared = Comparison(
            title, np.degrees(ANGLES), design.process_force(), force, CRANK_ANGLE, "force", "kN"
        )
        shown["load"], files["residuals"] = compared.plot(), compared.table()
    return Results(shown, files)


@plot("Contact with clearance against the paper's sum", size=(9, 3.4))
def _profiles(figure: Figure, contact: Profiles, summed: Profiles) -> None:
    axes = figure.subplots(1, 2)
    draw_profiles(axes, contact)
    draw_profiles(axes, summed, "--")
    faces_legend(figure, "contact", "the paper's sum")


@plot("What the wear does to the slider's path, and the lower guide that evens it", size=(9, 5))
def _accuracy(figure: Figure, run: ContactWear, allowed: float, smooth: Array, zoned: Array) -> None:
    drop, tilt, stray, grading = figure.subplots(2, 2).flat
    for ax, values, label in ((drop, 1e3 * run.drop, "drop (µm)"), (tilt, 1e6 * run.tilt, "tilt (µrad)")):
        ax.plot(np.degrees(ANGLES), values[-1], color=INK)
        ax.set(xlabel=CRANK_ANGLE, ylabel=label, xticks=range(0, 361, 90))
    stray.plot(run.cycles / 1e6, 1e3 * run.stray, color=INK)
    stray.axhline(1e3 * allowed, color=GREY, linestyle=":", label="allowed stray")
    stray.set(xlabel="cycles (million)", ylabel="front edge's stray (µm)")
    grading.plot(run.profiles.guide_x, smooth, color=GREEN, label="graded")
    grading.step(run.profiles.guide_x, zoned, "--", where="mid", color=PURPLE, label="in zones")
    grading.set(xlabel="along the guide (mm)", ylabel="relative wear resistance")
    legend_below(figure, stray.lines[-1], *grading.lines)
