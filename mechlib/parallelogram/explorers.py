"""The notebook's widgets."""

from dataclasses import replace
from math import degrees
from typing import Any

from mechlib.parallelogram import case, figures, scenes, workshop
from mechlib.parallelogram.design import Design
from mechlib.ui import LiveFigure, Slider, Workbench

__all__ = ["motion", "workbench"]

_START = case.design(case.OVERHUNG)
_VIEW = (
    Slider("phi", "Crank angle φ", "deg", 0, 355, 5, 20),
    Slider("magnification", "Magnify the error", "times", 0, 300, 5, 50),
)
_MACHINE = (
    Slider("a1", "Spacing a₁", "mm", 100, 400, 2, _START.a1),
    Slider("a2", "Spacing a₂", "mm", 100, 400, 2, _START.a2),
    Slider("b", "Link length b", "mm", 20, 150, 2, _START.b),
    Slider("gamma", "Half angle γ", "deg", 0, 70, 1, 0),
    Slider("psi_0", "Setting angle ψ₀", "deg", 0, 180, 1, round(degrees(_START.psi_0))),
    Slider("theta_0", "Setting angle θ₀", "deg", 0, 180, 1, round(degrees(_START.theta_0))),
    Slider("eccentricity", "Eccentricity", "mm", 0, 30, 0.5, _START.eccentricity),
    Slider("force", "Cutting force", "N", 0, 5000, 100, _START.force),
    Slider("x", "Force's point, x", "mm", -250, 250, 10, _START.x),
    Slider("y", "Force's point, y", "mm", -250, 250, 10, _START.y),
    Slider("joint_stiffness", "Joint stiffness", "N/µm", 50, 2000, 50, _START.joint_stiffness / 1e3),
)
_PRESETS = {
    f"Layout: {name}": {**sizes, "gamma": round(degrees(sizes["gamma"]))}
    for name, sizes in case.LAYOUTS.items()
}


def _live(design: Design, controls: tuple[Slider, ...], presets: dict[str, Any] | None = None) -> LiveFigure:
    def draw(axes: Any, phi: float, magnification: float, **changes: Any) -> str | None:
        return scenes.MOTION.draw(axes, replace(design, **changes), phi, magnification)

    return LiveFigure(replace(scenes.MOTION, draw=draw), controls, presets, play="phi")


def motion() -> LiveFigure:
    """The loaded linkage turning, beside the tool's orbit and each part's share of the error."""
    return _live(_START, _VIEW + _MACHINE, _PRESETS)


def workbench(design: Design | None = None) -> Workbench:
    """The reader's linkage in; its error, best angles and weakest part out."""
    return Workbench(
        design or Design(),
        workshop.study,
        live=lambda own: _live(own, _VIEW),
        reproduction=figures.reproduction,
    )
