"""The two pictures that sliders drive."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.cam import equations as eq
from mechlib.cam.drawing import draw_drive
from mechlib.cam.lobe import Lobe
from mechlib.cam.model import TurretDrive
from mechlib.checks import Array
from mechlib.errors import DesignError
from mechlib.ui import Scene, sketch
from mechlib.ui.style import BLUE, GREEN, GREY, INK, RED, key, legend_below, steady_limits

TURN = "cam's turn over the lobe (%)"


def turn_percent(lobe: Lobe) -> Array:
    return 100 * lobe.cam_angle / lobe.cam_angle[-1]


def _sketch_and_two_curves(figure: Figure, upper: str, lower: str) -> list[Axes]:
    axes = figure.subplot_mosaic("su;sl")
    sketch.blank(axes["s"])
    axes["u"].set(xlim=(0, 100), ylabel=upper, xticklabels=[])
    axes["l"].set(xlim=(0, 100), ylabel=lower, xlabel=TURN)
    return [axes[name] for name in "sul"]


def _motion_layout(figure: Figure) -> list[Axes]:
    return _sketch_and_two_curves(figure, "feed error (%)", "pressure angle (deg)")


def _draw_motion(
    axes: Sequence[Axes], drive: TurretDrive, r_start: float, r_end: float, hundredths: float, share: float
) -> str:
    if r_end <= r_start:
        raise DesignError(f"r_end is {r_end:g} mm; a feed lobe must rise above r_start = {r_start:g} mm.")
    lobe = drive.archimedes_lobe(r_start, r_end, hundredths)
    nominal = drive.stroke_errors(r_start, r_end, hundredths).nominal
    draw_drive(axes[0], drive, lobe, share)
    percent = turn_percent(lobe)
    curves = (100 * (lobe.feed * eq.lobe_span(hundredths) / nominal - 1), np.degrees(lobe.pressure_angle))
    for ax, curve, colour in zip(axes[1:], curves, (BLUE, GREEN), strict=True):
        sketch.curve(ax, percent[::10], curve[::10], colour, now=100 * share)
        ax.set_ylim(steady_limits(curve))
    return (
        f"Stroke {lobe.slide[-1]:.3f} mm for a nominal {nominal:.3f} mm. The cam turns "
        f"{np.degrees(lobe.cam_angle[-1]):.1f} deg while the roller passes "
        f"{np.degrees(eq.lobe_span(hundredths)):.1f} deg of spiral."
    )


MOTION = Scene("Fig. 1 in motion: the drive on an Archimedes lobe", _motion_layout, _draw_motion)


def _correction_layout(figure: Figure) -> list[Axes]:
    axes = _sketch_and_two_curves(figure, "slide error (mm)", "pressure angle (deg)")
    lobes = [key("Archimedes lobe", RED, linestyle="--"), key("corrected lobe", BLUE)]
    places = [key("cam axis", GREY, linestyle="", marker="^"), key("start", INK, linestyle="", marker="o")]
    legend_below(figure, *lobes, *places)
    return axes


def _draw_correction(axes: Sequence[Axes], drive: TurretDrive, corrected: Lobe) -> str:
    shape, error_ax, pressure_ax = axes
    r_start, stroke = corrected.radius[0], corrected.slide[-1]
    hundredths = corrected.cam_angle[-1] / eq.lobe_span(1)
    lobes = [(corrected, BLUE, "-")]
    try:
        rise = stroke * np.divide(drive.roller_arm, drive.stop_arm)
        plain = drive.archimedes_lobe(r_start, r_start + rise, hundredths)
        lobes.append((plain, RED, "--"))
        comparison = (
            f"The Archimedes lobe ends at {plain.radius[-1]:.3f} mm and gives {plain.slide[-1]:.3f} mm."
        )
    except DesignError:
        comparison = "The Archimedes lobe would not work in this drive."

    errors = [lobe.slide - corrected.feed[0] * lobe.cam_angle for lobe, _, _ in lobes]
    pressures = [np.degrees(lobe.pressure_angle) for lobe, _, _ in lobes]
    sector = np.vstack([(0, 0), corrected.points[::10]])
    sketch.body(shape, sector, edge="none")
    for (lobe, colour, dashes), error, pressure in zip(lobes, errors, pressures, strict=True):
        sketch.line(shape, lobe.points[::10], colour, linestyle=dashes)
        for ax, curve in ((error_ax, error), (pressure_ax, pressure)):
            sketch.curve(ax, turn_percent(lobe)[::10], curve[::10], colour, linestyle=dashes)
    sketch.pivots(shape, (0, 0))
    sketch.line(shape, corrected.points[0], marker="o")
    sketch.frame(shape, np.vstack([sector, lobes[-1][0].points]), margin=0.12)
    error_ax.set_ylim(steady_limits(*errors))
    pressure_ax.set_ylim(steady_limits(*pressures))
    return f"The corrected lobe ends at radius {corrected.radius[-1]:.3f} mm. {comparison}"


CORRECTION = Scene("The corrected lobe over the Archimedes lobe", _correction_layout, _draw_correction)
