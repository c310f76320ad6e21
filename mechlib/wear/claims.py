"""The paper's formulas and statements against the model."""

import numpy as np
import sympy as sp

from mechlib import sources
from mechlib.claims import Claim, not_checkable, statement
from mechlib.wear import Design, graded_resistance, stepwise_profiles, wear_profiles
from mechlib.wear import equations as eq


def claims() -> list[Claim]:
    said, design = sources.published("wear"), Design()
    (position, reaction, moment), faces = design.cycle(), design.faces()
    central = (position, reaction, 0 * moment)
    exact, tilted = wear_profiles(*central, **faces), wear_profiles(position, reaction, moment, **faces)
    sums, literal = (stepwise_profiles(*central, **faces, per_point=flag) for flag in (False, True))
    # Without i31 the sum runs over the crank angle; here that angle is slid forth and back as a length.
    angle = np.pi - np.abs(np.pi - np.radians(np.arange(len(position))))
    no_rate = stepwise_profiles(angle, *central[1:], **faces)

    def misprint(key: str, item: str, text: float, mended: float, true: float, note: str) -> Claim:
        return statement(
            item,
            said[key],
            f"{1e3 * text:.2f} µm; mended {1e3 * mended:.2f} µm; exact {1e3 * true:.2f} µm",
            holds=abs(text - true) <= 0.02 * true,
            holds_mended=abs(mended - true) <= 0.02 * true,
            why="deepest wear from R alone against the exact integral, to 2 %, about one grid step",
            note=note,
        )

    added = tilted.guide_lower - exact.guide_lower
    resistance, gain = graded_resistance(tilted.guide_lower, design.least_resistance, design.most_resistance)
    before, after = (
        depth.max() / depth.mean() for depth in (tilted.guide_lower, tilted.guide_lower / resistance)
    )
    arm = eq.couple_arm / eq.ell
    lower = sums.slider_lower.max(), exact.slider_lower.max()
    upper = sums.slider_upper.max(), exact.slider_upper.max()
    guide = sums.guide_lower.max(), exact.guide_lower.max()
    press = "the assumed press"
    return [
        statement(
            "Couple force",
            said["couple_arm"],
            str(arm),
            holds=arm == sp.Rational(2, 3),
            why="integration of the two wedges",
        ),
        misprint(
            "guide_sum", "Guide sum", literal.guide_lower.max(), *guide, "The load is shared out twice."
        ),
        misprint("slider_lower", "Slider sum, lower", no_rate.slider_lower.max(), *lower, "i31 is lost."),
        misprint("slider_upper", "Slider sum, upper", lower[0], *upper, "The upper reaction is meant."),
        statement(
            "Text, tilt",
            said["tilt"],
            f"up to {1e3 * added.max():.1f} µm more on the lower guide",
            holds=added.max() > 0 and tilted.guide_upper.max() > exact.guide_upper.max(),
            why=press,
            inferred=True,
        ),
        statement(
            "Conclusion, graded resistance",
            said["evening"],
            f"peak over mean falls from {before:.2f} to {after:.2f}; life gains {gain:.2f} times",
            holds=after < before,
            why=f"{press}, by the paper's model and not the contact model; "
            f"resistance from {design.least_resistance:g} to {design.most_resistance:g}",
            inferred=True,
        ),
        not_checkable("Fig. 2, depths", "four profiles", missing="the figure, and every input but the force"),
    ]
