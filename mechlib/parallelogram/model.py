"""The linkage in one position: forces, compliance, and how near it is to a singular position."""

from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from mechlib.checks import Array, common_shape, finite, not_negative, positive, require
from mechlib.parallelogram import equations as eq
from mechlib.parallelogram import printed

# Sines below this are the round-off of an angle of 0 or 180 degrees.
IN_LINE = 1e-9


def transmission_sines(gamma: ArrayLike, psi: ArrayLike, theta: ArrayLike) -> list[Array]:
    """Sines of the angles of each pair to its base, and between the pairs. A zero is a singular position."""
    return [np.sin(np.add(psi, gamma)), np.sin(np.subtract(theta, gamma)), np.sin(np.subtract(theta, psi))]


@dataclass(frozen=True)
class DoubleParallelogram:
    """Two parallelograms in series: pairs of links `b` long, spaced `a1` at the frame and `a2` at the holder.

    `bar_compliance` is 1/(EF) in 1/N, `joint_compliance` that of each of the eight pins in mm/N, and
    `bending_compliance` 1/(EI) of the bar through C, A and B1. Zero means rigid. The links and the brace take
    `bar_compliance` unless given their own. With `gamma` = 0 the middle body is one bar; otherwise it is a
    triangle of three bars with the angle 2 `gamma` at A.
    """

    a1: ArrayLike
    a2: ArrayLike
    b: ArrayLike
    bar_compliance: ArrayLike
    joint_compliance: ArrayLike
    _: KW_ONLY
    gamma: ArrayLike = 0.0
    bending_compliance: ArrayLike = 0.0
    link_compliance: ArrayLike | None = None
    brace_compliance: ArrayLike | None = None

    def __post_init__(self) -> None:
        _ = self._values

    @cached_property
    def _values(self) -> tuple[Array, ...]:
        """The formulas' sizes and compliances, all NaN where any is impossible."""
        gamma = finite("gamma", self.gamma, "rad")
        gamma = gamma * require(
            (gamma >= 0) & (gamma < np.pi / 2 - IN_LINE),
            lambda: f"gamma is {np.degrees(gamma):g} deg; it must be 0 or greater and below 90 deg.",
        )
        bar = not_negative("bar_compliance", self.bar_compliance, "1/N")
        own = {"link_compliance": self.link_compliance, "brace_compliance": self.brace_compliance}
        values = (
            *(positive(name, getattr(self, name), "mm") for name in ("a1", "a2", "b")),
            gamma,
            bar,
            *(bar if value is None else not_negative(name, value, "1/N") for name, value in own.items()),
            not_negative("joint_compliance", self.joint_compliance, "mm/N"),
            not_negative("bending_compliance", self.bending_compliance, "1/(N·mm²)"),
        )
        common_shape(**self.inputs)
        mask = np.where(np.isnan(sum(values)), np.nan, 1.0)
        return tuple(value * mask for value in values)

    @property
    def inputs(self) -> dict[str, ArrayLike]:
        """The arguments that were given, by name."""
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in given.items() if value is not None}

    def _position(self, psi: ArrayLike, theta: ArrayLike) -> tuple[Array, Array]:
        first, second = finite("psi", psi, "rad"), finite("theta", theta, "rad")
        common_shape(**self.inputs, psi=first, theta=second)
        gamma = self._values[3]
        sines = [np.abs(sine) > IN_LINE for sine in transmission_sines(gamma, first, second)]

        def clear(ok: ArrayLike, name: str, value: Array, line: Array, what: str) -> Array:
            return require(
                ok,
                lambda: (
                    f"{name} is {np.degrees(value):g} deg, which puts {what} in line; it must lie between "
                    f"{np.degrees(line) + 0:g} and {np.degrees(line) + 180:g} deg, or half a turn from there."
                ),
            )

        mask = clear(sines[0], "psi", first, -gamma, "the first pair and the frame")
        mask = mask * clear(sines[1], "theta", second, gamma, "the second pair and the holder")
        mask = mask * clear(sines[2], "theta", second, first, "the two pairs of links")
        return first * mask, second * mask

    def _named(self, names: tuple[str, ...], values: tuple[Array, ...], psi: Array) -> dict[str, Array]:
        mask = np.where(np.isnan(psi), np.nan, 1.0)
        return {name: value * mask for name, value in zip(names, values, strict=True)}

    def tensions(self, psi: ArrayLike, theta: ArrayLike, moment: ArrayLike = 1.0) -> dict[str, Array]:
        """Axial force in each member, in N, under a clockwise `moment` on the holder."""
        angles, load = self._position(psi, theta), finite("moment", moment, "N·mm")
        common_shape(**self.inputs, psi=psi, theta=theta, moment=load)
        return self._named(tuple(eq.TENSIONS), eq.tensions(*self._values[:4], *angles, load), angles[0])

    def rotation_parts(self, psi: ArrayLike, theta: ArrayLike) -> dict[str, Array]:
        """What each kind of part adds to `rotation_per_moment`."""
        angles = self._position(psi, theta)
        return self._named(eq.PARTS, eq.parts(*self._values, *angles), angles[0])

    def rotation_per_moment(self, psi: ArrayLike, theta: ArrayLike) -> Array:
        """The holder's rotation per moment from first principles, in rad/(N·mm)."""
        return np.sum(list(self.rotation_parts(psi, theta).values()), axis=0)

    def paper_parts(self, psi: ArrayLike, theta: ArrayLike) -> dict[str, Array]:
        """The paper's eq. 2 per moment, in Table 1's columns. It is an offset, in mm/(N·mm), for a2 >= a1."""
        a1, a2 = self._values[:2]
        mask = require(
            a2 >= a1, lambda: f"a2 is {a2:g} mm; the paper's formula needs a1 = {a1:g} mm or more."
        )
        angles = self._position(psi, theta)
        return self._named(eq.PARTS, printed.parts(*self._values, *angles), angles[0] * mask)

    def paper_offset_per_moment(self, psi: ArrayLike, theta: ArrayLike) -> Array:
        """The sum of `paper_parts`."""
        return np.sum(list(self.paper_parts(psi, theta).values()), axis=0)

    def eccentricity_limit(self, psi_0: ArrayLike, theta_0: ArrayLike) -> Array:
        """The crank radius at which the linkage first meets a singular position, in mm."""
        psi, theta = self._position(psi_0, theta_0)
        b, gamma = self._values[2:4]
        # In units of b, the holder stands at the sum of two unit vectors.
        x, y = np.cos(psi) + np.cos(theta), np.sin(psi) + np.sin(theta)
        limit = np.minimum(np.hypot(x, y), 2 - np.hypot(x, y))
        elbow = np.sign(np.sin(theta - psi))
        # With one pair flat, the other sweeps a circle, of which one half has the elbow on this side.
        for flat, side in ((-gamma, elbow), (np.pi - gamma, elbow), (gamma, -elbow), (np.pi + gamma, -elbow)):
            distance = np.abs(np.hypot(x - np.cos(flat), y - np.sin(flat)) - 1)
            faces = side * (np.cos(flat) * y - np.sin(flat) * x) > 0
            limit = np.minimum(limit, np.where(faces, distance, np.inf))
        return b * limit

    def link_angles(
        self, psi_0: ArrayLike, theta_0: ArrayLike, eccentricity: ArrayLike, phi: ArrayLike
    ) -> tuple[Array, Array]:
        """(psi, theta) at the crank angle `phi`. The whole turn must be free of singular positions."""
        radius, angle = not_negative("eccentricity", eccentricity, "mm"), finite("phi", phi, "rad")
        limit = self.eccentricity_limit(psi_0, theta_0)
        common_shape(**self.inputs, psi_0=psi_0, theta_0=theta_0, eccentricity=radius, phi=angle)
        mask = require(
            radius < limit * (1 - IN_LINE),
            lambda: (
                f"eccentricity is {radius:g} mm, which brings links into line during the turn; "
                f"at these setting angles it must be below {limit:.4g} mm."
            ),
        )
        return eq.link_angles(self._values[2], psi_0, theta_0, radius * mask, angle)
