"""The notebook's widgets."""

import dataclasses

from mechlib.hexapod import case, figures, scenes, workshop
from mechlib.hexapod.design import Design
from mechlib.hexapod.machine import Hexapod
from mechlib.ui import LiveFigure, Slider, Upload, Workbench

__all__ = ["motion", "workbench"]


def motion() -> LiveFigure:
    """The section feeding, beside a view of six struts that can be turned, and the angles of both."""
    controls = (
        Slider("share", "Travel", "%", 0, 100, 2, 40),
        Slider("tilt", "Tilt φ", "deg", 0, 45, 1, 15),
        Slider("m", "m = a / L", "", 0.2, 1.5, 0.05, 0.5),
        Slider("n", "n = b / a", "", 0.1, 1.2, 0.01, 0.5),
        Slider("i", "i = shortest / L", "", 0.1, 0.95, 0.05, 0.5),
        Slider("direction", "Tilt direction", "deg", 0, 360, 5, 0),
        Slider("pair", "Pair angles", "deg", 0, 60, 2, 20),
        Slider("cone", "Joint half cone", "deg", 10, 80, 1, 30),
        Slider("azimuth", "Turn the view", "deg", -180, 180, 5, -75),
        Slider("elevation", "Look down", "deg", 0, 90, 5, 20),
    )
    presets = {
        f"Fig. 4, curve {k}": {**dict(zip("mni", ratios, strict=True)), "tilt": 10}
        for k, ratios in enumerate(case.SETS, 1)
    }
    return LiveFigure(scenes.MOTION, controls, {"Fig. 1": {"tilt": 0}, **presets}, play="share")


def _with_joints(design: Design, machine: Hexapod) -> Design:
    return dataclasses.replace(
        design, base_joints=machine.base_joints, platform_joints=machine.platform_joints
    )


def workbench(design: Design | None = None) -> Workbench:
    """The reader's machine in, its joint sizes and maps out."""
    uploads = [
        Upload("poses", "tool poses", workshop.read_poses, workshop.EXAMPLE_POSES),
        Upload("joints", "joint coordinates", workshop.read_joints, workshop.EXAMPLE_JOINTS, _with_joints),
    ]
    return Workbench(design or Design(), workshop.study, uploads=uploads, reproduction=figures.reproduction)
