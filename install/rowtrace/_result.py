"""What a cell gave: its outputs, its rows, and the questions that can be asked about them."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Union

from . import _frames
from ._errors import UsageError
from ._helper import Message

if TYPE_CHECKING:
    import pandas
    import polars

    from ._connection import Connection

MIME = "application/vnd.rowtrace+json"

Rows = Union[int, Sequence[int], slice, str, None]


class _Table:
    def arrow(self) -> Any:
        """Every row, as a pyarrow.Table."""
        raise NotImplementedError

    def df(self) -> pandas.DataFrame:
        """Every row, as a pandas DataFrame."""
        return _frames.to_pandas(self.arrow())

    def pl(self) -> polars.DataFrame:
        """Every row, as a Polars DataFrame."""
        return _frames.to_polars(self.arrow())


class Source(_Table):
    """The rows of one table in a provenance."""

    def __init__(self, connection: Connection, number: int, json: dict[str, Any]) -> None:
        self._connection, self._number = connection, number
        self._rows: Any = None
        self.json = json
        self.name: str = json["occurrence"]
        self.sql: str = json["sql"]

    def __len__(self) -> int:
        return int(self.json["row_count"])

    def __repr__(self) -> str:
        return f"<rowtrace.Source {self.name}: {len(self):,} row(s)>"

    def arrow(self) -> Any:
        if self._rows is None:
            self._rows = self._connection._export(source=self._number)
        return self._rows


class Result(_Table):
    """The outputs of a cell. Rows and questions refer to the last one that has JSON."""

    def __init__(self, connection: Connection, messages: list[Message]) -> None:
        self._connection = connection
        # An output with an id is a line of progress.
        shown = [message for message in messages if not message.get("display_id")]
        self._bundles: list[dict[str, Any]] = [
            message.get("data") or {"text/plain": message["text"].rstrip("\n")} for message in shown
        ]
        self._last: Message = next((message for message in reversed(shown) if MIME in message.get("data", {})), {})
        self._already_shown: Callable[[], bool] = lambda: False

    @property
    def json(self) -> dict[str, Any]:
        """The machine-readable output, or {} if there is none."""
        json: dict[str, Any] = self._last["data"][MIME] if self._last else {}
        return json

    @property
    def text(self) -> str:
        """All the outputs, as plain text."""
        return "\n".join(bundle["text/plain"] for bundle in self._bundles)

    @property
    def notes(self) -> list[str]:
        """What an answer does not say, or says only roughly."""
        return list(self.json.get("notes", []))

    @property
    def name(self) -> str:
        """The frame's name, which later SQL can use like a view's."""
        if not self._last.get("frame"):
            hint = ' Choose a table first, as in answer["sales"].' if self.tables else ""
            raise UsageError("This result is not a query's rows." + hint)
        return str(self._last["frame"])

    def __repr__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        if "row_count" not in self.json:
            raise TypeError("This result has no rows of its own.")
        return int(self.json["row_count"])

    def _repr_html_(self) -> str | None:
        return "".join(bundle.get("text/html", "") for bundle in self._bundles) or None

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, Any]:
        return self._last.get("data") or (self._bundles[-1] if self._bundles else {"text/plain": ""})

    def _ipython_display_(self) -> None:
        if not self._already_shown():
            for bundle in self._bundles:
                _frames.need("IPython.display").display(bundle, raw=True)

    def arrow(self) -> Any:
        if len(self.tables) == 1:
            return self.tables[0].arrow()
        return self._connection._export(self.name)

    @functools.cached_property
    def tables(self) -> list[Source]:
        """The tables of a provenance."""
        numbers = self._last.get("sources") or []
        return [Source(self._connection, number, json) for number, json in zip(numbers, self.json.get("tables", []))]

    def __iter__(self) -> Iterator[str]:
        if self.json.get("kind") != "provenance":
            raise TypeError("Only a provenance lists its tables. For rows, use .df() or .pl().")
        return iter([table.name for table in self.tables])

    def __contains__(self, name: str) -> bool:
        return bool(self._matching(name))

    def __getitem__(self, name: str) -> Source:
        """A table of a provenance, by its path of aliases or else by its name."""
        found = self._matching(name)
        if len(found) != 1:
            problem = "Several tables are" if found else "No table is"
            raise KeyError(f"{problem} called {name}. Choose from: {', '.join(table.name for table in found or self.tables)}")
        return found[0]

    def _matching(self, name: str) -> list[Source]:
        def ends_with(path: str, wanted: str) -> bool:
            return ("." + re.sub(r"#\d+$", "", path)).endswith("." + wanted)

        for wanted in [name, _quoted(name), name.lower()]:
            found = [table for table in self.tables if table.name == wanted]
            found = found or [
                table for table in self.tables if ends_with(table.name, wanted) or ends_with(table.json["relation"], wanted)
            ]
            if found:
                return found
        return []

    def _column(self, name: str | None) -> str | None:
        """A name that a DataFrame of the result has means that column, whatever its case."""
        return _quoted(name) if name and any(known["name"] == name for known in self.json.get("columns", [])) else name

    def _ask(self, magic: str, words: Sequence[Any], **options: Any) -> Result:
        return self._connection._magic(magic, words, {"frame": self.name, **options})

    def provenance(
        self, *tables: str, rows: Rows = None, row: int | None = None, where: str | None = None, **options: Any
    ) -> Result:
        """The source rows of some rows. As for every question, the options are the magic's, and parameters= fills a condition."""
        return self._ask("%provenance", tables, rows=_either(row, rows), where=where, **options)

    def why(self, column: str | None = None, *, row: int | None = None, rows: Rows = None, **options: Any) -> Result:
        """Explains one value of one row."""
        return self._ask("%why", [self._column(column)], rows=_either(row, rows), **options)

    def whynot(self, table: str | None = None, *, where: str | None = None, **options: Any) -> Result:
        """Explains why a row is missing."""
        return self._ask("%whynot", [table], where=where, **options)

    def impact(self, table: str, *, where: str | None = None, set: str | None = None, **options: Any) -> Result:
        """How the result would change if some stored rows were deleted or, with set=, updated. It writes nothing."""
        return self._ask("%impact", [table], where=where, set=set, **options)

    def diff(self, other: Result | str | None = None, *, key: str | Sequence[str] | None = None, **options: Any) -> Result:
        """Compares the kept rows with what the query gives now, or with another result's."""
        if isinstance(other, Result):
            if other._connection is not self._connection:
                raise UsageError("Only results of the same connection can be compared.")
            other = other.name
        columns = None if key is None else [self._column(name) for name in ([key] if isinstance(key, str) else key)]
        return self._connection._magic("%diff", [self.name, other], {"key": columns, **options})

    def materialize(self, **options: Any) -> Result:
        """Stores a few keys with the result, so that later questions are look-ups."""
        return self._ask("%materialize", [], **options)

    def plot(self, kind: str, **options: Any) -> Result:
        """Draws the rows: bar, line, scatter or hist."""
        return self._ask("%plot", [kind], **options)

    def drop(self) -> None:
        """Frees the frame's rows, which are otherwise kept until the connection closes."""
        self._connection._magic("%drop", [self.name], {})


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _either(row: int | None, rows: Rows) -> Rows:
    if row is not None and rows is not None:
        raise UsageError("Give row= or rows=, not both.")
    return rows if row is None else row
