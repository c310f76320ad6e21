"""The geared four-bar, the drag link, and their chain."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mechlib import checks
from mechlib.checks import Array
from mechlib.dwell import equations as eq
from mechlib.dwell.pause import Dwell, measure
from mechlib.errors import DesignError

# From an input angle to the output angle and its derivatives.
_Motion = Callable[[ArrayLike], tuple[Any, ...]]


def _geared_motion(order: int, sizes: tuple[Any, ...]) -> _Motion:
    return eq.geared_motion(order, bool(np.all(sizes[0] == sizes[2]))).given(*sizes)


@dataclass(frozen=True)
class GearedFourBar:
    """A crank-rocker with a wheel on each joint: z1 fixed to the crank pin, z2 idle, z3 the output.

    The teeth fix the `coupler` and the `rocker`, to which `link_errors` are added. Sizes may be arrays.
    """

    z1: Any
    z2: Any
    z3: Any
    module: Any
    crank: Any
    frame: Any
    _: KW_ONLY
    link_errors: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        _ = self._sizes

    @cached_property
    def _sizes(self) -> tuple[Array, ...]:
        teeth = {name: checks.whole(name, getattr(self, name)) for name in ("z1", "z2", "z3")}
        sizes = {
            name: checks.positive(name, getattr(self, name), "mm") for name in ("module", "crank", "frame")
        }
        checks.common_shape(**teeth, **sizes)
        module, a, d = sizes.values()
        b, c = eq.centre_distances(*teeth.values(), module)
        b, c = b + self.link_errors[0], c + self.link_errors[1]

        def no_turn() -> str:
            if a >= min(b, c):
                return f"crank is {a:g} mm; for a full turn it must be less than {min(b, c):g} mm."
            return f"frame is {d:g} mm; a full turn needs it between {abs(b - c) + a:g} and {b + c - a:g} mm."

        ok = checks.require((d - a > np.abs(b - c)) & (d + a < b + c), no_turn)
        return (*teeth.values(), a * ok, b, c, d)

    @cached_property
    def _angle(self) -> _Motion:
        return _geared_motion(0, self._sizes)

    @cached_property
    def _motion(self) -> _Motion:
        return _geared_motion(2, self._sizes)

    @cached_property
    def _angle_at_zero(self) -> Array:
        return self._angle(0)[0]

    @property
    def lengths(self) -> tuple[Any, ...]:
        """Crank, coupler, rocker and frame."""
        return self._sizes[3:]

    @property
    def coupler(self) -> Any:
        return self._sizes[4]

    @property
    def rocker(self) -> Any:
        return self._sizes[5]

    @property
    def transmission_range(self) -> tuple[Array, Array]:
        """Least and greatest angle between coupler and rocker (eqs. 6, 7)."""
        a, b, c, d = self.lengths
        return eq.transmission_at(b, c, d - a), eq.transmission_at(b, c, d + a)

    def rocker_angle(self, phi: ArrayLike) -> Array:
        """Eq. 3: the rocker's direction, anticlockwise from the frame's."""
        return eq.rocker_direction(*self._sizes, checks.finite("phi", phi))

    def output_angle(self, phi: ArrayLike) -> Array:
        """Eq. 1: continuous over any number of turns, and 0 at phi = 0."""
        (angle,) = self._angle(checks.finite("phi", phi))
        angle -= self._angle_at_zero
        return angle

    def motion(self, phi: ArrayLike) -> tuple[Array, Array, Array]:
        """The output angle and its exact first and second derivatives."""
        angle, rate, acceleration = self._motion(checks.finite("phi", phi))
        return angle - self._angle_at_zero, rate, acceleration

    def dwell(self) -> Dwell:
        """All zero if the output never runs back."""
        designs = np.broadcast(*self._sizes)
        rows = [measure(_geared_motion(1, one)) if one[3] > 0 else [np.nan] * 5 for one in designs]
        return Dwell(*np.moveaxis(np.reshape(rows, (*designs.shape, 5)), -1, 0))


@dataclass(frozen=True)
class DragLink:
    """A four-bar whose two cranks both turn fully. `mounting` is the next stage's input angle, from its own
    frame, minus the follower's angle."""

    driver: float
    coupler: float
    follower: float
    frame: float
    mounting: float = 0.0

    def __post_init__(self) -> None:
        for name in ("driver", "coupler", "follower", "frame"):
            checks.positive(name, getattr(self, name), "mm")
        checks.finite("mounting", self.mounting, "rad")
        most = min(
            self.driver - abs(self.coupler - self.follower), self.coupler + self.follower - self.driver
        )
        if self.frame >= most:
            raise DesignError(
                f"frame is {self.frame:g} mm; for both cranks to turn it must be below {most:g}."
            )

    @property
    def lengths(self) -> tuple[float, float, float, float]:
        return self.driver, self.coupler, self.follower, self.frame

    @property
    def transmission_range(self) -> Array:
        return eq.transmission_at(self.coupler, self.follower, self.driver + self.frame * np.array([-1, 1]))

    def follower_angle(self, alpha: ArrayLike) -> Array:
        return eq.drag_motion(0)(*self.lengths, alpha)[0]

    def motion(self, alpha: ArrayLike) -> tuple[Array, Array, Array]:
        """The follower's angle and its exact first and second derivatives."""
        return eq.drag_motion(2)(*self.lengths, checks.finite("alpha", alpha))

    def driver_angle(self, phi: ArrayLike) -> Array:
        return eq.driver_angle(*self.lengths, phi)


@dataclass(frozen=True)
class Indexer:
    """`drag_links` in order from the input, then the `geared` four-bar."""

    geared: GearedFourBar
    drag_links: tuple[DragLink, ...] = ()

    def _chain(self, order: int) -> _Motion:
        first, *others = [
            *(eq.drag_motion(order).given(*link.lengths) for link in self.drag_links),
            _geared_motion(order, self.geared._sizes),
        ]

        def motion(alpha: ArrayLike) -> tuple[Any, ...]:
            angle, *rates = first(alpha)
            for link, stage in zip(self.drag_links, others, strict=True):
                angle, *own = stage(angle + link.mounting)
                rates = eq.chain_rule(order)(*own, *rates)
            return angle, *rates

        return motion

    def output_angle(self, alpha: ArrayLike) -> Array:
        """Continuous, and 0 at alpha = 0."""
        motion = self._chain(1)
        return motion(checks.finite("alpha", alpha))[0] - motion(0)[0]

    def rates(self, alpha: ArrayLike) -> tuple[Array, ...]:
        """The output's exact velocity, acceleration and jerk, per radian of input."""
        return self._chain(3)(checks.finite("alpha", alpha))[1:]

    def dwell(self) -> Dwell:
        """In angles of the chain's input; `start` is where the stop begins."""
        checks.single("an indexer", crank=self.geared.lengths[0])
        return measure(self._chain(1))
