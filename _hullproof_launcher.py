"""The `hullproof` command.

Our packages have everyday names, so a user's own `pipeline.py` or `postprocess.py` must not get in ahead of
them when PYTHONPATH holds the working folder.
"""

import atexit
import gc
import sys
from pathlib import Path


def main() -> None:
    working_folder = Path.cwd().resolve()
    if working_folder != Path(__file__).resolve().parent:
        sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != working_folder]

    # Importing makes many objects and next to no rubbish. Looking for some took a fifth of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

    from pipeline.cli import main as run_command

    run_command()
