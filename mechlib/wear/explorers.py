"""The notebook's widgets."""

from mechlib.ui import LiveFigure, Slider, Upload, Workbench
from mechlib.wear import Design, figures, scenes, workshop

__all__ = ["motion", "workbench"]


def motion() -> LiveFigure:
    """The press moving, with the pressure on its faces and the wear after some cycles."""
    press = Design()
    controls = (
        Slider("angle", "Crank angle φ", "deg", 0, 356, 4, 160),
        Slider("millions", "Cycles", "million", 0, 10, 0.25, press.cycles / 1e6),
        Slider("peak_force", "Peak force", "kN", 0, 200, 5, press.peak_force / 1e3),
        Slider("offset", "Force's offset e", "mm", -80, 80, 5, press.offset),
        Slider("slider_length", "Slider's length ℓ", "mm", 250, 600, 10, press.slider_length),
        Slider("rod", "Rod L", "mm", 100, 600, 10, press.rod),
        Slider("friction", "Friction coefficient", "", 0, 0.3, 0.01, press.friction),
        Slider("speed", "Speed, for inertia", "rpm", 0, 300, 10, press.speed),
    )
    presets = {"Fig. 2 a, b: with tilt": {}, "Fig. 2 c, d: no tilt": {"offset": 0}}
    return LiveFigure(scenes.MOTION, controls, presets, play="angle")


def workbench(design: Design | None = None) -> Workbench:
    """The reader's press in, its wear and life out."""
    load = Upload("load", "a load", workshop.read_load, workshop.EXAMPLE_LOAD)
    return Workbench(design or Design(), workshop.study, uploads=[load], reproduction=figures.reproduction)
