"""Wear resistance that varies along the guide."""

import numpy as np
from numpy.typing import ArrayLike

from mechlib import checks
from mechlib.checks import Array
from mechlib.errors import DesignError


def graded_resistance(
    depth: ArrayLike, least: float, most: float, zones: int | None = None
) -> tuple[Array, float]:
    """The resistance, as a multiple of the present one, that levels evenly spaced worn `depth`s.

    With `zones`, it is constant in that many equal stretches. Also gives the gain in cycles until the deepest
    wear reaches a limit, over a uniform guide of the same mean resistance.
    """
    worn = checks.numbers("depth", depth)
    if worn.ndim != 1 or not (np.isfinite(worn).all() and worn.any()):
        raise DesignError(
            "depth must be a list of finite worn depths, not all 0; give a load and some cycles."
        )
    if checks.positive("most", most) < checks.positive("least", least):
        raise DesignError(f"The greatest resistance is {most:g}; it must be {least:g} or more.")
    if zones is not None:
        parts = np.array_split(worn, min(int(checks.whole("zones", zones)), len(worn)))
        worn = np.concatenate([np.full(len(part), part.max()) for part in parts])
    resistance = np.clip(most * worn / worn.max(), least, most)
    return resistance, float(most / resistance.mean())
