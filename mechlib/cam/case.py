"""The paper's own case, from data/cam/inputs.toml."""

import dataclasses

import numpy as np

from mechlib import sources
from mechlib.cam.model import StrokeErrors, TurretDrive
from mechlib.checks import Array

INPUTS = sources.inputs("cam")
DRIVE = TurretDrive(**{field.name: INPUTS[field.name] for field in dataclasses.fields(TurretDrive)})
R_START, R_END = INPUTS["r_start"], INPUTS["r_end"]
FEEDS, HUNDREDTHS = np.array(INPUTS["feeds"]), np.array(INPUTS["hundredths"])
LOBES = (R_START, R_END, HUNDREDTHS)


def short_lobe_errors(drive: TurretDrive = DRIVE) -> tuple[Array, StrokeErrors]:
    """Start radii and errors of one short lobe, moved outwards over the radii of the paper's lobe."""
    rise = INPUTS["short_rise"]
    starts = np.linspace(R_START, R_END - rise, 135)
    return starts, drive.stroke_errors(starts, starts + rise, INPUTS["short_hundredths"])
