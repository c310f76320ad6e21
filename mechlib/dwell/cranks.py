"""Families of geared four-bars that differ in the crank, and the member that has a wanted dwell."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from mechlib.dwell import equations as eq
from mechlib.dwell.model import GearedFourBar
from mechlib.dwell.pause import Dwell
from mechlib.dwell.specification import Teeth

# A crank this small, as a share of the largest, never makes the output run back.
_LEAST_SHARE = 1e-6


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

    def geared(self, crank: float) -> GearedFourBar:
        if self.position is None:
            coupler, rocker = eq.centre_distances(*self.teeth, self.module)
            frame = np.sqrt(coupler**2 + rocker**2 - crank**2)
        else:
            frame = self.shortest + crank + self.position * 2 * (self.largest - crank)
        return GearedFourBar(*self.teeth, self.module, float(crank), float(frame))


def crank_for(dwell_at: Callable[[float], Dwell], measure: str, value: float, largest: float) -> float:
    """The crank at which that `measure` of the dwell reaches `value`, or `largest` if none does."""
    # From the crank at which the reversal sets in, these powers grow about evenly, which spares steps.
    power = 2 / 3 if measure == "reverse" else 2

    @cache
    def excess(crank: float) -> Any:
        return getattr(dwell_at(crank), measure) ** power - value**power

    if excess(largest) <= 0:
        return largest
    return brentq(excess, _LEAST_SHARE * largest, largest, xtol=1e-12 * largest)
