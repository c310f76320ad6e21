"""The reader's own drive: a sheet and measured strokes in; the cam, its checks and its files out."""

from mechlib.cam.workshop.cam_tables import sheet_table
from mechlib.cam.workshop.presets import PRESETS
from mechlib.cam.workshop.studying import study
from mechlib.cam.workshop.uploads import EXAMPLE_SHEET, EXAMPLE_STROKES, UPLOADS, read_sheet, read_strokes

__all__ = [
    "EXAMPLE_SHEET",
    "EXAMPLE_STROKES",
    "PRESETS",
    "UPLOADS",
    "read_sheet",
    "read_strokes",
    "sheet_table",
    "study",
]
