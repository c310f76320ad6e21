"""The tables of the notebook."""

import pandas as pd

from mechlib.parallelogram import case, printed
from mechlib.parallelogram.equations import PARTS
from mechlib.ui import Table

__all__ = ["comparison", "eccentricity_trial", "mends", "table_1"]


def mends() -> Table:
    """Every change made to the available text of eqs. 2 and 4-6."""
    return Table(
        "Mended symbols", pd.DataFrame(printed.MENDS, columns=["where", "text has", "read as", "why"])
    )


def table_1() -> Table:
    """The printed cells beside eq. 2's."""
    rows = []
    for layout, part in case.CELLS:
        published, computed = case.printed_cell(layout, part), float(case.table_1()[layout][part])
        role = "calibration" if (layout, part) in case.CALIBRATION else "predicted"
        rows.append((layout, part, role, published, computed, 100 * (computed / published - 1)))
    frame = pd.DataFrame(rows, columns=["layout", "part", "role", "printed", "eq. 2", "difference (%)"])
    return Table("Table 1. Error per moment, in 1e-7", frame, {"printed": 2, "eq. 2": 2, "difference (%)": 1})


def eccentricity_trial() -> Table:
    """The predicted cells under two readings, at the eccentricity that one needs for the 0.40 cell."""
    radius = case.fitted_eccentricity()
    trials = {
        "no crank": case.table_1(),
        "eq. 3 over the turn": case.table_1(radius, case.by_equation_3),
        "each term at its largest": case.table_1(radius, case.by_largest_terms),
    }
    rows = [
        (
            layout,
            part,
            case.printed_cell(layout, part),
            *(float(one[layout][part]) for one in trials.values()),
        )
        for layout, part in case.PREDICTED
    ]
    frame = pd.DataFrame(rows, columns=["layout", "part", "printed", *trials])
    return Table(f"Table 1 with an eccentricity of {radius:.1f} mm", frame, 2)


def comparison() -> Table:
    """Eq. 2 beside the offset of E against D by unit load, with the same compliances."""
    rows = [
        (layout, model, *(float(row[part]) for part in PARTS), float(sum(row.values())))
        for layout in case.LAYOUTS
        for model, row in (("eq. 2", case.table_1()[layout]), ("unit load", case.first_principles(layout)))
    ]
    return Table(
        "Offset per moment, in 1e-7", pd.DataFrame(rows, columns=["layout", "model", *PARTS, "total"]), 2
    )
