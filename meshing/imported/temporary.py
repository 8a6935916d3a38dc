"""Handing bytes to meshio, whose readers need a real file."""

import io
import tempfile
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any


def read_bytes(reader: Callable[[str], Any], raw: bytes, suffix: str) -> Any:
    # meshio prints its warnings.
    with tempfile.TemporaryDirectory(prefix="hullproof-") as folder, redirect_stderr(io.StringIO()):
        path = Path(folder) / f"mesh{suffix}"
        path.write_bytes(raw)
        return reader(str(path))
