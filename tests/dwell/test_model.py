import pickle
from math import radians

import numpy as np
import pytest

from mechlib import DesignError
from mechlib.dwell import DragLink, GearedFourBar, Indexer, design_indexer
from mechlib.dwell import equations as eq
from tests.dwell.geometry import elbow, rolled, sampled

PHI = np.linspace(0, 4 * np.pi, 28_801)
pytestmark = pytest.mark.filterwarnings("ignore::mechlib.DesignWarning")


@pytest.mark.parametrize("seed", range(8))
def test_motion_agrees_with_pins_and_rolling(seed):
    chance = np.random.default_rng(seed)
    z1, z2, z3 = chance.integers(15, 90, 3)
    z3 = z1 if seed % 4 == 0 else z3
    geared = GearedFourBar(z1, z2, z3, 2, chance.uniform(0.2, 0.7) * (min(z1, z3) + z2), max(z1, z3) + z2)
    expected = rolled(geared, PHI)
    angle, rate, acceleration = geared.motion(PHI)
    assert np.abs([angle - expected, geared.output_angle(PHI[::-1])[::-1] - expected]).max() < 1e-9
    assert np.abs(rate - np.gradient(expected, PHI, edge_order=2)).max() < 1e-4
    assert np.abs(acceleration - np.gradient(rate, PHI, edge_order=2)).max() < 1e-3


@pytest.mark.parametrize(
    ("degrees", "stations", "links"), [(30, 1, 0), (100, 1, 1), (180, 1, 2), (260, 1, 3), (180, 6, 2)]
)
def test_a_design_meets_its_specification_when_built_from_pins(degrees, stations, links):
    indexer = design_indexer(radians(degrees), radians(0.5), stations)
    assert len(indexer.drag_links) == links
    angle = alpha = indexer.dwell().start + PHI[:14_401]
    for link in indexer.drag_links:
        pin = link.driver * np.exp(1j * angle)
        joint = elbow(link.frame, pin, link.follower, link.coupler)
        assert np.abs(np.cos(np.angle((joint - pin) / (joint - link.frame)))).max() <= np.cos(radians(40))
        assert (
            np.abs(np.exp(1j * link.driver_angle(link.follower_angle(angle))) - pin / link.driver).max()
            < 1e-9
        )
        angle = np.unwrap(np.angle(joint - link.frame)) + link.mounting
    output = rolled(indexer.geared, angle)
    assert np.degrees(PHI[np.flatnonzero(output < 0)[-1]]) == pytest.approx(degrees, abs=0.03)
    assert -output.min() == pytest.approx(indexer.dwell().reverse, abs=1e-7)
    assert -output.min() <= radians(0.5)
    assert output[-1] == pytest.approx(2 * np.pi / stations)
    rates = indexer.rates(alpha)
    for lower, higher in zip((output, *rates), rates, strict=False):
        assert np.abs(np.gradient(lower, alpha, edge_order=2) - higher).max() < 5e-3 * np.abs(higher).max()


def test_a_sweep_gives_each_designs_own_motion():
    teeth, cranks = np.array([20, 24])[:, None, None], np.array([12, 16, 30])[:, None]
    swept = GearedFourBar(20, 20, teeth, 2, cranks, 57).output_angle(PHI)
    assert np.isnan(swept[:, 2]).all()
    for row, z3 in enumerate((20, 24)):
        assert np.abs(swept[row, 1] - rolled(GearedFourBar(20, 20, z3, 2, 16, 57), PHI)).max() < 1e-9


def test_a_used_mechanism_can_be_sent_to_another_process():
    geared = GearedFourBar(20, 20, 20, 2, 16, 57)
    before = geared.motion(1.0)
    assert pickle.loads(pickle.dumps(geared)).motion(1.0) == pytest.approx(before)


def test_no_reversal_is_no_dwell_and_an_impossible_design_is_nan():
    assert GearedFourBar(20, 20, 20, 2, 3, 57).dwell().band == 0
    assert np.isnan(GearedFourBar(20, 20, 20, 2, [16, 30], 57).dwell().reverse).tolist() == [False, True]


def test_reversal_and_band_agree_with_counted_samples():
    geared = GearedFourBar(20, 20, 20, 2, 13.4, 60.5)
    output = rolled(geared, PHI[:14_401])
    falling = np.flatnonzero(np.diff(output) < 0)
    inside = (output <= output[falling[0]]) & (output >= output[falling[-1] + 1])
    dwell = geared.dwell()
    assert (dwell.reversal, dwell.band) == pytest.approx(PHI[[len(falling), inside.sum()]], abs=1e-3)


def test_a_geneva_wheel_turns_one_station():
    assert eq.geneva_motion()(6, np.pi / 3)[:2] == pytest.approx((np.pi / 6, 0))


def test_an_array_of_designs_has_each_ones_own_dwell():
    chance = np.random.default_rng(0)
    z1, z2, z3 = chance.integers(12, 120, (3, 200))
    crank = chance.uniform(0.05, 0.98, 200) * (np.minimum(z1, z3) + z2)
    frame = chance.uniform(np.abs(z1 - z3) + crank, z1 + 2 * z2 + z3 - crank)
    together = np.transpose(GearedFourBar(z1, z2, z3, 2, crank, frame).dwell())
    alone = [
        GearedFourBar(*teeth, 2, a, d).dwell() for *teeth, a, d in zip(z1, z2, z3, crank, frame, strict=True)
    ]
    assert together == pytest.approx(np.array(alone), abs=1e-9)
    assert 20 < np.count_nonzero(together[:, 0]) < 180


def test_a_reversal_shorter_than_the_grids_step_is_found():
    cranks = np.linspace(12.72, 12.78, 61)
    reversals = GearedFourBar(20, 20, 20, 2, cranks, 60.8).dwell().reversal
    assert 0 < reversals[reversals > 0].min() < radians(3)
    for crank, reversal in zip(cranks, reversals, strict=True):
        falling = np.diff(rolled(GearedFourBar(20, 20, 20, 2, crank, 60.8), PHI[:14_401])) < 0
        assert reversal == pytest.approx(PHI[falling.sum()], abs=1e-3)


def test_drag_links_broadcast_and_an_impossible_one_is_nan():
    geared = GearedFourBar(20, 20, 20, 2, 13.4, 60.5)
    dwell = Indexer(geared, (DragLink(30, 28, 15, [10, 8, 14], 1.5),)).dwell()
    assert np.isnan(np.array(dwell)[:, 2]).all()
    for column, frame in enumerate((10, 8)):
        counted = sampled(Indexer(geared, (DragLink(30, 28, 15, frame, 1.5),)))[:3]
        found = (dwell.reverse[column], dwell.stop_to_return[column], dwell.band[column])
        assert found == pytest.approx(counted, abs=1e-3)


@pytest.mark.parametrize(
    ("attempt", "named"),
    [
        (lambda: GearedFourBar(20.5, 20, 20, 2, 16, 57), "z1 is 20.5"),
        (lambda: GearedFourBar(20, 20, 20, 2, 16, 70), "between 16 and 64"),
        (lambda: design_indexer(1, 0.01, teeth=(20, 20, 20)), "teeth is"),
        (lambda: DragLink(3, 2.8, 1.5, 1, np.nan), "mounting is nan"),
        (lambda: design_indexer(radians(350), radians(0.5)), r"best .* is \d+"),
    ],
)
def test_bad_input_is_named(attempt, named):
    with pytest.raises(DesignError, match=named):
        attempt()
