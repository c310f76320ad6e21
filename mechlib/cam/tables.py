"""The paper's tables, published beside computed, and the studies that explain them."""

import dataclasses

import numpy as np
import pandas as pd

from mechlib import sources
from mechlib.cam import case
from mechlib.cam import equations as eq
from mechlib.cam.model import TurretDrive
from mechlib.ui import Table

__all__ = ["sensitivity", "table_1", "table_2"]


def table_1() -> Table:
    printed = sources.published("cam")["table_1"]
    span, revolutions, a, b = eq.table_1_row(*case.LOBES, case.FEEDS)
    columns = {
        "feed (mm/rev)": (case.FEEDS, 2),
        "hundredths": (case.HUNDREDTHS, 0),
        "φ (deg)": (np.degrees(span), 1),
        "φ printed (deg)": (np.array(printed["degrees"], dtype=float), 1),
        "φ (rad)": (span, 7),
        "φ printed (rad)": (printed["radians"], 6),
        "spindle turns": (revolutions, 1),
        "turns printed": (printed["revolutions"], 0),
        "a (mm)": (a, 1),
        "b (mm/rad)": (b, 5),
        "b printed (mm/rad)": (printed["b"], 4),
    }
    return Table.of_columns("Table 1. The spiral ρ = a + bφ for five feeds", columns)


def table_2(drive: TurretDrive = case.DRIVE) -> Table:
    printed = sources.published("cam")["table_2"]
    nominal, stroke = drive.stroke_errors(*case.LOBES).nominal, drive.stroke(*case.LOBES)
    columns = {
        "feed (mm/rev)": (case.FEEDS, 2),
        "nominal (mm)": (nominal, 1),
        "stroke (mm)": (stroke, 3),
        "stroke printed (mm)": (printed["stroke"], 3),
        "residual (µm)": (1e3 * (stroke - printed["stroke"]), 0),
        "error (mm)": (stroke - nominal, 3),
        "error printed (mm)": (printed["error"], None),
        "error (%)": (100 * (stroke / nominal - 1), 2),
        "error printed (%)": (printed["percent"], 2),
    }
    return Table.of_columns("Table 2. The true stroke for five feeds", columns)


def sensitivity() -> Table:
    """Table 2's residuals again, with each inferred size one unit smaller and one larger."""
    printed = sources.published("cam")["table_2"]["stroke"]
    drives = {"as inferred": case.DRIVE}
    steps = {"roller_radius": 1, "roller_arm": 1, "stop_arm": 1, "stop_lead": np.radians(1)}
    for name, step in steps.items():
        for sign in (-1, 1):
            label = f"{name.replace('_', ' ')} {sign:+d} {'deg' if name == 'stop_lead' else 'mm'}"
            drives[label] = dataclasses.replace(case.DRIVE, **{name: case.INPUTS[name] + sign * step})
    residuals = 1e3 * np.array([drive.stroke(*case.LOBES) - printed for drive in drives.values()])
    frame = pd.DataFrame(residuals, columns=[f"row {row} (µm)" for row in range(1, len(printed) + 1)])
    frame["largest (µm)"] = np.abs(residuals).max(axis=1)
    frame.insert(0, "sizes", list(drives))
    return Table("Computed minus printed stroke, as each inferred size changes", frame, decimals=0)
