"""A rigid slider with clearance between elastic faces that only push, and whose wear shifts the pressure."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mechlib import checks
from mechlib.checks import Array
from mechlib.design import Progress, no_progress
from mechlib.errors import DesignError
from mechlib.wear.profiles import Profiles, check_faces, checked_cycle

_MOST_STEPS = 20_000
_SIDES = np.array([1.0, -1.0])[:, None, None]


@dataclass(frozen=True, eq=False)
class ContactWear:
    """The final `profiles`, and a row for each of `cycles` with a column for each sample of the cycle.

    `drop` (mm, at the middle) and `tilt` (rad, front down) count from the new machine under the same load.
    `imbalance` is the largest residual of force and moment at each step, as a share of the largest load.
    """

    profiles: Profiles
    cycles: Array
    drop: Array
    tilt: Array
    imbalance: Array

    @property
    def stray(self) -> Array:
        """The furthest that the slider's front edge departs from its new path, after each of `cycles`."""
        return np.abs(self.drop + self.tilt * self.profiles.slider_x[-1] / 2).max(axis=1)

    def cycles_until(self, accuracy: float) -> float:
        """When `stray` first reaches `accuracy` mm; NaN if not within the run."""
        stray = self.stray
        for step in np.flatnonzero(stray >= checks.positive("accuracy", accuracy, "mm")):
            return float(np.interp(accuracy, stray[step - 1 : step + 1], self.cycles[step - 1 : step + 1]))
        return math.nan


def _settle(pose: Array, gaps: Array, load: Array, modes: Array, springs: Array) -> tuple[Array, Array]:
    """Pose and approach of the faces at least energy, by Newton's method with backtracking."""

    def state(trial: Array) -> tuple[Array, Array]:
        approach = np.maximum(_SIDES * (trial @ modes) - gaps, 0)
        return approach, (approach**2).sum(axis=0) @ springs / 2 - (load * trial).sum(axis=1)

    products = np.einsum("im,jm,m->mij", modes, modes, springs).reshape(-1, 4)
    approach, energy = state(pose)
    for _ in range(200):
        residual = load - (approach[0] - approach[1]) * springs @ modes.T
        if np.abs(residual).max() <= 1e-9 * max(np.abs(load).max(), 1):
            return pose, approach
        # A trace of stiffness keeps the step finite while the slider floats or rests on one point.
        hessian = ((approach > 0).sum(axis=0) @ products).reshape(-1, 2, 2) + 1e-8 * springs.sum() * np.eye(2)
        step = np.linalg.solve(hessian, residual[..., None])[..., 0]
        for _ in range(60):
            approach, lowered = state(pose + step)
            worse = lowered > energy + 1e-11 * (np.abs(energy) + 1)
            if not worse.any():
                break
            step[worse] /= 2
        pose, energy = pose + step, lowered
    raise DesignError(
        "The slider found no equilibrium; check its sizes and clearance, or lower the stiffness."
    )


def contact_wear(
    position: ArrayLike,
    reaction: ArrayLike,
    moment: ArrayLike,
    *,
    slider_length: float,
    width: float,
    k_slider: float,
    k_guide: float,
    cycles: float,
    clearance: float,
    stiffness: float,
    points: int = 61,
    steps: int = 20,
    progress: Progress = no_progress,
) -> ContactWear:
    """As `wear_profiles`, with a total `clearance`, faces of `stiffness` N/mm³, and `steps` or more."""
    rear, force, couple = checked_cycle(position, reaction, moment)
    check_faces(slider_length, width, k_slider, k_guide, cycles, points)
    checks.not_negative("clearance", clearance, "mm")
    checks.positive("stiffness", stiffness, "N/mm³")
    slid = (np.abs(np.roll(rear, -1) - rear) + np.abs(rear - np.roll(rear, 1))) / 2
    # A step that wears away more than the elastic approach would make the pressure oscillate.
    needed = cycles * stiffness * (k_slider + k_guide) * slid.sum()
    if needed > _MOST_STEPS:
        raise DesignError(
            f"cycles is {cycles:g}; with these wear coefficients and this stiffness "
            f"the contact model can follow {cycles * _MOST_STEPS / needed:.3g}."
        )
    count = max(int(checks.whole("steps", steps)), math.ceil(needed - 1e-9))

    guide_x, spacing = np.linspace(rear.min(), rear.max() + slider_length, int(points), retstep=True)
    slider_x = np.linspace(0, slider_length, max(21, int(1.5 * slider_length / spacing + 1e-6)))
    slider_cells, guide_cells = (np.convolve(np.diff(x), [0.5, 0.5]) for x in (slider_x, guide_x))
    modes = np.array([np.ones_like(slider_x), 2 * slider_x / slider_length - 1])
    load, springs = np.column_stack([force, 2 * couple / slider_length]), stiffness * width * slider_cells
    place = (rear[:, None] + slider_x - guide_x[0]) / spacing
    left = np.minimum(place.astype(int), len(guide_x) - 2)
    nodes = ((left, left + 1 - place), (left + 1, place - left))

    guide, slider = np.zeros((2, len(guide_x))), np.zeros((2, len(slider_x)))
    pose, poses, imbalance = np.zeros_like(load), [], []
    for step in range(count + 1):
        progress(step / count)
        gaps = clearance / 2 + slider[:, None] + sum(guide[:, node] * share for node, share in nodes)
        pose, approach = _settle(pose, gaps, load, modes, springs)
        poses.append(pose)
        imbalance.append(np.abs(load - (approach[0] - approach[1]) * springs @ modes.T).max())
        if step < count:
            rubbing = stiffness * approach * slid[:, None] * cycles / count
            slider += k_slider * rubbing.sum(axis=1)
            for face, worn in enumerate(k_guide * rubbing * slider_cells):
                for node, share in nodes:
                    guide[face] += (
                        np.bincount(node.ravel(), (worn * share).ravel(), len(guide_x)) / guide_cells
                    )
    moved = np.array(poses) - poses[0]
    return ContactWear(
        Profiles(guide_x, guide[0], guide[1], slider_x, slider[0], slider[1]),
        np.linspace(0, cycles, count + 1),
        moved[..., 0],
        moved[..., 1] * 2 / slider_length,
        np.array(imbalance) / max(np.abs(load).max(), 1),
    )
