"""The geared four-bar, the drag link, and their chain."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mechlib import checks
from mechlib.checks import Array
from mechlib.dwell import equations as eq
from mechlib.dwell.pause import Dwell, measure
from mechlib.errors import DesignError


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

    @property
    def coupler(self) -> Any:
        return self._sizes[4]

    @property
    def rocker(self) -> Any:
        return self._sizes[5]

    @property
    def transmission_range(self) -> tuple[Array, Array]:
        """Least and greatest angle between coupler and rocker (eqs. 6, 7)."""
        a, b, c, d = self._sizes[3:]
        return eq.transmission_at(b, c, d - a), eq.transmission_at(b, c, d + a)

    def output_angle(self, phi: ArrayLike) -> Array:
        """Eq. 1: continuous over any number of turns, and 0 at phi = 0."""
        return eq.output_angle(*self._sizes, checks.finite("phi", phi)) - eq.output_angle(*self._sizes, 0)

    def motion(self, phi: ArrayLike) -> tuple[Array, Array, Array]:
        """The output angle and its exact first and second derivatives."""
        angle, rate, acceleration = eq.geared_motion(2)(*self._sizes, checks.finite("phi", phi))
        return angle - eq.output_angle(*self._sizes, 0), rate, acceleration

    def dwell(self) -> Dwell:
        """All zero if the output never runs back."""
        designs = np.broadcast(*self._sizes)
        rows = [
            measure(partial(eq.geared_motion(1), *one)) if one[3] > 0 else [np.nan] * 5 for one in designs
        ]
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
    def _sizes(self) -> tuple[float, ...]:
        return self.driver, self.coupler, self.follower, self.frame

    @property
    def transmission_range(self) -> Array:
        return eq.transmission_at(self.coupler, self.follower, self.driver + self.frame * np.array([-1, 1]))

    def follower_angle(self, alpha: ArrayLike) -> Array:
        return eq.drag_motion(0)(*self._sizes, alpha)[0]

    def driver_angle(self, phi: ArrayLike) -> Array:
        return eq.driver_angle(*self._sizes, phi)


@dataclass(frozen=True)
class Indexer:
    """`drag_links` in order from the input, then the `geared` four-bar."""

    geared: GearedFourBar
    drag_links: tuple[DragLink, ...] = ()

    def _chain(self, alpha: ArrayLike, order: int) -> list[Any]:
        x: list[Any] = [alpha, 1, 0, 0][: order + 1]
        stages: list[Any] = [(eq.drag_motion(order), link._sizes, link.mounting) for link in self.drag_links]
        for formula, sizes, mounting in [*stages, (eq.geared_motion(order), self.geared._sizes, 0)]:
            y = formula(*sizes, x[0])
            higher = []
            if order == 3:
                higher = [
                    y[2] * x[1] ** 2 + y[1] * x[2],
                    y[3] * x[1] ** 3 + 3 * y[2] * x[1] * x[2] + y[1] * x[3],
                ]
            x = [y[0] + mounting, y[1] * x[1], *higher]
        return x

    def output_angle(self, alpha: ArrayLike) -> Array:
        """Continuous, and 0 at alpha = 0."""
        return self._chain(checks.finite("alpha", alpha), 1)[0] - self._chain(0, 1)[0]

    def rates(self, alpha: ArrayLike) -> tuple[Array, ...]:
        """The output's exact velocity, acceleration and jerk, per radian of input."""
        return tuple(self._chain(checks.finite("alpha", alpha), 3)[1:])

    def dwell(self) -> Dwell:
        """In angles of the chain's input; `start` is where the stop begins."""
        checks.single("an indexer", crank=self.geared._sizes[3])
        return measure(partial(self._chain, order=1))
