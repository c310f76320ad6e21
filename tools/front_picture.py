"""Make the README's picture from the pictures of the start notebook.

Usage: python -m tools.front_picture
"""

import base64
import io
from pathlib import Path

import nbformat
from PIL import Image, ImageOps

from mechlib.sources import NOTEBOOKS

_TILE = (800, 360)

if __name__ == "__main__":
    notebook = nbformat.read(NOTEBOOKS / "00_start_here.ipynb", as_version=4)
    outputs = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    pictures = [base64.b64decode(data["image/png"]) for data in outputs if "image/png" in data]
    sheet = Image.new("RGB", (2 * _TILE[0], (len(pictures) + 1) // 2 * _TILE[1]), "white")
    for place, picture in enumerate(pictures):
        tile = ImageOps.pad(Image.open(io.BytesIO(picture)).convert("RGB"), _TILE, color="white")
        sheet.paste(tile, (place % 2 * _TILE[0], place // 2 * _TILE[1]))
    sheet.save(Path(__file__).parents[1] / "docs" / "mechanisms.png", optimize=True)
