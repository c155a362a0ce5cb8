"""Draws histories, budgets and correlation matrices. matplotlib is imported on first use."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..magnitudes.sources import Floats
from .table import optional_module

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BLUE, _RED, _GREY = "#1f6fb2", "#c8442f", "#666666"


def _subplots(*grid: int, **options: Any) -> Any:
    pyplot = optional_module("matplotlib.pyplot", "plot")
    return pyplot.subplots(*grid, layout="constrained", **options)[1]


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _set_title(ax: Axes, title: str, width: int = 70) -> None:
    ax.set_title(_literal(textwrap.fill(title, width)), fontsize=11)


def history(
    title: str,
    years: Sequence[int],
    values: Sequence[float],
    std_devs: Sequence[float],
    ax: Axes | None,
) -> Axes:
    """Draw each value against the last, on a scale that is logarithmic away from it."""
    scale, unit = (1e6 / values[-1], "ppm") if values[-1] else (1.0, "absolute")
    shifts, errors = (np.array(values) - values[-1]) * scale, np.abs(np.array(std_devs) * scale)
    below = None
    if ax is None:
        ax, below = _subplots(2, 1, sharex=True, height_ratios=(5, 2), figsize=(7.5, 5.2))
    exact = errors == 0
    ax.axhline(0, color=_GREY, linewidth=0.8)
    ax.errorbar(years, shifts, errors, fmt="o", color=_BLUE, capsize=3, markersize=4.5)
    if exact.any():
        ax.plot(np.array(years)[exact], shifts[exact], "D", color=_RED, label="exact", zorder=3)
        ax.legend(frameon=False)
    sizes = [size for size in (*errors, *np.abs(shifts)) if size > 1e-9]
    if sizes:
        linear_range = 10 ** math.ceil(math.log10(min(errors[~exact], default=min(sizes))))
        ax.set_yscale("symlog", linthresh=linear_range)
        reach = 3 * max(linear_range, *(np.abs(shifts) + errors))
        ax.set_ylim(-reach, reach)
    ax.set_ylabel(f"difference from {years[-1]} ({unit})")
    _set_title(ax, title)
    if below is not None:
        below.plot(np.array(years)[~exact], errors[~exact], "o-", color=_BLUE, markersize=4.5)
        if not exact.all():
            below.set_yscale("log")
            below.set_ylim(errors[~exact].min() / 4, errors.max() * 4)
        below.set_ylabel(f"σ ({unit})")
    for axes in (ax, below or ax):
        axes.set_xticks(years)
        axes.tick_params(labelsize=9)
        axes.grid(alpha=0.25)
    return ax


def shares(title: str, labels: Sequence[str], fractions: Sequence[float], ax: Axes | None) -> Axes:
    if ax is None:
        ax = _subplots(figsize=(7.5, 1.5 + 0.35 * len(labels)))
    percents = 100 * np.array(fractions)
    bars = ax.barh(range(len(labels)), percents, color=[_RED if p < 0 else _BLUE for p in percents])
    ax.bar_label(bars, [f"{p:z.1f} %" for p in percents], padding=3, fontsize=9)
    ax.set_yticks(range(len(labels)), map(_literal, labels))
    ax.invert_yaxis()
    ax.axvline(0, color=_GREY, linewidth=0.8)
    ax.use_sticky_edges = False
    ax.margins(x=0.16)
    ax.set_xlabel("share of the variance (%)")
    _set_title(ax, title)
    return ax


def heat_map(title: str, labels: Sequence[str], matrix: Floats, ax: Axes | None) -> Axes:
    count = len(labels)
    if ax is None:
        side = min(2.8 + 0.42 * count, 14)
        ax = _subplots(figsize=(side + 1, side))
    image = ax.imshow(matrix, cmap="RdBu_r", vmin=-1, vmax=1)
    ax.figure.colorbar(image, ax=ax, label="correlation coefficient", shrink=0.8)
    if count <= 60:
        ax.set_xticks(range(count), map(_literal, labels), rotation=45, ha="right")
        ax.set_yticks(range(count), map(_literal, labels))
    if count <= 16:
        for (i, j), r in np.ndenumerate(matrix):
            colour = "white" if abs(r) > 0.6 else "black"
            ax.text(j, i, f"{r:z.3f}", ha="center", va="center", color=colour, fontsize=8)
    _set_title(ax, title, 24 + 3 * count)
    return ax
