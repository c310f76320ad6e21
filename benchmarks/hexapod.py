"""A hexapod's results for many poses."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.timing import milliseconds
from mechlib.hexapod import Design, tilt_rotation


def poses(count: int) -> tuple[np.ndarray, np.ndarray]:
    chance = np.random.default_rng(0)
    return chance.normal((0, 0, 500), 30, (count, 3)), tilt_rotation(*chance.uniform(-0.4, 0.4, (3, count)))


def angles(count: int) -> Callable[[], Any]:
    return partial(Design().machine().joint_angles, *poses(count))


def main() -> None:
    machine, (position, rotation) = Design().machine(), poses(100_000)
    for method in (machine.strut_lengths, machine.joint_angles, machine.singularity_margin):
        print(
            f"{method.__name__}, 100,000 poses: {milliseconds(partial(method, position, rotation), 5):.0f} ms"
        )
