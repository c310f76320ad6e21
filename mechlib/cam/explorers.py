"""The notebook's widgets."""

import dataclasses
from typing import Any

from mechlib.cam import case, figures, scenes, workshop
from mechlib.cam.design import Design
from mechlib.cam.model import TurretDrive
from mechlib.ui import LiveFigure, Slider, Toggle, Upload, Workbench

__all__ = ["correction", "motion", "workbench"]

_R_START = Slider("r_start", "Start radius", "mm", 2, 100, 0.5, case.R_START)
_HUNDREDTHS = Slider("hundredths", "Hundredths", "of a turn", 0, 60, 1, int(case.HUNDREDTHS[2]))
_DRIVE = (
    Slider("roller_radius", "Roller radius", "mm", 1, 25, 0.5, case.INPUTS["roller_radius"]),
    Slider("roller_arm", "Roller arm", "mm", 50, 160, 1, case.INPUTS["roller_arm"]),
    Slider("stop_arm", "Stop arm", "mm", 50, 160, 1, case.INPUTS["stop_arm"]),
    Toggle("clockwise", "Cam turns clockwise", case.INPUTS["clockwise"]),
)
_PRESETS = {
    f"Table 1, feed {feed:.2f} mm/rev": {"hundredths": int(hundredths)}
    for feed, hundredths in zip(case.FEEDS, case.HUNDREDTHS, strict=True)
}


def _take_drive(values: dict[str, Any]) -> TurretDrive:
    return dataclasses.replace(case.DRIVE, **{control.name: values.pop(control.name) for control in _DRIVE})


def motion() -> LiveFigure:
    """Fig. 1 animated, beside the true feed and the pressure angle."""

    def draw(axes: Any, **values: Any) -> str | None:
        drive = _take_drive(values)
        return scenes.MOTION.draw(axes, drive, **values)

    controls = (
        Slider("share", "Cam's turn", "%", 0, 100, 2, 40),
        _HUNDREDTHS,
        _R_START,
        Slider("r_end", "End radius", "mm", 20, 200, 0.5, case.R_END),
    )
    return LiveFigure(
        dataclasses.replace(scenes.MOTION, draw=draw), controls + _DRIVE, _PRESETS, play="share"
    )


def correction() -> LiveFigure:
    """The corrected lobe over the Archimedes lobe that is meant to give the same stroke."""

    def draw(axes: Any, **values: Any) -> str | None:
        drive = _take_drive(values)
        return scenes.CORRECTION.draw(axes, drive, drive.corrected_lobe(**values))

    stroke = Slider("stroke", "Wanted stroke", "mm", 2, 100, 0.5, case.R_END - case.R_START)
    scene = dataclasses.replace(scenes.CORRECTION, draw=draw)
    return LiveFigure(scene, (stroke, _HUNDREDTHS, _R_START, *_DRIVE), _PRESETS, play="stroke")


def workbench(design: Design | None = None) -> Workbench:
    """The reader's drive in, the corrected lobe out."""
    strokes = Upload("measured", "measured strokes", workshop.read_strokes, workshop.EXAMPLE_STROKES)
    return Workbench(design or Design(), workshop.study, uploads=[strokes], reproduction=figures.reproduction)
