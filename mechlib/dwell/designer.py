"""From a specification to an indexer, in place of the thesis' graphs."""

from dataclasses import replace
from functools import lru_cache
from math import radians

import numpy as np
from scipy.optimize import brentq

from mechlib import checks
from mechlib.dwell import equations as eq
from mechlib.dwell.model import DragLink, GearedFourBar, Indexer
from mechlib.dwell.pause import TURN, least_over_a_turn
from mechlib.errors import DesignError

STRUCTURES = ("no drag link", "one drag link", "two drag links", "three drag links")
# Limits are kept by this share, so that round-off cannot pass them.
_MARGIN = 1e-7
# A crank this small, as a share of the largest, never makes the output run back.
_LEAST_SIZE = 1e-6
_USUAL_TRANSMISSION = radians(40)


def _geared(teeth: tuple[int, ...], module: float, least: float, place: float, size: float) -> GearedFourBar:
    """The diagonal sweeps the share `size` of its allowed range, at its short (0) or long (1) end."""
    short, long = eq.diagonal_at(*eq.centre_distances(*teeth, module), [least, np.pi - least])
    span = size * (long - short)
    frame = short + place * (long - short - span) + span / 2
    return GearedFourBar(teeth[0], teeth[1], teeth[2], module, float(span / 2), float(frame))


@lru_cache(maxsize=64)
def best_geared(
    teeth: tuple[int, ...], module: float, least: float, reverse: float
) -> tuple[float, float, float]:
    """(dwell, place, size) of the longest dwell among three places; see `_geared`."""

    def longest(place: float) -> tuple[float, float, float]:
        def excess(size: float) -> float:
            return np.cbrt(_geared(teeth, module, least, place, size).dwell().reverse) - np.cbrt(reverse)

        size = 1.0 if excess(1) <= 0 else brentq(excess, _LEAST_SIZE, 1, xtol=1e-10)
        return float(_geared(teeth, module, least, place, size).dwell().stop_to_return), place, size

    return max(map(longest, (0.0, 0.5, 1.0)))


def _stretched(link: DragLink, start: float, window: float) -> float:
    return float(link.driver_angle(start + window) - link.driver_angle(start))


def _shortest_driver(least: float) -> float:
    return float(eq.shortest_driver(least)) * (1 + _MARGIN)


def best_drag_link(window: float, least: float, size_cap: float) -> tuple[float, float, DragLink] | None:
    """(input window, follower's angle at its start, link with a frame of 1) that stretches `window` most."""
    options = []
    shortest = _shortest_driver(least)
    for driver in np.linspace(shortest, size_cap, 4) if shortest <= size_cap else []:
        long, short = map(float, eq.balanced_links(driver, least))
        for pair in ((long, short), (short, long)) if long <= size_cap else ():
            link = DragLink(float(driver), pair[0], pair[1], 1.0)
            start = _phase(link, window, -1)
            options.append((_stretched(link, start, window), start, link))
    return max(options, key=lambda option: round(option[0], 9), default=None)


def _phase(link: DragLink, window: float, sign: int) -> float:
    return least_over_a_turn(lambda x: sign * (link.driver_angle(x + window) - link.driver_angle(x)))


def stretched_dwells(window: float, least: float, size_cap: float, links: int = 3) -> list[float]:
    """The longest dwell with no drag link, one, and so on."""
    dwells = [window]
    for _ in range(links):
        best = best_drag_link(dwells[-1], least, size_cap)
        dwells.append(best[0] if best else np.nan)
    return dwells


def design_indexer(
    dwell: float,
    reverse: float,
    stations: int = 1,
    min_transmission: float = _USUAL_TRANSMISSION,
    *,
    module: float = 2.0,
    teeth: tuple[int, int] = (20, 20),
    size_cap: float = 3.0,
) -> Indexer:
    """The indexer with the fewest drag links whose `stop_to_return` is `dwell`, within `reverse`.

    `teeth` are z1 and z2, and z3 is `stations` times z1. No link of a drag link exceeds `size_cap` frames.
    """
    given = {"dwell": dwell, "reverse": reverse, "min_transmission": min_transmission, "size_cap": size_cap}
    checks.single("a design", **{name: checks.positive(name, value) for name, value in given.items()})
    checks.single(
        "a design", stations=checks.whole("stations", stations), module=checks.positive("module", module)
    )
    least = min_transmission * (1 + _MARGIN)
    if least >= np.pi / 2:
        raise DesignError(f"min_transmission is {np.degrees(min_transmission):g} deg; it must be below 90.")
    if np.shape(teeth) != (2,):
        raise DesignError(f"teeth is {teeth!r}; it must be (z1, z2), as stations sets z3.")
    z1, z2 = (int(checks.whole("teeth", count)) for count in teeth)
    wheels, wanted = (z1, z2, z1 * int(stations)), dwell * (1 + _MARGIN)
    window, place, size = best_geared(wheels, module, least, reverse * (1 - _MARGIN))
    if window > wanted:
        size = brentq(
            lambda x: _geared(wheels, module, least, place, x).dwell().stop_to_return - wanted,
            _LEAST_SIZE,
            size,
        )
    geared = _geared(wheels, module, least, place, size)

    start, links = float(geared.dwell().start), list[DragLink]()
    while window < wanted:
        best = best_drag_link(window, least, size_cap) if window and len(links) < 3 else None
        if best is None:
            raise DesignError(
                f"dwell is {np.degrees(dwell):g} deg; the best that these limits give is "
                f"{np.degrees(window):.1f} deg. {_advice(window, least, size_cap)}"
            )
        longest, phase, link = best
        if longest > wanted:
            phase = _detuned(link, window, phase, wanted)
        scaled = (float(length * geared.crank) for length in link.lengths)
        links.insert(0, replace(DragLink(*scaled), mounting=float((start - phase) % TURN)))
        start, window = float(link.driver_angle(phase)), longest

    indexer = Indexer(geared, tuple(links))
    found = indexer.dwell()
    stages: list[DragLink | GearedFourBar] = [*links, geared]
    worst = min(min(stage.transmission_range[0], np.pi - stage.transmission_range[1]) for stage in stages)
    if abs(found.stop_to_return - dwell) > 1e-4 or found.reverse > reverse or worst < min_transmission:
        raise DesignError(
            f"The chain for a dwell of {np.degrees(dwell):g} deg failed its check; ease the limits."
        )
    return indexer


def _detuned(link: DragLink, window: float, best: float, wanted: float) -> float:
    """The phase, off the best one, that gives no more dwell than is wanted."""
    return brentq(lambda x: _stretched(link, x, window) - wanted, best, _phase(link, window, 1))


def _advice(window: float, least: float, size_cap: float) -> str:
    if not window:
        return "With these teeth the output never runs back; lower min_transmission or change the teeth."
    if (needed := _shortest_driver(least)) > size_cap:
        return f"No drag link fits: raise size_cap above {needed:.2f}, or lower min_transmission."
    return "Ease reverse, min_transmission or size_cap."
