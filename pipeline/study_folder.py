"""The folder of a validation or a convergence study, which is written only by its own kind of study."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pipeline.errors import InputError
from pipeline.run_folder import is_empty, writing

FORMAT = 1


def claim(folder: Path, record: str) -> None:
    """`record` is the name of the study's JSON file. A new study replaces the last one there."""
    if not is_empty(folder) and _earlier(folder / record) is None:
        raise InputError(f"{folder}: holds files that are not such a study. Choose a new or empty folder.")


def save(folder: Path, record: str, contents: Mapping[str, Any], files: Iterable[Path]) -> None:
    """Write the record last, and remove those of the earlier study's files that were not written again."""
    names = sorted(path.relative_to(folder).as_posix() for path in files)
    stale = set(_earlier(folder / record) or []) - set(names)
    text = json.dumps({"format": FORMAT, **contents, "files": names}, indent=2, allow_nan=False)
    with writing(folder):
        (folder / record).write_text(text + "\n", encoding="utf-8")
        for path in folder.glob("pictures/*.png"):
            if path.relative_to(folder).as_posix() in stale:
                path.unlink()


def _earlier(path: Path) -> list[str] | None:
    try:
        contents = json.loads(path.read_bytes())
        return [str(name) for name in contents["files"]] if contents["format"] <= FORMAT else None
    except (OSError, ValueError, KeyError, TypeError):
        return None
