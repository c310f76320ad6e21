"""Roots and minima of many curves at once.

`scipy.optimize.elementwise` finds the same. On the few dozen curves of a live figure its bookkeeping takes
three times as long as the curves themselves, and the slider waits for it.
"""

from collections.abc import Callable

import numpy as np

from mechlib.checks import Array

_ROOT_TOLERANCE, _MINIMUM_TOLERANCE = 1e-12, 1e-6
# Only a guard against searching for ever: a root that is not found by then is given as NaN.
_MOST_STEPS = 200
_PLACES, _SPACING = np.linspace(-1, 1, 9, retstep=True)


def roots_between(curves: Callable[[Array], Array], one: Array, other: Array) -> Array:
    """Each curve's root between its two ends, or NaN where it has one sign at both.

    This is false position in its Illinois form: cut the bracket where its chord crosses zero, and halve the
    height of an end that stays, so that both ends close in.
    """
    kept, kept_height, latest_height = one, curves(one), curves(other)
    latest = np.where(kept_height * latest_height <= 0, other, np.nan)
    for _ in range(_MOST_STEPS):
        width = kept - latest
        searching = (np.abs(width) > _ROOT_TOLERANCE) & (latest_height != 0)
        if not searching.any():
            return latest
        with np.errstate(all="ignore"):
            along_chord = latest_height / (latest_height - kept_height)
            # A step too short to show would leave the far end where it is.
            fraction = np.maximum(along_chord, _ROOT_TOLERANCE / 2 / np.abs(width))
        cut = latest + np.where(searching, fraction, 0) * width
        height = curves(cut)
        crossed = height * latest_height < 0
        kept, kept_height = np.where(crossed, latest, kept), np.where(crossed, latest_height, kept_height / 2)
        latest, latest_height = cut, height
    return np.where(searching, np.nan, latest)


def minima_near(curves: Callable[[Array], Array], near: Array, reach: float) -> Array:
    """Where each curve is least within `reach` of `near`, by ever finer grids about the lowest point."""
    places = _PLACES.reshape(-1, *[1] * near.ndim)
    while reach > _MINIMUM_TOLERANCE:
        lowest = curves(near + reach * places).argmin(axis=0)
        near, reach = near + reach * _PLACES[lowest], reach * _SPACING
    return near
