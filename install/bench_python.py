"""Times a million rows on their way into pandas, through rowtrace and through pandas.read_sql, on one embedded server."""

import statistics
import time
from collections.abc import Callable
from urllib.parse import urlencode

import pandas
import rowtrace

ROWS, RUNS = 1_000_000, 5
QUERIES = {
    "integers, floats and text": "SELECT id, quantity, weight, region FROM sales",
    "with decimals, dates, times and booleans": "SELECT id, quantity, weight, region, amount, day, sold_at, paid FROM sales",
    "JSON": "SELECT id, details FROM sales",
}
TABLE = """CREATE TABLE sales AS SELECT n AS id, nullif(n % 9, 0) AS quantity, n / 7.0::float8 AS weight,
    'region ' || n % 50 AS region, (n % 100000 / 100.0)::numeric(12, 2) AS amount, date '2020-01-01' + n % 2000 AS day,
    timestamptz '2020-01-01' + n * interval '61 s' AS sold_at, n % 3 = 0 AS paid, jsonb_build_object('till', n % 12) AS details
FROM generate_series(1, :rows) n;
VACUUM ANALYZE sales"""


def seconds(read: Callable[[str], pandas.DataFrame], query: str) -> float:
    start = time.perf_counter()
    frame = read(query)
    elapsed = time.perf_counter() - start
    assert len(frame) == ROWS
    return elapsed


with rowtrace.connect("embedded") as db:
    db.sql(TABLE, rows=ROWS)
    (place,) = db.sql(
        "SELECT current_setting('unix_socket_directories'), current_setting('port'), user, current_database()"
    ).json["rows"]
    url = "postgresql+psycopg2://?" + urlencode(dict(zip(["host", "port", "user", "dbname"], place, strict=True)))
    readers: list[Callable[[str], pandas.DataFrame]] = [lambda sql: db.sql(sql).df(), lambda sql: pandas.read_sql(sql, url)]
    print("| Columns | `db.sql(...).df()` | `pandas.read_sql` | Ratio |\n|---|---|---|---|")
    for label, query in QUERIES.items():
        turns = [[seconds(read, query) for read in readers] for _ in range(RUNS)]
        ours, theirs = (statistics.median(times) for times in zip(*turns, strict=True))
        print(f"| {label} | {ours:.1f} s | {theirs:.1f} s | {ours / theirs:.2f} |", flush=True)
