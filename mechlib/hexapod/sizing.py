"""A machine's limits, and the least joints that serve a set of poses."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from mechlib import checks
from mechlib.checks import Array
from mechlib.errors import DesignError
from mechlib.hexapod.machine import UP, Hexapod

LIMIT_NAMES = ("strut too short", "strut too long", "base joint", "platform joint")


@dataclass(frozen=True)
class Limits:
    """The struts' lengths, and the joints' cones as half angles about their socket axes."""

    shortest: float
    longest: float
    base_cone: float
    platform_cone: float
    base_axes: ArrayLike = UP
    platform_axes: ArrayLike = UP

    def __post_init__(self) -> None:
        for name in ("shortest", "longest", "base_cone", "platform_cone"):
            checks.positive(name, getattr(self, name))
        if self.longest <= self.shortest:
            raise DesignError(
                f"longest is {self.longest:g} mm; it must exceed the shortest, {self.shortest:g} mm."
            )

    def excess(self, machine: Hexapod, position: ArrayLike, rotation: ArrayLike) -> Array:
        """(..., 6, 4) share by which each strut passes: shortest, longest, base cone, platform cone."""
        length = machine.strut_lengths(position, rotation)
        base, platform = machine.joint_angles(position, rotation, self.base_axes, self.platform_axes)
        shares = [2 - length / self.shortest, length / self.longest, base / self.base_cone]
        return np.stack([*shares, platform / self.platform_cone], axis=-1) - 1

    def first_breach(
        self, machine: Hexapod, position: ArrayLike, rotation: ArrayLike
    ) -> tuple[int, int, str] | None:
        """(pose, strut, limit), counted from 0, of the worst breach in the first pose that has one."""
        excess = self.excess(machine, position, rotation).reshape(-1, 24)
        if np.isnan(excess).any():
            raise DesignError(
                f"Pose {np.isnan(excess).any(axis=1).argmax()} is no finite position and rotation."
            )
        for pose in np.flatnonzero(excess.max(axis=1) > 0):
            strut, limit = divmod(int(excess[pose].argmax()), 4)
            return int(pose), strut, LIMIT_NAMES[limit]
        return None


def smallest_cone(directions: ArrayLike) -> tuple[Array, float]:
    """(unit axis, half angle) of the narrowest cone that holds all (n, 3) directions."""
    vectors = checks.numbers("directions", directions)
    if vectors.shape[1:] != (3,) or not (
        vectors.size and np.isfinite(vectors).all() and vectors.any(1).all()
    ):
        raise DesignError(
            f"directions has shape {vectors.shape}; it must be (n, 3), finite and none of length 0."
        )
    unit = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    # The axis points at the nearest point of the directions' convex hull: a least-distance problem.
    weights, _ = nnls(np.vstack([unit.T, np.ones(len(unit))]), [0, 0, 0, 1])
    axis = weights @ unit
    if np.linalg.norm(axis) < 1e-9:
        raise DesignError("A strut's directions fill more than a hemisphere; ask for less tilt or reach.")
    axis /= np.linalg.norm(axis)
    return axis, float(np.arctan2(np.linalg.norm(np.cross(unit, axis), axis=1), unit @ axis).max())
