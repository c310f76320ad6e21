"""The contact model on its own grid: against a solver written apart from it, exact cases and finer grids."""

import numpy as np
import pytest
from scipy.optimize import minimize

from mechlib import DesignError
from mechlib.wear import Slideway
from mechlib.wear.model.footprints import Footprints
from mechlib.wear.model.seating import Seating

SIZES = {"slider_length": 100, "width": 50, "clearance": 0.05, "stiffness": 50}
STEADY = ([0, 300], [5000, 5000], [0, 0])
LONGER = Slideway([0, 500], [5000, 5000], [0, 0], **SIZES, k_slider=1e-10, k_guide=1e-10)


def by_brute_force(cycles, steps=40):
    """A slider of 50 cells moves a cell at a time: 20 forward under a tipping load, and 20 back."""
    arm = np.linspace(-0.98, 0.98, 50)
    stations = [(cell, 2000, 4000) for cell in range(21)] + [(cell, 1000, 0) for cell in range(21)]
    slider, guide, poses = np.zeros((2, 50)), np.zeros((2, 70)), np.zeros((42, 2))

    def pressure(pose, cell):
        sunk = 1e-3 * (pose[0] + pose[1] * arm)
        return 50 * np.maximum([sunk, -sunk] - (0.025 + slider + guide[:, cell : cell + 50]), 0)

    def energy(pose, cell, force, couple):
        p = pressure(pose, cell)
        net = 100 * (p[0] - p[1])
        return 1e3 * (p**2).sum() - pose @ [force, couple], np.array([net.sum() - force, net @ arm - couple])

    fronts = []
    for step in range(steps + 1):
        for index, station in enumerate(stations):
            poses[index] = minimize(energy, poses[index], station, jac=True, options={"gtol": 1e-2}).x
        fronts.append(1e-3 * poses.sum(axis=1))
        pressures = [pressure(pose, station[0]) for pose, station in zip(poses, stations, strict=True)]
        for p, (cell, _, _) in zip(pressures, stations, strict=True):
            rubbed = p * (1 if cell in (0, 20) else 2) * cycles / steps * (step < steps)
            slider += 2e-10 * rubbed
            guide[:, cell : cell + 50] += 1e-10 * rubbed
    return guide, np.abs(fronts[-1] - fronts[0]).max()


