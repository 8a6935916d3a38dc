"""FE curves kept between runs, under a hash of their case and of the code that computed them."""

import hashlib
import json
import os
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

FORMAT = 1

_SOURCES = (
    "meshing/*.py",
    "pipeline/case/*.py",
    "pipeline/fe.py",
    "pipeline/seeding.py",
    "pipeline/tracing.py",
    "pipeline/girder/panel_curves.py",
    "solvers/linear.py",
    "solvers/continuation/*.py",
    "solvers/shell/*.py",
    "structures/*.py",
)


def folder() -> Path:
    return Path(os.environ.get("HULLPROOF_CACHE") or user_cache_path("hullproof")) / "curves"


def fetch(key: str) -> list[list[float]] | None:
    """Strains and stresses. A missing or damaged entry is just computed again."""
    try:
        entry = json.loads(_path(key).read_bytes())
        points = np.array(entry["points"], dtype=float)
        is_whole = entry["format"] == FORMAT and points.ndim == 2 and len(points) == 2 and points.shape[1] > 1
        return points.tolist() if is_whole and np.isfinite(points).all() else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def keep(key: str, points: list[list[float]]) -> bool:
    """Returns whether that worked. Another run never sees half an entry."""
    try:
        folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder()) as name:
            draft = Path(name) / "curve.json"
            draft.write_text(json.dumps({"format": FORMAT, "points": points}), encoding="utf-8")
            draft.replace(_path(key))
    except OSError:
        return False
    return True


def _path(key: str) -> Path:
    return folder() / f"{hashlib.sha256(code_fingerprint() + key.encode()).hexdigest()}.json"


@cache
def code_fingerprint(*more: str) -> bytes:
    """Of the shell solver and what feeds it, and of any further patterns."""
    root = Path(__file__).parent.parent
    return hashlib.sha256(
        b"".join(path.read_bytes() for pattern in (*_SOURCES, *more) for path in sorted(root.glob(pattern)))
    ).digest()
