"""The paper's own case, from data/cam/inputs.toml."""

import dataclasses

import numpy as np

from mechlib import sources
from mechlib.cam.model import StrokeErrors, TurretDrive
from mechlib.case import BaseCase
from mechlib.checks import Array

INPUTS = sources.inputs("cam")
DRIVE = TurretDrive(**{field.name: INPUTS[field.name] for field in dataclasses.fields(TurretDrive)})
R_START, R_END = INPUTS["r_start"], INPUTS["r_end"]
FEEDS, HUNDREDTHS = np.array(INPUTS["feeds"]), np.array(INPUTS["hundredths"])
LOBES = (R_START, R_END, HUNDREDTHS)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Case(BaseCase):
    """The paper's inputs, in mm and radians. data/cam/inputs.toml explains each and gives its default."""

    paper = "cam"
    cam_offset: tuple[float, float] = INPUTS["cam_offset"]
    r_start: float = INPUTS["r_start"]
    r_end: float = INPUTS["r_end"]
    feeds: tuple[float, ...] = INPUTS["feeds"]
    hundredths: tuple[float, ...] = INPUTS["hundredths"]
    roller_radius: float = INPUTS["roller_radius"]
    roller_arm: float = INPUTS["roller_arm"]
    stop_arm: float = INPUTS["stop_arm"]
    stop_lead: float = INPUTS["stop_lead"]
    clockwise: bool = INPUTS["clockwise"]
    short_rise: float = INPUTS["short_rise"]
    short_hundredths: float = INPUTS["short_hundredths"]


def short_lobe_errors(drive: TurretDrive = DRIVE) -> tuple[Array, StrokeErrors]:
    """Start radii and errors of one short lobe, moved outwards over the radii of the paper's lobe."""
    rise = INPUTS["short_rise"]
    starts = np.linspace(R_START, R_END - rise, 135)
    return starts, drive.stroke_errors(starts, starts + rise, INPUTS["short_hundredths"])
