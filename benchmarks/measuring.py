"""The time and memory that a command takes."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

COMMAND = str(Path(sys.executable).parent / "hullproof")
ROOT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float
    """The peak of the largest process."""
    status: int
    output: str


def measured(
    command: Sequence[object], folder: Path = ROOT, threads: int | None = None, **variables: str
) -> Usage:
    variables |= {f"{name}_NUM_THREADS": str(threads) for name in ("OMP", "NUMBA") if threads}
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), cwd=folder, env=os.environ | variables, stdout=log, stderr=log
        )
        _, status, resources = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        log.seek(0)
        return Usage(seconds, resources.ru_maxrss / 1024, process.returncode, log.read())


def show(rows: Sequence[dict[str, object]]) -> None:
    """As a Markdown table, for the docs."""
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(list(map(str, row.values())) for row in rows)]
    print("\n".join(f"| {' | '.join(line)} |" for line in lines), end="\n\n", flush=True)
