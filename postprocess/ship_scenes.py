"""Coupled beams beside FE, in pyvista. Only the rendering process imports this."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyvista as pv

_VIEW_FROM = (-0.22, -1.0, 0.3)
_WIDTH, _HEIGHT = 1300, 430
_VISIBLE_SHARE = 0.03
"""Of the ship's length."""


def draw_beside(views: Sequence[Mapping[str, Any]], target: str) -> float:
    """Each view has a title and a source, and may be half a ship. Returns the magnification."""
    grids = [_whole(pv.read(view["source"]), view["shortened"]) for view in views]
    furthest = max(np.abs(grid["displacement"][:, 2]).max() for grid in grids)
    scale = float(f"{max(1.0, _VISIBLE_SHARE * np.ptp(grids[0].points[:, 0]) / (furthest or 1)):.1g}")
    top = max(float(np.percentile(np.abs(grid["axial_stress"]), 99.5)) for grid in grids) or 1.0
    plotter = pv.Plotter(
        off_screen=True, shape=(len(grids), 1), window_size=(_WIDTH, _HEIGHT * len(grids)), border=False
    )
    bar = {
        "position_x": 0.3,
        "position_y": 0.0,
        "width": 0.4,
        "height": 0.1,
        "fmt": "%.0f",
        "title": "",
        "label_font_size": 16,
        "color": "black",
    }
    size = np.ptp(grids[0].points, axis=0)
    for number, (view, grid) in enumerate(zip(views, grids, strict=True)):
        plotter.subplot(number, 0)
        plotter.set_background("white")
        grid.points = grid.points + scale * grid["displacement"] * (0, 1, 1)
        shading = {"ambient": 0.6, "diffuse": 0.45, "cmap": "coolwarm", "clim": (-top, top)}
        plotter.add_mesh(
            grid,
            scalars="axial_stress",
            show_scalar_bar=number == len(grids) - 1,
            scalar_bar_args=bar,
            **shading,
        )
        plotter.add_text(view["title"], font_size=10, color="black")
        plotter.enable_parallel_projection()
        plotter.view_vector(_VIEW_FROM, viewup=(0, 0, 1))
        height = size[2] + 0.3 * size[1] + 0.1 * size[0]
        plotter.camera.parallel_scale = max(
            0.66 * height, 0.53 * (size[0] + 0.22 * size[1]) * _HEIGHT / _WIDTH
        )
    plotter.screenshot(target)
    plotter.close()
    return scale


def _whole(grid: Any, is_half: bool) -> Any:
    if "axial_stress" not in grid.cell_data:
        grid["axial_stress"] = -np.asarray(grid["membrane_stress"])[:, 0]
    if not is_half:
        return grid
    image = grid.copy()
    image.points = grid.points * (-1, 1, 1) + (2 * grid.points[:, 0].max(), 0, 0)
    return grid.merge(image, merge_points=False)
