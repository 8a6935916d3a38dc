"""How long coupled beams take on the shipped ships. Run as `python -m benchmarks.ship_speed`."""

import time
from statistics import median

from pipeline import stages
from pipeline.case.loading import load_case
from pipeline.examples import shipped
from pipeline.inputs.text import read_toml
from pipeline.progress import silent

_REPEATS = 3
_CASES = (("post_panamax", "local"), ("post_panamax", "global"), ("passenger_ship", "local"))


def main() -> None:
    print("| Ship | Basis | Load | Beams | Unknowns | Steps | Stop | Ultimate moment | Reading | Solving |")
    print("|---" * 10 + "|")
    for name, basis in _CASES:
        for load in ("sagging", "hogging"):
            tables = read_toml(shipped()[name]) | {
                "analysis": {"methods": "coupled_beam"},
                "coupled_beam": {"basis": basis},
                "smith": {"curves": "iacs"},
            }
            reading, solving = [], []
            for _ in range(_REPEATS):
                start = time.perf_counter()
                case = load_case(tables)
                reading.append(time.perf_counter() - start)
                result = stages.run_method(case, "coupled_beam", load, silent)
                solving.append(result.seconds)
            own = result.details
            sizes = len(own["beams"]), f"{own['unknowns']:,}", own["steps"], own["stop"]
            times = (f"{median(one):.2g} s" for one in (reading, solving))
            print(
                "|",
                *(
                    f"{cell} |"
                    for cell in (name, basis, load, *sizes, f"{result.value or 0:,.0f} kNm", *times)
                ),
                flush=True,
            )


if __name__ == "__main__":
    main()
