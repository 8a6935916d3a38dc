"""Starting a module of ours in a process of its own."""

import os
import sys
from pathlib import Path


def python_module(name: str) -> tuple[list[str], dict[str, str]]:
    """The command and its environment.

    The child finds modules just where we did, and not in the working folder, where a user's own may lie.
    """
    search_path = os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path)
    return [sys.executable, "-P", "-m", name], os.environ | {"PYTHONPATH": search_path}
