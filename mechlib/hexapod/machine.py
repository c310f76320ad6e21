"""A machine with six struts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from mechlib import checks
from mechlib.checks import Array
from mechlib.errors import DesignError
from mechlib.hexapod import equations as eq

UP = (0.0, 0.0, 1.0)


def tilt_rotation(tilt: ArrayLike, direction: ArrayLike = 0.0, twist: ArrayLike = 0.0) -> Array:
    """(..., 3, 3): a turn by `twist` about the platform's z axis, which leans towards `direction`."""
    named = {"tilt": tilt, "direction": direction, "twist": twist}
    shape = checks.common_shape(**named)
    lean, towards, turn = np.broadcast_arrays(*(checks.finite(*item, "rad") for item in named.items()))
    euler = np.stack([towards, lean, turn - towards], axis=-1).reshape(-1, 3)
    matrices = Rotation.from_euler("ZYZ", np.nan_to_num(euler)).as_matrix()
    matrices[np.isnan(euler).any(axis=1)] = np.nan
    return matrices.reshape(*shape, 3, 3)


def _six(name: str, value: ArrayLike) -> Array:
    points = checks.numbers(name, value).copy()
    if points.shape != (6, 3) or not np.isfinite(points).all():
        raise DesignError(f"{name} has shape {points.shape}; it must be 6 rows of finite x, y, z.")
    points.flags.writeable = False
    return points


def _axes(name: str, value: ArrayLike) -> Array:
    axes = _six(name, np.tile(value, (6, 1)) if np.shape(value) == (3,) else value)
    if not axes.any(axis=1).all():
        raise DesignError(f"{name} holds (0, 0, 0); an axis needs a direction.")
    return axes


@dataclass(frozen=True, eq=False)
class Hexapod:
    """Strut k joins `base_joints[k]` to `platform_joints[k]`, each (6, 3) in its own plate's frame.

    A pose is the platform's `position` (..., 3) and `rotation` (..., 3, 3) in the base's frame.
    """

    base_joints: Any
    platform_joints: Any

    def __post_init__(self) -> None:
        for name in ("base_joints", "platform_joints"):
            object.__setattr__(self, name, _six(name, getattr(self, name)))

    @classmethod
    def from_radii(
        cls, base_radius: float, platform_radius: float, base_pair: float, platform_pair: float
    ) -> "Hexapod":
        """Three pairs of joints on each circle; a pair angle lies between the two joints of a pair."""
        checks.single("a hexapod", base_radius=base_radius, platform_radius=platform_radius)

        def circle(radius: Array, half: Array) -> Array:
            angle = np.repeat([0, 1, 2], 2) * 2 * np.pi / 3 + np.tile([-1, 1], 3) * half
            return radius * np.column_stack([np.cos(angle), np.sin(angle), np.zeros(6)])

        base_half = checks.not_negative("base_pair", base_pair, "rad") / 2
        platform_half = np.pi / 3 - checks.not_negative("platform_pair", platform_pair, "rad") / 2
        return cls(
            circle(checks.positive("base_radius", base_radius, "mm"), base_half),
            circle(checks.positive("platform_radius", platform_radius, "mm"), platform_half),
        )

    def _pose(self, position: ArrayLike, rotation: ArrayLike) -> list[Array]:
        """The arguments `equations.POSE`, with the struts along the last axis."""
        place, turn = checks.numbers("position", position), checks.numbers("rotation", rotation)
        if place.shape[-1:] != (3,) or turn.shape[-2:] != (3, 3):
            shapes = f"position has shape {place.shape} and rotation {turn.shape}"
            raise DesignError(f"{shapes}; they must be (..., 3) and (..., 3, 3).")
        checks.common_shape(position=place[..., 0], rotation=turn[..., 0, 0])
        x, y, z = np.moveaxis(turn, -2, 0)
        with np.errstate(all="ignore"):
            faults = [
                (x * x).sum(-1) - 1,
                (y * y).sum(-1) - 1,
                (x * y).sum(-1),
                abs(np.cross(x, y) - z).sum(-1),
            ]
        proper = np.abs(faults).max(axis=0) < 1e-3
        ok = checks.require(proper, lambda: f"rotation is {turn.tolist()}; it must be a rotation matrix.")
        ok = ok * checks.require(
            np.isfinite(place).all(-1), lambda: f"position is {place}; it must be finite."
        )
        entries = [
            *np.moveaxis(place * ok[..., None], -1, 0),
            *np.moveaxis(np.concatenate([x, y, z], -1), -1, 0),
        ]
        return [*(entry[..., None] for entry in entries), *self.base_joints.T, *self.platform_joints.T]

    def strut_lengths(self, position: ArrayLike, rotation: ArrayLike) -> Array:
        """(..., 6) lengths."""
        return eq.strut_length(*self._pose(position, rotation))

    def strut_vectors(self, position: ArrayLike, rotation: ArrayLike) -> tuple[Array, Array]:
        """(..., 6, 3) from base to platform: in the base's frame, and in the platform's."""
        return eq.strut_vectors(*self._pose(position, rotation))

    def joint_angles(
        self,
        position: ArrayLike,
        rotation: ArrayLike,
        base_axes: ArrayLike = UP,
        platform_axes: ArrayLike = UP,
    ) -> tuple[Array, Array]:
        """(base, platform), each (..., 6): the angle between a strut, taken upwards, and its socket's axis.

        Axes are one vector or six, in their own plate's frame.
        """
        pose = self._pose(position, rotation)
        return (
            eq.base_angle(*pose, *_axes("base_axes", base_axes).T),
            eq.platform_angle(*pose, *_axes("platform_axes", platform_axes).T),
        )

    def singularity_margin(self, position: ArrayLike, rotation: ArrayLike) -> Array:
        """|det| of the Jacobian with moments in platform radii: 0 where the struts cannot hold some load."""
        spokes = self.platform_joints - self.platform_joints.mean(axis=0)
        radius = np.sqrt((spokes**2).sum(axis=1).mean()) or np.inf
        with np.errstate(invalid="ignore"):
            return np.abs(np.linalg.det(eq.wrench(*self._pose(position, rotation)))) / radius**3

    def feed_swings(self, tilt: ArrayLike, direction: ArrayLike, shortest: float, longest: float) -> Array:
        """(..., 6) swing of each strut in the paper's motion: a tilted feed through the base's centre."""
        rotation = tilt_rotation(tilt, direction)
        spans = np.moveaxis(self.strut_vectors((0, 0, 0), rotation)[1], -1, 0)
        start = eq.feed_to_length(*spans, checks.positive("shortest", shortest, "mm")).max(-1)
        end = eq.feed_to_length(*spans, checks.positive("longest", longest, "mm")).min(-1)
        ok = checks.require(end > start, lambda: f"Struts of {shortest:g} to {longest:g} mm leave no travel.")
        return eq.feed_swing(*spans, start[..., None], (end * ok)[..., None])
