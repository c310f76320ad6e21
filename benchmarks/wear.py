"""Both wear models on the assumed press."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.timing import megabytes, milliseconds
from mechlib.wear import Design, contact_wear, wear_profiles


def profiles(samples: int, points: int = 101) -> Callable[[], Any]:
    press = Design()
    cycle = [np.interp(np.linspace(0, 359, samples), np.arange(360), values) for values in press.cycle()]
    return partial(wear_profiles, *cycle, **press.faces(), points=points)


def main() -> None:
    press = Design()
    for samples, points in ((360, 101), (3600, 1001)):
        call = profiles(samples, points)
        print(
            f"wear_profiles, {samples} by {points}: {milliseconds(call, 3):.1f} ms, {megabytes(call):.0f} MB"
        )
    contact = partial(contact_wear, *press.cycle(), **press.faces(), clearance=0.05, stiffness=50)
    print(f"contact_wear, 360 by 61: {milliseconds(contact, 1):.0f} ms")
