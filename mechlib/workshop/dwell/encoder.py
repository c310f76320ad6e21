"""A log of two encoders, brought into the model's senses and zeros.

1. Turn counts into angles, and undo the input's wrapping.
2. Fit each encoder's sense and zero to the model. Keep the log's own unless the fit is clearly better.
3. Leave out rows that stand far from their neighbours, and fit again.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.ndimage import median_filter
from scipy.optimize import minimize_scalar

from mechlib.checks import Array
from mechlib.dwell.model.linkages import Indexer
from mechlib.dwell.model.pause import TURN
from mechlib.errors import DesignError
from mechlib.workshop.dwell.design import Design

Rows = NDArray[np.intp]
LEAST_ROWS_TO_FIT = 4
# A fit reads the motion from a table over these inputs, which is many times quicker than the model.
ANGLES, _ANGLE_STEP = np.linspace(0, TURN, 2881, retstep=True)
# A fit takes so many rows at most.
_ROWS_FITTED = 500
_ZEROS_TRIED, _ZERO_STEP = np.linspace(0, TURN, 180, endpoint=False, retstep=True)
# The log's own zeros are kept unless noise alone would improve the fit as much this seldom.
_SIGNIFICANCE = 1e-3
# A motion can look much like its mirror image, so a backward input must at least halve the residuals.
_BACKWARD_HANDICAP = 4
# Counters of 16 and 32 bits overflow at these, wherever the turn ends.
_OVERFLOWS = (2**16, 2**32)
# A glitch stands so many usual steps away from the median of its neighbours; up to three in a row are found.
_GLITCH_STEPS, _NEIGHBOURS = 8, 7
# A row that is off by less than this fraction of the allowed reverse angle does no harm, and is kept.
_LEAST_GLITCH = 0.1
# An encoder is coarse if the dial seems to move in less than this fraction of the rows.
_OFTEN_REPEATED = 0.9
_ABOUT_A_TURN = 1.01 * TURN  # With an allowance for noise.
_ROUND_OFF = 1e-9  # rad
LEAST_MISFIT = 1e-18  # That squared. It is added to a mean square that may be a divisor.


@dataclass(frozen=True, eq=False)
class Motion:
    """The dial's angle, from its `table` at `ANGLES`, with the `fault` that the machine has."""

    table: Array
    shift: float = 0.0
    fault: str = ""

    def __call__(self, alpha: Any) -> Array:
        # The steps are even, so a row can be counted out; np.interp would search for each.
        steps, steps_a_turn = (alpha + self.shift) / _ANGLE_STEP, len(ANGLES) - 1
        whole_steps = np.floor(steps)
        turns = np.floor(whole_steps / steps_a_turn)
        # An angle that is NaN gets some row, and the result is NaN.
        row = np.fmax(whole_steps - turns * steps_a_turn, 0).astype(int)
        before, after = (self.table.take(one, mode="clip") for one in (row, row + 1))
        return before + (steps - whole_steps) * (after - before) + turns * (self.table[-1] - self.table[0])


@dataclass(frozen=True)
class Mounting:
    """How the encoders sit: each one reads its sense times the model's angle, plus its zero."""

    input_sense: int = 1
    output_sense: int = 1
    input_zero: float = 0.0
    output_zero: float = 0.0


@dataclass(frozen=True, eq=False)
class Log:
    """The log in the model's angles, by rising input.

    Attributes:
        order: Each row's place in the recording.
        unwrapped: Whether its input had jumped by turns.
        glitches: The labels of the rows that were left out.
    """

    alpha: Array
    residual: Array
    output: Array
    order: Rows
    mounting: Mounting
    unwrapped: bool = False
    glitches: tuple[int, ...] = ()


def read(indexer: Indexer, design: Design, measured: pd.DataFrame) -> Log:
    """`measured` is from `read_output`."""
    inputs, outputs = (_angles(measured, design, name) for name in ("input", "output"))
    log = _aligned(indexer, inputs, outputs)
    glitches = np.sort(log.order[_stands_out(log, _LEAST_GLITCH * design.allowed_reverse)])
    if not len(glitches):
        return log
    log = _aligned(indexer, np.delete(inputs, glitches), np.delete(outputs, glitches))
    return replace(log, glitches=tuple(measured.index[glitches]))


def _angles(measured: pd.DataFrame, design: Design, name: str) -> Array:
    field = f"{name}_counts"
    if field not in measured:
        return measured[name].to_numpy(float)
    if not (a_turn := getattr(design, field)):
        raise DesignError(f"{field} is empty, and the log's {name} is in counts; enter the counts a turn.")
    counts = measured[field].to_numpy(float)
    for overflow in _OVERFLOWS:
        if max(a_turn, overflow / 2) < np.abs(np.diff(counts)).max(initial=0) and np.ptp(counts) < overflow:
            counts = np.unwrap(counts, period=overflow)
            break
    return counts * TURN / a_turn


def resolution(output: Array) -> float:
    """One count of the encoder, if it is so coarse that rows often repeat the one before; otherwise 0."""
    steps = np.abs(np.diff(output))
    moved = steps > _ROUND_OFF
    return float(steps[moved].min()) if 0 < moved.sum() < _OFTEN_REPEATED * len(steps) else 0.0