def test_wear_and_life_agree_with_a_solver_that_shares_no_code():
    guide, deviation = by_brute_force(2e6)
    cycle = ([0, 40, 40, 0], [2000, 2000, 1000, 1000], [2e5, 2e5, 0, 0])
    slideway = Slideway(*cycle, **SIZES, k_slider=2e-10, k_guide=1e-10)
    worn = slideway.wear_after(2e6)
    for face, depths in zip((worn.guide_lower, worn.guide_upper), guide, strict=True):
        assert np.interp(np.arange(1, 140, 2), worn.guide_x, face) == pytest.approx(
            depths, abs=0.04 * depths.max()
        )
    assert slideway.life(deviation).cycles == pytest.approx(2e6, rel=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_the_worn_volumes_are_those_of_archards_law(seed):
    chance = np.random.default_rng(seed)
    position = chance.uniform(0, chance.choice([20, 2000]), 7)
    reaction, moment = chance.uniform(-3000, 9000, 7), chance.uniform(-3e5, 3e5, 7)
    worn = Slideway(
        position, reaction, moment, **SIZES, k_slider=2e-10, k_guide=1e-10, fineness=0.5
    ).wear_after(1e5)
    work = (reaction + np.roll(reaction, -1)) / 2 @ np.abs(np.roll(position, -1) - position)
    volumes = [np.trapezoid(worn.slider_lower - worn.slider_upper, worn.slider_x) / 2e-10]
    volumes += [np.trapezoid(worn.guide_lower - worn.guide_upper, worn.guide_x) / 1e-10]
    assert volumes == pytest.approx([1e5 * work / 50] * 2, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_the_slider_finds_its_seat_on_rough_faces_of_any_stiffness(seed):
    chance = np.random.default_rng(seed)
    x, stiffness = 200 - 200 * np.cos(np.linspace(0, np.pi, 37)), 10 ** chance.uniform(0, 5)
    gaps = chance.choice([0, 0.02, 1]) + chance.uniform(0, chance.choice([1e-4, 0.1]), (2, 300, 37))
    loads = chance.normal(size=(300, 2)) * 10 ** chance.uniform(-2, 5, (300, 2))
    loads[:20], loads[20:40, 1] = 0, 0
    poses, _ = Seating(x, 100, stiffness).settle(chance.normal(0, 0.1, (300, 2)), gaps, loads)
    arm = x / 200 - 1
    sunk = poses[:, :1] + poses[:, 1:] * arm
    line_load = 100 * stiffness * (np.maximum(sunk - gaps[0], 0) - np.maximum(-sunk - gaps[1], 0))
    carried = np.trapezoid([line_load, line_load * arm], x).T
    assert carried == pytest.approx(loads, abs=1e-3)


def test_a_hundred_thousand_samples_give_the_life_of_four():
    few = ([0, 300, 300, 0], [5000, 5000, 1000, 1000], [5e4, 5e4, 0, 0])
    many = [np.interp(np.arange(100_000) / 25_000, range(5), [*values, values[0]]) for values in few]
    lives = [
        Slideway(*cycle, **SIZES, k_slider=2e-10, k_guide=1e-10).life(0.03).cycles for cycle in (few, many)
    ]
    assert lives[1] == pytest.approx(lives[0], rel=2e-3)


def test_resetting_the_gib_makes_up_for_an_evenly_worn_slider():
    slideway = Slideway(*STEADY, **SIZES, k_slider=1e-10, k_guide=0)
    life = slideway.life(0.03)
    assert life.cycles == pytest.approx(0.03 / (1e-10 * 1 * 600))
    reset = slideway.adjusted(life.worn)
    assert (reset.guide_lower, reset.guide_upper) == (pytest.approx(-0.03), pytest.approx(0, abs=1e-9))
    assert slideway.life(0.03, start=reset).cycles == pytest.approx(life.cycles)


def test_only_regrinding_makes_up_for_a_hollow_guide():
    slideway = Slideway(*STEADY, **SIZES, k_slider=0, k_guide=1e-10)
    life = slideway.life(0.03)
    reset, reground = (
        slideway.life(0.03, start=slideway.adjusted(life.worn, reground=one)) for one in (False, True)
    )
    assert reground.cycles == pytest.approx(life.cycles)
    assert 0 < reset.cycles < 0.7 * life.cycles


def test_the_gib_takes_up_the_play_of_a_slider_worn_to_opposite_wedges():
    slideway = Slideway(*STEADY, **SIZES, k_slider=1e-10, k_guide=0)
    worn = slideway.wear_after(0)
    # Both faces lean alike, so the slider fits tilted, and is 20 µm thinner.
    worn.slider_lower[:], worn.slider_upper[:] = 2e-4 * worn.slider_x, 0.02 - 2e-4 * worn.slider_x
    reset = slideway.adjusted(worn)
    assert reset.guide_lower + reset.guide_upper == pytest.approx(-0.02)


def test_a_life_beyond_the_model_is_not_reported_as_reached():
    life = Slideway(*STEADY, **SIZES, k_slider=1e-10, k_guide=0, fineness=0.3).life(5)
    assert not life.reached and 1 <= life.worn.deepest < 2


def test_a_slideway_that_never_wears_has_one_state_and_an_endless_life():
    slideway = Slideway(*STEADY, **SIZES, k_slider=0, k_guide=0)
    assert [cycles for cycles, _ in slideway.wearing(0.03)] == [0]
    assert slideway.life(0.03).cycles == np.inf


def test_a_stretch_without_load_does_not_count():
    cycle = ([0, 300, 300, 0], [5000, 5000, 0, 0], [0, 0, 0, 0])
    assert Slideway(*cycle, **SIZES, k_slider=1e-10, k_guide=0).life(0.03).cycles == pytest.approx(1e6)


@pytest.mark.parametrize(
    ("attempt", "named"),
    [
        (lambda slideway: slideway.wear_after(1e14), "can follow"),
        (lambda slideway: slideway.life(0.03, [1, 0]), "resistance must be"),
        (lambda slideway: slideway.life(0.03, start=LONGER.wear_after(0)), "other points"),
        (lambda slideway: slideway.life(-1), "accuracy is -1"),
        (lambda _: Slideway([5, 5], [1, 1], [0, 0], **SIZES, k_slider=1, k_guide=1), "must move"),
    ],
)
def test_bad_input_is_named(attempt, named):
    with pytest.raises(DesignError, match=named):
        attempt(Slideway(*STEADY, **SIZES, k_slider=1e-10, k_guide=1e-10, fineness=0.3))


def test_a_spot_spares_a_groove_that_it_bridges_and_still_carries_its_load():
    # Two cells of 2 mm each stand still, over points 0.5 mm apart. The rear one lies across a deep groove.
    footprints = Footprints(np.zeros(1), np.zeros(1), np.array([0.0, 4]), np.arange(0, 4.1, 0.5))
    guide, approach = np.array([0, 0, 1.0, 0, 0, 0, 0, 0.001, 0]), np.array([0.01, 0.01])
    rear, front = (footprints.spread(approach, one, guide, footprints.beneath(guide)) for one in np.eye(2))
    assert rear[2] == 0 and rear[1] > 0 and rear.sum() == pytest.approx(0.01)
    # The front one sinks 0.01 below the mean of 0.00025, and a quarter of it lies on each inner point.
    assert front[5:8] == pytest.approx([0.01025 / 4, 0.01025 / 4, 0.00925 / 4], rel=1e-4)
    assert front.sum() == pytest.approx(0.01)
