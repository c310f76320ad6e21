"""The reader's machine and the motion wanted from it."""

from dataclasses import dataclass
from math import radians

import numpy as np

from mechlib import checks
from mechlib.checks import Array
from mechlib.design import SIZE, SIZE_OR_ZERO, BaseDesign, entry
from mechlib.hexapod.machine import UP, Hexapod, tilt_rotation
from mechlib.hexapod.sizing import Limits

Rows = tuple[tuple[float, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Design(BaseDesign):
    """An assumed machine by default. Joint coordinates, if given, replace the radii and pair angles."""

    paper = "hexapod"
    rising = (("shortest", "longest"), ("lowest", "highest"))
    base_radius: float = entry(250, "Base radius", "mm", span=SIZE)
    platform_radius: float = entry(125, "Platform radius", "mm", span=SIZE)
    base_pair: float = entry(radians(20), "Base pair angle", "deg", span=(0, 120))
    platform_pair: float = entry(radians(20), "Platform pair angle", "deg", span=(0, 120))
    shortest: float = entry(420, "Shortest strut", "mm", span=SIZE)
    longest: float = entry(700, "Longest strut", "mm", span=SIZE)
    base_cone: float = entry(radians(40), "Base joint half cone", "deg", span=(0.1, 180))
    platform_cone: float = entry(radians(45), "Platform joint half cone", "deg", span=(0.1, 180))
    lowest: float = entry(460, "Wanted height, from", "mm", span=SIZE)
    highest: float = entry(580, "Wanted height, to", "mm", span=SIZE)
    reach: float = entry(50, "Wanted sideways reach", "mm", span=SIZE_OR_ZERO)
    tilt: float = entry(radians(15), "Wanted tilt", "deg", span=(0, 89))
    base_joints: Rows | None = entry(None, "Base joints, x y z", "mm")
    platform_joints: Rows | None = entry(None, "Platform joints, x y z", "mm")
    base_axes: Rows | None = entry(None, "Base socket axes, x y z")
    platform_axes: Rows | None = entry(None, "Platform socket axes, x y z")

    def machine(self) -> Hexapod:
        regular = Hexapod.from_radii(
            self.base_radius, self.platform_radius, self.base_pair, self.platform_pair
        )
        return Hexapod(
            self.base_joints or regular.base_joints, self.platform_joints or regular.platform_joints
        )

    def limits(self) -> Limits:
        cones = (self.base_cone, self.platform_cone)
        return Limits(self.shortest, self.longest, *cones, self.base_axes or UP, self.platform_axes or UP)

    def poses(self) -> tuple[Array, Array]:
        """The wanted cylinder, sampled at 3 heights on its axis and rim, upright and tilted every 15 deg."""
        around = np.r_[0, np.exp(1j * np.radians(np.arange(0, 360, 15)))]
        heights = np.linspace(
            checks.positive("lowest", self.lowest), checks.positive("highest", self.highest), 3
        )
        reach = checks.not_negative("reach", self.reach, "mm")
        z, side, lean = (grid.ravel() for grid in np.meshgrid(heights, reach * around, around, indexing="ij"))
        position = np.column_stack([side.real, side.imag, z.real])
        return position, tilt_rotation(self.tilt * np.abs(lean), np.angle(lean))
