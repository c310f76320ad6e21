"""The choice of the two setting angles."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from mechlib.checks import Array, finite, require, single
from mechlib.errors import DesignError
from mechlib.parallelogram.model import transmission_sines
from mechlib.parallelogram.turn import Turn

USUAL_TRANSMISSION = float(np.radians(30))
_GRID = 41
_GRID_POINTS = 36


def survey(turn: Turn, psi_0: ArrayLike, theta_0: ArrayLike) -> Turn:
    """`turn` at other setting angles, with few enough crank angles for a whole map."""
    return replace(turn, psi_0=psi_0, theta_0=theta_0, points=_GRID_POINTS)


def _bounds(name: str, bounds: ArrayLike) -> Array:
    pair = finite(name, bounds, "rad")
    if np.shape(pair) != (2,) or not pair[0] <= pair[1]:
        raise DesignError(f"{name} is {np.degrees(pair).round(6)} deg; it must be (low, high), low <= high.")
    return pair


def best_angles(
    turn: Turn, psi_bounds: ArrayLike, theta_bounds: ArrayLike, min_transmission: float = USUAL_TRANSMISSION
) -> Turn:
    """`turn` at the setting angles of least swing that keep `min_transmission` from every singular position.

    Without the margin, a straight middle bar would get all four links square to it, which is singular.
    """
    from scipy.optimize import minimize

    single("the search for the best angles", design=turn.swing, min_transmission=min_transmission)
    margin = finite("min_transmission", min_transmission, "rad")
    require(
        0 < margin < np.pi / 2,
        lambda: f"min_transmission is {np.degrees(margin):g} deg; it must lie between 0 and 90 deg.",
    )
    bounds = np.array([_bounds("psi_bounds", psi_bounds), _bounds("theta_bounds", theta_bounds)])
    psi, theta = (axis.ravel() for axis in np.meshgrid(*np.linspace(bounds[:, 0], bounds[:, 1], _GRID).T))
    grid = survey(turn, psi, theta)
    reached = np.nan_to_num(grid.transmission_angle)

    def at(angles: Array) -> Turn:
        return replace(turn, psi_0=float(angles[0]), theta_0=float(angles[1]))

    # The coarse turn can miss the worst crank angle, so the start is confirmed on the full one.
    allowed = np.flatnonzero(reached >= margin)
    ranked = (
        at(np.array([psi[i], theta[i]])) for i in allowed[np.argsort(grid.swing[allowed], kind="stable")]
    )
    start = next((one for one in ranked if one.transmission_angle >= margin), None)
    if start is None:
        raise DesignError(
            f"min_transmission is {np.degrees(margin):g} deg; within these bounds it must be below about "
            f"{np.degrees(reached.max()):.1f} deg. Widen the bounds or shorten the crank."
        )
    if start.swing == 0:
        return start

    def cost(angles: Array) -> float:
        trial = replace(turn, psi_0=angles[:1], theta_0=angles[1:])
        return float(np.nan_to_num(trial.swing[0] / start.swing, nan=1e3))

    def clearance(angles: Array) -> Array:
        history = turn.linkage.link_angles(angles[:1], angles[1], turn.eccentricity, turn.phi)
        sines = np.nan_to_num(transmission_sines(turn.linkage.gamma, *history))
        return np.abs(sines).min(axis=1) - np.sin(margin) - 1e-9

    limits = {"type": "ineq", "fun": clearance}
    first = np.array([start.psi_0, start.theta_0])
    found = minimize(cost, first, method="SLSQP", bounds=bounds, constraints=limits, tol=1e-11).x
    return at(found) if clearance(found).min() >= -1e-9 and cost(found) < 1 else start
