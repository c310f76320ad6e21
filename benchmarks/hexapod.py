"""A hexapod's results for many poses."""

from functools import partial

import numpy as np

from benchmarks.timing import milliseconds
from mechlib.hexapod import Design, tilt_rotation


def main() -> None:
    chance, machine = np.random.default_rng(0), Design().machine()
    position = chance.normal((0, 0, 500), 30, (100_000, 3))
    rotation = tilt_rotation(*chance.uniform(-0.4, 0.4, (3, 100_000)))
    for method in (machine.strut_lengths, machine.joint_angles, machine.singularity_margin):
        print(
            f"{method.__name__}, 100,000 poses: {milliseconds(partial(method, position, rotation), 5):.0f} ms"
        )
