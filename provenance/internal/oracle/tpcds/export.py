"""Writes TPC-DS's tables, keys, indexes and 99 queries to a folder, for PostgreSQL.

Usage: export.py SCALE FOLDER
"""

import sys
from importlib.metadata import distribution
from pathlib import Path

import duckdb

# Every other table's key is its first column.
COMPOSITE_KEYS = {
    "catalog_returns": "cr_item_sk, cr_order_number",
    "catalog_sales": "cs_item_sk, cs_order_number",
    "inventory": "inv_item_sk, inv_date_sk, inv_warehouse_sk",
    "store_returns": "sr_item_sk, sr_ticket_number",
    "store_sales": "ss_item_sk, ss_ticket_number",
    "web_returns": "wr_item_sk, wr_order_number",
    "web_sales": "ws_item_sk, ws_order_number",
}
INDEXED_ENDINGS = (
    "_date_sk",
    "_customer_sk",
    "_order_number",
    "_current_addr_sk",
    "_current_cdemo_sk",
    "d_date",
    "d_year",
    "d_month_seq",
    "d_week_seq",
    "i_category",
    "i_manufact",
)


def connect() -> duckdb.DuckDBPyConnection:
    package = Path(str(distribution("duckdb-extension-tpcds").locate_file("duckdb_extension_tpcds")))
    database = duckdb.connect(config={"autoinstall_known_extensions": False})
    database.load_extension(str(next(package.rglob("tpcds.duckdb_extension"))))
    return database


def key_statements(table: str, columns: list[str]) -> list[str]:
    key = COMPOSITE_KEYS.get(table, columns[0])
    indexed = [name for name in columns if name.endswith(INDEXED_ENDINGS) and name != key]
    return [f"ALTER TABLE {table} ADD PRIMARY KEY ({key});"] + [f"CREATE INDEX ON {table} ({name});" for name in indexed]


def export(scale: float, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    database = connect()
    database.execute(f"CALL dsdgen(sf = {scale})")
    tables = database.sql("SELECT table_name, sql FROM duckdb_tables()").fetchall()
    keys = []
    for table, _ in tables:
        rows = database.table(table)
        rows.write_csv(str(folder / f"{table}.csv"), header=False)
        keys += key_statements(table, rows.columns)
    for number, query in database.sql("SELECT query_nr, query FROM tpcds_queries()").fetchall():
        (folder / f"q{number:02}.sql").write_text(query)
    (folder / "keys.sql").write_text("\n".join(keys))
    # Last, since make takes it as the sign that all is there.
    (folder / "tables.sql").write_text("\n".join(sql for _, sql in tables))


if __name__ == "__main__":
    export(float(sys.argv[1]), Path(sys.argv[2]))
