"""The paper's formulas and trends against the model."""

from collections.abc import Iterator

import numpy as np

from mechlib import sources
from mechlib.claims import Claim, not_checkable, statement
from mechlib.hexapod import case
from mechlib.hexapod import equations as eq
from mechlib.hexapod.section import support_angle_change

_NAMES = ("m", "n", "i", "tilt")


def claims() -> list[Claim]:
    grid = np.meshgrid(*[case.span(name, 13) for name in _NAMES], indexing="ij")
    exact = np.array(support_angle_change(*grid))
    figures = [not_checkable(f"Fig. {k}, values", "curves", missing="the original figure") for k in (3, 4)]
    return [*_formulas(grid, exact), *_trends(grid, exact), *figures]


def _formulas(grid: tuple[np.ndarray, ...], exact: np.ndarray) -> Iterator[Claim]:
    # The cosine rule divides by zero where a strut lies along the feed axis.
    usable = np.isfinite(exact[0]) & (np.abs(np.cos(grid[3]) - grid[1]) > 1e-3)
    why = "against the vector form on the feasible part of a 13⁴ grid, to 1e-7 rad"
    level = usable & (grid[3] == 0)
    gap = np.abs(eq.equation_5(*grid[:3]) - exact)[:, level].max()
    yield statement("Eqs. 1-5", "swing without tilt", f"off by {gap:.6f} rad", holds=gap < 1e-7, why=why)
    names = ("Eqs. 6, 7, 12, 14, 16", "Eqs. 8-11, 13, 15, 17")
    for item, true, text, mended in zip(names, exact, eq.as_text(*grid), eq.mended(*grid), strict=True):
        text_gap, mended_gap = np.abs(text - true)[usable], np.abs(mended - true)[usable]
        yield statement(
            item,
            "swing with tilt",
            f"off by up to {np.degrees(np.nanmax(text_gap)):.0f} deg; mended, {mended_gap.max():.6f} rad",
            holds=bool((text_gap < 1e-7).all()),
            holds_mended=bool((mended_gap < 1e-7).all()),
            why=why,
            note="The available text lacks a bracket.",
        )


def _trends(grid: tuple[np.ndarray, ...], exact: np.ndarray) -> Iterator[Claim]:
    regions = {"struts leaning inwards": grid[1] < np.cos(grid[3]) - 1e-9, "all feasible": np.True_}
    for name, sign in sources.published("hexapod")["trends"].items():
        for angle, swing in zip(("Δα", "Δβ"), np.abs(exact), strict=True):
            for region, inside in regions.items():
                steps = sign * np.diff(np.where(inside, swing, np.nan), axis=_NAMES.index(name))
                against, note = steps < -1e-9, ""
                if against.any():
                    worst = np.unravel_index(np.nanargmin(steps.round(9)), steps.shape)
                    m, n, i, tilt = (values[worst] for values in grid)
                    place = f"m = {m:.4g}, n = {n:.4g}, i = {i:.4g}, tilt = {np.degrees(tilt):.1f} deg"
                    note = f"Counter-example: the step from {place}."
                yield statement(
                    f"Trend, {angle} against {name}, {region}",
                    f"{'more' if sign > 0 else 'less'} swing as {name} grows",
                    f"{against.sum()} of {np.isfinite(steps).sum()} steps go the other way",
                    holds=not against.any(),
                    why="size of the swing between neighbours of a 13⁴ grid",
                    inferred=True,
                    note=note,
                )
