"""The geared four-bar 16/40/40/57 beside pylinkage's numba path and hand-written numpy."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import RRRDyad
from pylinkage.population import Ensemble
from pylinkage.simulation import Linkage

from benchmarks.timing import side_by_side
from mechlib.dwell import GearedFourBar

CRANK, LINK, FRAME = 16.0, 40.0, 57.0


def turn(steps: int) -> np.ndarray:
    return np.arange(1, steps + 1) * 2 * np.pi / steps


def cranks(designs: int) -> np.ndarray:
    return np.linspace(CRANK - 1, CRANK, designs)[:, None]


def motion(steps: int, z3: int = 20) -> Callable[[], Any]:
    return partial(GearedFourBar(20, 20, z3, 2, CRANK, FRAME).motion, turn(steps))


def sweep(designs: int, z3: int = 20) -> Callable[[], Any]:
    lengths, angles = cranks(designs), turn(360)
    return lambda: GearedFourBar(20, 20, z3, 2, lengths, FRAME).output_angle(angles)


def peer(steps: int) -> Linkage:
    origin, pivot = Ground(0.0, 0.0), Ground(FRAME, 0.0)
    crank = Crank(anchor=origin, radius=CRANK, angular_velocity=2 * np.pi / steps)
    linkage = Linkage([origin, pivot, crank, RRRDyad(crank.output, pivot, distance1=LINK, distance2=LINK)])
    linkage.set_input_velocity(crank, 1.0)
    return linkage


def by_hand(crank: Any, phi: np.ndarray, rates: bool) -> tuple[np.ndarray, ...]:
    """The limit: written for this one mechanism, whose equal wheels leave only the transmission angle."""
    cosine = 1 - (crank**2 + FRAME**2 - 2 * crank * FRAME * np.cos(phi)) / (2 * LINK**2)
    angle = phi + 2 * (np.arccos(cosine) - np.arccos(1 - (FRAME - crank) ** 2 / (2 * LINK**2)))
    if not rates:
        return (angle,)
    sine, gain = np.sqrt(1 - cosine**2), crank * FRAME / LINK**2
    rate = gain * np.sin(phi) / sine
    return angle, 1 + 2 * rate, 2 * (gain * np.cos(phi) - cosine * rate**2) / sine


def main() -> None:
    np.testing.assert_allclose(motion(3600)(), by_hand(CRANK, turn(3600), True), atol=1e-9)
    linkage = peer(360)
    dimensions = np.column_stack([cranks(1000), np.full((1000, 2), LINK)])
    ensemble = Ensemble(linkage, dimensions, np.tile(np.array(linkage.get_coords(), float), (1000, 1, 1)))
    # The peer must solve the same four-bars: its last joint is the rocker's pin.
    pins = ensemble.simulate(360, store=False)[:, :, -1]
    rocker = GearedFourBar(20, 20, 20, 2, cranks(1000), FRAME).rocker_angle(turn(360))
    np.testing.assert_allclose(np.arctan2(pins[..., 1], pins[..., 0] - FRAME), rocker, atol=1e-9)
    cases = {
        "motion, 3,600 angles": (
            motion(3600),
            partial(peer(3600).step_fast_with_kinematics, 3600),
            partial(by_hand, CRANK, turn(3600), True),
            motion(3600, z3=21),
        ),
        "output_angle, 1,000 designs by 360 angles": (
            sweep(1000),
            partial(ensemble.simulate, 360, store=False),
            partial(by_hand, cranks(1000), turn(360), False),
            sweep(1000, z3=21),
        ),
    }
    for name, calls in cases.items():
        ours, theirs, limit, unequal = side_by_side(*calls)
        beside = f"pylinkage {theirs:.3f} ms ({theirs / ours:.1f} times); numpy {limit:.3f} ms"
        print(f"{name}: {ours:.3f} ms; {beside}")
        print(f"  with Z3 = 21: {unequal:.3f} ms ({theirs / unequal:.1f} times)")
