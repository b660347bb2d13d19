"""A connection: cells go to the binary, and results come back."""

from __future__ import annotations

import contextlib
import os
import re
import tempfile
import threading
import warnings
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _frames
from ._errors import UsageError
from ._helper import Helper, Message
from ._result import Result
from ._values import Parameter, argument, parameter, typed


def connect(target: str | None = None) -> Connection:
    """Connects to a target of %connect: a URL, key=value pairs, "embedded" or "embedded dir=PATH".

    With none it uses DATABASE_URL or the PG* variables if they are set, and otherwise a private embedded server.
    """
    connection = Connection()
    try:
        connection._call("%connect {{target}}", {"target": typed("", target or "")})
    except BaseException:
        connection.close()
        raise
    return connection


class Connection:
    """One session on a server, with its frames. Make it with connect(). Threads that share it take turns."""

    def __init__(self) -> None:
        self._helper = Helper()
        self._finalizer = weakref.finalize(self, self._helper.close)
        self._count = 0
        self._lock = threading.Lock()
        self._clickable = False  # a click runs a magic, so only the magics' own connection allows it

    def __enter__(self) -> Connection:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Disconnects, forgets the frames, and stops the embedded server. An open transaction is rolled back."""
        self._finalizer()

    def sql(self, query: str, /, **parameters: Any) -> Result:
        """Runs SQL. Each :name in it stands for the value of that keyword argument."""
        return self.run(query, **parameters)

    def run(self, cell: str, /, **parameters: Any) -> Result:
        """Runs anything that a cell of the kernel may hold: SQL, magics and psql's commands."""
        return self._run(cell, parameters or None)

    def load(self, data: Any, table: str | None = None, **options: Any) -> Result:
        """Makes a table from a pandas or Polars DataFrame, an Arrow table or a file. The options are those of %load."""
        if isinstance(data, (str, os.PathLike)):
            return self._magic("%load", [os.fspath(data)], {"table": table, **options})
        if table is None:
            raise UsageError('A DataFrame needs a name for its table, as in db.load(sales, "sales").')
        with self._scratch() as folder:
            _frames.write(data, folder / "DataFrame.arrow")
            return self._magic("%load", [folder / "DataFrame.arrow"], {"table": table, **options})

    @contextlib.contextmanager
    def _scratch(self) -> Iterator[Path]:
        self._helper.check()
        with tempfile.TemporaryDirectory(dir=self._helper.folder) as folder:
            yield Path(folder)

    def _run(self, cell: str, values: Mapping[str, Any] | None, watch: Callable[[Message], None] | None = None) -> Result:
        with self._lock, contextlib.ExitStack() as files:
            parameters = {}
            for name, value in (values or {}).items():
                if _frames.is_table(value):  # for %load {{name}}
                    path = files.enter_context(self._scratch()) / f"{name}.arrow"
                    _frames.write(value, path)
                    parameters[name] = typed("file", str(path))
                else:
                    parameters[name] = parameter(name, value)
            self._count += 1
            return self._call(cell, None if values is None else parameters, watch)

    def _magic(self, name: str, words: Sequence[Any], options: dict[str, Any]) -> Result:
        """The arguments travel beside the line, so that none needs quoting."""
        parameters = {key: parameter(key, value) for key, value in (options.pop("parameters", None) or {}).items()}
        line = [name]
        for key, value in [*(("", word) for word in words), *options.items()]:
            key = key.rstrip("_")  # as in as_=
            if not re.fullmatch(r"\w*", key):
                raise UsageError(f"{name} has no option {key!r}.")
            if value is True and key:
                line.append(key)
            elif value is not None and value is not False:
                slot = f"_argument_{len(line)}"
                parameters[slot] = typed("argument", argument(value))
                line.append((f"{key}=" if key else "") + "{{" + slot + "}}")
        return self._call(" ".join(line), parameters)

    def _call(
        self, code: str, parameters: dict[str, Parameter] | None, watch: Callable[[Message], None] | None = None, **more: Any
    ) -> Result:
        messages: list[Message] = []

        def receive(message: Message) -> None:
            messages.append(message)
            if watch:
                watch(message)

        request = {"code": code, "count": self._count, "parameters": parameters, "clickable": self._clickable, **more}
        self._helper.call(request, receive)
        for message in messages:
            if not watch and message.get("name") == "stderr":
                warnings.warn(message["text"].strip(), stacklevel=4)
        return Result(self, messages)

    def _export(self, frame: str = "", source: int | None = None) -> Any:
        with self._scratch() as folder:
            path = folder / "rows.arrow"
            parameters = {"path": typed("file", str(path)), "frame": typed("argument", frame)}
            report = self._call("%export {{path}} frame={{frame}}", parameters, source=source)
            for note in re.findall(r"^Note: (.*)", report.text, re.MULTILINE):
                warnings.warn(note, stacklevel=4)
            return _frames.read(path)
