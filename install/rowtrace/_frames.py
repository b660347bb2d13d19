"""DataFrames to and from Arrow files, which the binary reads and writes. pandas, Polars and pyarrow load on first use."""

from __future__ import annotations

import datetime
import importlib
import json
import uuid
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import UsageError
from ._values import plain, to_json

if TYPE_CHECKING:
    import pandas
    import polars

EXTENSION_NAME = b"ARROW:extension:name"


def need(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"This needs {module}. Install it, or install rowtrace with its python extra.") from error


def _is(value: object, library: str, *kinds: str) -> bool:
    return any(kind.__module__.split(".")[0] == library and kind.__name__ in kinds for kind in type(value).__mro__)


def is_table(value: object) -> bool:
    return _is(value, "pandas", "DataFrame") or _is(value, "polars", "DataFrame", "LazyFrame") or _is(value, "pyarrow", "Table")


def write(data: Any, path: Path) -> None:
    pa = need("pyarrow")
    if _is(data, "pandas", "DataFrame"):
        data = _table([_pandas_column(name, column) for name, column in _pandas_columns(data)])
    elif _is(data, "polars", "DataFrame", "LazyFrame"):
        data = _table([_polars_column(column) for column in data.lazy().collect()])
    elif not is_table(data):
        raise UsageError(f"Give a pandas or Polars DataFrame, an Arrow table or a path, not a {type(data).__name__}.")
    with pa.ipc.new_stream(str(path), data.schema) as file:
        file.write_table(data, max_chunksize=1 << 16)


def _table(columns: list[tuple[Any, Any]]) -> Any:
    pa = need("pyarrow")
    return pa.Table.from_arrays([values for _, values in columns], schema=pa.schema([field for field, _ in columns]))


def _pandas_columns(data: Any) -> list[tuple[str, Any]]:
    """The index counts as columns, unless it only numbers the rows."""
    columns = []
    for position in range(data.index.nlevels):
        level = data.index.get_level_values(position)
        repeats_a_column = level.name in list(data.columns) and level.equals(need("pandas").Index(data[level.name]))
        if not repeats_a_column and (level.name is not None or (level.dtype.kind not in "iu" and len(level) > 0)):
            columns.append(("index" if level.name is None else str(level.name), level.to_series()))
    return columns + [
        (" ".join(map(str, name)) if isinstance(name, tuple) else str(name), column) for name, column in data.items()
    ]


def _pandas_column(name: str, column: Any) -> tuple[Any, Any]:
    pa, pd = need("pyarrow"), need("pandas")
    if isinstance(column.dtype, (pd.CategoricalDtype, pd.SparseDtype)) and not _has_plain_categories(column):
        column = column.astype(object)
    if column.dtype == object or isinstance(column.dtype, (pd.PeriodDtype, pd.IntervalDtype)):
        return _object_column(name, column.astype(object).where(column.notna(), None).tolist())
    try:
        values = pa.array(column, from_pandas=True)
    except pa.ArrowException as error:
        raise UsageError(f"Column {name} cannot be loaded: {error}.") from None
    return pa.field(name, values.type), values


def _has_plain_categories(column: Any) -> bool:
    return hasattr(column, "cat") and column.cat.categories.inferred_type in ("string", "integer", "floating", "boolean")


def _polars_column(column: Any) -> tuple[Any, Any]:
    pa, pl = need("pyarrow"), need("polars")
    if column.dtype == pl.Object:
        return _object_column(column.name, column.to_list())
    if str(column.dtype) in ("Int128", "UInt128"):
        column = column.cast(pl.Decimal(38, 0))
    values = column.to_arrow()
    return pa.field(column.name, values.type), values


