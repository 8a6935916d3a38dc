"""The shipped examples, with changes."""

from typing import Any

from pipeline.examples import shipped
from pipeline.inputs.text import read_toml

Tables = dict[str, Any]


def example(name: str, **changes: Tables) -> Tables:
    return changed(read_toml(shipped()[name]), changes)


def changed(tables: Tables, changes: Tables) -> Tables:
    return tables | {name: tables.get(name, {}) | keys for name, keys in changes.items()}


def only(tables: Tables, method: str, load: str) -> Tables:
    """And no buckling modes that would only be looked at."""
    kept = {key: table for key, table in tables.items() if key not in ("references", "comparison")}
    return changed(kept, {"analysis": {"methods": method, "loads": load}, "output": {"modes": 0}})
