"""How far the default mesh, extent and steps are from converged."""

import pipeline
from benchmarks.cases import Tables, example
from pipeline.case.loading import load_case


def average_panel(span: float, spacing: float, thickness: float, stiffener: str) -> Tables:
    sizes = {"span": span, "spacing": spacing, "thickness": thickness, "stiffener": stiffener}
    return {
        "materials": {"steel": {"youngs_modulus": 206_000, "yield_stress": 315}},
        "structure": {"kind": "stiffened_panel", "material": "steel", **sizes},
        "imperfections": [{"kind": "waves", "level": "average"}],
    }


CASES = {
    "`deck_panel`": example("deck_panel"),
    "`bottom_panel`": example("bottom_panel"),
    "`flat_bar_panel`": example("flat_bar_panel"),
    "L 200x9+90x12 on 2400 x 700 x 12": average_panel(2400, 700, 12, "L 200x9+90x12"),
    "T 600x8+200x15 on 3000 x 800 x 10": average_panel(3000, 800, 10, "T 600x8+200x15"),
    "FB 300x12 on 2400 x 800 x 15": average_panel(2400, 800, 15, "FB 300x12"),
    "FB 100x10 on 700 x 800 x 8": average_panel(700, 800, 8, "FB 100x10"),
}


def strength(tables: Tables) -> float:
    quiet = {"analysis": {"methods": ["fe"]}, "comparison": {}, "output": {"modes": 0}}
    return float(pipeline.run(tables | quiet).results["value"][0])


def main() -> None:
    print("| Panel | Default (MPa) | Mesh × 2 | Stiffeners and frames × 2 | Step / 5 | 9 points |")
    print("|---" * 6 + "|")
    for name, tables in CASES.items():
        resolved = load_case(tables).portable()[0]
        structure = resolved["structure"]
        variants: list[Tables] = [
            {"mesh": {key: 2 * count for key, count in resolved["mesh"].items()}},
            {"structure": structure | {key: 2 * structure[key] for key in ("stiffeners", "frames")}},
            {"solver": {"step": resolved["solver"]["step"] / 5}},
            {"solver": {"thickness_points": 9}},
        ]
        default = strength(resolved)
        changes = [f"{100 * (strength(resolved | variant) / default - 1):+.2f} %" for variant in variants]
        print(f"| {name} | {default:.1f} | {' | '.join(changes)} |", flush=True)


if __name__ == "__main__":
    main()