def _stands_out(log: Log, least: float) -> NDArray[np.bool]:
    if len(log.alpha) <= _NEIGHBOURS:
        return np.zeros(len(log.alpha), bool)
    steps = np.abs(np.diff(log.residual, append=log.residual[-2]))
    usual = np.maximum(median_filter(steps, _NEIGHBOURS + 2, mode="mirror"), np.median(steps))
    apart = np.abs(log.residual - median_filter(log.residual, _NEIGHBOURS, mode="mirror"))
    return apart > _GLITCH_STEPS * usual + max(least, 2 * resolution(log.output))


def rows_to_fit(count: int) -> Rows:
    """A seeded draw, since rows at even steps could all fall at one place in the turn."""
    return np.sort(np.random.default_rng(0).choice(count, min(count, _ROWS_FITTED), replace=False))


def clearly_better(misfit: float, before: float, rows: int, tried: int = 1) -> bool:
    """The F-test for two fitted numbers, which has this closed form, for the best of `tried` fits."""
    return bool(tried * min(1, misfit / before) ** ((rows - 2) / 2) < _SIGNIFICANCE)


def within_half_turn(angle: Array) -> Array:
    return (angle + np.pi) % TURN - np.pi


def _aligned(indexer: Indexer, inputs: Array, outputs: Array) -> Log:
    """The reading of the log that is nearest to the model. The rows must be in the order of recording."""
    versions = [inputs]
    # An input that covers more than a turn does not wrap, however its rows are ordered. A few glitches may.
    covered = np.ptp(np.quantile(inputs, (0.01, 0.99), method="nearest"))
    if covered <= _ABOUT_A_TURN and np.abs(np.diff(inputs)).max(initial=0) > np.pi:
        # First, so that it wins the tie on a dial of one station.
        versions.insert(0, np.unwrap(inputs))
    rows = rows_to_fit(len(inputs))

    def nearest(mounting_for: Callable[[Array], Mounting]) -> tuple[float, Array, Mounting]:
        tried = [(version, mounting_for(version[rows])) for version in versions]
        misfits = [_misfit(_read(indexer, one[rows], outputs[rows], mounting)) for one, mounting in tried]
        return min(misfits), *tried[np.argmin(misfits)]

    misfit, version, mounting = nearest(lambda _: Mounting())
    if len(rows) >= LEAST_ROWS_TO_FIT:
        fitted = nearest(lambda angles: _fitted(indexer, angles, outputs[rows]))
        if clearly_better(fitted[0], misfit, len(rows)):
            _, version, mounting = fitted
    return replace(_read(indexer, version, outputs, mounting), unwrapped=version is not inputs)


def _misfit(log: Log) -> float:
    """The mean square residual, with a floor and a rounding under which round-off decides nothing."""
    return float(f"{np.mean(log.residual**2) + LEAST_MISFIT:.6g}")


def _read(indexer: Indexer, inputs: Array, outputs: Array, mounting: Mounting) -> Log:
    alpha = mounting.input_sense * (inputs - mounting.input_zero)
    output = mounting.output_sense * (outputs - mounting.output_zero)
    # Taken within half a turn, a residual is the same wherever the output wraps.
    model = indexer.output_angle(alpha)
    residual = within_half_turn(output - model)
    order = np.lexsort((residual, alpha))
    return Log(alpha[order], residual[order], (model + residual)[order], order, mounting)


def _fitted(indexer: Indexer, inputs: Array, outputs: Array) -> Mounting:
    motion = Motion(indexer.output_angle(ANGLES))
    fits = [_zeros(motion, inputs, outputs, *senses) for senses in product((1, -1), repeat=2)]
    _, mounting = min(fits, key=lambda fit: fit[0] * (1 if fit[1].input_sense > 0 else _BACKWARD_HANDICAP))
    return mounting


def _zeros(
    motion: Motion, inputs: Array, outputs: Array, input_sense: int, output_sense: int
) -> tuple[float, Mounting]:
    """The least mean square residual with these senses, and the zeros that give it."""

    def offsets(input_zero: Array) -> Array:
        alpha = input_sense * (inputs - np.expand_dims(input_zero, -1))
        return outputs - output_sense * motion(alpha)

    def mean_direction(angles: Array) -> Array:
        return np.angle(np.exp(1j * angles).sum(axis=-1, keepdims=True))

    def misfit(input_zero: Array) -> Array:
        apart = offsets(input_zero)
        return np.mean(within_half_turn(apart - mean_direction(apart)) ** 2, axis=-1)

    # With few rows the deepest valley may be narrow, so several are descended.
    on_grid = misfit(_ZEROS_TRIED)
    valleys = np.flatnonzero((on_grid <= np.roll(on_grid, 1)) & (on_grid <= np.roll(on_grid, -1)))
    searches = [
        minimize_scalar(misfit, bounds=(near - _ZERO_STEP, near + _ZERO_STEP), options={"xatol": 1e-9})
        for near in _ZEROS_TRIED[valleys[np.argsort(on_grid[valleys])[:3]]]
    ]
    best = min(searches, key=lambda search: search.fun)
    input_zero = within_half_turn(best.x)
    output_zero = mean_direction(offsets(input_zero)).item()
    return best.fun, Mounting(input_sense, output_sense, float(input_zero), output_zero)
