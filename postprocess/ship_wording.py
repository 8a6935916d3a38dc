"""The tables that only a ship's summary has, the same for the terminal and for the report."""

from postprocess.wording import Rows, Summary, figure, ratio

_FORMULAS = {"nr217": "NR 217", "proposal": "Proposal", "refitted": "Refitted", "schade": "Schade"}
_MEASURED = {"fe": "FE", "coupled_beam": "Coupled beams"}


def ship_tables(summary: Summary) -> dict[str, Rows]:
    """By title. Loads that give the same figures share a table."""
    tables: dict[str, Rows] = {}
    for row in summary["results"]:
        own = {}
        if len(row.get("tiers", ())) > 1:
            moment = figure(row["stress_moment"], row["unit"])
            own["Bending efficiency"] = _efficiency_rows(row)
            own[f"Stress at each tier's deck under {moment}"] = _stress_rows(row)
            own[f"Force on a window stile under {moment}"] = _stile_rows(row)
        if any(one != 1 for one in row.get("coefficients", {}).values()):
            own["Efficiency coefficients of the extended Smith method"] = _coefficient_rows(row)
        for title, rows in own.items():
            if tables.setdefault(title, rows) != rows:
                tables[f"{title}: {row['load']}"] = rows
    return tables


def _efficiency_rows(row: Summary) -> Rows:
    return [
        {"Tier": one["tier"], "Open": f"{100 * one['open_share']:.0f} %"}
        | {heading: ratio(one[key]) for key, heading in (_FORMULAS | _MEASURED).items() if key in one}
        for one in row["tiers"][:0:-1]
    ]


def _stress_rows(row: Summary) -> Rows:
    columns = {"stress": "All tiers together", "tier_by_tier_stress": "Without the tiers above"}
    return [
        {"Tier": one["tier"], _FORMULAS[row["formula"]]: ratio(one[row["formula"]])}
        | {heading: figure(abs(one[key]), "MPa") for key, heading in columns.items()}
        for one in row["tiers"][::-1]
    ]


def _stile_rows(row: Summary) -> Rows:
    return [
        {"Plate": one["plate"]}
        | {
            heading: figure(one[key] / 1e3, "kN")
            for key, heading in ({"rule": "NR 217"} | _MEASURED).items()
            if key in one
        }
        for one in row["stiles"]
    ]


def _coefficient_rows(row: Summary) -> Rows:
    return [{"Plate": plate, "Coefficient": ratio(one)} for plate, one in row["coefficients"].items()]
