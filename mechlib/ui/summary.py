"""What a figure draws, as text. nbval ignores pictures, so this text is what guards them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import Collection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.quiver import Quiver
from matplotlib.spines import Spine
from matplotlib.text import Annotation, Text

from mechlib.ui.rounding import significant

# A change of 0.1 % moves the fifth digit by ten or more; round-off does not reach it.
_DIGITS = 5


def summarise(figure: Figure) -> str:
    """One line an artist; each series as [count, min, max, mean, index-weighted mean]."""
    lines = []
    for ax in figure.axes:
        lines.append(f"axes {ax.get_title()!r}: {ax.get_xlabel()!r} / {ax.get_ylabel()!r}")
        if ax.get_label() == "<colorbar>":
            continue
        for artist in ax.get_children():
            if artist.get_visible() and artist not in (ax.patch, ax.title) and not isinstance(artist, Spine):
                lines.extend(f"  {line}" for line in _describe(artist))
    return "\n".join(lines)


def _describe(artist: Artist) -> Iterator[str]:
    if isinstance(artist, Line2D):
        yield f"line {_points(artist.get_xydata())}"
    elif isinstance(artist, AxesImage):
        yield f"image {_series(artist.get_array())} over {_series(artist.get_extent())}"
    elif isinstance(artist, QuadMesh):
        yield f"mesh {_series(artist.get_array())} over {_points(artist.get_coordinates())}"
    elif isinstance(artist, Quiver):
        yield f"arrows {_points(np.column_stack([artist.U, artist.V]))} at {_points(artist.get_offsets())}"
    elif isinstance(artist, Collection):
        vertices = np.vstack([np.empty((0, 2)), *(path.vertices for path in artist.get_paths())])
        values = "" if artist.get_array() is None else f" values {_series(artist.get_array())}"
        yield f"collection {_points(vertices)} at {_points(artist.get_offsets())}{values}"
    elif isinstance(artist, Patch):
        yield f"patch {_points(artist.get_patch_transform().transform(artist.get_path().vertices))}"
    elif isinstance(artist, Text) and (artist.get_text() or isinstance(artist, Annotation)):
        place = artist.xy if isinstance(artist, Annotation) else artist.get_position()
        yield f"text {artist.get_text()!r} at {_series(place)}"


def _points(xy: Any) -> str:
    return f"x{_series(np.ravel(xy)[::2])} y{_series(np.ravel(xy)[1::2])}"


def _series(data: Any) -> str:
    values: Any = np.ma.asarray(data, dtype=float).filled(np.nan).ravel()
    index = np.flatnonzero(np.isfinite(values))
    if not index.size:
        return "[0]"
    values = values[index]
    measures = (values.min(), values.max(), values.mean(), np.average(values, weights=index + 1))
    scale = np.abs(values).max()
    return f"[{index.size} {' '.join(significant(measure, _DIGITS, scale) for measure in measures)}]"
