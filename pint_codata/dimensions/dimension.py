"""Stored solutions and explanations look for `Dimension` by this path."""

from ..formulas.dimension import Dimension

__all__ = ["Dimension"]
