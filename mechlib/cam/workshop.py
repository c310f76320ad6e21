"""The reader's own drive: measured strokes in; the corrected lobe, its check and its files out."""

import numpy as np
import pandas as pd

from mechlib.cam.contact import simulate_contact
from mechlib.cam.design import Design
from mechlib.cam.lobe import Lobe
from mechlib.cam.model import TurretDrive
from mechlib.cam.scenes import CORRECTION
from mechlib.checks import Array
from mechlib.design import Progress, no_progress
from mechlib.errors import DesignError, FileFormatError, caution
from mechlib.files import Column, Drawing, Layer, read_table
from mechlib.files.reading import Source
from mechlib.files.writing import Exportable
from mechlib.sources import DATA
from mechlib.ui import Plot, Results, Table
from mechlib.ui.residuals import Comparison

__all__ = ["EXAMPLE_STROKES", "read_strokes", "study"]

EXAMPLE_STROKES = DATA / "cam" / "synthetic_strokes.csv"
_MOST_DEPARTURE = 0.002
_STROKE_COLUMNS = (
    Column("r_start", "mm", ("start radius", "начальный радиус", "початковий радіус")),
    Column("r_end", "mm", ("end radius", "конечный радиус", "кінцевий радіус")),
    Column("hundredths", "", ("сотки", "число соток")),
    Column("stroke", "mm", ("measured stroke", "ход", "хід")),
)


def read_strokes(source: Source, *, decimal: str | None = None) -> pd.DataFrame:
    """Strokes measured on Archimedes lobes: columns r_start, r_end, hundredths and stroke."""
    return read_table(source, _STROKE_COLUMNS, decimal=decimal)


def study(
    design: Design, *, measured: pd.DataFrame | None = None, progress: Progress = no_progress
) -> Results:
    """The corrected lobe for `design`, and with `measured` (see `read_strokes`) the model's residuals."""
    design.check_spans()
    drive, lobe = design.drive(), design.lobe()
    cutter = lobe.cutter_path(design.roller_radius if design.cutter_radius is None else design.cutter_radius)
    progress(0.3)
    shown: dict[str, Exportable] = {
        "summary": _summary(drive, lobe),
        "correction": CORRECTION.plot(drive=drive, corrected=lobe),
    }
    files: dict[str, Exportable] = {"lobe_table": _lobe_table(lobe, cutter), "lobe": _drawing(lobe, cutter)}
    if measured is not None:
        files["residuals"] = residuals = _residuals(drive, measured)
        shown["measured"] = _measured_plot(residuals)
    return Results(shown, files)


def _summary(drive: TurretDrive, lobe: Lobe) -> Table:
    # These angles fall between the lobe's points, where its chords are furthest from the true surface.
    turn = np.linspace(0, lobe.cam_angle[-1], 98)
    simulated = simulate_contact(drive, lobe.x, lobe.y, turn, lobe.mounting_angle)
    simulated -= simulated[0]
    departure = np.abs(simulated - lobe.feed[0] * turn).max()
    if not departure <= _MOST_DEPARTURE:
        caution(
            f"The contact simulation does not confirm this lobe to {1e3 * _MOST_DEPARTURE:g} µm: "
            f"its {len(lobe.x)} points are too coarse for these proportions."
        )
    columns = {
        "end radius (mm)": ([lobe.radius[-1]], 3),
        "arc of the surface (deg)": ([np.degrees(np.ptp(np.unwrap(np.arctan2(lobe.y, lobe.x))))], 2),
        "largest pressure angle (deg)": ([np.degrees(np.abs(lobe.pressure_angle).max())], 1),
        "simulated stroke (mm)": ([simulated[-1]], 4),
        "simulated departure from constant feed (µm)": ([1e3 * departure], 2),
    }
    return Table.of_columns("The corrected lobe, and its check by contact simulation", columns)


def _lobe_table(lobe: Lobe, cutter: Array) -> Table:
    columns = {
        "cam angle (deg)": np.degrees(lobe.cam_angle),
        "slide (mm)": lobe.slide,
        "polar angle (deg)": np.degrees(np.unwrap(np.arctan2(lobe.y, lobe.x))),
        "radius (mm)": lobe.radius,
        "x (mm)": lobe.x,
        "y (mm)": lobe.y,
        "cutter x (mm)": cutter[:, 0],
        "cutter y (mm)": cutter[:, 1],
        "pressure angle (deg)": np.degrees(lobe.pressure_angle),
    }
    return Table("The corrected lobe, point by point", pd.DataFrame(columns), decimals=4)


def _drawing(lobe: Lobe, cutter: Array) -> Drawing:
    cross = [[(-5, 0), (5, 0)], [(0, -5), (0, 5)]]
    return Drawing({"LOBE": Layer([lobe.points]), "CUTTER_CENTRE": Layer([cutter]), "CAM_AXIS": Layer(cross)})


def _residuals(drive: TurretDrive, measured: pd.DataFrame) -> Table:
    lobes = measured[["r_start", "r_end", "hundredths"]]
    nominal, *errors = drive.stroke_errors(*lobes.to_numpy().T)
    for row in np.flatnonzero(np.isnan(nominal)):
        try:
            drive.stroke(*lobes.iloc[row])
        except DesignError as error:
            file = measured.attrs.get("file", "The measured strokes")
            raise FileFormatError(f"{file}, row {measured.index[row]}: {error}") from None
    model = nominal + sum(errors)
    frame = lobes.set_axis(["r_start (mm)", "r_end (mm)", "hundredths"], axis=1).assign(
        **{"nominal (mm)": nominal, "model (mm)": model, "measured (mm)": measured["stroke"]},
        **{"residual (µm)": 1e3 * (measured["stroke"] - model)},
    )
    return Table("Measured strokes against the model", frame, decimals=3)


def _measured_plot(residuals: Table) -> Plot:
    table = residuals.frame
    model, measured = (table[f"{name} (mm)"] - table["nominal (mm)"] for name in ("model", "measured"))
    return Comparison(
        residuals.title,
        table.index.to_numpy(),
        model.to_numpy(),
        measured.to_numpy(),
        along="row of the file",
        quantity="stroke minus nominal",
        unit="mm",
        residual_unit="µm",
        continuous=False,
    ).plot()