def _kind(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return "datetime" if value.tzinfo is None else "datetime with a time zone"
    if isinstance(value, datetime.time) and value.tzinfo is not None:
        return "time with a time zone"
    return "dict" if isinstance(value, dict) else "list" if isinstance(value, (list, tuple)) else type(value).__name__


def _holds_dict(value: object) -> bool:
    return isinstance(value, dict) or (isinstance(value, (list, tuple)) and any(map(_holds_dict, value)))


def _object_column(name: str, items: list[Any]) -> tuple[Any, Any]:
    """Left to itself, pyarrow would fill dicts up to the same keys, and take a mix of dates and times for the first of them."""
    pa = need("pyarrow")
    if set(map(type, items)) - {str, type(None)}:
        items = [plain(item) for item in items]
    kinds = {_kind(item) for item in items if item is not None}

    def as_text(spell: Any, metadata: dict[bytes, bytes] | None = None) -> tuple[Any, Any]:
        values = pa.array([None if item is None else spell(item) for item in items], pa.large_string())
        return pa.field(name, values.type, metadata=metadata), values

    def as_sql(sql_type: str) -> tuple[Any, Any]:
        return as_text(str, {b"postgresql.type": f"{sql_type} as text".encode()})

    try:
        if kinds == {"list"} and not any(map(_holds_dict, items)):
            try:
                values = pa.array(items)
                return pa.field(name, values.type), values
            except pa.ArrowException:
                pass  # lists of mixed values are JSON
        if kinds & {"dict", "list"}:
            return as_text(to_json, {EXTENSION_NAME: b"arrow.json"})
        if kinds == {uuid.UUID.__name__}:
            return as_sql("uuid")
        if kinds == {"time with a time zone"}:
            return as_sql("time with time zone")
        if kinds in ({"Period"}, {"Interval"}):
            return as_text(str)
        if kinds <= {"int", Decimal.__name__} and any(isinstance(item, Decimal) or abs(item or 0) >= 2**63 for item in items):
            return as_sql("numeric")
        if len(kinds) > 1 and kinds != {"int", "float"}:
            raise TypeError("it mixes " + " and ".join(sorted(kinds)))
        values = pa.array(items)
    except (TypeError, ValueError, OverflowError, pa.ArrowException) as error:
        raise UsageError(f"Column {name} cannot be loaded: {error}. Give its values one type.") from None
    return pa.field(name, values.type), values


def read(path: Path) -> Any:
    pa = need("pyarrow")
    with pa.OSFile(str(path)) as file:
        return pa.ipc.open_file(file).read_all()


def _extension(field: Any) -> str:
    """An older pyarrow leaves the name in the metadata."""
    return str(getattr(field.type, "extension_name", None) or (field.metadata or {}).get(EXTENSION_NAME, b"").decode())


def _stored(column: Any) -> Any:
    storage = getattr(column.type, "storage_type", None)
    return column if storage is None else need("pyarrow").chunked_array([chunk.storage for chunk in column.chunks], storage)


def _objects(field: Any, column: Any) -> list[Any]:
    convert: Any = {"arrow.json": json.loads, "arrow.uuid": lambda raw: uuid.UUID(bytes=raw)}.get(_extension(field))
    items: list[Any] = _stored(column).to_pylist()
    return items if convert is None else [None if item is None else convert(item) for item in items]


def to_pandas(table: Any) -> pandas.DataFrame:
    pa, pd = need("pyarrow"), need("pandas")
    columns = {}
    for field, column in zip(table.schema, table.columns):
        if pa.types.is_integer(field.type):  # arithmetic in NumPy's narrower types overflows without a word
            column = column.cast(pa.int64())
        if _extension(field) or pa.types.is_list(field.type):
            columns[field.name] = pd.Series(_objects(field, column), dtype=object)
        else:
            nullable = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()} if column.null_count else {}
            columns[field.name] = column.to_pandas(types_mapper=nullable.get)
    frame: pandas.DataFrame = pd.DataFrame(columns)
    return frame


def to_polars(table: Any) -> polars.DataFrame:
    pa, pl = need("pyarrow"), need("polars")
    columns = []
    for field, column in zip(table.schema, table.columns):
        if _extension(field) == "arrow.uuid" or pa.types.is_decimal256(field.type):  # which Polars does not have
            column = pa.array([None if item is None else _spelled(item) for item in _objects(field, column)], pa.string())
        elif pa.types.is_interval(field.type):
            parts = pa.struct([(part, pa.int64()) for part in ["months", "days", "nanoseconds"]])
            column = pa.array([None if item is None else tuple(item) for item in column.to_pylist()], parts)
        columns.append(_stored(column))
    frame: polars.DataFrame = pl.from_arrow(pa.Table.from_arrays(columns, names=table.column_names))
    return frame


def _spelled(value: object) -> str:
    return format(value, "f") if isinstance(value, Decimal) else str(value)
