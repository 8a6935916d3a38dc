"""Each case's results, kept as soon as they arrive. The dataset's tables are made from these."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pipeline.storage import disk
from pipeline.sweeps.plan import Planned

FORMAT = 1
CASES, FIELDS = "cases", "fields"

Row = dict[str, Any]


class Store:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def rows(self, case: Planned) -> dict[str, Row]:
        """By the key of each analysis. What is damaged counts as missing."""
        try:
            record = json.loads(self._path(case).read_bytes())
            rows = record["results"] if record["format"] == FORMAT else {}
            return {key: row for key, row in rows.items() if row["status"] and "value" in row}
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return {}

    def missing(self, case: Planned, timeout: float | None, retry: bool) -> list[str]:
        """With those that ran out of less time than they have now, and with `retry` all that failed."""

        def is_due(row: Row | None) -> bool:
            if row is None or (retry and row["status"] == "failed"):
                return True
            if row.get("fields") and not (self._folder / row["fields"]).is_dir():
                return True
            return row.get("stop") == "timeout" and (timeout is None or timeout > row["seconds"])

        rows = self.rows(case) if case.analyses else {}
        return [key for key in case.analyses if is_due(rows.get(key))]

    def add(self, case: Planned, rows: Mapping[str, Row]) -> None:
        """A row's `files` are its fields. They go first, so that no row names missing ones."""
        with disk.writing(self._folder):
            for key, row in rows.items():
                place = f"{FIELDS}/{case.key}_{key[:8]}"
                for name, contents in row.pop("files", {}).items():
                    if Path(name).anchor or ".." in Path(name).parts:
                        continue
                    with disk.whole_file(self._folder / place / name) as part:
                        part.write_bytes(contents)
                    row["fields"] = place
            record = {"format": FORMAT, "case": case.tables, "results": self.rows(case) | dict(rows)}
            disk.write_whole(self._path(case), json.dumps(record))

    def _path(self, case: Planned) -> Path:
        return self._folder / CASES / f"{case.key}.json"
