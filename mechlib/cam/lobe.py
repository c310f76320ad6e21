"""A cam lobe as points, with the motion that it gives."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from mechlib import checks
from mechlib.checks import Array
from mechlib.errors import DesignError


@dataclass(frozen=True, eq=False)
class Lobe:
    """The surface `x`, `y` about the cam axis, its first point on +x, and its outward unit `normal` (n, 2).

    While the roller touches a point, the cam has turned by `cam_angle` and the slide has moved by `slide`,
    at `feed` mm per cam radian; `lever_angle` is the roller arm's angle to the slide. At cam angle 0 the
    lobe's x axis stands at `mounting_angle`, anticlockwise from the machine's (see `equations`).
    """

    x: Array
    y: Array
    _: KW_ONLY
    normal: Array
    cam_angle: Array
    slide: Array
    feed: Array
    pressure_angle: Array
    lever_angle: Array
    mounting_angle: float

    @property
    def radius(self) -> Array:
        return np.hypot(self.x, self.y)

    @property
    def points(self) -> Array:
        return np.column_stack([self.x, self.y])

    def cutter_path(self, cutter_radius: float) -> Array:
        """The (n, 2) centres of a cutter that mills this surface. Refuses one too large for a hollow."""
        path = self.points + checks.not_negative("cutter_radius", cutter_radius, "mm") * self.normal
        chords = np.diff(self.points, axis=0)
        hollow = -(np.diff(self.normal, axis=0) * chords).sum(axis=1) / (chords**2).sum(axis=1)
        if cutter_radius * hollow.max() >= 1:
            raise DesignError(
                f"cutter_radius is {cutter_radius:g} mm; it must be less than the {1 / hollow.max():.2f} mm "
                "radius of the lobe's tightest hollow."
            )
        return path
