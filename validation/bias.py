"""How each simplified method lies against FE over a dataset. A pair counts only if both are ok."""

import math
from typing import Any

import pandas as pd

from validation.statistics import bias_and_scatter

UNCONSERVATIVE = 1.05
"""A ratio to FE above this is counted as unconservative."""


def compared(results: pd.DataFrame) -> pd.DataFrame:
    """The rows that have a ratio to FE, with FE's strength as `fe`."""
    rows = results[(results["method"] != "fe") & results["ratio_to_fe"].notna()]
    return rows.assign(fe=rows["value"] / rows["ratio_to_fe"])


def bias_by_method(results: pd.DataFrame) -> list[dict[str, Any]]:
    groups = compared(results).groupby(["method", "load"], sort=False)
    return [{"method": method, "load": load, **bias_of(rows)} for (method, load), rows in groups]


def bias_of(rows: pd.DataFrame) -> dict[str, Any]:
    ratios = rows["ratio_to_fe"].to_numpy(dtype=float)
    scatter = bias_and_scatter(ratios)[1]
    return {
        "count": len(ratios),
        "bias": float(ratios.mean()),
        "cov": None if math.isnan(scatter) else scatter,
        "lowest": float(ratios.min()),
        "highest": float(ratios.max()),
        "unconservative": int((ratios > UNCONSERVATIVE).sum()),
    }
