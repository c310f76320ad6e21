"""Families of geared four-bars that differ in the crank, and the member that has a wanted dwell."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from mechlib.dwell import equations as eq
from mechlib.dwell.model.linkages import GearedFourBar, Indexer
from mechlib.dwell.model.pause import TURN, Dwell, reverse_angle
from mechlib.dwell.model.specification import Teeth

# A crank this small, as a fraction of the largest, never makes the output run back.
_LEAST_FRACTION = 1e-6
# The onset of the reversal is looked for over these fractions of the largest crank, and these angles.
_FRACTIONS, _ANGLES = np.linspace(0.02, 0.98, 49), np.linspace(0, TURN, 36, endpoint=False)[:, None]
# Most dwells lie between two of these multiples of the crank at the onset.
_PAST_ONSET = (1.0, 1.08, 1.3)


@dataclass(frozen=True)
class Cranks:
    """The diagonal from the crank pin to the output shaft sweeps a part of `shortest` to `longest`.

    `position` puts that part at the short end (0), at the long end (1) or between. None puts it where the
    transmission angle swings equally to both sides of 90 deg.
    """

    teeth: Teeth
    module: float
    shortest: float
    longest: float
    position: float | None

    @classmethod
    def within(cls, teeth: Teeth, module: float, min_transmission: float, position: float | None) -> "Cranks":
        """Those whose transmission angle stays `min_transmission` clear of 0 and of 180 deg."""
        coupler, rocker = eq.centre_distances(*teeth, module)
        shortest, longest = eq.diagonal_at(coupler, rocker, [min_transmission, np.pi - min_transmission])
        return cls(teeth, module, shortest, longest, position)

    @property
    def largest(self) -> float:
        """The crank with which the diagonal sweeps the whole range."""
        return (self.longest - self.shortest) / 2

    def geared(self, crank: Any) -> GearedFourBar:
        """The member with this crank, or an array of members."""
        if self.position is None:
            coupler, rocker = eq.centre_distances(*self.teeth, self.module)
            frame = np.sqrt(coupler**2 + rocker**2 - crank**2)
        else:
            frame = self.shortest + crank + self.position * 2 * (self.largest - crank)
        sizes = (crank, frame) if np.ndim(crank) else (float(crank), float(frame))
        return GearedFourBar(*self.teeth, self.module, *sizes)


def crank_for(
    geared_at: Callable[[Any], GearedFourBar],
    measure: str,
    value: float,
    largest: float,
    dwell_at: Callable[[float], Dwell] | None = None,
) -> float:
    """The crank at which that `measure` of the dwell reaches `value`, or `largest` if none does.

    `dwell_at` takes the place of the members' own dwell, as for one that is built with errors.
    """
    # From the crank at which the reversal sets in, these powers grow about evenly, which saves steps.
    power = 2 / 3 if measure == "reverse" else 2

    def reached(crank: float) -> Any:
        if dwell_at:
            return getattr(dwell_at(crank), measure)
        geared = geared_at(crank)
        return geared._searched(reverse_angle) if measure == "reverse" else getattr(geared.dwell(), measure)

    @cache
    def excess(crank: float) -> Any:
        return reached(crank) ** power - value**power

    # Below the onset the excess is flat and tells the search nothing, so the bracket is narrowed first.
    low, high = _LEAST_FRACTION * largest, largest
    for crank in _onset(geared_at, largest) * np.array(_PAST_ONSET):
        if low < crank < high:
            low, high = (crank, high) if excess(crank) < 0 else (low, crank)
    if excess(high) <= 0:
        return high
    return brentq(excess, low, high, xtol=1e-12 * largest)


def _onset(geared_at: Callable[[Any], GearedFourBar], largest: float) -> float:
    """Roughly the shortest crank with which the output runs back."""
    cranks = largest * _FRACTIONS
    (velocity,) = Indexer(geared_at(cranks)).rates(_ANGLES, order=1)
    return float(np.interp(0, -velocity.min(axis=0), cranks))
