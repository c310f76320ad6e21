"""Parts lists, and the thesis' studies that are numbers rather than curves."""

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from mechlib.dwell import GearedFourBar, Indexer, case
from mechlib.dwell import equations as eq
from mechlib.ui import Table

__all__ = ["parts", "procedure", "rig", "tooth_ratios"]


def parts(indexer: Indexer) -> Table:
    geared, dwell = indexer.geared, np.degrees(indexer.dwell())
    rows = [
        (f"drag link {k}", *link.lengths, *np.degrees([link.mounting, *link.transmission_range]))
        for k, link in enumerate(indexer.drag_links, 1)
    ]
    name = f"geared, teeth {geared.z1}/{geared.z2}/{geared.z3}, module {geared.module:g} mm"
    rows.append((name, *map(float, geared.lengths), np.nan, *np.degrees(geared.transmission_range)))
    lengths = [f"{part} (mm)" for part in ("driver", "coupler", "follower", "frame")]
    columns = ["stage", *lengths, "next crank leads by (deg)", "transmission from (deg)", "to (deg)"]
    title = f"Dwell {dwell[2]:.2f} deg, reverse {dwell[0]:.3f} deg; "
    title += f"the stop begins at an input of {dwell[4]:.2f} deg"
    return Table(title, pd.DataFrame(rows, columns=columns), decimals=2)


def rig() -> Table:
    return parts(case.indexer(case.INPUTS["dwells"][2]))


def tooth_ratios() -> Table:
    reverse, size, least = case.tooth_study()
    z1, z2, z3 = np.transpose(case.TEETH)
    needed = np.degrees(eq.one_plane_angle(z1, z2, z3))
    columns = {
        "Z1/Z2/Z3": (["/".join(map(str, teeth)) for teeth in case.TEETH], None),
        "reverse (deg)": (reverse, 3),
        "reverse (% of a step)": (100 * reverse / (360 * z1 / z3), 3),
        "overall size (mm)": (size, 0),
        "least μ (deg)": (least, 1),
        "eq. 20 needs (deg)": (needed, 1),
        "fits in one plane": (least >= needed, None),
    }
    return Table.of_columns("Tooth ratios at a dwell of 45 deg", columns)


def procedure() -> Table:
    """Chapter 4's steps for three equal wheels, under both readings of eq. 21."""
    b, c = eq.centre_distances(case.Z, case.Z, case.Z, case.MODULE)

    def steps(crank: float) -> dict[str, float]:
        def built(frame: float) -> GearedFourBar:
            return GearedFourBar(case.Z, case.Z, case.Z, case.MODULE, crank, frame)

        frame = brentq(
            lambda d: built(d).dwell().reverse - case.INPUTS["reverse"], 1.6 * crank, 0.7 * (b + c)
        )
        least, most = built(frame).transmission_range
        play = eq.eccentricity(crank, b, c, np.pi - case.INPUTS["mu_max"], case.INPUTS["mu_max"])
        centre = eq.diagonal_at(b, c, case.INPUTS["mu_max"]) - crank - play
        return {
            "1. b = c, eqs. 18, 19 (mm)": b,
            "2. crank a, eq. 21 (mm)": crank,
            "3. frame d for 0.5 deg of reverse (mm)": frame,
            "4. dwell (deg)": np.degrees(built(frame).dwell().stop_to_return),
            "5. least μ, eq. 6 (deg)": np.degrees(least),
            "5. greatest μ, eq. 7 (deg)": np.degrees(most),
            "6. eccentric for μ from 45 to 135 deg, eq. 22 (mm)": play,
            "6. frame with the eccentric centred (mm)": centre,
            "6. dwell at the shortest frame (deg)": np.degrees(built(centre - play).dwell().stop_to_return),
            "6. dwell at the longest frame (deg)": np.degrees(built(centre + play).dwell().stop_to_return),
            "6. reverse at the longest frame (deg)": np.degrees(built(centre + play).dwell().reverse),
        }

    readings = zip(
        ("eq. 21, first reading", "eq. 21, second reading"),
        map(steps, eq.cranks(case.Z, case.MODULE)),
        strict=True,
    )
    return Table(
        "The procedure of chapter 4", pd.DataFrame(dict(readings)).reset_index(names="step"), decimals=2
    )
