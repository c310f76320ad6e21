"""A geared four-bar that pauses, and the drag links that lengthen its pause (Vasiliev)."""

from mechlib.dwell.design import Design
from mechlib.dwell.designer import design_indexer
from mechlib.dwell.model import DragLink, GearedFourBar, Indexer
from mechlib.dwell.pause import Dwell

__all__ = ["Design", "DragLink", "Dwell", "GearedFourBar", "Indexer", "design_indexer"]
