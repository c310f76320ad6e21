"""The reader's files: designs as TOML, tables in, drawings out."""

from mechlib.files.account import accounts
from mechlib.files.designs import load_design, save_design
from mechlib.files.drawings import Drawing, Layer
from mechlib.files.reading import Uploaded
from mechlib.files.tables import Column, read_table

__all__ = ["Column", "Drawing", "Layer", "Uploaded", "accounts", "load_design", "read_table", "save_design"]
