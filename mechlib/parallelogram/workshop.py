"""The reader's own linkage: its error, its best setting angles, and the part to stiffen first."""

import numpy as np
import pandas as pd

from mechlib.design import Progress, no_progress
from mechlib.errors import caution
from mechlib.parallelogram.design import Design
from mechlib.parallelogram.figures import angle_map
from mechlib.parallelogram.turn import Turn
from mechlib.ui import Results, Table

__all__ = ["study"]

_SMALL_SWING = 0.05
_REMEDIES = {
    "joints": ("joint_stiffness", ["joints"]),
    "section of bars a": ("bar_area", ["bars a", "overhang AC"]),
    "second moment of bar a": ("second_moment", ["bending"]),
    "section of links b": ("link_area", ["links b"]),
    "section of brace c": ("brace_area", ["brace c"]),
}


def study(design: Design, *, progress: Progress = no_progress) -> Results:
    """The design at its own and at the best setting angles, the map between them, and what to stiffen."""
    design.check_spans()
    turn = design.turn()
    if turn.swing > _SMALL_SWING:
        caution(
            f"The swing is {turn.swing:.3g} rad; the linear model holds only up to about {_SMALL_SWING} rad."
        )
    progress(0.2)
    best = design.best_turn()
    progress(0.6)
    return Results(
        {"summary": _summary(turn, best), "stiffen": _stiffen(design), "angle_map": angle_map(design, best)},
        {"turn": _history(turn)},
    )


def _summary(*turns: Turn) -> Table:
    columns = {
        "setting": (["yours", "best within bounds"], None),
        "ψ0 (deg)": ([np.degrees(turn.psi_0) for turn in turns], 1),
        "θ0 (deg)": ([np.degrees(turn.theta_0) for turn in turns], 1),
        "swing (µrad)": ([1e6 * turn.swing for turn in turns], 1),
        "out of round (µm)": ([1e3 * turn.roundness for turn in turns], 1),
        "least angle from singular (deg)": ([np.degrees(turn.transmission_angle) for turn in turns], 1),
        "eccentricity limit (mm)": ([t.linkage.eccentricity_limit(t.psi_0, t.theta_0) for t in turns], 1),
    }
    return Table.of_columns("The holder's error over a turn", columns)


def _stiffen(design: Design) -> Table:
    turn = design.turn()
    swing, parts, rows = float(turn.swing), turn.swing_parts, []
    for remedy, (field, cured) in _REMEDIES.items():
        stiffer = Design(**{**vars(design), field: 2 * getattr(design, field)})
        share = 100 * sum(parts[name] for name in cured) / swing if swing else 0.0
        rows.append((remedy, share, 1e6 * float(stiffer.turn().swing)))
    frame = pd.DataFrame(rows, columns=["stiffen", "share of the swing (%)", "swing if doubled (µrad)"])
    ranked = frame.sort_values("swing if doubled (µrad)", kind="stable")
    return Table("What to stiffen, most rewarding first", ranked, 1)


def _history(turn: Turn) -> Table:
    forces, orbit = turn.linkage.tensions(*turn.angles, turn.moment), turn.orbit()
    columns = {
        "crank angle (deg)": np.degrees(turn.phi),
        "psi (deg)": np.degrees(turn.angles[0]),
        "theta (deg)": np.degrees(turn.angles[1]),
        "moment (N·m)": turn.moment / 1e3,
        "rotation (µrad)": 1e6 * turn.rotation,
        "tool x (mm)": orbit[:, 0],
        "tool y (mm)": orbit[:, 1],
        **{f"tension {name} (N)": force for name, force in forces.items()},
    }
    return Table("One crank turn", pd.DataFrame(columns), 4)
