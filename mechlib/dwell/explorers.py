"""The notebook's widgets."""

from dataclasses import replace
from functools import partial
from typing import Any

from mechlib.dwell import Design, GearedFourBar, Indexer, case, figures, scenes, workshop
from mechlib.ui import LiveFigure, Slider, Upload, Workbench

__all__ = ["motion", "workbench"]

_ANGLE = Slider("alpha", "Input angle", "deg", 0, 358, 2, 100)


def motion() -> LiveFigure:
    """Fig. 1 animated."""

    def draw(axes: Any, alpha: float, **sizes: Any) -> str | None:
        return scenes.MOTION.draw(axes, Indexer(GearedFourBar(module=case.MODULE, **sizes)), alpha)

    controls = (
        _ANGLE,
        Slider("crank", "Crank a", "mm", 2, 30, 0.1, 13.1),
        Slider("frame", "Frame d", "mm", 30, 160, 0.1, 60.8),
        *(
            Slider(f"z{k}", f"Teeth Z{k}", "", 12, most, 1, case.Z)
            for k, most in ((1, 40), (2, 40), (3, 120))
        ),
    )
    presets = {"Fig. 6: equal wheels": {}, "Five stations": {"z3": 100, "crank": 16, "frame": 135}}
    return LiveFigure(replace(scenes.MOTION, draw=draw), controls, presets, play="alpha")


def _animation(design: Design) -> LiveFigure:
    indexer = design.indexer()
    scene = scenes.CHAIN if indexer.drag_links else scenes.MOTION
    return LiveFigure(replace(scene, draw=partial(scene.draw, indexer=indexer)), [_ANGLE], play="alpha")


def workbench(design: Design | None = None) -> Workbench:
    """The reader's specification in, an indexer out."""
    uploads = [Upload("measured", "measured output", workshop.read_output, workshop.EXAMPLE_OUTPUT)]
    options: dict[str, Any] = {"uploads": uploads, "live": _animation, "reproduction": figures.reproduction}
    return Workbench(design or Design(), workshop.study, **options)
