"""A short loop of each mechanism in motion."""

import io
from importlib import import_module
from pathlib import Path

import numpy as np
from PIL import Image

_FRAMES, _FRAME_MS = 30, 100


def write_loop(paper: str, path: Path) -> str:
    """Step the first slider of the paper's motion explorer into a GIF, and return its alt text."""
    live = import_module(f"mechlib.{paper}.explorers").motion()
    slider = next(iter(live.controls.values()))
    frames = []
    for value in np.linspace(slider.low, slider.high, _FRAMES):
        live.set(**{slider.name: float(value)})
        if live.error:
            raise RuntimeError(f"The loop of {paper} stops: {live.error}")
        frames.append(_with_palette(live.image.value))
    live.close()
    path.parent.mkdir(parents=True, exist_ok=True)
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=_FRAME_MS, loop=0)
    return live.scene.alt or live.title


def _with_palette(png: bytes) -> Image.Image:
    """Pillow's usual method takes seven times as long. This one tints the white, so that is reset."""
    frame = Image.open(io.BytesIO(png)).convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
    colours = np.reshape(frame.getpalette() or [], (-1, 3))
    colours[np.asarray(frame)[0, 0]] = 255
    frame.putpalette(colours.ravel().tolist())
    return frame
