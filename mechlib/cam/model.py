"""The drive: what an Archimedes lobe does to the slide, and the lobe that does what is wanted."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from mechlib import checks
from mechlib.cam import equations as eq
from mechlib.cam.lobe import Lobe
from mechlib.checks import Array
from mechlib.errors import DesignError, caution

USUAL_PRESSURE_LIMIT = float(np.radians(45))
_POINTS = 1001


class StrokeErrors(NamedTuple):
    """The stroke in parts, in mm: the lobe's rise times the lever ratio, and what each cause adds to it."""

    nominal: Array
    contact_offset: Array
    lever_swing: Array
    stop: Array


@dataclass(frozen=True)
class TurretDrive:
    """Cam, roller, bell-crank lever, stop and slide. Sizes are in mm and may be arrays.

    `cam_offset` is the cam axis' distance from the lever pivot, along the slide and across it.
    `stop_lead` is how far the stop arm has passed square to the slide when the roller arm is parallel to it.
    `clockwise` means that the cam's surface under the roller runs away from the pivot.
    """

    roller_radius: ArrayLike = 9
    roller_arm: ArrayLike = 105
    stop_arm: ArrayLike = 105
    cam_offset: tuple[ArrayLike, ArrayLike] = (105, 49)
    _: KW_ONLY
    stop_lead: ArrayLike = 0.0
    clockwise: bool = True

    def __post_init__(self) -> None:
        checks.common_shape(**self._sizes())

    def _sizes(self) -> dict[str, Array]:
        """The checked sizes, in the order of `equations.DRIVE`."""
        try:
            along, across = self.cam_offset
        except (TypeError, ValueError):
            raise DesignError(f"cam_offset is {self.cam_offset!r}; it must be two lengths.") from None
        lead = checks.finite("stop_lead", self.stop_lead, "rad")
        lead = lead * checks.require(
            np.abs(lead) < np.pi / 2,
            lambda: f"stop_lead is {np.degrees(lead):g} deg; it must lie between -90 and 90 deg.",
        )
        return {
            "roller_radius": checks.not_negative("roller_radius", self.roller_radius, "mm"),
            "roller_arm": checks.positive("roller_arm", self.roller_arm, "mm"),
            "stop_arm": checks.positive("stop_arm", self.stop_arm, "mm"),
            "cam_offset[0]": checks.positive("cam_offset[0]", along, "mm"),
            "cam_offset[1]": checks.not_negative("cam_offset[1]", across, "mm"),
            "stop_lead": lead,
            "clockwise": np.asarray(1.0 if self.clockwise else -1.0),
        }

    def stroke(self, r_start: ArrayLike, r_end: ArrayLike, hundredths: ArrayLike) -> Array:
        """True slide travel (eq. 6) while the roller passes over an Archimedes lobe; negative if it falls.

        The lobe runs from radius `r_start` to `r_end` over `hundredths` of the cam's circumference.
        """
        return self._travels(r_start, r_end, hundredths)[-1]

    def stroke_errors(self, r_start: ArrayLike, r_end: ArrayLike, hundredths: ArrayLike) -> StrokeErrors:
        """The parts that add up to `stroke`. Without the last, they give the stroke of a sector and rack."""
        return StrokeErrors(*np.diff(self._travels(r_start, r_end, hundredths), axis=0, prepend=0))

    def _travels(self, r_start: ArrayLike, r_end: ArrayLike, hundredths: ArrayLike) -> Array:
        sizes, spiral = self._sizes(), _spiral(r_start, r_end, hundredths)
        checks.common_shape(**sizes, **spiral)

        def readings(name: str, spiral_angle: ArrayLike) -> Array:
            *values, stop_angle = eq.slide_readings(*sizes.values(), *spiral.values(), spiral_angle)
            reachable = checks.require(_pushes(stop_angle), lambda: self._out_of_reach(name, spiral))
            return np.array(values) * reachable

        return -readings("r_start", 0) + readings("r_end", eq.lobe_span(spiral["hundredths"]))

    def _out_of_reach(self, name: str, spiral: dict[str, Array]) -> str:
        radius, slope = float(spiral[name]), eq.table_1_row(*spiral.values(), 1)[-1]
        sizes = single_sizes(self, "a message")
        radii = np.linspace(0, sum(sizes[:2]) + np.hypot(sizes[3], sizes[4]), 20_001)[1:]
        return _reach_message(name, radius, radii[_pushes(eq.stop_at_radius(*sizes, slope, radii))])

    def archimedes_lobe(self, r_start: float, r_end: float, hundredths: float) -> Lobe:
        """The paper's lobe, with the slide's true motion on it."""
        spiral = _spiral(r_start, r_end, hundredths)
        sizes = single_sizes(self, "a lobe", **spiral)
        self.stroke(r_start, r_end, hundredths)
        along = np.linspace(0, eq.lobe_span(hundredths), _POINTS)
        turn, slide, feed, pressure, lever = eq.spiral_motion()(*sizes, *spiral.values(), along)
        _refuse_jam(pressure, hundredths)
        surface, normal = eq.spiral_surface(*spiral.values(), sizes[-1], along)
        return Lobe(
            *surface.T,
            normal=normal,
            cam_angle=turn - turn[0],
            slide=slide - slide[0],
            feed=feed,
            pressure_angle=pressure,
            lever_angle=lever,
            mounting_angle=-sizes[-1] * turn[0],
        )

    def corrected_lobe(
        self,
        r_start: float,
        stroke: float,
        hundredths: float,
        *,
        max_pressure_angle: float = USUAL_PRESSURE_LIMIT,
    ) -> Lobe:
        """The surface, from radius `r_start`, that moves the slide by `stroke` at constant feed while the
        cam turns by `hundredths`. Warns above `max_pressure_angle` and refuses an undercut."""
        sizes = single_sizes(
            self,
            "a lobe",
            r_start=checks.positive("r_start", r_start, "mm"),
            stroke=checks.positive("stroke", stroke, "mm"),
            hundredths=_hundredths(hundredths),
            max_pressure_angle=checks.positive("max_pressure_angle", max_pressure_angle, "rad"),
        )
        roller, _, stop_arm, *_ = sizes
        turn = np.linspace(0, eq.lobe_span(hundredths), _POINTS)
        feed = stroke / turn[-1]
        start = _starting_slide(sizes, r_start, feed)
        if start + stroke >= stop_arm:
            raise DesignError(
                f"stroke is {stroke:g} mm; from r_start = {r_start:g} mm the stop can move the slide by "
                f"less than {stop_arm - start:.1f} mm."
            )
        _, normal, surface, curvature, pressure, lever = eq.corrected_surface()(*sizes, start, feed, turn)
        _refuse_jam(pressure, hundredths)
        if roller * curvature.max() >= 1:
            raise DesignError(
                f"The lobe would be undercut: roller_radius is {roller:g} mm, and must be less than the "
                f"{1 / curvature.max():.2f} mm radius of the tightest bend in the path of its centre."
            )
        polar = np.unwrap(np.arctan2(*surface.T[::-1]))
        if np.ptp(polar) > 2 * np.pi:
            most = hundredths * 2 * np.pi / np.ptp(polar)
            raise DesignError(
                f"hundredths is {hundredths:g}; above about {most:.1f} the lobe overlaps itself."
            )
        if (steepest := np.abs(pressure).max()) > max_pressure_angle:
            caution(
                f"The pressure angle reaches {np.degrees(steepest):.1f} deg, above the limit of "
                f"{np.degrees(max_pressure_angle):g} deg; use more hundredths or a larger r_start."
            )
        cos, sin = np.cos(polar[0]), np.sin(polar[0])
        onto_x_axis = np.array([[cos, -sin], [sin, cos]])
        return Lobe(
            *(surface @ onto_x_axis).T,
            normal=normal @ onto_x_axis,
            cam_angle=turn,
            slide=feed * turn,
            feed=np.full(_POINTS, feed),
            pressure_angle=pressure,
            lever_angle=lever,
            mounting_angle=polar[0],
        )


