"""Runs the notebooks given as arguments and stores their outputs in them."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def read(path: Path) -> nbformat.NotebookNode:
    notebook: nbformat.NotebookNode = nbformat.read(path, as_version=4)  # type: ignore[no-untyped-call]
    return notebook


def run(path: Path) -> nbformat.NotebookNode:
    """The notebook with fresh outputs. Only a cell tagged raises-exception may fail."""
    client = NotebookClient(read(path), timeout=120, record_timing=False, coalesce_streams=True)
    return client.execute(cwd=str(path.parent))


if __name__ == "__main__":
    for name in sys.argv[1:]:
        nbformat.write(run(Path(name)), name)  # type: ignore[no-untyped-call]
        print("Stored the outputs of", name)
