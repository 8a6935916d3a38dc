"""hullproof's Python API.

import pipeline

run = pipeline.run("panel.toml", out="runs/panel")
print(run.results)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pipeline.clashes import refuse_clashes
from pipeline.errors import InputError
from pipeline.version import __version__

if TYPE_CHECKING:
    from pipeline.api import Run, load_run, run
    from pipeline.datasets import load, sweep

__all__ = ["InputError", "Run", "__version__", "load", "load_run", "run", "sweep"]

refuse_clashes()


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `hullproof --help` does not wait for NumPy.
    if name in __all__:
        return getattr(
            import_module("pipeline.datasets" if name in ("load", "sweep") else "pipeline.api"), name
        )
    raise AttributeError(f"module 'pipeline' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
