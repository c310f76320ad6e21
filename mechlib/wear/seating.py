"""Where a rigid slider comes to rest between two elastic faces that can only push."""

import numpy as np

from mechlib.checks import Array
from mechlib.errors import DesignError

# Going down presses the lower face and frees the upper one.
_SIDES = np.array([1.0, -1.0])[:, None, None]
_MOST_ITERATIONS, _MOST_HALVINGS = 200, 60


def cell_edges(x: Array) -> Array:
    """Each point stands for the stretch up to half way to its neighbours."""
    return np.concatenate([x[:1], (x[:-1] + x[1:]) / 2, x[-1:]])


class Seating:
    """A slider on springs at the points `x` from its rear edge, solved for many loads at once.

    A pose is (drop of the middle, further drop of the front edge) in mm. `gaps` and the faces' approach
    have the shape (lower or upper face, load, point).
    """

    def __init__(self, x: Array, width: float, stiffness: float) -> None:
        self.x, self.length, self.stiffness = x, x[-1], stiffness
        self.cells = np.diff(cell_edges(x))
        self.modes = np.array([np.ones_like(x), 2 * x / self.length - 1])
        self._springs = stiffness * width * self.cells
        self._resultants = (self.modes * self._springs).T
        middle, front = self.modes
        self._stiffnesses = (np.array([middle, front, front**2]) * self._springs).T

    def loads(self, reaction: Array, moment: Array) -> Array:
        """The forces that do work on the two parts of a pose."""
        return np.column_stack([reaction, 2 * moment / self.length])

    def unbalanced(self, approach: Array, loads: Array) -> Array:
        return loads - (approach[0] - approach[1]) @ self._resultants

    def settle(self, guess: Array, gaps: Array, loads: Array) -> tuple[Array, Array]:
        """The poses of least energy and the approach there, by Newton's method with backtracking."""
        poses = guess.copy()
        approach, energy = self._state(poses, gaps, loads)
        tolerance = 1e-9 * max(np.abs(loads).max(), 1)
        # No step need be longer than it takes to close every gap and then carry the load.
        reach = np.abs(gaps).max() + 10 * np.abs(loads).max() / self._springs.sum()
        for _ in range(_MOST_ITERATIONS):
            unbalanced = self.unbalanced(approach, loads)
            moving = np.flatnonzero(np.abs(unbalanced).max(axis=1) > tolerance)
            if not moving.size:
                return poses, approach
            steps = self._newton_steps(approach[:, moving], unbalanced[moving])
            steps *= np.minimum(1, reach / np.abs(steps).max(axis=1))[:, None]
            for _ in range(_MOST_HALVINGS):
                trial = poses[moving] + steps
                approach[:, moving], reached = self._state(trial, gaps[:, moving], loads[moving])
                better = reached <= energy[moving] + 1e-11 * (np.abs(energy[moving]) + 1)
                poses[moving[better]], energy[moving[better]] = trial[better], reached[better]
                if better.all():
                    break
                moving, steps = moving[~better], steps[~better] / 2
        raise DesignError(
            "The slider found no equilibrium; check its sizes and clearance, or lower the stiffness."
        )

    def play(self, gaps: Array) -> Array:
        """How far the unloaded slider can move up and down, at the tilt that gives it most room."""
        along = self.modes[1]
        high = np.full(gaps.shape[1], np.abs(gaps).max())
        low = -high
        for _ in range(40):
            tilt = (low + high) / 2
            room = gaps - _SIDES * tilt[:, None] * along
            lower_touch, upper_touch = along[room.argmin(axis=2)]
            gains_by_tilting = upper_touch > lower_touch
            low, high = np.where(gains_by_tilting, tilt, low), np.where(gains_by_tilting, high, tilt)
        return room.min(axis=2).sum(axis=0)

    def _state(self, poses: Array, gaps: Array, loads: Array) -> tuple[Array, Array]:
        approach = np.maximum(_SIDES * (poses @ self.modes) - gaps, 0)
        stored = (approach**2).sum(axis=0) @ self._springs / 2
        return approach, stored - (loads * poses).sum(axis=1)

    def _newton_steps(self, approach: Array, unbalanced: Array) -> Array:
        dropping, coupling, tilting = ((approach > 0).sum(axis=0) @ self._stiffnesses).T
        # A trace of stiffness keeps the step finite while the slider floats or rests on one point.
        trace = 1e-8 * self._springs.sum()
        dropping, tilting = dropping + trace, tilting + trace
        force, couple = unbalanced.T
        steps = np.array([tilting * force - coupling * couple, dropping * couple - coupling * force])
        return (steps / (dropping * tilting - coupling**2)).T