def single_sizes(drive: TurretDrive, purpose: str, **more: ArrayLike) -> tuple[float, ...]:
    """The arguments `equations.DRIVE` of a drive that is one design, as `purpose` and `more` need."""
    sizes = drive._sizes()
    checks.single(purpose, **sizes, **more)
    return tuple(map(float, sizes.values()))


def _hundredths(value: ArrayLike) -> Array:
    count = checks.positive("hundredths", value)
    return count * checks.require(count <= 100, lambda: f"hundredths is {count:g}; a whole cam has only 100.")


def _spiral(r_start: ArrayLike, r_end: ArrayLike, hundredths: ArrayLike) -> dict[str, Array]:
    return {
        "r_start": checks.positive("r_start", r_start, "mm"),
        "r_end": checks.positive("r_end", r_end, "mm"),
        "hundredths": _hundredths(hundredths),
    }


def _pushes(stop_angle: Array) -> Any:
    """Outside this range the stop would draw the slide back. NaN means out of the roller's reach."""
    return (stop_angle > 0) & (stop_angle < np.pi)


def _reach_message(name: str, radius: float, reachable: Array) -> str:
    if not reachable.size:
        return f"{name} is {radius:g} mm, but this lever reaches no radius; check roller_arm and cam_offset."
    span = f"{reachable.min():.1f} to {reachable.max():.1f} mm"
    return f"{name} is {radius:g} mm; on a lobe this steep the lever can work on radii from {span}."


def _refuse_jam(pressure_angle: Array, hundredths: float) -> None:
    if not (steepest := np.abs(pressure_angle).max()) < np.pi / 2:
        raise DesignError(
            f"The roller would jam: with hundredths = {hundredths:g} the pressure angle reaches "
            f"{np.degrees(steepest):.0f} deg, and must stay below 90. Use more hundredths or less rise."
        )


def _starting_slide(sizes: tuple[float, ...], r_start: float, feed: float) -> float:
    """The slide position at which the roller, moving at `feed`, touches the cam at radius `r_start`."""

    def contact(slide: ArrayLike) -> tuple[Array, Array]:
        _, _, surface, _, _, lever = eq.corrected_surface()(*sizes, slide, feed, 0)
        return np.linalg.norm(surface, axis=-1), lever

    slides = sizes[2] * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 721)[1:-1])
    radii, lever = contact(slides)
    above_axis = lever + eq.datum(*sizes[3:5]) > 0
    slides, radii = slides[above_axis], radii[above_axis]
    crossings = np.flatnonzero((radii[:-1] <= r_start) & (radii[1:] > r_start))
    if not crossings.size:
        raise DesignError(_reach_message("r_start", r_start, radii))
    return brentq(lambda slide: contact(slide)[0] - r_start, *slides[crossings[-1] :][:2], xtol=1e-13)
