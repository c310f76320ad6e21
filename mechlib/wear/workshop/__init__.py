"""The reader's own machine: loads and measurements in; checks, wear, life and repairs out."""

from mechlib.wear.workshop.presets import PRESETS
from mechlib.wear.workshop.results import study
from mechlib.wear.workshop.uploads import (
    EXAMPLE_CYCLE,
    EXAMPLE_LOAD,
    EXAMPLE_STRAIGHTNESS,
    UPLOADS,
    read_cycle,
    read_load,
    read_straightness,
)

__all__ = [
    "EXAMPLE_CYCLE",
    "EXAMPLE_LOAD",
    "EXAMPLE_STRAIGHTNESS",
    "PRESETS",
    "UPLOADS",
    "read_cycle",
    "read_load",
    "read_straightness",
    "study",
]
