"""The contact model at a case, as the ledger and the figure of the paper's remedy use it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mechlib.checks import Array
from mechlib.wear.case import Case
from mechlib.wear.model.grading import graded_resistance
from mechlib.wear.model.profiles import Profiles
from mechlib.wear.model.slideway import Life, Slideway


class Guide(NamedTuple):
    """A lower guide with this `resistance` at each of its points, `worn` for the case's cycles."""

    resistance: Array
    worn: Profiles
    life: Life

    @property
    def unevenness(self) -> float:
        """Its deepest wear over the mean."""
        return self.worn.guide_lower.max() / self.worn.guide_lower.mean()


def worn(case: Case) -> Profiles:
    """The case's own slideway after its cycles."""
    _, depths = _plain(_without_grading(case))
    return depths


@lru_cache(maxsize=8)
def uniform_and_graded(case: Case) -> tuple[Guide, Guide]:
    """The second is hardest where the plain guide wears most. The first has its mean resistance all along."""
    slideway, plain = _plain(_without_grading(case))
    graded, _ = graded_resistance(plain.guide_lower, case.least_resistance, case.most_resistance)

    def guide(resistance: Array | float) -> Guide:
        depths = slideway.wear_after(case.cycles, resistance)
        return Guide(np.full(graded.shape, resistance), depths, slideway.life(case.accuracy, resistance))

    return guide(graded.mean()), guide(graded)


def _without_grading(case: Case) -> Case:
    """So that a step of the hardness need not wear the plain guide again."""
    return case.replace(least_resistance=1, most_resistance=1)


@lru_cache(maxsize=4)
def _plain(case: Case) -> tuple[Slideway, Profiles]:
    sizes = case.faces()
    del sizes["cycles"]
    # A coarse grid serves, since each trend compares two runs on it.
    slideway = Slideway(
        *case.cycle(), **sizes, clearance=case.clearance, stiffness=case.stiffness, fineness=0.5
    )
    return slideway, slideway.wear_after(case.cycles)
