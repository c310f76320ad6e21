"""The paper's figures, and the studies beside them."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.ui import Results, plot, sketch
from mechlib.ui.style import BLUE, GREEN, GREY, INK, PURPLE, RED, key, legend_below, plain_ticks
from mechlib.wear import Design, Profiles, stepwise_profiles, wear_profiles
from mechlib.wear import equations as eq
from mechlib.wear.design import ANGLES
from mechlib.wear.scenes import draw_press

__all__ = ["convergence", "figure_1", "figure_2", "harmonics", "loads", "profiles", "reproduction"]

CRANK_ANGLE = "crank angle φ (deg)"
_PRESS = Design()


def draw_profiles(axes: Sequence[Axes], worn: Profiles, dashes: str = "-") -> None:
    for ax, body in zip(axes, ("slider", "guide"), strict=True):
        for face, colour in (("lower", BLUE), ("upper", RED)):
            ax.plot(getattr(worn, f"{body}_x"), 1e3 * getattr(worn, f"{body}_{face}"), dashes, color=colour)
        ax.set(xlabel=f"along the {body} (mm)", ylabel="wear (µm)")


def faces_legend(figure: Figure, solid: str = "", dashed: str = "") -> None:
    styles = [key(solid, GREY), key(dashed, GREY, linestyle="--")] if dashed else []
    legend_below(figure, key("lower face", BLUE), key("upper face", RED), *styles)


@plot("Fig. 1. The slider under an offset force; the wedges are the pressure on its faces", size=(9, 3.9))
def figure_1(figure: Figure) -> None:
    sketch.blank(ax := figure.subplots())
    draw_press(ax, _PRESS, 158, labels=True)


@plot("The loads about the blow, which ends at the front dead centre, 180 deg", size=(9, 2.8))
def loads(figure: Figure, design: Design = _PRESS) -> None:
    _, reaction, moment = design.cycle()
    curves = {"force P (kN)": design.process_force(), "reaction R (kN)": reaction, "moment M (N·m)": moment}
    for ax, (label, values) in zip(figure.subplots(1, 3), curves.items(), strict=True):
        ax.plot(np.degrees(ANGLES), values / 1e3, color=INK)
        ax.axhline(0, color=GREY, linewidth=0.8)
        ax.set(xlabel=CRANK_ANGLE, ylabel=label, xlim=(90, 210), xticks=range(90, 211, 30))


@plot("Worn depths", size=(9, 3))
def profiles(figure: Figure, worn: Profiles) -> None:
    """Any result of `wear_profiles`, `stepwise_profiles` or `contact_wear`."""
    draw_profiles(figure.subplots(1, 2), worn)
    faces_legend(figure)


@plot("Fig. 2. Wear of the forging machine, by the paper's stepwise sums", size=(9, 5.2))
def figure_2(figure: Figure, design: Design = _PRESS) -> None:
    position, reaction, moment = design.cycle()
    tilted, level = figure.subplots(2, 2, sharey="col")
    draw_profiles(tilted, stepwise_profiles(position, reaction, moment, **design.faces()))
    draw_profiles(tilted, stepwise_profiles(position, 0 * reaction, moment, **design.faces()), "--")
    draw_profiles(level, stepwise_profiles(position, reaction, 0 * moment, **design.faces()))
    titles = ("a: slider, with tilt", "b: guide, with tilt", "c: slider, no tilt", "d: guide, no tilt")
    for ax, title in zip(figure.axes, titles, strict=True):
        ax.set_title(title)
    faces_legend(figure, "total", "the moment's part")


@plot("Convergence on the lower guide, against wear_profiles at 3,201 points", size=(9, 3.2))
def convergence(figure: Figure) -> None:
    cycle, faces, counts = _PRESS.cycle(), _PRESS.faces(), (26, 51, 101, 201, 401)
    fine, axes = wear_profiles(*cycle, **faces, points=3201), figure.subplots(1, 2, sharey=True)
    methods: dict[str, Callable[..., Profiles]] = {
        "the paper's sums": stepwise_profiles,
        "wear_profiles": wear_profiles,
    }
    for (name, method), colour in zip(methods.items(), (PURPLE, GREEN), strict=True):
        runs = (method(*cycle, **faces, points=count) for count in counts)
        errors = [run.guide_lower - np.interp(run.guide_x, fine.guide_x, fine.guide_lower) for run in runs]
        shares = [100 * np.abs(error) / fine.guide_lower.max() for error in errors]
        measures = {"mean": [share.mean() for share in shares], "largest": [share.max() for share in shares]}
        for ax, (title, values) in zip(axes, measures.items(), strict=True):
            ax.loglog(counts, values, "o-", color=colour, label=name)
            ax.set(title=title, xlabel="points on the guide")
            plain_ticks(ax, counts)
    axes[0].set_ylabel("error (% of the deepest wear)")
    legend_below(figure, *axes[0].lines)


@plot("The slider's harmonics: series (lines) and FFT (dots)", size=(9, 3.2))
def harmonics(figure: Figure) -> None:
    ratios, ax = np.linspace(0.1, 0.9, 17), figure.subplots()
    spectrum = 2 * np.abs(np.fft.rfft(eq.motion(1, 1 / ratios[:, None], ANGLES)[0])) / len(ANGLES)
    for order, series, colour in zip((2, 4), eq.harmonic_sizes(ratios), (BLUE, RED), strict=True):
        ax.semilogy(ratios, 100 * series, color=colour, label=f"harmonic {order}")
        ax.semilogy(ratios, 100 * spectrum[:, order], "o", color=colour)
    ax.set(xlabel="rod ratio λ = r / L", ylabel="amplitude (% of the crank)")
    figure.legend(loc="outside right center")


def reproduction() -> Results:
    """Every figure of the notebook that concerns the paper's own case."""
    return Results.of(figure_1, loads, figure_2, convergence, harmonics)
