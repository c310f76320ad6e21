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
        frames.append(Image.open(io.BytesIO(live.image.value)).convert("RGB"))
    live.close()
    path.parent.mkdir(parents=True, exist_ok=True)
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=_FRAME_MS, loop=0)
    return live.scene.alt or live.title
