"""Where a machine can go, and how far it can tilt there."""

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from mechlib.checks import Array
from mechlib.hexapod.machine import Hexapod, tilt_rotation
from mechlib.hexapod.sizing import LIMIT_NAMES, Limits
from mechlib.ui import plot, sketch
from mechlib.ui.style import BLUE, GREEN, INK, ORANGE, PURPLE, SHADE, legend_below

_COLOURS = (BLUE, ORANGE, GREEN, PURPLE)


def greatest_tilt(machine: Hexapod, limits: Limits, positions: Array) -> tuple[Array, Array]:
    """At (n, 3) positions: the tilt possible in all of 12 directions, and the limit that ends it.

    Both are NaN where the upright pose is out of reach. Bisection takes it that more tilt cures no breach.
    """
    directions = np.radians(np.arange(0, 360, 30))
    reachable = limits.excess(machine, positions, np.eye(3)).max(axis=(1, 2)) <= 0
    inside = positions[reachable][:, None]

    def excess(tilt: Array) -> Array:
        return limits.excess(machine, inside, tilt_rotation(tilt[:, None], directions)).max(axis=(1, 2))

    tilt, binding = np.full((2, len(positions)), np.nan)
    if reachable.any():
        low, step = np.zeros(len(inside)), np.pi / 2
        for _ in range(9):
            step /= 2
            low += step * (excess(low + step).max(axis=1) <= 0)
        tilt[reachable], binding[reachable] = low, excess(low + step).argmax(axis=1)
    return tilt, binding


@plot("The reachable region in the plane y = 0; dots are the wanted poses, seen along y", size=(9, 4.2))
def workspace(figure: Figure, machine: Hexapod, limits: Limits, wanted: Array) -> None:
    x, z = np.meshgrid(*(limits.longest * np.linspace(*span, 61) for span in ((-0.6, 0.6), (0.3, 1.05))))
    tilt, binding = greatest_tilt(machine, limits, np.column_stack([x.ravel(), 0 * x.ravel(), z.ravel()]))
    left, right = figure.subplots(1, 2, sharey=True)
    mesh = left.pcolormesh(x, z, np.degrees(tilt).reshape(x.shape), vmin=0, rasterized=True)
    figure.colorbar(mesh, label="greatest tilt in every direction (deg)")
    right.pcolormesh(x, z, binding.reshape(x.shape), cmap=ListedColormap(_COLOURS), vmin=-0.5, vmax=3.5)
    inside = np.isfinite(tilt).reshape(x.shape)
    shown = np.vstack([np.column_stack([x[inside], z[inside]]), wanted[:, ::2]])
    for ax, title in ((left, "greatest tilt"), (right, "the limit that binds")):
        ax.plot(*np.unique(wanted[:, ::2].round(6), axis=0).T, ".", color=INK, markersize=3)
        ax.set(title=title, xlabel="x (mm)", facecolor=SHADE)
        if inside.any():
            sketch.frame(ax, shown, margin=0.05)
    left.set_ylabel("z (mm)")
    names = zip((*_COLOURS, SHADE), (*LIMIT_NAMES, "out of reach"), strict=True)
    legend_below(figure, *(Patch(color=colour, label=name) for colour, name in names))
