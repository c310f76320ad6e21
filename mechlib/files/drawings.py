"""Workshop drawings as DXF, in millimetres."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mechlib.files.writing import Exportable


@dataclass(frozen=True, eq=False)
class Layer:
    """Open `paths`, closed `outlines` (each n by 2), `circles` (x, y, radius), `labels` (x, y, text)."""

    paths: Sequence[ArrayLike] = ()
    outlines: Sequence[ArrayLike] = ()
    circles: Sequence[tuple[float, float, float]] = ()
    labels: Sequence[tuple[float, float, str]] = ()


@dataclass(frozen=True, eq=False)
class Drawing(Exportable):
    """Layers by name."""

    layers: Mapping[str, Layer]
    formats = ("dxf",)

    def _encode(self, suffix: str) -> bytes:
        # Imported here because it takes longer than any figure, and most runs export nothing.
        from ezdxf import units, zoom
        from ezdxf.filemanagement import new

        document = new("R2010", units=units.MM)
        space = document.modelspace()
        for index, (name, layer) in enumerate(self.layers.items()):
            document.layers.add(name, color=(7, 1, 3, 5, 6, 4)[index % 6])
            on_layer = {"layer": name}
            for lines, closed in ((layer.paths, False), (layer.outlines, True)):
                for points in lines:
                    space.add_lwpolyline(np.asarray(points).tolist(), close=closed, dxfattribs=on_layer)
            for x, y, radius in layer.circles:
                space.add_circle((x, y), radius, dxfattribs=on_layer)
            for x, y, text in layer.labels:
                space.add_text(text, height=2.5, dxfattribs={**on_layer, "insert": (x, y)})
        zoom.extents(space, factor=1.1)
        stream = io.StringIO()
        document.write(stream)
        return document.encode(stream.getvalue())
