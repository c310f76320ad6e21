"""Matplotlib's figure, axes and renderer for live frames, which do their slowest work only once."""

import math
from collections.abc import Iterable
from functools import lru_cache, partial
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform, Transform

_STAMPS_KEPT = 2000


class _UnitSquare(Rectangle):
    """The face of an axes. Each new artist is clipped to it, and would work out its transform anew."""

    def get_patch_transform(self) -> Transform:
        return IdentityTransform()


class _QuickAxes(Axes):
    """The layout measures the labels in each of its two passes; here the second takes the first's margins."""

    _margins: Any = None

    def _gen_axes_patch(self) -> Rectangle:
        return _UnitSquare((0, 0), 1, 1)

    def add_artist(self, a: Artist) -> Artist:
        super().add_artist(a)
        if a.get_clip_path() is None:
            # The same box as the face's, but already worked out.
            a.set_clip_box(self.bbox)
        return a

    def get_tightbbox(self, renderer: Any = None, **options: Any) -> Bbox | None:
        for_layout = options.get("for_layout_only") and self.axison and self.get_visible()
        if not for_layout or self.get_axes_locator() is not None:
            return super().get_tightbbox(renderer, **options)
        if self._margins is None:
            # Spines lie within the tick labels, and measuring one places all its ticks anew.
            others = [one for one in self.get_default_bbox_extra_artists() if one not in self.spines.values()]
            whole: Any = super().get_tightbbox(renderer, **{**options, "bbox_extra_artists": others})
            self._margins = whole.extents - self.bbox.extents
        self.apply_aspect()
        return Bbox.from_extents(*(self.bbox.extents + self._margins))


class _StampingRenderer(RendererAgg):
    """Text takes half the time of drawing an axis, so each is set once, and then copied to whole pixels."""

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> tuple[float, float, float]:
        # Matplotlib keeps the sizes too, but for each figure anew, and most figures have the same numbers.
        if ismath:
            return super().get_text_width_height_descent(s, prop, ismath)
        return _size(s, prop.copy(), self.dpi, _setting(prop))

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if angle not in (0, 90) or ismath or gc.get_alpha() < 1 or not gc.get_antialiased():
            return super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
        stamp, left, below = _stamp(s, prop.copy(), angle, tuple(gc.get_rgb()), self.dpi, _setting(prop))
        self.draw_image(gc, round(x) - left, round(self.height - y) - below, stamp)


def _setting(font: FontProperties) -> object:
    """What else a text's pixels depend on."""
    return findfont(font), rcParams["text.hinting"]


@lru_cache(maxsize=_STAMPS_KEPT)
def _size(text: str, font: FontProperties, dpi: float, _key: object) -> tuple[float, float, float]:
    return RendererAgg(1, 1, dpi).get_text_width_height_descent(text, font, False)


@lru_cache(maxsize=_STAMPS_KEPT)
def _stamp(
    text: str, font: FontProperties, angle: float, colour: Any, dpi: float, _key: object
) -> tuple[Any, int, int]:
    """The text's pixels from the bottom row up, and how far they reach left of and below its origin."""
    size = math.ceil(font.get_size_in_points() * dpi / 72)
    along, across = size * (2 * len(text) + 2), 2 * size
    (width, height), left = ((2 * across, along), across) if angle else ((along, 2 * across), size)
    below = size if angle else across
    sheet = RendererAgg(width, height, dpi)
    pen = sheet.new_gc()
    pen.set_foreground(colour)
    sheet.draw_text(pen, left, height - below, text, font, angle)
    pixels = np.asarray(sheet.buffer_rgba())[::-1]
    rows, columns = (np.flatnonzero(pixels[..., 3].any(axis)).tolist() or [0] for axis in (1, 0))
    inked = pixels[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    return inked.copy(), left - columns[0], below - rows[0]


class StampingCanvas(FigureCanvasAgg):
    """It also keeps the boxes of texts, which matplotlib works out twice each time that it draws a tick."""

    def __init__(self, figure: Figure) -> None:
        super().__init__(figure)
        self._text_boxes: dict[object, Any] = {}

    def get_renderer(self) -> RendererAgg:
        renderer = super().get_renderer()
        renderer.__class__ = _StampingRenderer
        return renderer

    def draw_over(self, artists: Iterable[Artist]) -> None:
        """Add these to what is on the canvas."""
        renderer = self.get_renderer()
        for artist in artists:
            if isinstance(artist, Text):
                self._remember(artist)
            artist.draw(renderer)

    def remember_labels(self) -> None:
        """Keep the boxes of the axes' labels and of the ticks that they have so far."""
        for ax in self.figure.axes:
            for axis in (ax.xaxis, ax.yaxis) if ax.axison else ():
                for label in (axis.label, *(tick.label1 for tick in axis.majorTicks)):
                    self._remember(label)

    def _remember(self, text: Text) -> None:
        vars(text)["_get_layout"] = partial(self._box, text)

    def _box(self, text: Any, renderer: RendererAgg) -> Any:
        afresh = partial(type(text)._get_layout, text, renderer)
        if text.get_wrap() or "\n" in text.get_text():
            return afresh()
        lettering = text.get_text(), text.get_parse_math(), hash(text.get_fontproperties()), text._linespacing
        placing = text.get_rotation(), text.get_rotation_mode(), text.get_ha(), text.get_va()
        if len(self._text_boxes) > _STAMPS_KEPT:
            self._text_boxes.clear()
        if (lettering, placing) not in self._text_boxes:
            self._text_boxes[lettering, placing] = afresh()
        return self._text_boxes[lettering, placing]


class QuickFigure(Figure):
    def add_subplot(self, *args: Any, **options: Any) -> Any:
        if not {"projection", "polar", "axes_class"} & set(options):
            options["axes_class"] = _QuickAxes
        return super().add_subplot(*args, **options)
