"""The paper's model: an even pressure from the reaction, plus two triangles from the moment."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import trapezoid

from mechlib import checks
from mechlib.checks import Array
from mechlib.errors import DesignError
from mechlib.wear import equations as eq


@dataclass(frozen=True, eq=False)
class Profiles:
    """Worn depths in mm: along the guide, in the frame of `position`, and along the slider from its rear."""

    guide_x: Array
    guide_lower: Array
    guide_upper: Array
    slider_x: Array
    slider_lower: Array
    slider_upper: Array


def checked_cycle(position: ArrayLike, reaction: ArrayLike, moment: ArrayLike) -> list[Array]:
    named = {"position": position, "reaction": reaction, "moment": moment}
    arrays = {name: checks.numbers(name, values) for name, values in named.items()}
    for name, array in arrays.items():
        if array.ndim != 1 or array.size < 2 or array.shape != arrays["position"].shape:
            shapes = f"{name} has shape {array.shape} and position {arrays['position'].shape}"
            raise DesignError(f"{shapes}; they must be lists of equal length, 2 or more.")
        for index in np.flatnonzero(~np.isfinite(array)):
            raise DesignError(f"{name}[{index}] is {array[index]}; every value must be finite.")
    return list(arrays.values())


def check_faces(
    length: float, width: float, k_slider: float, k_guide: float, cycles: float, points: int
) -> None:
    checks.single(
        "a wear profile",
        slider_length=checks.positive("slider_length", length, "mm"),
        width=checks.positive("width", width, "mm"),
        k_slider=checks.not_negative("k_slider", k_slider, "mm²/N"),
        k_guide=checks.not_negative("k_guide", k_guide, "mm²/N"),
        cycles=checks.not_negative("cycles", cycles),
        points=checks.whole("points", points, 3),
    )


def face_forces(reaction: Array, moment: Array, length: float) -> Array:
    """(lower or upper, even or front or rear, ...) resultants. A positive moment presses the front down."""
    couple = eq.couple_force(moment, length)
    return np.maximum([[reaction, couple, -couple], [-reaction, -couple, couple]], 0)


def _steps(cycle: list[Array], length: float) -> tuple[Array, Array]:
    """The signed length of each step of the closed cycle, and its mean face forces."""
    position, reaction, moment = cycle
    forces = face_forces(reaction, moment, length)
    return np.roll(position, -1) - position, (forces + np.roll(forces, -1, axis=-1)) / 2


def _with_area(depths: Array, x: Array, area: Array) -> Array:
    """Scale away the sampling error, so that the points hold exactly the worn volume."""
    sampled = trapezoid(depths, x)
    return depths * np.divide(area, sampled, out=np.zeros(2), where=sampled > 0)[:, None]


def wear_profiles(
    position: ArrayLike,
    reaction: ArrayLike,
    moment: ArrayLike,
    *,
    slider_length: float,
    width: float,
    k_slider: float,
    k_guide: float,
    cycles: float,
    points: int = 101,
) -> Profiles:
    """Archard wear of the four faces over one closed cycle; the last sample is followed by the first.

    `position` is the slider's rear edge. A positive `reaction` presses the lower face, a positive `moment`
    (about the slider's middle) its front end. The coefficients are in mm²/N.
    """
    cycle = checked_cycle(position, reaction, moment)
    check_faces(slider_length, width, k_slider, k_guide, cycles, points)
    rear = cycle[0]
    step, forces = _steps(cycle, slider_length)
    work = forces @ np.abs(step)
    slider_x = np.linspace(0, slider_length, int(points))
    slider = _with_area(work @ np.array(eq.shapes(slider_x / slider_length)), slider_x, work.sum(axis=1))

    # Over a step, a point of the guide meets the share of each load that passes it. That is exact for
    # any step length, and summing by parts needs each share at the samples only.
    guide_x = np.linspace(rear.min(), rear.max() + slider_length, int(points))
    signed = forces * np.sign(step)
    weights = signed - np.roll(signed, 1, axis=-1)
    shares = eq.shares(np.clip((guide_x - rear[:, None]) / slider_length, 0, 1))
    guide = np.maximum(sum(weights[:, kind] @ shares[kind] for kind in range(3)), 0)
    guide = _with_area(guide, guide_x, work.sum(axis=1))
    guide, slider = cycles * k_guide / width * guide, cycles * k_slider / width * slider
    return Profiles(guide_x, guide[0], guide[1], slider_x, slider[0], slider[1])


def stepwise_profiles(
    position: ArrayLike,
    reaction: ArrayLike,
    moment: ArrayLike,
    *,
    slider_length: float,
    width: float,
    k_slider: float,
    k_guide: float,
    cycles: float,
    points: int = 101,
    per_point: bool = False,
) -> Profiles:
    """The paper's own sums, in which the slider's length and place are rounded to the guide's points.

    `per_point` follows the available text in also dividing the guide's load by the slider's number of points.
    """
    cycle = checked_cycle(position, reaction, moment)
    check_faces(slider_length, width, k_slider, k_guide, cycles, points)
    rear = cycle[0]
    step, forces = _steps(cycle, slider_length)
    guide_x, spacing = np.linspace(rear.min(), rear.max() + slider_length, int(points), retstep=True)
    along = np.linspace(0, 1, max(round(slider_length / spacing), 1) + 1)
    shapes = np.array(eq.shapes(along)) * cycles / (slider_length * width)
    guide, slider = np.zeros((2, len(guide_x))), np.zeros((2, len(along)))
    for index, middle in enumerate(rear + step / 2):
        first = min(round((middle - guide_x[0]) / spacing), len(guide_x) - len(along))
        worn = forces[..., index] @ shapes * abs(step[index])
        slider += k_slider * worn
        guide[:, first : first + len(along)] += k_guide * worn / (len(along) if per_point else 1)
    return Profiles(guide_x, guide[0], guide[1], slider_length * along, slider[0], slider[1])
