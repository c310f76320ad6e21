"""The pause in any periodic motion, by root finding."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

TURN = 2 * np.pi


class Dwell(NamedTuple):
    """`reverse` is how far the output runs back. The rest are input angles: while it runs back; from its
    first stop until it passes that angle again; while inside the reverse band; and of the first stop."""

    reverse: Any = 0.0
    reversal: Any = 0.0
    stop_to_return: Any = 0.0
    band: Any = 0.0
    start: Any = 0.0


def least_over_a_turn(function: Callable[[Any], Any]) -> float:
    """Where a periodic function is least. The grid only picks the valley."""
    grid, step = np.linspace(0, TURN, 720, endpoint=False, retstep=True)
    near = grid[np.argmin(function(grid))]
    return minimize_scalar(function, bounds=(near - step, near + step), options={"xatol": 1e-9}).x


def measure(motion: Callable[[Any], Any]) -> Dwell:
    """The dwell of `motion(input) -> (angle, rate)`, which runs back at most once a turn."""
    slowest = least_over_a_turn(lambda x: motion(x)[1])
    if motion(slowest)[1] >= 0:
        return Dwell()
    ahead = slowest + np.linspace(0, TURN, 73)
    fastest = ahead[np.argmax(motion(ahead)[1])]
    stop, restart = (brentq(lambda x: motion(x)[1], slowest, end) for end in (fastest - TURN, fastest))
    top, bottom = motion(stop)[0], motion(restart)[0]
    if top <= bottom:
        return Dwell()
    leave = brentq(lambda x: motion(x)[0] - top, restart, stop + TURN)
    enter = brentq(lambda x: motion(x)[0] - bottom, restart - TURN, stop)
    return Dwell(top - bottom, restart - stop, leave - stop, leave - enter, stop % TURN)
