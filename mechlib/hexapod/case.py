"""The paper's own cases, from data/hexapod/inputs.toml."""

import numpy as np

from mechlib import sources
from mechlib.checks import Array

INPUTS = sources.inputs("hexapod")
SETS, TILTS, SKETCHED = INPUTS["sets"], INPUTS["tilts"], INPUTS["sketched"]


def span(name: str, count: int) -> Array:
    """Evenly spaced values over the range in which m, n, i or the tilt is studied."""
    low, high = INPUTS[name]
    return np.linspace(low, high, count)
