"""Wear coefficients: one for a body, or the paper's three that follow from a wear intensity."""

from typing import NamedTuple

import numpy as np

from mechlib import checks
from mechlib.checks import Array
from mechlib.errors import DesignError
from mechlib.wear import equations as eq
from mechlib.wear.cycle import Cycle, step_means


class Coefficients(NamedTuple):
    """A body's wear coefficients as the paper takes them, one for each part of the load.

    Every model takes this in place of a single `k_slider` or `k_guide`.

    Attributes:
        lower: For the reaction while it presses the lower face, in mm²/N.
        upper: For the reaction while it presses the upper face, in mm²/N.
        couple: For the couple, on either face, in mm²/N.

    Examples:
        >>> Coefficients(lower=2e-10, upper=2e-10, couple=5e-11).couple
        5e-11
    """

    lower: float
    upper: float
    couple: float


Coefficient = float | Coefficients


def face_forces(reaction: Array, moment: Array, length: float) -> Array:
    """Resultants by face (lower, upper) and by shape of the pressure (even, front wedge, rear wedge)."""
    couple = eq.couple_force(moment, length)
    return np.maximum([[reaction, couple, -couple], [-reaction, -couple, couple]], 0)


def checked_coefficient(name: str, coefficient: Coefficient) -> Array:
    """The coefficient for each of the six `face_forces`."""
    parts = coefficient if isinstance(coefficient, Coefficients) else [coefficient] * 3
    for part in parts:
        checks.single("a wear profile", **{name: checks.not_negative(name, part, "mm²/N")})
    lower, upper, couple = parts
    return np.array([[lower, couple, couple], [upper, couple, couple]], dtype=float)


def from_intensity(intensity: float, cycle: Cycle, length: float, width: float) -> Coefficient:
    """Intensity over mean pressure, for the lower face, the upper face and the couple apart.

    Each mean is over the distance slid while that load acts. If only one acts, the result is one number.
    """
    area = checks.positive("slider_length times width", length * width, "mm²")
    wedge_force = np.abs(eq.couple_force(cycle.moment, length))
    pressures = {
        "lower": np.maximum(cycle.reaction, 0) / area,
        "upper": np.maximum(-cycle.reaction, 0) / area,
        "couple": wedge_force / (area / 2),
    }
    slid = np.abs(cycle.steps)
    found = {}
    for part, pressure in pressures.items():
        means = step_means(pressure)
        if means @ slid > 0:
            # A logged force is never quite 0, and its noise must not count as a couple all round the turn.
            acting = means > (0.01 if part == "couple" else 1e-9) * means.max()
            found[part] = float(intensity * (acting @ slid) / (means @ slid))
    if not found:
        raise DesignError("The mean pressure is 0 MPa; a wear intensity needs a load that slides.")
    first, *others = found.values()
    # A load that never acts wears nothing, whatever its coefficient.
    return Coefficients(**{part: found.get(part, first) for part in pressures}) if others else first


def for_contact(name: str, coefficient: Coefficient, cycle: Cycle, length: float) -> Array:
    """One coefficient for the lower face and one for the upper, since a contact has only one pressure.

    Each is the mean of those of the face's loads, weighted by load times distance slid.
    """
    by_load = checked_coefficient(name, coefficient)
    work = step_means(face_forces(cycle.reaction, cycle.moment, length)) @ np.abs(cycle.steps)
    unloaded = ~work.any(axis=1)
    work[unloaded, 0] = 1
    return np.average(by_load, axis=1, weights=work)
