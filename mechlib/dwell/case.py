"""The thesis' own mechanisms, from data/dwell/inputs.toml."""

from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from mechlib import sources
from mechlib.dwell import GearedFourBar, Indexer, design_indexer
from mechlib.dwell import equations as eq

INPUTS = sources.inputs("dwell")
Z, MODULE, LEAST, CAP = (INPUTS[name] for name in ("teeth", "module", "transmission", "size_cap"))
TEETH = ((Z, Z, Z), (Z, 2 * Z, Z), (2 * Z, Z, 2 * Z), (Z, Z, 5 * Z), (32, Z, 160))


def with_ratio(ratio: Any, teeth: tuple[int, int, int] = (Z, Z, Z)) -> GearedFourBar:
    """The mechanism with a / d = `ratio` whose transmission angle peaks at Fig. 2's limit."""
    frame = eq.diagonal_at(*eq.centre_distances(*teeth, MODULE), INPUTS["mu_max"]) / (1 + ratio)
    return GearedFourBar(*teeth, MODULE, ratio * frame, frame)


@cache
def solved(measure: str, value: float, teeth: tuple[int, int, int] = (Z, Z, Z)) -> GearedFourBar:
    """The one of those whose dwell has that `measure`."""
    b, c = eq.centre_distances(*teeth, MODULE)
    long = eq.diagonal_at(b, c, INPUTS["mu_max"])
    most = min(0.5, 0.95 * (long - abs(b - c)) / (long + abs(b - c)))
    return with_ratio(
        brentq(lambda k: getattr(with_ratio(k, teeth).dwell(), measure) - value, 0.01, most), teeth
    )


def alone() -> GearedFourBar:
    """Fig. 6's mechanism without drag links."""
    return solved("reverse", INPUTS["reverse"])


@cache
def indexer(dwell: float) -> Indexer:
    return design_indexer(dwell, INPUTS["reverse"], 1, LEAST, size_cap=CAP)


def overall_size(mechanism: GearedFourBar) -> float:
    """The length along the frame over the crank wheel's sweep and the output wheel."""
    return mechanism.crank + mechanism.frame + mechanism.module * (mechanism.z1 + mechanism.z3 + 4) / 2


def tooth_study() -> np.ndarray:
    """Reverse angle (deg), overall size and least transmission angle (deg) of `TEETH`, at Fig. 6's dwell."""
    mechanisms = [solved("stop_to_return", INPUTS["dwells"][0], teeth) for teeth in TEETH]
    reverse, least = np.degrees([(one.dwell().reverse, one.transmission_range[0]) for one in mechanisms]).T
    return np.array([reverse, [overall_size(one) for one in mechanisms], least])
