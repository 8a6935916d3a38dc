"""How time and memory grow with a hull module's size. It fails if a target is missed."""

import sys

from benchmarks.cases import Tables, example, only
from benchmarks.measuring import show, show_machine
from benchmarks.timed_run import TimedRun, timed_run

_FLOOR, _FLOOR_FROM = 1.5, 15_000
_TIME_GROWTH, _MEMORY_GROWTH = 15, 13
_LONGEST, _LARGEST = 1200, 8000  # seconds and MB


def module(across: int, along: int, web: int, flange: int, spaces: int = 2) -> Tables:
    mesh = {"between_stiffeners": across, "along_span": along, "web": web, "flange": flange}
    tables = example(
        "hull_module", mesh=mesh, structure={"frame_spaces": spaces}, solver={"max_elements": 10**6}
    )
    return only(tables, "fe", "sagging")


def whole_ship() -> Tables:
    mesh = {"graded": False, "symmetry": False, "between_stiffeners": 4, "web": 2, "along_span": 8}
    return only(example("passenger_ship", mesh=mesh, solver={"max_elements": 10**6}), "linear", "sagging")


MODELS = {
    "Coarse": module(4, 18, 2, 1),
    "Medium": module(6, 20, 3, 2),
    "Default": module(8, 24, 4, 2),
    "Fine": module(16, 52, 8, 4),
    "Coarse and long": module(4, 18, 2, 1, spaces=20),
}


def row(name: str, run: TimedRun) -> dict[str, object]:
    return {
        "Mesh": name,
        "Shells": f"{run.row['elements']:,}",
        "Unknowns": f"{run.unknowns:,}",
        "Stop": run.row.get("stop", "linear"),
        "Iterations": run.row.get("iterations", 1),
        "Solving": f"{run.seconds:.3g} s",
        "Meshing and saving": f"{run.whole - run.seconds:.2g} s",
        "Memory": f"{run.megabytes / 1000:.2f} GB",
    }


def main() -> bool:
    show_machine()
    runs = {name: timed_run(tables) for name, tables in MODELS.items()}
    linear = timed_run(whole_ship())
    show([row(name, run) for name, run in (runs | {"Whole ship": linear}).items()])
    show([{"Mesh": name, **run.split_row()} for name, run in runs.items()])

    fine, small = runs["Fine"], runs["Coarse"]
    met = [run.seconds <= _FLOOR * run.floor for run in runs.values() if run.row["elements"] >= _FLOOR_FROM]
    met += [run.row["status"] == "ok" for run in (*runs.values(), linear)]
    met += [fine.row["elements"] >= 100_000, fine.whole < _LONGEST, fine.megabytes < _LARGEST]
    met += [linear.row["elements"] >= 300_000]
    for name in ("Fine", "Coarse and long"):
        large = runs[name]
        more = large.row["elements"] / small.row["elements"]
        time = (large.seconds / large.row["iterations"]) / (small.seconds / small.row["iterations"])
        memory = large.megabytes / small.megabytes
        print(
            f"{name}: {more:.1f} times the shells, {time:.1f} times the time an iteration, {memory:.1f} "
            "times the memory"
        )
        met += [time / more <= _TIME_GROWTH / 10, memory / more <= _MEMORY_GROWTH / 10]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
