"""How long the shipped detail takes past its limit load. Run as `python -m benchmarks.pillar_speed`."""

import sys
import time

from pipeline import stages
from pipeline.case.loading import load_case
from pipeline.examples import shipped
from pipeline.methods.fe import load_solver
from pipeline.progress import silent

_LONGEST = 300.0  # seconds


def main() -> None:
    load_solver(silent)
    start = time.perf_counter()
    result = stages.run_method(load_case(shipped()["pillar_bulkhead"]), "fe", "compression", silent)
    whole, own = time.perf_counter() - start, result.details
    print(f"{own['elements']:,} shells, {own['factorisations']} factorisations, stop: {own['stop']}")
    print(f"Solving {result.seconds:.0f} s, and {whole:.0f} s with meshing and reading the fields")
    sys.exit(own["stop"] != "past_peak" or whole > _LONGEST)


if __name__ == "__main__":
    main()
