"""A second route to the slide's motion, which uses none of the formulas: lower the roller onto the metal."""

import numpy as np
from numpy.typing import ArrayLike

from mechlib import checks
from mechlib.cam.model import TurretDrive, single_sizes
from mechlib.checks import Array
from mechlib.errors import DesignError

# Between samples h apart a roller of radius r sinks by h²/(8r); this spacing keeps that to about 10 nm.
_SINK = 1e-5
_MOST_SAMPLES = 200_000


def simulate_contact(
    drive: TurretDrive, x: ArrayLike, y: ArrayLike, cam_angle: ArrayLike, mounting_angle: float = 0.0
) -> Array:
    """The slide's position, from where the stop arm is square to it, on a surface of straight chords.

    `x`, `y` and `mounting_angle` are as in a `Lobe`. NaN where the roller misses the surface.
    """
    checks.positive("roller_radius", drive.roller_radius, "mm")
    roller, arm, stop_arm, along, across, lead, sense = single_sizes(drive, "a contact simulation")
    x, y = checks.numbers("x", x), checks.numbers("y", y)
    if x.ndim != 1 or x.shape != y.shape or x.size < 2 or not np.isfinite([x, y]).all():
        raise DesignError(f"x has shape {x.shape} and y {y.shape}; they must list the same finite points.")
    corners = x + 1j * y
    length = np.concatenate([[0], np.abs(np.diff(corners)).cumsum()])
    samples = min(int(length[-1] / np.sqrt(8 * roller * _SINK)), _MOST_SAMPLES)
    metal = np.concatenate([corners, np.interp(np.linspace(0, length[-1], samples), length, corners)])

    def first_touch(turn: float) -> float:
        points = metal * np.exp(1j * (mounting_angle - sense * turn)) + complex(along, -across)
        points = points[np.abs(np.abs(points) - arm) < roller]
        distance = np.abs(points)
        clearing = np.arccos(np.clip((arm**2 + distance**2 - roller**2) / (2 * arm * distance), -1, 1))
        return (np.angle(points) + clearing).max() if points.size else np.nan

    turns = checks.finite("cam_angle", cam_angle, "rad")
    lever = np.reshape([first_touch(turn) for turn in np.ravel(turns)], np.shape(turns))
    return stop_arm * np.sin(lever + lead)
