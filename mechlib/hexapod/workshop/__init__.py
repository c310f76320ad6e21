"""The reader's own machine: design and poses in; checks, joint sizes, maps and a best layout out."""

from mechlib.hexapod.workshop.layouts import LayoutResults, optimise
from mechlib.hexapod.workshop.presets import PRESETS
from mechlib.hexapod.workshop.report import study
from mechlib.hexapod.workshop.uploads import EXAMPLE_JOINTS, EXAMPLE_POSES, UPLOADS, read_joints, read_poses

__all__ = [
    "EXAMPLE_JOINTS",
    "EXAMPLE_POSES",
    "PRESETS",
    "UPLOADS",
    "LayoutResults",
    "optimise",
    "read_joints",
    "read_poses",
    "study",
]
