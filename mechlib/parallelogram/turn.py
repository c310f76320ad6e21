"""One crank turn under the cutting force: eq. 3, and the tool's orbit."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from mechlib.checks import Array, common_shape, finite, not_negative, single, whole
from mechlib.errors import DesignError
from mechlib.parallelogram import equations as eq
from mechlib.parallelogram.model import DoubleParallelogram, transmission_sines


def _between_extremes(parts: dict[str, Array]) -> dict[str, Array]:
    """Each part's change from the crank angle of the least total to that of the greatest."""
    total = sum(parts.values())
    high, low = np.argmax(total, axis=0, keepdims=True), np.argmin(total, axis=0, keepdims=True)
    return {
        name: (np.take_along_axis(part, high, 0) - np.take_along_axis(part, low, 0))[0]
        for name, part in parts.items()
    }


@dataclass(frozen=True)
class Turn:
    """The `linkage` over one turn, with the cutting `force` at `point` = (x, y) from the crank pin.

    Histories have `points` crank angles on their first axis, followed by the shape of the designs.
    """

    linkage: DoubleParallelogram
    psi_0: ArrayLike
    theta_0: ArrayLike
    _: KW_ONLY
    eccentricity: ArrayLike
    force: ArrayLike
    point: tuple[ArrayLike, ArrayLike]
    points: int = 360

    def __post_init__(self) -> None:
        single("a turn", points=self.points)
        whole("points", self.points, 8)
        _ = self.angles

    @cached_property
    def _load(self) -> tuple[Array, Array, Array]:
        try:
            x, y = self.point
        except (TypeError, ValueError):
            raise DesignError(f"point is {self.point!r}; it must be a pair (x, y) in mm.") from None
        return not_negative("force", self.force, "N"), finite("point x", x, "mm"), finite("point y", y, "mm")

    @cached_property
    def phi(self) -> Array:
        """Crank angles, evenly spaced from the one of greatest moment."""
        force, x, y = self._load
        setting = {"psi_0": self.psi_0, "theta_0": self.theta_0, "eccentricity": self.eccentricity}
        shape = common_shape(**self.linkage.inputs, **setting, force=force, x=x, y=y)
        steps = np.linspace(0, 2 * np.pi, int(self.points), endpoint=False)
        return np.arctan2(y, x) + steps.reshape(-1, *[1] * len(shape))

    @cached_property
    def angles(self) -> tuple[Array, Array]:
        """Histories of psi and theta."""
        return self.linkage.link_angles(self.psi_0, self.theta_0, self.eccentricity, self.phi)

    @cached_property
    def moment(self) -> Array:
        """History of the clockwise moment on the holder (eq. 1), in N·mm."""
        return eq.moment(*self._load, self.phi)

    @cached_property
    def _parts(self) -> dict[str, Array]:
        return {name: self.moment * part for name, part in self.linkage.rotation_parts(*self.angles).items()}

    @property
    def rotation(self) -> Array:
        """History of the holder's clockwise rotation."""
        return np.sum(list(self._parts.values()), axis=0)

    @property
    def swing(self) -> Array:
        """Greatest minus least rotation (eq. 3), from first principles."""
        return np.ptp(self.rotation, axis=0)

    @property
    def swing_parts(self) -> dict[str, Array]:
        """What each kind of part adds to `swing`."""
        return _between_extremes(self._parts)

    @property
    def paper_swing_parts(self) -> dict[str, Array]:
        """Eq. 3 applied to the paper's eq. 2, in mm, in Table 1's columns."""
        self.linkage.paper_parts(self.psi_0, self.theta_0)
        parts = self.linkage.paper_parts(*self.angles)
        return _between_extremes({name: self.moment * part for name, part in parts.items()})

    @property
    def transmission_angle(self) -> Array:
        """The least angle, over the turn, that separates the linkage from a singular position."""
        sines = np.broadcast_arrays(*transmission_sines(self.linkage.gamma, *self.angles))
        return np.arcsin(np.abs(sines).min(axis=(0, 1)))

    def orbit(self, magnification: float = 1.0) -> Array:
        """History of the tool point about the centre of its true circle; (x, y) on the last axis, in mm."""
        _, x, y = self._load
        turned, radius = magnification * self.rotation, np.asarray(self.eccentricity, dtype=float)
        return np.stack([radius * np.cos(self.phi) + turned * y, radius * np.sin(self.phi) - turned * x], -1)

    @property
    def roundness(self) -> Array:
        """Greatest minus least radius of the orbit, in mm."""
        return np.ptp(np.linalg.norm(self.orbit(), axis=-1), axis=0)
