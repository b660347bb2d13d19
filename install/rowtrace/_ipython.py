"""%load_ext rowtrace: %%rowtrace cells, and each of the binary's magics whose name is free."""

from __future__ import annotations

import re
import sys
from collections import ChainMap
from collections.abc import Callable, Mapping
from typing import Any

from ._connection import Connection
from ._errors import Error, Interrupted, UsageError
from ._frames import need
from ._helper import Message
from ._result import Result

PLACEHOLDER = re.compile(r"\{\{ *([^\W\d]\w*) *\}\}")

HELP = """%%rowtrace [VARIABLE] runs a cell of SQL and rowtrace's magics, and assigns the result if a variable is named.

%rowtrace LINE runs one line. In both, {{name}} stands for the value of a Python variable."""

_connection: Connection | None = None
_registered: list[tuple[str, str, Callable[..., Any]]] = []


def current() -> Connection:
    """The connection that the magics use."""
    global _connection
    if _connection is None or _connection._helper.closed:
        _connection = Connection()
    _connection._clickable = bool(_registered)
    return _connection


def _show(message: Message) -> None:
    if message["type"] == "stream":
        print(message["text"], end="", file=sys.stderr if message["name"] == "stderr" else sys.stdout, flush=True)
    elif not message["display_id"] or "ipykernel" in sys.modules:  # a terminal cannot update a line of progress
        place = {"display_id": message["display_id"], "update": message["type"] == "update"} if message["display_id"] else {}
        need("IPython.display").display(message["data"], raw=True, **place)


def _run(shell: Any, code: str, local_ns: Mapping[str, Any] | None) -> Result:
    scope = ChainMap(dict(local_ns or {}), shell.user_ns)
    try:
        result = current()._run(code, {name: scope[name] for name in PLACEHOLDER.findall(code) if name in scope}, _show)
    except (Error, Interrupted) as error:
        lines = f"\x1b[1m{type(error).__name__}\x1b[0m: {error}".split("\n")
        vars(error)["_render_traceback_"] = lambda: lines  # the fault is in the cell, and not in these frames
        raise
    cell = shell.execution_count
    result._already_shown = lambda: bool(shell.execution_count == cell)
    return result


def _magic(shell: Any, name: str, summary: str) -> Callable[..., Any]:
    def run(line: str, cell: str | None = None, local_ns: Mapping[str, Any] | None = None) -> Result:
        if name != "%rowtrace":
            return _run(shell, f"{name} {line}" + ("" if cell is None else "\n" + cell), local_ns)
        if cell is None:
            return _run(shell, line, local_ns)
        variable = line.strip()
        if variable and not variable.isidentifier():
            raise UsageError("%%rowtrace takes only a variable's name. Put the SQL and the magics on the lines below it.")
        result = _run(shell, cell, local_ns)
        if variable:
            shell.user_ns[variable] = result
        return result

    run.__doc__ = summary
    magic = need("IPython.core.magic")
    marked: Callable[..., Any] = magic.no_var_expand(magic.needs_local_scope(run))  # IPython would paste $x and {x} in as text
    return marked


def load_ipython_extension(shell: Any) -> None:
    magics = [("cell" if name.startswith("%%") else "line", name, summary) for name, summary in current()._helper.magics.items()]
    for kind, name, summary in [*magics, ("line", "%rowtrace", HELP), ("cell", "%rowtrace", HELP)]:
        bare, manager = name.lstrip("%"), shell.magics_manager
        if bare not in manager.magics[kind] and bare not in getattr(manager, "lazy_magics", {}):
            function = _magic(shell, name, summary)
            shell.register_magic_function(function, kind, bare)
            _registered.append((kind, bare, function))


def unload_ipython_extension(shell: Any) -> None:
    for kind, name, function in _registered:
        if shell.magics_manager.magics[kind].get(name) is function:
            del shell.magics_manager.magics[kind][name]
    _registered.clear()
    if _connection is not None:
        _connection.close()
