"""Where did this row come from? PostgreSQL queries and their provenance, from Python.

    with rowtrace.connect("embedded") as db:
        db.load(sales, "sales", key="receipt")
        report = db.sql("SELECT region, sum(amount) AS total FROM sales WHERE year = :year GROUP BY 1", year=2026)
        report.provenance(rows=[0])["sales"].df()

In IPython, `%load_ext rowtrace` adds `%%rowtrace` cells and the magics. All the work is done by the rowtrace binary.
"""

from ._connection import Connection, connect
from ._errors import (
    ConnectionError,
    Error,
    InternalError,
    Interrupted,
    LimitExceeded,
    SQLError,
    StaleFrame,
    Unsupported,
    UsageError,
)
from ._ipython import current, load_ipython_extension, unload_ipython_extension
from ._result import Result, Source

__all__ = [
    "Connection",
    "ConnectionError",
    "Error",
    "InternalError",
    "Interrupted",
    "LimitExceeded",
    "Result",
    "SQLError",
    "Source",
    "StaleFrame",
    "Unsupported",
    "UsageError",
    "connect",
    "current",
    "load_ipython_extension",
    "unload_ipython_extension",
]
