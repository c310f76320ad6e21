"""A figure's canvas as PNG. Pillow tries every row filter, which triples the time and gains nothing here."""

import struct
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

_METRES_AN_INCH = 0.0254


def canvas_png(figure: Figure, compression: int = 6, about: Sequence[bytes] = ()) -> bytes:
    """What was last drawn. `about` is from `file_chunks`."""
    canvas: Any = figure.canvas
    pixels = np.asarray(canvas.buffer_rgba())
    height, width, _ = pixels.shape
    # Each row begins with its filter type, here 0 for none.
    rows = np.zeros((height, 1 + 4 * width), np.uint8)
    rows[:, 1:] = pixels.reshape(height, -1)
    # A picture is mostly blank, so a smaller table than the usual packs it as well, and sooner.
    packer = zlib.compressobj(compression, memLevel=6)
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),  # 8-bit RGBA
        *about,
        b"IDAT" + packer.compress(rows.data) + packer.flush(),
        b"IEND",
    )
    framed = (
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def file_chunks(dpi: float, description: str) -> list[bytes]:
    """What tells other programs the size to print a file at, and what it shows."""
    per_metre = round(dpi / _METRES_AN_INCH)
    # The zeros end the key, say that the text is not packed, and leave its language open.
    text = b"Description\0\0\0\0\0" + description.encode(errors="replace")
    return [b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1), b"iTXt" + text]
