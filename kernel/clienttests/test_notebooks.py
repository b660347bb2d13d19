"""Every notebook still gives the results that are stored in it. `make notebooks` stores fresh ones."""

import pytest
import run_notebooks
from clients import MIME, ROOT

# Times, sizes, estimates and the names of temporary tables differ between machines and server versions.
UNSTABLE = {"ms", "bytes", "table", "sql", "options", "reason"}


def stable(value):
    if isinstance(value, dict):
        kept = {key: stable(item) for key, item in value.items() if key not in UNSTABLE and not key.endswith(("_ms", "_sql"))}
        if kept.get("dry_run"):  # its count is an estimate
            del kept["row_count"]
        if "rows" in kept and kept.get("kind") != "frame":  # only a query's own rows have an order
            kept["rows"] = sorted(kept["rows"], key=str)
        return kept
    return [stable(item) for item in value] if isinstance(value, list) else value


def results(cell) -> list:
    outputs = cell.get("outputs", [])
    data = [stable(output.data[MIME]) for output in outputs if MIME in output.get("data", {})]
    return [bool(outputs), data, [output.ename for output in outputs if output.output_type == "error"]]


NOTEBOOKS = sorted(path for path in (ROOT / "notebooks").rglob("*.ipynb") if path.parent.name != ".ipynb_checkpoints")


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_notebook_gives_its_stored_results(path):
    for stored, fresh in zip(run_notebooks.read(path).cells, run_notebooks.run(path).cells, strict=True):
        assert results(fresh) == results(stored), stored.source
