"""The paper's figure, and plots of what its text only states."""

import numpy as np
from matplotlib.figure import Figure

from mechlib import sources
from mechlib.cam import case, tables
from mechlib.cam import equations as eq
from mechlib.cam.drawing import draw_drive
from mechlib.cam.model import TurretDrive
from mechlib.cam.scenes import TURN, turn_percent
from mechlib.ui import Results, plot, sketch
from mechlib.ui.style import BLUE, COLOURS, GREEN, INK, ORANGE, RED, SKY, legend_below

__all__ = ["conclusions", "error_causes", "feed_and_pressure", "figure_1", "reproduction", "roller_contact"]

_FEED = "feed (mm/rev)"


@plot("Fig. 1. The drive at both ends of the lobe (red)", size=(9, 4.6))
def figure_1(figure: Figure, drive: TurretDrive = case.DRIVE, hundredths: float = case.HUNDREDTHS[2]) -> None:
    lobe = drive.archimedes_lobe(case.R_START, case.R_END, hundredths)
    for ax, share, name in zip(figure.subplots(1, 2), (0, 1), ("start", "end"), strict=True):
        sketch.blank(ax)
        draw_drive(ax, drive, lobe, share, labels=True)
        ax.set_title(f"{name}: contact at {lobe.radius[-share]:g} mm, slide at {lobe.slide[-share]:.2f} mm")


@plot("The roller's contact with the lobe (red)", size=(9, 3.2))
def roller_contact(figure: Figure) -> None:
    sketch.blank(ax := figure.subplots())
    roller, lobe = 14, (40, 60, 10)
    surface, normal = eq.spiral_surface(*lobe, 1, np.linspace(-0.2, 0.7, 91))
    # Turned so that the radius to the contact point lies along x.
    touch = complex(*surface[45])
    turned, radius = abs(touch) / touch, abs(touch)
    centre = radius + roller * turned * complex(*normal[45])
    sketch.line(ax, sketch.xy(turned * (surface @ (1, 1j))), RED, linewidth=2.5)
    sketch.body(ax, sketch.arc(sketch.xy(centre), roller), "white", BLUE, linewidth=1.5)
    sketch.line(ax, sketch.xy(0, radius, centre, 0), linewidth=1, marker=".")
    sketch.guide(ax, sketch.xy(radius, radius + 1.6 * roller))
    sketch.angle(ax, (0, 0), 30, 0, np.angle(centre), "")
    sketch.angle(ax, (radius, 0), 7, 0, np.angle(centre - radius), "δ")
    sketch.pivots(ax, (0, 0))
    for point, text, offset in (
        (0, "cam axis", (-30, 0)),
        (radius / 3, "ρ", (0, 8)),
        (0.55 * centre, "R", (0, -9)),
        (34 * np.exp(0.5j * np.angle(centre)), "ε", (0, 0)),
        ((radius + centre) / 2, "r", (-2, -8)),
    ):
        sketch.label(ax, sketch.xy(point), text, offset)
    sketch.frame(ax, [(-12, -23), (radius + 2.2 * roller, 16)], margin=0.01)


@plot("Where the stroke error comes from", size=(9, 3.4))
def error_causes(figure: Figure, drive: TurretDrive = case.DRIVE) -> None:
    ax = figure.subplots()
    _, *causes = drive.stroke_errors(*case.LOBES)
    rows = np.arange(len(case.FEEDS))
    names = ("contact offset", "lever swing", "stop", "sum")
    bars = zip([*causes, sum(causes)], names, (ORANGE, SKY, GREEN, INK), strict=True)
    for place, (values, name, colour) in enumerate(bars):
        ax.bar_label(
            ax.bar(rows + 0.21 * (place - 1.5), values, 0.2, label=name, color=colour),
            fmt="%.2f",
            size=8,
            padding=2,
        )
    ax.set_xticks(rows, [f"{feed:.2f}" for feed in case.FEEDS])
    ax.set(xlabel=_FEED, ylabel="stroke error (mm)", ymargin=0.12)
    figure.legend(loc="outside right center")


@plot("Along the five lobes of Table 1", size=(9, 3.4))
def feed_and_pressure(figure: Figure, drive: TurretDrive = case.DRIVE) -> None:
    feed_ax, pressure_ax = figure.subplots(1, 2)
    nominal = drive.stroke_errors(*case.LOBES).nominal / eq.lobe_span(case.HUNDREDTHS)
    for feed, hundredths, mean, colour in zip(case.FEEDS, case.HUNDREDTHS, nominal, COLOURS, strict=False):
        lobe = drive.archimedes_lobe(case.R_START, case.R_END, hundredths)
        feed_ax.plot(turn_percent(lobe), 100 * lobe.feed / mean, color=colour, label=f"{feed:.2f}")
        pressure_ax.plot(turn_percent(lobe), np.degrees(lobe.pressure_angle), color=colour)
    feed_ax.set(xlabel=TURN, ylabel="true feed (% of nominal)")
    pressure_ax.set(xlabel=TURN, ylabel="pressure angle (deg)")
    figure.legend(loc="outside right center", title=_FEED)


@plot("The paper's two conclusions", size=(9, 3.5))
def conclusions(figure: Figure, drive: TurretDrive = case.DRIVE) -> None:
    by_feed, by_radius = figure.subplots(1, 2)
    studies = ((case.FEEDS, drive.stroke_errors(*case.LOBES)), case.short_lobe_errors(drive))
    for ax, (x, parts) in zip((by_feed, by_radius), studies, strict=True):
        sector = parts.contact_offset + parts.lever_swing
        ax.plot(x, sector, "--", color=RED, label="sector and rack")
        ax.plot(x, sector + parts.stop, color=BLUE, label="stop")
        ax.axhline(0, color=INK, linewidth=0.8)
    printed = sources.published("cam")["table_2"]
    by_feed.plot(
        case.FEEDS, np.subtract(printed["stroke"], printed["nominal"]), "o", color=INK, label="Table 2"
    )
    by_feed.set(title="The paper's lobes", xlabel=_FEED, ylabel="stroke error (mm)")
    legend_below(figure, *by_feed.get_legend_handles_labels()[0])
    short = f"A rise of {case.INPUTS['short_rise']} mm over {case.INPUTS['short_hundredths']} hundredths"
    by_radius.set(title=short, xlabel="radius at which the lobe starts (mm)", ylabel="stroke error (mm)")


def reproduction() -> Results:
    """Every figure and table of the notebook that concerns the paper's own case."""
    printed = (figure_1, tables.table_1, tables.table_2)
    return Results.of(
        *printed, roller_contact, tables.sensitivity, error_causes, feed_and_pressure, conclusions
    )
