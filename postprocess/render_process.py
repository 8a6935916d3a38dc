"""The process in which VTK draws. Without a graphics library VTK crashes, and must take nothing with it.

It reads one JSON request from its standard input, and prints the pictures' magnifications as JSON.
"""

import json
import sys
from pathlib import Path
from typing import Any

import pyvista as pv

from postprocess.scenes import Scenery, aim
from postprocess.ship_scenes import draw_beside
from postprocess.viewer import fill_window

_SIZE = (1300, 720)


def _draw(plotter: Any, picture: dict[str, Any], scenery: Scenery) -> float:
    if picture["views"]:
        return draw_beside(picture["views"], picture["target"])
    plotter.clear_actors()
    plotter.remove_legend(render=False)
    grid, scale = pv.read(picture["source"]), 1.0
    if picture["field"] == "mesh":
        scenery.add_mesh(plotter, grid)
    else:
        grid = scenery.closer(grid)
        scale = scenery.magnification(grid)
        scenery.add_shape(plotter, grid, picture["field"], scale)
    aim(plotter, scenery.is_upright(grid))
    plotter.render()
    plotter.screenshot(picture["target"])
    return scale


def main() -> None:
    request = json.load(sys.stdin)
    scenery = Scenery(request["imported"])
    if "window" in request:
        plotter = pv.Plotter(title="hullproof", window_size=_SIZE)
        fill_window(plotter, Path(request["folder"]), request["window"], scenery)
        plotter.show()
        return
    plotter = pv.Plotter(off_screen=True, window_size=_SIZE)
    print(json.dumps([_draw(plotter, picture, scenery) for picture in request["pictures"]]))


if __name__ == "__main__":
    main()
