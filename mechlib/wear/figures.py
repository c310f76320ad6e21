"""The paper's figures, and the studies beside them."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mechlib.ui import Results, plot, sketch
from mechlib.ui.style import BLUE, GREY, RED, key
from mechlib.wear import Design, Profiles, stepwise_profiles, wear_profiles
from mechlib.wear import equations as eq
from mechlib.wear.design import ANGLES
from mechlib.wear.scenes import draw_press

__all__ = ["convergence", "figure_1", "figure_2", "harmonics", "reproduction"]

_PRESS = Design()


def draw_profiles(axes: Sequence[Axes], worn: Profiles, dashes: str = "-") -> None:
    for ax, body in zip(axes, ("slider", "guide"), strict=True):
        for face, colour in (("lower", BLUE), ("upper", RED)):
            ax.plot(getattr(worn, f"{body}_x"), 1e3 * getattr(worn, f"{body}_{face}"), dashes, color=colour)
        ax.set(xlabel=f"along the {body} (mm)", ylabel="wear (µm)")


def faces_legend(figure: Figure, solid: str, dashed: str) -> None:
    handles = [
        key("lower face", BLUE),
        key("upper face", RED),
        key(solid, GREY),
        key(dashed, GREY, linestyle="--"),
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=4)


@plot("Fig. 1. The slider under an offset force, with the pressure on its faces", size=(9, 3.4))
def figure_1(figure: Figure) -> None:
    ax = figure.subplots()
    sketch.blank(ax)
    draw_press(ax, _PRESS, 160)
    labels = {"crank r": (-50, -45), "rod L": (215, 50), "slider, length ℓ": (520, 35), "force P": (790, -25)}
    for text, point in {**labels, "upper face": (520, 135), "lower face": (330, -150)}.items():
        sketch.label(ax, point, text, (0, 0))


@plot("Fig. 2. Wear of the forging machine, by the paper's stepwise sums", size=(9, 5.2))
def figure_2(figure: Figure, design: Design = _PRESS) -> None:
    position, reaction, moment = design.cycle()
    tilted, level = figure.subplots(2, 2, sharey="col")
    draw_profiles(tilted, stepwise_profiles(position, reaction, moment, **design.faces()))
    draw_profiles(tilted, stepwise_profiles(position, 0 * reaction, moment, **design.faces()), "--")
    draw_profiles(level, stepwise_profiles(position, reaction, 0 * moment, **design.faces()))
    for ax, title in zip(
        figure.axes, ("a: with tilt", "b: with tilt", "c: no tilt", "d: no tilt"), strict=True
    ):
        ax.set_title(title)
    faces_legend(figure, "total", "the couple's part")


@plot("Convergence on the lower guide, against 3,201 points", size=(9, 3.2))
def convergence(figure: Figure) -> None:
    cycle, faces, counts = _PRESS.cycle(), _PRESS.faces(), (26, 51, 101, 201, 401)
    fine, ax = wear_profiles(*cycle, **faces, points=3201), figure.subplots()
    for method in (stepwise_profiles, wear_profiles):
        runs = (method(*cycle, **faces, points=count) for count in counts)
        errors = [
            np.abs(run.guide_lower - np.interp(run.guide_x, fine.guide_x, fine.guide_lower)) for run in runs
        ]
        ax.loglog(
            counts, [100 * e.max() / fine.guide_lower.max() for e in errors], "o-", label=method.__name__
        )
    ax.set(xlabel="points on the guide", ylabel="largest error (% of peak)")
    ax.legend()


@plot("The slider's harmonics: series (lines) and FFT (dots)", size=(9, 3.2))
def harmonics(figure: Figure) -> None:
    ratios, ax = np.linspace(0.1, 0.9, 17), figure.subplots()
    spectrum = 2 * np.abs(np.fft.rfft(eq.motion(1, 1 / ratios[:, None], ANGLES)[0])) / len(ANGLES)
    for order, series, colour in zip((2, 4), eq.harmonic_sizes(ratios), (BLUE, RED), strict=True):
        ax.semilogy(ratios, 100 * series, color=colour, label=f"harmonic {order}")
        ax.semilogy(ratios, 100 * spectrum[:, order], "o", color=colour)
    ax.set(xlabel="rod ratio λ = r / L", ylabel="amplitude (% of the crank)")
    ax.legend()


def reproduction() -> Results:
    """Every figure of the notebook that concerns the paper's own case."""
    return Results({make.__name__: make() for make in (figure_1, figure_2, convergence, harmonics)})
