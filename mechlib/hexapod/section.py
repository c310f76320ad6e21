"""The paper's planar section."""

import numpy as np
from numpy.typing import ArrayLike

from mechlib import checks
from mechlib.checks import Array
from mechlib.hexapod import equations as eq


def feasible_ratios(m: ArrayLike, n: ArrayLike, i: ArrayLike, tilt: ArrayLike) -> tuple[Array, ...]:
    """The checked inputs; the tilt is made positive, as alpha belongs to whichever strut is the short one."""
    base, plates, short = checks.positive("m", m), checks.positive("n", n), checks.positive("i", i)
    lean = np.abs(checks.finite("tilt", tilt, "rad"))
    checks.common_shape(m=base, n=plates, i=short, tilt=lean)
    ok = checks.require(lean < np.pi / 2, lambda: f"tilt is {np.degrees(lean):g} deg; it must be below 90.")
    start, end, gap = eq.travel(base, plates, short, lean)
    ok = ok * checks.require(
        short > np.abs(gap),
        lambda: (
            f"i is {short:g}; the struts are too short to span the plates unless it exceeds {abs(gap):.4g}."
        ),
    )

    def no_travel() -> str:
        shorter = np.linspace(abs(gap), 1, 2001)
        starts, ends, _ = eq.travel(base, plates, shorter, lean)
        works = shorter[starts < ends]
        cure = (
            f"i must be below {works.max():.3f}, or the tilt less" if works.size else "m or tilt must be less"
        )
        return (
            f"No travel is left with i = {short:g}, m = {base:g} and tilt = {np.degrees(lean):g} deg; {cure}."
        )

    return base * ok * checks.require(end > start, no_travel), plates, short, lean


def support_angle_change(m: ArrayLike, n: ArrayLike, i: ArrayLike, tilt: ArrayLike) -> tuple[Array, Array]:
    """(d_alpha, d_beta): the swing of the short and of the long strut over the whole travel (eqs. 16, 17).

    m is the base's width over the longest strut, n the platform's width over the base's, and i the shortest
    strut over the longest. The swing is negative where n > cos(tilt), as the struts then lean outwards.
    """
    return eq.swing(*feasible_ratios(m, n, i, tilt))
